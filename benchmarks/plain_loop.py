"""The estimators as a plain loop over SciPy, sharing no code with relcore.

It is the peer in the speed benchmark. Run alone, it prints the recomputed figures in relcore/validation/picheny.py.
"""

import numpy as np
from scipy import optimize, special, stats


def constrained_fit(x, steps_back):
    n = len(x)
    rank = np.arange(1, n + 1)
    held = rank >= max(n // 2, 2)
    ceiling = special.ndtri(np.minimum((rank[held] - steps_back) / n, 1 - 1e-15))
    return optimize.minimize(
        lambda p: np.sum((special.ndtr((x - p[0]) / p[1]) - (rank - 0.5) / n) ** 2),
        [x.mean() + 0.3, x.std()],
        method="SLSQP",
        bounds=[(None, None), (1e-3, None)],
        constraints={"type": "ineq", "fun": lambda p: p[0] + p[1] * ceiling - x[held]},
        options={"ftol": 1e-10},
    ).x


def campaign(rng, limit, n=100, resamples=5000):
    """Classical, CSP, CEC, bootstrap percentile and CVaR, for a standard normal that fails above the limit."""
    x = np.sort(rng.standard_normal(n))

    def pf(values, axis):
        return special.ndtr((values.mean(axis) - limit) / values.std(axis, ddof=1))

    fits = [special.ndtr((mean - limit) / std) for mean, std in (constrained_fit(x, back) for back in (0, 1))]
    drawn = np.sort(
        stats.bootstrap([x], pf, n_resamples=resamples, method="percentile", rng=rng).bootstrap_distribution
    )
    return [pf(x, 0), *fits, np.quantile(drawn, 0.95), drawn[-resamples // 10 :].mean()]


if __name__ == "__main__":
    for truth in (special.ndtr(-2.33), 4.4e-4, special.ndtr(-2), 8.2e-4):
        generator = np.random.default_rng(2)
        print(f"True Pf {truth:.3g}: 5%, 95%, mean, share conservative, mean β")
        for pfs in np.transpose([campaign(generator, -special.ndtri(truth)) for _ in range(5000)]):
            figures = [*np.quantile(pfs, [0.05, 0.95]), pfs.mean(), np.mean(pfs >= truth), -special.ndtri(pfs).mean()]
            print(" ".join(f"{figure:.4g}" for figure in figures), flush=True)

import numpy as np
import pytest
from scipy import optimize, stats

from relcore.estimation.cdf_fits import fit_cdfs
from relcore.probability.normal_and_extreme import LARGEST, NORMAL, SMALLEST

ORACLES = {NORMAL: stats.norm, SMALLEST: stats.gumbel_l, LARGEST: stats.gumbel_r}


@pytest.mark.parametrize("standard", ORACLES)
@pytest.mark.parametrize("constraint", [None, "csp", "cec"])
@pytest.mark.parametrize("criterion", ["rms", "ks"])
@pytest.mark.parametrize("n", [10, 100])
def test_batched_fits_reach_slsqps_optimum(standard, constraint, criterion, n):
    oracle, rank = ORACLES[standard], np.arange(1, n + 1)
    rows = np.sort(oracle.rvs(size=(4, n), random_state=n))
    held = rank >= n // 2 if constraint else rank < 0
    ceiling = (rank - (constraint == "cec")) / n
    for x, *fit in zip(rows, *fit_cdfs(rows, standard, constraint, criterion), strict=True):

        def cdf(p, x=x):
            return oracle.cdf((x - p[0]) / p[1])

        def gaps(p):
            return np.concatenate([rank / n - cdf(p), cdf(p) - (rank - 1) / n])

        def error(p):
            return gaps(p).max() if criterion == "ks" else np.sqrt(np.mean((cdf(p) - (rank - 0.5) / n) ** 2))

        rules = [{"type": "ineq", "fun": lambda p: np.append((ceiling - cdf(p))[held], 1)}]
        if criterion == "ks":
            rules.append({"type": "ineq", "fun": lambda p: p[2] - gaps(p)})
        goal = (lambda p: p[2]) if criterion == "ks" else error
        best = optimize.minimize(goal, [x.mean(), x.std(), 0.5], method="SLSQP", constraints=rules, tol=1e-12)
        assert np.all((cdf(fit) <= ceiling + 1e-9)[held])
        assert error(fit) == pytest.approx(error(best.x), abs=1e-5)

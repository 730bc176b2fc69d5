"""Whether batches differ, and bounds that allow for the scatter between them."""

import math
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.core.diagnostics import Diagnostic
from relcore.estimation.fit_checks import SIGNIFICANCE, p_text
from relcore.estimation.inference import Inference, fitted_curve, infer
from relcore.estimation.pivots import Pivot, normal_pivot
from relcore.estimation.sample import Sample

_CAUTION = 0.15  # the quantile of F by which the variance between batches is enlarged


def grouped(values: Array, labels: tuple[str, ...]) -> dict[str, Array]:
    """The values, shaped (n,), under their n labels, in the order in which the labels first appear."""
    marks = np.array(labels)
    return {label: values[marks == label] for label in dict.fromkeys(labels)}


def anderson_darling_k(groups: list[Array]) -> tuple[float, float]:
    """Scholz and Stephens's statistic with ties, standardised; and its critical value at CMH-17's 2.5%."""
    pooled = np.concatenate(groups)
    k = len(groups)
    n = len(pooled)
    levels, ties = np.unique(pooled, return_counts=True)
    below = np.cumsum(ties) - ties / 2
    weight = ties / (below * (n - below) - n * ties / 4)
    total = 0.0
    for group in map(np.sort, groups):
        own = (np.searchsorted(group, levels, "left") + np.searchsorted(group, levels, "right")) / 2
        total += float(weight @ (n * own - len(group) * below) ** 2) / len(group)
    harmonic = np.cumsum(1 / np.arange(1, n))
    s = sum(1 / len(group) for group in groups)
    h = harmonic[-1]
    g = float(np.sum((h - harmonic[:-1]) / (n - np.arange(1, n - 1))))
    cubic = [
        (4 * g - 6) * (k - 1) + (10 - 6 * g) * s,
        (2 * g - 4) * k**2 + 8 * h * k + (2 * g - 14 * h - 4) * s - 8 * h + 4 * g - 6,
        (6 * h + 2 * g - 2) * k**2 + (4 * h - 4 * g + 6) * k + (2 * h - 6) * s + 4 * h,
        (2 * h + 6) * k**2 - 4 * h * k,
    ]
    deviation = math.sqrt(np.polyval(cubic, float(n)) / ((n - 1) * (n - 2) * (n - 3)))
    return (total * (n - 1) / n**2 - (k - 1)) / deviation, 1.96 + 1.149 / math.sqrt(k - 1) - 0.391 / (k - 1)


@memoised
def check_batches(sample: Sample) -> Diagnostic:
    """Whether the batches may be pooled. Not run without two batches that can be compared."""
    if sample.batches is None:
        return Diagnostic("not_run", "No batches were given.")
    groups = list(grouped(sample.array, sample.batches).values())
    if not 1 < len(groups) < sample.n - 1 or np.ptp(sample.array) == 0:
        return Diagnostic("not_run", "Comparing batches takes at least 2 of them, with more than one value each.")
    statistic, critical = anderson_darling_k(groups)
    test = f"k-sample Anderson-Darling, {statistic:.2f} against {critical:.2f} at the 2.5% level"
    if statistic > critical:
        return Diagnostic("failed", f"The {len(groups)} batches differ, so they may not be pooled ({test}).")
    return Diagnostic("passed", f"No difference between the {len(groups)} batches is found ({test}).")


def mean_squares(groups: list[Array]) -> tuple[float, float]:
    """Between and within the groups. It takes two groups, and more values than groups."""
    pooled = np.concatenate(groups)
    between = sum(len(group) * (group.mean() - pooled.mean()) ** 2 for group in groups) / (len(groups) - 1)
    return float(between), float(sum(len(group) * group.var() for group in groups)) / (len(pooled) - len(groups))


def levene_p_value(groups: list[Array]) -> float | None:
    """On distances from each group's median, for values of order one. None if those distances do not vary."""
    distances = [np.abs(group - np.median(group)) for group in groups]
    between, within = mean_squares(distances)
    if within < 1e-20:
        return None
    return float(special.fdtrc(len(groups) - 1, sum(map(len, groups)) - len(groups), between / within))


def check_variances(sample: Sample) -> Diagnostic:
    """Levene's test, on distances from each batch's median."""
    if sample.batches is None or check_batches(sample).status == "not_run":
        return Diagnostic("not_run", "There are no batches to compare.")
    p = levene_p_value(list(grouped((sample.array - sample.mean) / sample.std, sample.batches).values()))
    if p is None:
        return Diagnostic("not_run", "Comparing scatter takes at least 3 values a batch.")
    if p < SIGNIFICANCE:
        return Diagnostic(
            "failed", f"The batches scatter differently (Levene, {p_text(p)}), which ANOVA assumes they do not.", p
        )
    return Diagnostic("passed", f"The batches scatter alike (Levene, {p_text(p)}).", p)


@dataclass(frozen=True)
class _BatchPivot(Pivot):
    mean_error: Array

    def offset_cdf(self, offset: Array) -> Array:
        return special.ndtr(offset / self.mean_error)

    def offset_quantile(self, node: Array, p: Array) -> Array:
        return special.ndtri(p) * self.mean_error[node]


def is_batched(sample: Sample) -> bool:
    """Whether there is a bound between batches. With one test from each, the tests are independent."""
    return 1 < sample.batch_count < sample.n


def _tests_worth(groups: list[Array], among: float, rest: float, repeat: float) -> float:
    """One more than Satterthwaite's degrees of freedom, for a cautious share of the variance between batches."""
    k = len(groups) * repeat
    n = sum(map(len, groups)) * repeat
    cautious = among / float(special.fdtri(k - 1, n - k, _CAUTION))
    share = max(cautious / (cautious + rest), float(np.mean([1 / len(group) for group in groups])))
    return min(1 + 1 / (share**2 / (k - 1) + (1 - share) ** 2 / (n - k)), n)


@memoised
def between_batches(sample: Sample, family: str, size: int | None = None) -> Inference:
    """For a part from a new batch. Normal families take Krishnamoorthy and Mathew's generalised pivot; the
    others count the tests as the fewer independent ones that they are worth. `size` pretends more batches."""
    assert sample.batches is not None
    repeat = (size or sample.n) / sample.n
    if sample.known:
        # The known scatter is that of all parts. At worst it all lies between the batches.
        worth = sample.n**2 / sum(count**2 for count in Counter(sample.batches).values())
        return replace(infer(sample, family, worth * repeat), kind="approximate")
    curve = fitted_curve(sample, family)
    groups = list(grouped(curve.standardise(sample.array), sample.batches).values())
    means = np.array([group.mean() for group in groups])
    k = len(groups) * repeat
    among = max(float(means.var(ddof=1)), 1e-12)
    rest = (1 - float(np.mean([1 / len(group) for group in groups]))) * mean_squares(groups)[1]
    if curve.family.standard.skew or sample.censored:
        two_failures = 2 * sample.n / sample.failed.sum()
        worth = min(max(_tests_worth(groups, among, rest, repeat), two_failures), sample.n * repeat)
        return Inference(curve, infer(sample, family, worth).pivot, "approximate")
    outer = normal_pivot(k)
    freedom = (sample.n - len(groups)) * repeat
    nodes, weights = special.roots_hermitenorm(7)
    variance_of_means = among / outer.ratio[::4, None] ** 2
    deviation = np.sqrt(variance_of_means + rest * freedom / special.chdtri(freedom, special.ndtr(nodes)))
    weight = np.outer(outer.weight[::4], weights).ravel()
    pivot = _BatchPivot(
        1 / deviation.ravel(), weight / weight.sum(), k, (np.sqrt(variance_of_means / k) / deviation).ravel()
    )
    return Inference(curve.adjusted(float(means.mean()), 1.0), pivot, "approximate")


def inferences(sample: Sample, family: str, pooled: bool = False, size: int | None = None) -> list[Inference]:
    """Those whose most cautious bound counts. No test decides: few batches hide a difference too often."""
    found = [infer(sample, family, size)]
    if is_batched(sample) and not pooled:
        found.append(between_batches(sample, family, size))
    return found

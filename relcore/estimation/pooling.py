"""CMH-17's scatter pooled across conditions, its modified c.o.v., and the checks that pooling must pass."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relcore.core.arrays import Array
from relcore.core.diagnostics import Diagnostic
from relcore.core.errors import InputError
from relcore.estimation.batches import levene_p_value
from relcore.estimation.fit_checks import SIGNIFICANCE, check_fit, p_text
from relcore.estimation.sample import Sample


def modified_cov(cov: float) -> float:
    """Qualification batches scatter less than production will, so a small c.o.v. is raised."""
    return 0.06 if cov < 0.04 else max(cov / 2 + 0.04, cov)


def deviation_of(sample: Sample, modified: bool) -> float:
    """Raises InputError where the sample has none, or no c.o.v. to modify."""
    if sample.censored:
        raise InputError("This method needs every value, and some are run-outs or known only to be under a number.")
    sample.require_scatter()
    if not modified:
        return sample.std
    if not sample.is_positive:
        raise InputError("A c.o.v. needs positive values, and these are not. Give their size without its sign.")
    return modified_cov(sample.std / sample.mean) * sample.mean


@dataclass(frozen=True)
class PooledScatter:
    """`figure` is a c.o.v. if it is `relative`, and otherwise a deviation."""

    figure: float
    relative: bool
    freedom: int

    def std_at(self, mean: float) -> float:
        return self.figure * mean if self.relative else self.figure


def pooled_scatter(samples: Sequence[Sample], relative: bool, modified: bool) -> PooledScatter:
    """Of the deviations, or if `relative` of the c.o.v.s. Each is `modified` first."""
    if relative and not all(each.is_positive for each in samples):
        raise InputError("Pooling by c.o.v. needs positive values. Pool the deviations instead.")
    freedom = sum(each.n - 1 for each in samples)
    figures = [deviation_of(each, modified) / (each.mean if relative else 1) for each in samples]
    parts = [math.sqrt((each.n - 1) / freedom) * figure for each, figure in zip(samples, figures, strict=True)]
    return PooledScatter(math.hypot(*parts), relative, freedom)


def _spread(sample: Sample, relative: bool, modified: bool) -> Array:
    """The values about their mean, widened as the modified c.o.v. widens them."""
    widened = (sample.array - sample.mean) * (deviation_of(sample, modified) / sample.std)
    return widened / sample.mean if relative else widened


def check_equal_scatter(samples: Sequence[Sample], scatter: PooledScatter, modified: bool) -> Diagnostic:
    """Levene's test between the conditions, on what is pooled."""
    p = levene_p_value([_spread(each, scatter.relative, modified) / scatter.figure for each in samples])
    what = "c.o.v." if scatter.relative else "deviation"
    if p is None:
        return Diagnostic("not_run", "Comparing scatter takes at least 3 values a condition.")
    if p < SIGNIFICANCE:
        return Diagnostic("failed", f"The conditions differ in their {what} (Levene, {p_text(p)}).", p)
    return Diagnostic("passed", f"The conditions are alike in their {what} (Levene, {p_text(p)}).", p)


def check_pooled_normality(samples: Sequence[Sample]) -> Diagnostic:
    """Of all values, each over its condition's mean; or less that mean, where some are not positive."""
    relative = all(each.is_positive for each in samples)
    check = check_fit(Sample.of(np.concatenate([_spread(each, relative, False) for each in samples])), "normal")
    message = check.message.replace("The data", "Taken about their conditions' means, the data")
    return Diagnostic(check.status, message, check.p_value)

"""Whether the tests contradict a scatter that is given as known."""

import numpy as np
from scipy import special

from relcore.core import wording
from relcore.core.cache import memoised
from relcore.core.diagnostics import Diagnostic
from relcore.estimation.fit_checks import SIGNIFICANCE, p_text
from relcore.estimation.fitted_families import EVERY_FAMILY, Curve
from relcore.estimation.inference import infer
from relcore.estimation.known import Known
from relcore.estimation.moment_fits import curve_with
from relcore.estimation.pivots import Pivot
from relcore.estimation.sample import Sample

_FAR_LESS = 0.999


def _chance_of_more(pivot: Pivot, seen: float, earlier_freedom: float) -> float:
    """That the fitted scale comes out at `seen` times the given one or more, where that one is right."""
    if np.isfinite(earlier_freedom):
        return float(pivot.weight @ special.chdtr(earlier_freedom, earlier_freedom * (pivot.ratio / seen) ** 2))
    order = np.argsort(pivot.ratio)
    weight = pivot.weight[order]
    return float(1 - np.interp(seen, pivot.ratio[order], np.cumsum(weight) - weight / 2))


def _seen(sample: Sample, known: Known, fitted: Curve, times: float) -> str:
    """The tests' own scatter, in the terms in which it is known."""
    if known.known_shape:
        return f"a shape of {wording.quantity(1 / fitted.scale, 3)}"
    if sample.censored:
        return f"{wording.factor(times)} times the scatter given"
    if known.known_cov:
        return f"a c.o.v. of {wording.percent(sample.std / sample.mean, 1)}"
    return f"a deviation of {wording.with_unit(wording.quantity(sample.std, 3), sample.unit)}"


@memoised
def check_known(sample: Sample, family: str) -> Diagnostic:
    """One-sided, at the 5% level. For a normal it is the chi-squared test, or the F test against earlier tests."""
    known = sample.known
    assert known is not None
    if not sample.has_scatter:
        return Diagnostic("not_run", "These tests show no scatter of their own, so they cannot check the known one.")
    own = infer(sample.unaided, family)
    given = curve_with(EVERY_FAMILY[family], sample.mean, known.std_at(sample.mean))
    freedom = known.earlier_freedom
    if own.curve.family.standard.skew:
        freedom /= 2.2  # a skewed family's deviation is this much less steady
    times = own.curve.scale / given.scale
    p = float(np.clip(_chance_of_more(own.pivot, times, freedom), 0, 1))
    seen = _seen(sample, known, own.curve, times)
    stated = known.worded(sample.unit)
    if p < SIGNIFICANCE:
        return Diagnostic("failed", f"The tests have {seen}: too much scatter for {stated} ({p_text(p)}).", p)
    if p > _FAR_LESS:
        return Diagnostic("passed", f"The tests have {seen}: far less scatter than is given. Check its unit.", p)
    weak = " So few reveal only a gross error in it." if sample.n < 10 else ""
    return Diagnostic("passed", f"The tests have {seen}, which allows {stated} ({p_text(p)}).{weak}", p)

"""The curve and the pivot of a sample whose scatter is known beforehand, or of which only a summary is at hand."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from relcore.core.diagnostics import Kind
from relcore.core.errors import InputError
from relcore.estimation import moment_fits
from relcore.estimation.fitted_families import Curve, Family, require_positive
from relcore.estimation.known_pivots import KnownNormalPivot, KnownShapePivot
from relcore.estimation.pivots import Pivot, normal_pivot
from relcore.estimation.sample import Sample


class Informed(NamedTuple):
    """The fields of an Inference."""

    curve: Curve
    pivot: Pivot
    kind: Kind
    open_side: int


def _with_known_shape(sample: Sample, family: Family, shape: float, repeat: float) -> Informed:
    """Run-outs count as the lives that they are, and no failure is needed."""
    unit = Curve(family, sample.median, 0.0, 1 / shape)
    failures = int(sample.failed.sum())
    total = failures or math.log(2)  # with no failure, the curve is the one at even odds
    curve = unit.adjusted(float(special.logsumexp(unit.standardise(sample.array))) - math.log(total), 1.0)
    at_a_failure = bool(np.isin(sample.array[~sample.failed], sample.array[sample.failed]).all())
    pivot = KnownShapePivot(size=failures * repeat, total=total * repeat, unseen=0.0 if at_a_failure else 1.0)
    return Informed(curve, pivot, "exact" if at_a_failure else "approximate", 0 if failures else 1)


def _open_side(sample: Sample) -> int:
    """With the scatter given, a run-out taken as a failure at its stop can only make the parts look weaker."""
    if sample.runouts and sample.under:
        raise InputError(
            "A scatter known beforehand cannot be used with both run-outs and values under a number. Leave it out."
        )
    return 1 if sample.runouts else -1 if sample.under else 0


def _deviation(sample: Sample, freedom: float) -> float:
    """The one that the fit takes. The tests' own counts for `freedom` degrees."""
    known = sample.known
    if known is None:
        return sample.std
    if known.earlier_std is None or sample.n == 1:
        return known.std_at(sample.mean)
    return float(moment_fits.pooled_std(sample.std, freedom, known.earlier_std, known.earlier_freedom))


def informed(sample: Sample, family: Family, size: float) -> Informed:
    """As if from `size` tests that look like these. Raises InputError where the family cannot hold the values."""
    require_positive(sample, family)
    known = sample.known
    cov = known.cov if known else None
    is_normal = family.standard.skew == 0
    shape = known.shape if known and family.on_logs and not is_normal else None
    if shape and not (sample.summary or sample.under):
        return _with_known_shape(sample, family, shape, size / sample.n)
    open_side = _open_side(sample)
    kind: Kind = "approximate" if open_side else "exact"
    if cov and family.on_logs and is_normal and not sample.summary:
        unit = Curve(family, sample.median, 0.0, math.sqrt(math.log1p(cov**2)))
        curve = unit.adjusted(float(unit.standardise(sample.array).mean()), 1.0)
        return Informed(curve, KnownNormalPivot(size=size), kind, open_side)
    freedom = 0.0 if open_side else size - 1  # values cut short scatter too little
    std = _deviation(sample, freedom)
    curve = moment_fits.curve_with(family, sample.mean, std)
    if family.on_logs or not is_normal:
        spread = std / sample.mean if family.on_logs or cov else 1.0  # otherwise any gives the same pivot
        pivot = moment_fits.simulated_pivot(family, spread, size, freedom, known)
        return Informed(curve, pivot, "approximate", open_side)
    if known and known.earlier_std is None:
        return Informed(curve, KnownNormalPivot(size=size, cov=cov or 0.0), kind, open_side)
    return Informed(curve, normal_pivot(size, freedom + (known.earlier_freedom if known else 0)), kind, open_side)

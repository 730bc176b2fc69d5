"""What test data give reason to doubt, whichever analysis rests on them.

Where several samples are checked, each gets a `share` of a check's level, so that false alarms do not add up.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np

from relcore.concerns import on_known
from relcore.core import wording
from relcore.core.verdict import Concern
from relcore.estimation import plausible_families
from relcore.estimation.fit_checks import SIGNIFICANCE, check_fit, outliers_for
from relcore.estimation.fitted_families import EVERY_FAMILY, labels
from relcore.estimation.order_checks import DRIFT_LEVEL, check_order, repeated_block
from relcore.estimation.sample import Limit, Sample

_LEAST_SHARE = 0.04  # the simulated null distributions resolve no smaller level


def of_reading(sample: Sample) -> Iterator[Concern]:
    ground = "the reading is right as it is" if sample.ambiguous else "that makes no difference here"
    for note in sample.reading_doubts:
        yield Concern("reading", note, f"If {ground}, accept this with the reason.")


def of_thousands(sample: Sample, limit: Limit) -> Iterator[Concern]:
    """Nothing in a file tells 1.250 for 1250 from a decimal, but the limit may."""
    sizes = np.abs(sample.array)
    could_be = sample.source and sizes.min() >= 1 and np.any(sizes % 1) and np.allclose(sizes, sizes.round(3), 1e-12)
    if could_be and sizes.max() < 1000 and 100 * sizes.max() < abs(limit.value) < 1e5 * sizes.max():
        yield Concern(
            "reading",
            f"The limit is {wording.entered(limit.value)}, but the values are only about "
            f"{wording.quantity(sample.median)}.",
            "If their mark stands for thousands, choose the other decimal mark (--decimal). Otherwise check the units.",
        )


def of_order(sample: Sample, share: float = 1.0) -> Iterator[Concern]:
    check = check_order(sample)
    if check.p_value is not None and check.p_value < share * DRIFT_LEVEL:
        way_out = (
            "Look for a change in the rig or the material, and mark such groups as batches. "
            "If the file is only sorted by something else, accept this."
        )
        yield Concern("order", check.message, way_out)


def of_repeats(sample: Sample) -> Iterator[Concern]:
    if block := repeated_block(sample):
        first, second, length = block
        seen = f"At least {length} values in a row stand twice, from value {first:,} and from value {second:,}."
        yield Concern("reading", seen, "Remove a copy, or accept this if each is a test of its own.")


def _of_fit(sample: Sample, family: str | None, limits: Sequence[Limit], share: float) -> Iterator[Concern]:
    """A named family is held to the 5% level. With none named, one of the candidates must fit."""
    candidates = plausible_families.candidates_for(sample, limits)
    mixed = "Look for a mix of conditions or failure modes and assess each alone, or accept this with a reason."
    if family is None:
        if not plausible_families.fitting(sample, candidates):
            yield Concern("fit", f"The tests fit none of {labels(candidates)} (each p < 0.01).", mixed)
        return
    p = plausible_families.fit_p_value(sample, family)
    if p is not None and p < share * SIGNIFICANCE:
        others = plausible_families.fitting(sample, [name for name in candidates if name != family])
        unnamed = "Name no family, so that the worst one that fits decides, or accept this with a reason."
        yield Concern("fit", check_fit(sample, family).message, unnamed if others else mixed)


def of_outlying(values: Collection[float], measure: str) -> Iterator[Concern]:
    if values:
        named = wording.listing([wording.entered(value) for value in values])
        verb = "stands" if len(values) == 1 else "stand"
        way_out = (
            "Check the test record. Remove a value only if its test was invalid; if it is real, it may be "
            "another way of failing. Accepting this keeps it in the analysis."
        )
        yield Concern("outlier", f"{named} {verb} out on the failing side{measure}.", way_out)


def of_sample(
    sample: Sample, named: str | None, governing: str, limits: Mapping[Limit, str], share: float = 1.0
) -> Iterator[Concern]:
    """On what is known of it, its fit, its outliers on a failing side, and its order. `limits` holds, for each,
    the family that its side's outliers are held against."""
    share = max(share, _LEAST_SHARE)
    yield from on_known.of_known(sample, governing, share)
    yield from on_known.of_moments(sample, governing)
    yield from _of_fit(sample, named, list(limits), share)
    for limit, family in limits.items():
        outlying = outliers_for(sample, family, share * SIGNIFICANCE)
        failing = [value for value in outlying if ("below" if value < sample.median else "above") == limit.side]
        yield from of_outlying(failing, f", for a {EVERY_FAMILY[family].label} distribution")
    yield from of_order(sample, share)
    yield from of_repeats(sample)


def of_batches(sample: Sample, pooled: str, between: str) -> Concern:
    """For a target that only pooling meets. `pooled` and `between` are the two bounds, in words."""
    count = sample.batch_count
    more = "Test a third batch" if count == 2 else "Test more batches"
    return Concern(
        "batches",
        f"Pooled, the {count} batches give {pooled}. For a part from a new batch the bound is {between}.",
        f"{more}. If the batches are known to be alike, accept this, which pools them.",
    )


def of_one_batch() -> Concern:
    return Concern(
        "batches",
        "All tests come from one batch, so they say nothing of the scatter between batches.",
        "Test at least three batches. If the parts come from this batch too, accept this.",
    )


def of_counting(sample: Sample) -> Iterator[Concern]:
    """A counted bound takes the tests as independent, which those of one batch are not."""
    if 0 < sample.batch_count < sample.n:
        yield Concern(
            "batches",
            f"The bound counts {sample.n:,} tests as independent, but they come from "
            f"{wording.plural(sample.batch_count, 'batch', 'batches')}.",
            "Test until some fail in each batch. If the batches are known to be alike, accept this.",
        )


def of_family(bounds: str) -> Concern:
    """`bounds` says what each family gives, worded to follow a colon."""
    return Concern(
        "family",
        f"No family is named, and the choice decides: {bounds}.",
        "Name one only if a standard, the failure mechanism or many earlier tests support it; a good fit to "
        "these tests does not. Otherwise widen the margin or test more.",
    )


def of_observed(failures: str, counted: float, fitted: float) -> Concern:
    return Concern(
        "observed",
        f"Failure was seen in {failures}, which puts Pf at {wording.probability(counted)} or more, over the fitted "
        f"bound of {wording.beside(fitted, counted)}.",
        "The fit misses the tail. Find out why they failed, and remove the cause or choose a family that holds them.",
    )

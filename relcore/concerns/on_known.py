"""What gives reason to doubt a scatter that is given as known, or a bound from moments alone."""

from collections.abc import Iterator

from relcore.core import wording
from relcore.core.verdict import Concern
from relcore.estimation.fit_checks import SIGNIFICANCE
from relcore.estimation.fitted_families import EVERY_FAMILY, labels
from relcore.estimation.known_checks import check_known
from relcore.estimation.sample import Sample

_LEAST_LIKELY_COV = 0.005
_MOST_COV_BY_MOMENTS = 0.25


def of_known(sample: Sample, family: str, share: float = 1.0) -> Iterator[Concern]:
    """`share` is that of the check's level, where several samples are checked."""
    known = sample.known
    if known is None:
        return
    check = check_known(sample, family)
    if check.p_value is not None and check.p_value < share * SIGNIFICANCE:
        way_out = "Check its unit and its source. Leave it out, or accept this with a reason."
        yield Concern("known", check.message, way_out)
    if check.status == "not_run" and known.std_at(sample.mean) < _LEAST_LIKELY_COV * abs(sample.mean):
        share_of_mean = wording.percent(float(f"{known.std_at(sample.mean) / abs(sample.mean):.2g}"))
        yield Concern(
            "known",
            f"{wording.capital(known.worded(sample.unit))} means a scatter of only {share_of_mean} of the mean, and "
            "these tests cannot check it.",
            "A deviation is in the values' own unit, never of their logarithms, and a c.o.v. of 5% is 0.05. "
            "If it is right, accept this.",
        )


def of_moments(sample: Sample, family: str) -> Iterator[Concern]:
    """An estimated deviation says little of a strongly skewed family's tail."""
    known = sample.known
    estimated = sample.summary is not None if known is None else known.earlier_std is not None
    if not (estimated and EVERY_FAMILY[family].on_logs):
        return
    cov = (known.std_at(sample.mean) if known else sample.std) / sample.mean
    if cov > _MOST_COV_BY_MOMENTS:
        yield Concern(
            "fit",
            f"At a c.o.v. of {wording.whole_percent(cov)}, a {labels([family])} bound from a mean and a deviation "
            "can fall several points short of its confidence.",
            "Give the values themselves or a known c.o.v., or accept this with a reason.",
        )

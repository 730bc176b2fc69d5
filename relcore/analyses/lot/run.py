"""From a qualification and a new lot to its acceptance."""

from collections.abc import Iterator, Mapping
from typing import Any

from relcore.analyses.common.given_values import informed, sample_and_conditions
from relcore.analyses.lot.request import LotRequest
from relcore.analyses.lot.result import LotAcceptance
from relcore.concerns import on_tests
from relcore.core.diagnostics import Diagnostic
from relcore.core.errors import InputError, located
from relcore.core.verdict import Concern, accepting, doubts_from
from relcore.estimation import lot_limits
from relcore.estimation.fit_checks import check_fit, check_outliers
from relcore.estimation.pooling import deviation_of
from relcore.estimation.sample import Sample

_FAR = 3.0  # times the qualification's mean


def _concerns(request: LotRequest, checks: Mapping[str, Diagnostic]) -> Iterator[Concern]:
    """Whatever widens the qualification's scatter makes the limits lenient."""
    qualification, new = request.sample, request.lot
    yield from (each.at("The qualification") for each in on_tests.of_reading(qualification))
    yield from (each.at("The lot") for each in on_tests.of_reading(new))
    if qualification.unit and new.unit and qualification.unit != new.unit:
        seen = f"The qualification is in {qualification.unit} and the lot in {new.unit}. Nothing is converted."
        yield Concern("reading", seen, "Give both in one unit.")
    elif qualification.is_positive and new.mean > _FAR * qualification.mean:
        yield Concern(
            "reading", "The lot's mean is several times the qualification's.", "Check the units and the column."
        )
    if qualification.mean < 0:
        seen = "The values are negative, and only a lot with lower ones is rejected."
        yield Concern("reading", seen, "Give a compressive strength without its sign.")
    if qualification.values == new.values:
        yield Concern("reading", "The lot and the qualification are the same tests.", "Give the new lot's own results.")
    for name, doubt in (("fit", "fit"), ("outliers", "outlier")):
        if checks[name].status == "failed":
            way_out = "That can make the limits too lenient. Check the qualification, or accept this with a reason."
            yield Concern(doubt, checks[name].message, way_out).at("The qualification")


def run(request: LotRequest) -> LotAcceptance:
    qualification, new = request.sample, request.lot
    std = deviation_of(qualification, request.modified_cv)
    k1, k2 = lot_limits.lot_factors(new.n, request.alpha)
    least_minimum = qualification.mean - k1 * std
    least_mean = qualification.mean - k2 * std
    p = lot_limits.mean_change_p_value(qualification, std, new)
    checks = {"fit": check_fit(qualification, "normal"), "outliers": check_outliers(qualification, "normal")}
    return LotAcceptance(
        request=request,
        n=new.n,
        minimum=min(new.values),
        mean=new.mean,
        least_minimum=least_minimum,
        least_mean=least_mean,
        accepted=min(new.values) >= least_minimum and new.mean >= least_mean,
        mean_unchanged=p >= request.alpha,
        mean_p_value=p,
        alpha=request.alpha,
        good_lots_rejected=lot_limits.share_rejected(new.n, qualification.n, k1, k2),
        unit=qualification.unit or new.unit,
        diagnostics=checks,
        doubts=doubts_from(_concerns(request, checks), request),
    )


def _of_one_condition(values: Any, name: str, unit: str | None) -> Sample:
    with located(name):
        sample, conditions = sample_and_conditions(values)
        if len(set(conditions or ())) > 1:
            raise InputError("It holds several conditions. Give the tests of one.")
        return informed(sample, None, unit)


def lot(
    qualification: Any,
    values: Any,
    *,
    alpha: float = 0.05,
    modified_cv: bool = False,
    unit: str | None = None,
    accept: Mapping[str, str] | None = None,
) -> LotAcceptance:
    """Whether a new lot's `values` reach the least minimum and the least mean that the `qualification` sets.

    Each is a list, an array, a Series or what `read_tests` gives. `alpha` is the share of good lots to reject, and
    `modified_cv` raises a small c.o.v. first. `accept` gives a reason for each doubt to accept, by its name.
    """
    samples = _of_one_condition(qualification, "The qualification", unit), _of_one_condition(values, "The lot", unit)
    return run(accepting(LotRequest(*samples, alpha, modified_cv), accept))

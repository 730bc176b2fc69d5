"""The safety factor and the margin of safety, from the same bounds as the verdict."""

import math
from contextlib import suppress
from dataclasses import dataclass, field

from relcore.analyses.assess.request import AssessRequest
from relcore.analyses.assess.ruling import Finding, Ruling
from relcore.core import wording
from relcore.core.errors import InputError
from relcore.core.tables import Table
from relcore.core.verdict import Verdict
from relcore.estimation.fitted_families import labels
from relcore.estimation.pf_bounds import allowable
from relcore.estimation.sample import Limit
from relcore.estimation.tolerance_limits import distribution_free


def ratio(value: float | None, limit: float | None, sign: int) -> float | None:
    """How many times a value is on the safe side of a limit. None unless both are positive."""
    if value is None or limit is None or not (0 < value < math.inf and 0 < limit < math.inf):
        return None
    return value / limit if sign > 0 else limit / value


@dataclass(frozen=True)
class Margin:
    """Against the limit on `side`, in `condition`. Each factor is a value over a lower limit, or an upper limit over a
    value, and is None unless both are positive. `basis_value` is the tolerance limit of `content`, under `family`, the
    worst in play. `demanded_factor` is the central factor at which these tests would just show the target."""

    finding: Finding = field(repr=False, compare=False)
    request: AssessRequest = field(repr=False, compare=False)
    limit: Limit = field(repr=False, compare=False)
    pooled: bool = field(repr=False, compare=False)
    central_factor: float | None
    basis_value: float | None
    margin_of_safety: float | None
    factor_at_target: float | None
    demanded_factor: float | None
    factor: float
    content: float
    side: str
    family: str | None
    condition: str

    @property
    def basis_name(self) -> str:
        name = wording.basis_name(self.content, self.request.confidence)
        return f"{wording.percent(self.content)} {name}" if name == "basis value" else name

    def _basis(self) -> str:
        if self.basis_value is None:
            return f"these tests give no {self.basis_name}"
        if not 0 < self.basis_value < math.inf:
            return f"these tests support no positive, finite {self.basis_name}"
        return f"{self.basis_name} {self.finding.sample.measured(self.basis_value, -self.limit.sign)}"

    def line(self) -> str:
        """The two figures, for the card."""
        if self.central_factor is None:
            return "There is no safety factor: a ratio needs a positive mean and limit."
        where = f" at {self.condition}" if self.request.conditions else ""
        if self.request.upper_limit:
            where += f" against the {'lower' if self.side == 'below' else 'upper'} limit"
        central = f"Safety factor {wording.times(self.central_factor)} on the mean{where}."
        if self.margin_of_safety is None:
            return f"{central} No margin of safety: {self._basis()}."
        grounds = f"{self._basis()}, required factor {wording.entered(self.factor)}"
        return f"{central} Margin of safety {wording.plus_or_minus(self.margin_of_safety)} ({grounds})."

    def disagreement(self, verdict: Verdict | None) -> str:
        """Empty where the margin and the verdict say the same."""
        target = self.request.target_pf
        if verdict is None or target is None or self.margin_of_safety is None:
            return ""
        if (self.margin_of_safety >= 0) == (verdict == "meets"):
            return ""
        figure = wording.plus_or_minus(self.margin_of_safety)
        margin = f"the margin is {figure} at a factor of {wording.entered(self.factor)}"
        shown = wording.probability(target) if self.request.target_name else wording.chosen(target)
        outcome = f"{shown} is {wording.VERDICTS[verdict]}"
        return f"{outcome}, but {margin}." if verdict == "meets" else f"{wording.capital(margin)}, but {outcome}."

    def table(self) -> Table:
        sample = self.finding.sample
        below = self.side == "below"
        grounds = f"{labels([self.family])}" if self.family else "distribution-free"
        basis = None
        if self.basis_value is not None and (self.basis_value > 0 or not sample.is_positive):
            basis = sample.measured(self.basis_value, -self.limit.sign)
        rows = [
            (
                "Safety factor",
                self.central_factor and wording.times(self.central_factor),
                "The mean over the limit." if below else "The limit over the mean.",
            ),
            (
                wording.capital(self.basis_name),
                basis,
                f"{wording.percent(self.content)} of parts lie {'above' if below else 'below'} it, with "
                f"{wording.percent(self.request.confidence)} confidence ({grounds}).",
            ),
            (
                f"Margin of safety at a factor of {wording.entered(self.factor)}",
                None if self.margin_of_safety is None else wording.plus_or_minus(self.margin_of_safety),
                f"{'Basis value / (factor × limit)' if below else 'Limit / (factor × basis value)'} − 1. "
                "It passes at zero or more.",
            ),
            (
                "Factor at the target",
                self.factor_at_target and wording.times(self.factor_at_target),
                "The same ratio for the value that meets the target Pf. It passes at 1 or more.",
            ),
            (
                "Safety factor that the target demands",
                self.demanded_factor and wording.times(self.demanded_factor, 1),
                "With these tests. More tests lower it.",
            ),
        ]
        notes = ["The verdict is on Pf alone. A dash means that the tests support no positive value for that figure."]
        if sample.censored:
            notes.append("The mean takes each run-out, and each value under a number, at its number.")
        if self.request.upper_limit:
            notes.append("Each of the two limits takes half the target.")
        title = f"Margins at {self.condition}" if self.request.conditions else "Margins"
        return Table(title, {"Figure": str, "Value": str, "Meaning": str}, rows, " ".join(notes))


def cautious_value(
    finding: Finding, sign: int, pf: float, confidence: float, pooled: bool, size: int | None = None
) -> tuple[float | None, str | None]:
    """The tolerance limit that leaves `pf` on the failing side, and the family in play under which it is worst."""
    values = {name: allowable(finding.sample, name, pf, sign, confidence, pooled, size) for name in finding.in_play}
    if values:
        worst = min(values, key=lambda name: sign * values[name])
        return values[worst], worst
    if size is None and 1 - pf < 1:
        with suppress(InputError):  # as where too few tests failed
            return distribution_free(finding.sample, sign, 1 - pf, confidence)[0], None
    return None, None


def _margin(condition: str, limit: Limit, ruling: Ruling, request: AssessRequest) -> Margin:
    finding = ruling.findings[condition]
    mean = finding.sample.mean
    sign = limit.sign
    basis, family = cautious_value(finding, sign, 1 - request.content, request.confidence, ruling.pooled)
    on_basis = ratio(basis, limit.value, sign)
    at_target = None
    if request.target_pf is not None and finding.in_play:
        share = request.target_pf / len(request.limits)
        at_target, _ = cautious_value(finding, sign, share, request.confidence, ruling.pooled)
    return Margin(
        finding=finding,
        request=request,
        limit=limit,
        pooled=ruling.pooled,
        central_factor=ratio(mean, limit.value, sign),
        basis_value=basis,
        margin_of_safety=None if on_basis is None else on_basis / request.factor - 1,
        factor_at_target=ratio(at_target, limit.value, sign),
        demanded_factor=ratio(mean, at_target, sign),
        factor=request.factor,
        content=request.content,
        side=limit.side,
        family=family,
        condition=condition,
    )


def least(margins: list[Margin]) -> Margin:
    """One with no margin to give is the least, unless that is only because its limit is not positive."""
    return min(
        margins,
        key=lambda each: (each.limit.value <= 0, -math.inf if each.margin_of_safety is None else each.margin_of_safety),
    )


def margins_by_condition(ruling: Ruling, request: AssessRequest) -> dict[str, Margin]:
    return {
        condition: least([_margin(condition, limit, ruling, request) for limit in request.limits])
        for condition in ruling.findings
    }


def demanded_with(margin: Margin, size: int) -> float | None:
    """The central factor that the target would demand from `size` tests that look like these."""
    request = margin.request
    if request.target_pf is None:
        return None
    share = request.target_pf / len(request.limits)
    value, _ = cautious_value(margin.finding, margin.limit.sign, share, request.confidence, margin.pooled, size)
    return ratio(margin.finding.sample.mean, value, margin.limit.sign)

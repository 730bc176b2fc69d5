"""The result, and how it reads."""

from dataclasses import dataclass, field

from relcore.analyses.common.result import Result
from relcore.analyses.specimens.request import SpecimensRequest
from relcore.core import wording
from relcore.core.tables import Table
from relcore.estimation.inference import MOST_TESTS_PLANNED


def _count(specimens: int | None) -> str:
    return f"{specimens:,}" if specimens else f"more than {MOST_TESTS_PLANNED:,}"


def _specimens(count: int | None) -> str:
    return "1 specimen" if count == 1 else f"{_count(count)} specimens"


@dataclass(frozen=True)
class SpecimenPlan(Result):
    """A count is None where no number of specimens up to a million is enough. The unaided ones are for a normal
    with nothing known beforehand, and are given only where something is."""

    request: SpecimensRequest = field(repr=False, compare=False)
    for_factor: int | None
    for_target: int | None
    unaided_for_factor: int | None
    unaided_for_target: int | None

    @property
    def headline(self) -> str:
        known = self.request.known
        if known is None:
            return self._counts()
        unaided = [_count(self.unaided_for_factor)]
        if self.request.pf < (self.request.target_pf or 0):
            unaided.insert(0, _count(self.unaided_for_target))
        without = f"a normal with nothing known takes {wording.listing(unaided)}"
        return f"{self._counts()} That assumes {known.worded()}; {without}."

    def _counts(self) -> str:
        asked = self.request
        truth = f"a true Pf of {wording.chosen(asked.pf)}"
        close = f"to keep the exact bound within {wording.entered(asked.factor)} times"
        if asked.target_pf is None:
            return f"It takes {_specimens(self.for_factor)} {close} {truth}, 19 times in 20."
        target = f"the target of {wording.chosen(asked.target_pf)}"
        if asked.target_preset:
            target = f"the target of β {asked.target_preset.beta:g} ({asked.target_preset})"
        if asked.pf >= asked.target_pf:
            shown = f"No number of specimens can be relied on to show {target}: {truth} is not under it."
        else:
            chance = wording.percent(asked.chance)
            shown = f"At {truth}, it takes {_specimens(self.for_target)} to show {target} with a {chance} chance."
        return f"{shown} It takes {_count(self.for_factor)} {close} the truth, 19 times in 20."

    def assumptions(self) -> list[str]:
        known = self.request.known
        family = "Weibull" if known and known.known_shape else "normal"
        fails = ", it fails below a limit" if known and known.cov else ""
        return [f"The population is {family}{fails}, and the verdict rests on the exact bound."]

    def tables(self) -> list[Table]:
        rows = [("Target shown", self.for_target), ("Overestimate under the factor", self.for_factor)]
        return [Table("Specimens needed", {"Aim": str, "Specimens": wording.whole}, rows)]

"""The result, and how it reads."""

from dataclasses import dataclass, field

from relcore.analyses.common.result import Result
from relcore.analyses.specimens.request import SpecimensRequest
from relcore.core import wording
from relcore.core.tables import Table
from relcore.estimation.inference import MOST_TESTS_PLANNED


@dataclass(frozen=True)
class SpecimenPlan(Result):
    """A count is None where no number of specimens up to a million is enough."""

    request: SpecimensRequest = field(repr=False, compare=False)
    for_factor: int | None
    for_target: int | None

    @property
    def headline(self) -> str:
        asked = self.request
        many = f"more than {MOST_TESTS_PLANNED:,}"
        text = (
            f"It takes {f'{self.for_factor:,}' if self.for_factor else many} specimens to keep the exact bound "
            f"within {wording.entered(asked.factor)} times a true Pf of {wording.chosen(asked.pf)}, 19 times in 20."
        )
        if asked.target_pf is None:
            return text
        target = f"the target of {wording.chosen(asked.target_pf)}"
        if asked.pf >= asked.target_pf:
            return f"{text} No number can be relied on to show {target}: the true Pf is not under it."
        count = f"{self.for_target:,}" if self.for_target else many
        return f"{text} It takes {count} to show {target} with a {wording.percent(asked.chance)} chance."

    def assumptions(self) -> list[str]:
        return ["The population is normal, and the verdict rests on the exact bound."]

    def tables(self) -> list[Table]:
        rows = [("Overestimate under the factor", self.for_factor), ("Target shown", self.for_target)]
        return [Table("Specimens needed", {"Aim": str, "Specimens": wording.whole}, rows)]

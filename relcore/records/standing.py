"""Where a saved result stands against its target, and how two of them compare."""

from dataclasses import asdict, dataclass
from typing import Any

from relcore.analyses import catalogue
from relcore.core import wording
from relcore.core.tables import Table
from relcore.probability.pf_and_beta import beta_from_pf
from relcore.records.input_wording import inputs_of
from relcore.records.studies import Study


def _main_figure(study: Study) -> tuple[str, float | None]:
    if study.result.get("supported") is False:
        return "", None
    for label, path in catalogue.named(study.analysis).main_figure.items():
        value: Any = study.result
        for key in path.split("."):
            value = None if value is None else value.get(key)
        if value is not None:
            return label, value
    return "", None


@dataclass(frozen=True)
class Standing:
    """As the result itself says. `rule` is 1 for one saved before verdicts had doubts, where `doubtful` means that a
    check failed. `today` and `reason` flag such a one that was met and no longer is."""

    label: str = ""
    value: float | None = None
    target_pf: float | None = None
    verdict: str | None = None
    doubtful: bool = False
    rule: int = 1
    today: str | None = None
    reason: str = ""

    @classmethod
    def of(cls, study: Study) -> "Standing":
        result = study.result
        label, value = _main_figure(study)
        return cls(
            label, value, result.get("target_pf"), result.get("verdict"), bool(result.get("doubts")), study.format
        )

    def stored(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if key not in ("today", "reason")}

    @property
    def needs_recheck(self) -> bool:
        return self.rule == 1 and self.verdict == "meets"

    @property
    def is_pf(self) -> bool:
        return "Pf" in self.label

    @property
    def beta(self) -> float | None:
        return beta_from_pf(self.value) if self.is_pf and self.value and self.value < 1 else None

    @property
    def margin(self) -> float | None:
        """In β, over the target."""
        if self.beta is None or self.target_pf is None or self.today is not None:
            return None
        return self.beta - beta_from_pf(self.target_pf)

    def figure(self) -> str | None:
        if self.value is None:
            return None
        return (
            f"{self.label} {wording.beside(self.value, self.target_pf) if self.is_pf else wording.quantity(self.value)}"
        )

    def outcome(self) -> str | None:
        if self.verdict is None:
            return "With a doubt" if self.doubtful and self.rule > 1 else None
        if self.today == "meets":
            return "Met, with other sizes"
        if self.today is not None:
            return f"Met when saved, now {wording.VERDICTS[self.today]}"
        word = wording.capital(wording.VERDICTS[self.verdict])
        if not self.doubtful or self.needs_recheck:
            return word
        return f"{word}, with a doubt accepted" if self.verdict == "meets" else f"{word}, with a doubt"


def signed(margin: float) -> str:
    return f"{margin:+.2f}".replace("-", "−")


def movement(first: Standing, second: Standing) -> str:
    if first.margin is not None and second.margin is not None:
        before, after = signed(first.margin), signed(second.margin)
        moved = f"moved from {before} to {after}" if before != after else f"stayed at {after}"
        verdicts = [(each.outcome() or "none").lower() for each in (first, second)]
        outcome = f"is still “{verdicts[0]}”" if len(set(verdicts)) == 1 else "went from “{}” to “{}”".format(*verdicts)
        return f"The margin over the target {moved} in β. The verdict {outcome}."
    if (
        first.value is None
        or second.value is None
        or not (first.label == second.label or (first.is_pf and second.is_pf))
    ):
        return "These two studies have no margin in common to compare."
    if first.beta is not None and second.beta is not None:
        return f"β moved by {signed(second.beta - first.beta)}: from {first.figure()} to {second.figure()}."
    share = f" ({100 * (second.value - first.value) / abs(first.value):+.1f}%)" if first.value else ""
    return f"{first.label} went from {wording.quantity(first.value)} to {wording.quantity(second.value)}{share}."


def changed_inputs(first: Study, second: Study) -> Table:
    before, after = inputs_of(first.request()), inputs_of(second.request())
    labels = {**before, **after}
    rows = [(label, before.get(label), after.get(label)) for label in labels if before.get(label) != after.get(label)]
    note = f"{wording.plural(len(labels) - len(rows), 'other input is', 'other inputs are')} the same."
    return Table("Inputs that changed", {"Input": str, "First": str, "Second": str}, rows, note)

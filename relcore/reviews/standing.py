"""Where a saved result stands against its target, and how two of them compare."""

from dataclasses import dataclass

from relcore import wording
from relcore.files.studies import Study
from relcore.probability import beta_from_pf, pf_from_beta
from relcore.reviews.inputs import inputs_of
from relcore.tables import Table

# Analysis -> what its main figure is called, with the key in the result; the first that has a value counts.
_BOUNDS = {"Conservative Pf": "conservative_pf", "Pf at most": "upper_pf", "Pf about": "pf"}
_FIGURES = {
    "assess": _BOUNDS,
    "simulate": _BOUNDS,
    "collect": {"Counted Pf at most": "upper_pf"},
    "basis": {"Basis value": "value"},
    "sample-bounds": {"Pf at most": "binomial"},
    "known-bounds": {"Pf at most": "chernov"},
    "system": {"System Pf": "pf"},
}


@dataclass(frozen=True)
class Standing:
    """`doubtful`: a check failed, or another family or a difference between batches would overturn the verdict."""

    label: str = ""
    value: float | None = None
    target_pf: float | None = None
    verdict: str | None = None
    doubtful: bool = False

    @classmethod
    def of(cls, study: Study) -> "Standing":
        result = study.result
        keys = _FIGURES.get(study.analysis, {})
        found = [(label, result[key]) for label, key in keys.items() if result.get(key) is not None]
        label, value = found[0] if found else ("", None)
        target, verdict = result.get("target_pf"), result.get("verdict")
        checks = [check["status"] for check in result.get("diagnostics", {}).values()]
        if study.analysis == "collect" and verdict == "meets" and result["upper_pf"] > result["target_pf"]:
            label, value = "Fitted Pf at most", result["fitted"]["upper_pf"]
        if study.analysis == "design":
            label, value = "Objective", (result["dependent"] or {}).get("objective")
            simulation = result["diagnostics"].get("simulation", {}).get("status")
            target, confirmed = (
                pf_from_beta(result["target_beta"]),
                simulation == "passed" and "tests" not in result["diagnostics"],
            )
            verdict = {"converged": "meets" if confirmed else "not_shown", "out_of_reach": "fails"}.get(
                result["status"]
            )
        allowed = [each for each in result.get("families", {}).values() if each["fit"]["status"] == "passed"]
        overturned = verdict == "meets" and any(each["verdict"] != verdict for each in allowed)
        if verdict == "meets" and "between_batches" in result.get("estimates", {}):
            overturned |= result["estimates"]["between_batches"]["pf"] > target
        return cls(label, value, target, verdict, "failed" in checks or overturned)

    @property
    def is_pf(self) -> bool:
        return "Pf" in self.label

    @property
    def beta(self) -> float | None:
        return beta_from_pf(self.value) if self.is_pf and self.value and self.value < 1 else None

    @property
    def margin(self) -> float | None:
        """In β, over the target."""
        return None if self.beta is None or self.target_pf is None else self.beta - beta_from_pf(self.target_pf)

    def figure(self) -> str | None:
        if self.value is None:
            return None
        return (
            f"{self.label} {wording.beside(self.value, self.target_pf) if self.is_pf else wording.quantity(self.value)}"
        )

    def outcome(self) -> str | None:
        return self.verdict and wording.capital(wording.VERDICTS[self.verdict]) + ", with a doubt" * self.doubtful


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

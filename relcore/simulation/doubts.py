"""Checks on a model itself, which the Model and Design pages share: likely slips, and the tests behind it."""

from collections.abc import Collection, Mapping

from relcore import wording
from relcore.estimation.batches import check_batches
from relcore.estimation.diagnostics import check_fit
from relcore.estimation.families import FAMILIES
from relcore.models.formula import Formula
from relcore.models.model import Model
from relcore.results import Diagnostic
from relcore.simulation.conservative import Spread

# A check that failed -> what the headline then says first.
_LEADS = {
    "unused": "A variable is not used.",
    "ratio": "A limit state looks like a safety factor, not a margin.",
    "fit": "The tests do not fit their family, so do not rely on this result.",
    "tests": "The uncertainty from the few tests is not fully allowed for.",
    "cross_check": "Two methods disagree on this model.",
    "undefined": "Some draws had no result and count as failures.",
}


def _is_bare_ratio(model: Model, name: str) -> bool:
    own = model._programs[f"limit_states.{name}"]
    while isinstance(own, Formula) and len(own.steps) == 1 and own.steps[0] in model.formulas:
        own = model._programs[own.steps[0]]
    if not (isinstance(own, Formula) and own.is_ratio):
        return False
    # (strength - load) / load is a margin, also when its difference has a name.
    first = [model._programs[key] for key in model._order(own.names[:1]) if key in model._programs]
    return all(isinstance(part, Formula) and not part.subtracts for part in [own, *first])


def model_checks(model: Model, used: Collection[str]) -> dict[str, Diagnostic]:
    found = {}
    if unused := [name for name in model.variables if name not in used]:
        found["unused"] = Diagnostic("failed", f"No limit state uses {wording.listing(unused, 'or')}.")
    if ratios := [name for name in model.limit_states if _is_bare_ratio(model, name)]:
        mend = "fails at zero, not at one. For a safety factor, subtract 1."
        found["ratio"] = Diagnostic("failed", f"The ratio in {wording.listing(ratios)} {mend}")
    tested = {name: each for name, each in model._tested.items() if name in used}
    found |= {f"fit of {name}": check_fit(each.sample, each.family) for name, each in tested.items()}
    return found | {
        f"batches of {name}": check_batches(each.sample) for name, each in tested.items() if each.sample.batches
    }


def family_check(spread: Spread | None, tolerated: float) -> dict[str, Diagnostic]:
    """Fails if families that the tests also allow put the conservative Pf over `tolerated`."""
    if spread is None or not spread.worst_families:
        return {}
    names = wording.listing([f"{FAMILIES[family].label} for {name}" for name, family in spread.worst_families.items()])
    message = (
        f"The tests also allow {names}, which gives a conservative Pf of about {wording.probability(spread.worst_pf)}."
    )
    return {"families": Diagnostic("failed" if spread.worst_pf > tolerated else "passed", message)}


def with_doubts(answer: str, diagnostics: Mapping[str, Diagnostic]) -> str:
    failed = {name.partition(" of ")[0] for name, check in diagnostics.items() if check.status == "failed"}
    after = ["The family matters: another that the tests allow gives a worse answer."] * ("families" in failed)
    return " ".join([*(lead for name, lead in _LEADS.items() if name in failed), answer, *after])

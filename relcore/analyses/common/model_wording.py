"""What every analysis of a model takes for granted."""

from relcore.analyses.common.sample_wording import sample_assumptions
from relcore.core import wording
from relcore.models.model import Model


def known_scatter(model: Model) -> str:
    """What is known beforehand of its tested variables, as a list in words."""
    known = {name: each.sample.known for name, each in model.tested.items()}
    return wording.listing([f"{each.worded()} for {name}" for name, each in known.items() if each], most=4)


def model_assumptions(model: Model) -> list[str]:
    known = "tails included"
    if model.tested:
        known = "except those from tests, which follow the family named or a plausible one"
    complete = "The limit states describe every way of failing."
    if len(model.limit_states) > 1:
        complete += f" The system fails when {'any one does' if model.system == 'series' else 'all do'}."
    return [
        f"The variables follow the distributions given, {known}.",
        "They are independent, but for the correlations given." if model.correlations else "They are independent.",
        complete,
        *(
            line
            for name, each in model.tested.items()
            for line in sample_assumptions(each.sample, f"The values of {name}")
        ),
    ]


def without_knowledge(unaided_pf: float | None, target_pf: float | None) -> str:
    if unaided_pf is None:
        return "Without that, the tests give no bound."
    return f"Without that, the upper bound is {wording.beside(unaided_pf, target_pf)}."

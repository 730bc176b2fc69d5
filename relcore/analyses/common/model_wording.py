"""What every analysis of a model takes for granted."""

from relcore.analyses.common.sample_wording import sample_assumptions
from relcore.core import wording
from relcore.models.model import Model
from relcore.probability.derived_laws import Fixed


def known_scatter(model: Model) -> str:
    """What is known beforehand of its tested variables, as a list in words."""
    known = {name: each.sample.known for name, each in model.tested.items()}
    return wording.listing([f"{each.worded()} for {name}" for name, each in known.items() if each], most=4)


def _of_parameters(model: Model) -> list[str]:
    found = []
    for name, variable in model.stated.items():
        law = variable.law
        if isinstance(law, Fixed):
            found.append(f"{name} has no scatter, and is fixed at {wording.quantity(law.value)}.")
        elif variable.family == "gev" and variable.numbers()["shape"] < 0:
            end = wording.quantity(float(law.from_normal(37.0)))
            found.append(f"{name} never passes {end}, as its GEV shape is negative. SciPy's c has the opposite sign.")
        if "largest_of" in variable.parameters:
            found.append(
                f"{name} is the largest of {wording.entered(variable.numbers()['largest_of'])} independent values."
            )
    return found[:12]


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
        *_of_parameters(model),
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

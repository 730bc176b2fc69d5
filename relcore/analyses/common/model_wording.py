"""What every analysis of a model takes for granted."""

from relcore.models.model import Model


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
    ]

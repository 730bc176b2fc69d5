"""The plausible families under which a model's conservative Pf is highest."""

from dataclasses import replace

from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.estimation.batches import is_batched
from relcore.models.altered import with_tested
from relcore.models.model import Model
from relcore.simulation import conservative, family_choice
from relcore.simulation.conservative import Spread
from relcore.simulation.family_choice import greatest, with_families


def with_pooling(model: Model) -> Model:
    """With the batches of its tested variables taken as alike."""
    batched = {name: each for name, each in model.tested.items() if is_batched(each.sample)}
    return with_tested(model, {name: replace(each, pooled=True) for name, each in batched.items()})


def bound_like(spread: Spread, model: Model, confidence: float, seed: int, quick: bool = False) -> Spread:
    """The conservative Pf of a model that differs from `spread`'s only in its tests: by that ranking, or else in
    full."""
    return spread.like(model, confidence, seed, quick=quick) or conservative.spread(model, confidence, seed)


def unnamed_options(model: Model) -> dict[str, list[str]]:
    """The families in play for each tested variable that names none."""
    return {name: own for name, own in family_choice.in_play(model).items() if model.tested[name].family is None}


@memoised
def worst_families(model: Model, confidence: float, seed: int) -> dict[str, str]:
    """For the tested variables that name none."""
    options = unnamed_options(model)
    start = {name: families[-1] for name, families in options.items()}
    if not start:
        return {}
    try:
        first = conservative.spread(with_families(model, start), confidence, seed)
    except InputError:
        start = dict.fromkeys(start, "normal")
        first = conservative.spread(model, confidence, seed)

    def bound(choice: dict[str, str]) -> float:
        found = bound_like(first, with_families(model, choice), confidence, seed, quick=True)
        return found.pf if found.ranking else 0.0  # one under which no failure can be found is not the worst

    return greatest(start, options, bound)

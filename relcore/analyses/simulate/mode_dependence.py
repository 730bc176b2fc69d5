"""How a model's own limit states depend on each other."""

from dataclasses import dataclass, replace

import numpy as np

from relcore.core import checks, wording, work
from relcore.core.arrays import Array
from relcore.core.errors import InputError
from relcore.core.tables import Table
from relcore.models.altered import without_targets
from relcore.models.model import Model
from relcore.models.space import UNDEFINED, Space
from relcore.simulation.dispatch import cached_estimate
from relcore.systems.copulas import independent_pf

_COV = 0.01


@dataclass(frozen=True)
class ModeDependence:
    """A Pf is None where no failure was found."""

    system: str
    pfs: dict[str, float | None]
    correlation: Array
    pf: float | None

    def sentence(self) -> str:
        independent = float(independent_pf(np.array([pf or 0.0 for pf in self.pfs.values()]), self.system))
        if not (self.pf and independent):
            return "Some failures are too rare to find, so independence cannot be compared."
        error = independent / self.pf - 1
        side = (
            "the same within the simulation's error"
            if abs(error) < 4 * _COV
            else "the safe side"
            if error > 0
            else "the unsafe side"
        )
        return (
            f"The {self.system} system's Pf is {wording.probability(self.pf, 3)}. Taking the modes as independent "
            f"gives {wording.probability(independent, 3)}: {side}."
        )

    def tables(self) -> list[Table]:
        rows = [(name, pf, *row) for (name, pf), row in zip(self.pfs.items(), self.correlation.tolist(), strict=True)]
        columns = {
            "Mode": str,
            "Its own Pf": wording.probability,
            **{f"With {name}": wording.index for name in self.pfs},
        }
        return [Table("Correlation between the modes", columns, rows, "The linear correlation of their margins.")]


def _alone(model: Model, name: str, seed: int) -> float | None:
    try:
        return cached_estimate(
            replace(without_targets(model), limit_states={name: model.limit_states[name]}),
            "auto",
            None,
            None,
            _COV,
            seed,
        ).pf
    except InputError:  # a mode with nothing random in it
        return None


def mode_dependence(model: Model, seed: int) -> ModeDependence:
    count = checks.count(len(model.limit_states), "The number of modes to compare", 2, 20)
    space = Space(model)
    pfs = {}
    for done, name in enumerate(model.limit_states):
        with work.stage(done / count, (done + 1) / count, "Each mode alone"):
            pfs[name] = _alone(model, name, seed)
    margins = space.evaluate(space.draw(work.stream(seed, 61), 20_000))
    with np.errstate(invalid="ignore", divide="ignore"):
        correlation = np.corrcoef(margins[:, margins[0] != UNDEFINED])
    return ModeDependence(model.system, pfs, correlation, cached_estimate(model, "auto", None, None, _COV, seed).pf)

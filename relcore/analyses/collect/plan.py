"""A sampling plan to run by hand."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relcore.core import checks, wording, work
from relcore.core.arrays import Array
from relcore.core.errors import InputError
from relcore.core.tables import Table
from relcore.models.model import Model, require_model
from relcore.models.space import Space
from relcore.simulation import point_sets

MOST_RUNS = 100_000
PLAN_METHODS = ("lhs", "descriptive", "sobol")


@dataclass(frozen=True)
class Plan:
    """The values of every variable for runs 1 to `samples`. The same arguments give the same plan."""

    model: Model
    samples: int
    method: str = "lhs"
    seed: int = checks.DEFAULT_SEED

    def __post_init__(self) -> None:
        require_model(self.model)
        checks.settle(
            self,
            samples=checks.count(self.samples, "The number of runs in a plan", 3, MOST_RUNS),
            method=checks.choice(self.method, "method for a plan", PLAN_METHODS),
            seed=checks.seed(self.seed),
        )
        work.allow(self.samples * len(self.model.variables), 1e6, "Runs times variables")
        for name in {"id", *self._outputs} & set(self.model.variables):
            raise InputError(f"A plan has its own column named {name}. Rename that variable.")

    @property
    def _outputs(self) -> tuple[str, ...]:
        return tuple(self.model.outputs) or ("margin",)

    def _space(self, results: Array) -> Space:
        return Space(self.model, solver=lambda columns, outputs: results)

    @cached_property
    def _values(self) -> list[Array]:
        space = self._space(np.zeros(0))
        return space.values(
            point_sets.scores(self.method, work.stream(self.seed, 50), space.size, 1, self.samples)[:, 0]
        )

    def _table(self) -> Table:
        rows = [(i, *row, *[None] * len(self._outputs)) for i, row in enumerate(np.transpose(self._values).tolist(), 1)]
        return Table(
            "Sampling plan",
            {"id": wording.whole, **dict.fromkeys([*self.model.variables, *self._outputs], wording.quantity)},
            rows,
        )

    def to_csv(self) -> str:
        """One row a run, with empty columns for its results."""
        return self._table().to_csv()

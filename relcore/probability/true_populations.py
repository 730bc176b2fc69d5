"""Known populations that the studies draw from, each with the tail in which it fails."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from relcore.core.arrays import Array
from relcore.probability import laws
from relcore.probability.law_from_moments import Distribution


@dataclass(frozen=True)
class Population:
    """A law whose Pf can be set to anything, by placing the limit in its failing tail."""

    label: str
    law: laws.Law
    fails_high: bool = False

    def margins(self, values: Array, pf: float) -> Array:
        """In standard deviations, from the limit that gives this Pf."""
        gap = values - self.law.tail_quantile(pf, self.fails_high)
        return (-gap if self.fails_high else gap) / self.law.moments[1]

    def draw(self, rng: np.random.Generator, shape: Any, pf: float) -> Array:
        return self.margins(self.law.draw(rng, shape), pf)


POPULATIONS = {
    "normal": Population("normal", Distribution("normal", 0, 1).law),
    "lognormal": Population("lognormal load (c.o.v. 0.25)", Distribution("lognormal", 1, 0.25).law, True),
    "weibull": Population("Weibull strength (c.o.v. 0.06)", Distribution("weibull", 1, 0.06).law),
    "gumbel": Population("Gumbel load", Distribution("gumbel", 0, 1).law, True),
    "student": Population("Student t (4 degrees)", laws.Student(4.0)),
}

"""The Pf that a model would be given if some of its variables were known only from a few tests."""

from dataclasses import dataclass

import numpy as np

from relcore.core.arrays import Array, Numbers
from relcore.probability import laws

SOURCES = {"mean": "Error in the mean", "std": "Error in the deviation", "both": "Both"}


@dataclass(frozen=True)
class Misjudged(laws.Law):
    """A law with its mean moved by `shift` deviations and its deviation times `stretch`; on logs if it is."""

    true: laws.Law
    shift: Array
    stretch: Array

    def from_normal(self, u: Numbers) -> Array:
        law, on_logs = self.true, isinstance(self.true, laws.LocationScale) and self.true.on_logs
        if isinstance(law, laws.LocationScale):
            law = laws.LocationScale(law.standard, law.location, law.scale)
            mean, std = law.location + law.standard.mean * law.scale, law.standard.std * law.scale
        else:
            mean, std = law.moments
        value = mean + std * self.shift + (law.from_normal(u) - mean) * self.stretch
        return np.exp(value) if on_logs else value

"""The fitted families. Each is a location and a scale on the values or on their logarithms."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from relcore.core import wording
from relcore.core.arrays import Array, Numbers
from relcore.core.errors import InputError
from relcore.estimation.sample import Limit, Sample
from relcore.probability.laws import LocationScale
from relcore.probability.normal_and_extreme import LARGEST, NORMAL, SMALLEST, Standard


@dataclass(frozen=True)
class Family:
    """A standard form, on the values or on their logarithms."""

    label: str
    standard: Standard
    on_logs: bool


FAMILIES = {
    "normal": Family("normal", NORMAL, False),
    "lognormal": Family("lognormal", NORMAL, True),
    "weibull": Family("Weibull", SMALLEST, True),
    "gumbel": Family("Gumbel", LARGEST, False),
}
# The limit of a shifted Weibull. It cannot be named: it stands in where a value or the limit is not positive.
EVERY_FAMILY = {**FAMILIES, "gumbel_min": Family("minimum-type Gumbel", SMALLEST, False)}


def labels(families: Iterable[str], last: str = "and") -> str:
    """The families' names as a list in words."""
    return wording.listing([EVERY_FAMILY[name].label for name in families], last)


def require_positive(sample: Sample, family: Family) -> None:
    """For a family on logarithms."""
    if not family.on_logs or sample.is_positive:
        return
    seen = f"the mean is {wording.entered(sample.mean)}"
    if not sample.summary:
        place = int(np.argmax(sample.array <= 0))
        seen = f"value {place + 1} is {wording.entered(sample.values[place])}"
    raise InputError(f"The {family.label} family needs positive values, but {seen}. Use the normal or Gumbel family.")


@dataclass(frozen=True)
class Curve:
    """A distribution of one family. Measuring from `origin` keeps the digits of data with a large offset."""

    family: Family
    origin: float
    location: float
    scale: float

    @classmethod
    def around(cls, sample: Sample, family: Family) -> "Curve":
        """A rough curve that brings the values to order one."""
        sample.require_scatter()
        require_positive(sample, family)
        unit = cls(family, float(np.median(sample.array)), 0.0, 1.0)
        return replace(unit, scale=float(np.max(np.abs(unit.standardise(sample.array)))))

    @property
    def law(self) -> LocationScale:
        origin = float(np.log(self.origin)) if self.family.on_logs else self.origin
        return LocationScale(self.family.standard, origin + self.location, self.scale, self.family.on_logs)

    def standardise(self, values: Numbers) -> Array:
        values = np.asarray(values, dtype=float)
        shift = values - self.origin
        with np.errstate(over="ignore", divide="ignore"):
            if self.family.on_logs:
                near = np.abs(shift) < self.origin / 2
                shift = np.where(near, np.log1p(shift / self.origin), np.log(values) - np.log(self.origin))
            return np.clip((shift - self.location) / self.scale, -1e100, 1e100)

    def value_at(self, z: Numbers) -> Array:
        shift = self.location + self.scale * np.asarray(z, dtype=float)
        with np.errstate(over="ignore"):
            return self.origin * np.exp(shift) if self.family.on_logs else self.origin + shift

    def adjusted(self, location: float, scale: float) -> "Curve":
        """The curve with this location and scale, both in this one's standard units."""
        return replace(self, location=self.location + self.scale * location, scale=self.scale * scale)

    def standard_limit(self, limit: Limit) -> float:
        if self.family.on_logs and limit.value <= 0:
            raise InputError(
                f"The {self.family.label} family holds only positive values, so it says nothing about a "
                f"limit of {wording.entered(limit.value)}. Use a positive limit, or the normal family."
            )
        return float(self.standardise(limit.value))

    def beta(self, limit: Limit) -> float:
        return -limit.sign * float(self.family.standard.score(self.standard_limit(limit)))

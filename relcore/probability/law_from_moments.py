"""A distribution as an engineer gives it: a family with its own mean and deviation, or its ends."""

import dataclasses
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from relcore.core import checks, wording
from relcore.core.errors import InputError, located
from relcore.core.roots import solve_increasing
from relcore.probability import laws
from relcore.probability.normal_and_extreme import LARGEST, NORMAL, SMALLEST

FAMILY_LABELS = {
    "normal": "Normal",
    "lognormal": "Lognormal",
    "weibull": "Weibull (minimum type, 2 parameters)",
    "gumbel": "Gumbel (maximum type)",
    "uniform": "Uniform",
    "exponential": "Exponential",
    "gamma": "Gamma",
    "beta": "Beta",
    "triangular": "Triangular",
}


def weibull_shape(cov: float) -> float:
    """The shape at which a Weibull has this coefficient of variation."""
    if cov < 1e-5:
        return SMALLEST.std / cov

    def excess(log_inverse: Any) -> Any:
        inverse = np.exp(log_inverse)
        return np.log(special.gammaln(1 + 2 * inverse) - 2 * special.gammaln(1 + inverse)) - np.log(np.log1p(cov**2))

    return float(np.exp(-solve_increasing(excess, math.log(cov), 0.5)))


def weibull_cov(shape: float) -> float:
    """The coefficient of variation of a Weibull of this shape."""
    return math.sqrt(math.expm1(math.lgamma(1 + 2 / shape) - 2 * math.lgamma(1 + 1 / shape)))


def truncated(law: laws.Law, lower: float | None, upper: float | None) -> laws.Law:
    """Raises InputError where the ends leave nothing."""
    if lower is None and upper is None:
        return law
    low = -math.inf if lower is None else lower
    high = math.inf if upper is None else upper
    if low >= high:
        raise InputError(f"lower ({low:g}) must be less than upper ({high:g}).")
    cut = laws.Truncated(law, low, high)
    if cut.mass < 1e-100:
        raise InputError("lower and upper cut away the whole distribution. Check them against the mean.")
    return cut


@dataclass(frozen=True)
class Distribution:
    """`lower` and `upper` are the ends of a bounded family. They truncate any other, whose mean and
    deviation are then those before truncation."""

    family: str
    mean: float | None = None
    std: float | None = None
    cov: float | None = None
    lower: float | None = None
    upper: float | None = None
    mode: float | None = None

    def __post_init__(self) -> None:
        checks.choice(self.family, "family", FAMILY_LABELS)
        for key, value in self.given().items():
            if key != "family":
                checks.settle(self, **{key: checks.number(value, key, -1e150, 1e150)})
        if self.lower is not None and self.upper is not None and self.lower >= self.upper:
            raise InputError(f"lower ({self.lower:g}) must be less than upper ({self.upper:g}).")
        if self.mode is not None and self.family != "triangular":
            raise InputError("Only the triangular family takes a mode.")
        _ = self.law

    @classmethod
    def of(cls, given: Any) -> "Distribution":
        if isinstance(given, Distribution):
            return given
        if not isinstance(given, Mapping):
            raise InputError('Give a table such as { family = "normal", mean = 250, std = 12.5 }.')
        keys = [field.name for field in dataclasses.fields(cls)]
        for key in given:
            if key not in keys:
                raise InputError(
                    f"Unknown key {key}: choose from {', '.join(keys)}. The mean and std are those of the variable "
                    "itself, and never of its logarithm."
                )
        if "family" not in given:
            raise InputError(f"The family is missing: choose from {', '.join(FAMILY_LABELS)}.")
        return cls(**given)

    def given(self) -> dict[str, Any]:
        values = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        return {key: value for key, value in values.items() if value is not None}

    def __str__(self) -> str:
        numbers = (f"{key} {wording.entered(value)}" for key, value in self.given().items() if key != "family")
        return ", ".join([self.family, *numbers])

    def _moments(self, positive: bool = False) -> tuple[float, float]:
        if self.mean is None or (self.std is None) == (self.cov is None):
            raise InputError(f"The {self.family} family needs mean, and one of std and cov.")
        if positive:
            checks.positive(self.mean, f"The mean of a {self.family} variable")
        if self.cov is None:
            return self.mean, checks.positive(self.std, "The standard deviation (std)")
        if self.mean == 0:
            raise InputError("cov is the deviation over the mean, and the mean is 0. Give std instead.")
        return self.mean, abs(self.mean) * checks.positive(self.cov, "cov")

    def _ends(self, half_width: float) -> tuple[float, float]:
        """`half_width` is in standard deviations, for a variable given by its moments instead."""
        if self.lower is None and self.upper is None and self.mode is None and self.mean is not None:
            mean, std = self._moments()
            return mean - half_width * std, mean + half_width * std
        if self.lower is None or self.upper is None or (self.mean, self.std, self.cov) != (None,) * 3:
            ends = "lower and upper" if self.family == "uniform" else "lower, mode and upper"
            raise InputError(f"The {self.family} family needs either {ends}, or mean and std, and not both.")
        return self.lower, self.upper

    def _bounded(self) -> laws.Law:
        if self.family == "uniform":
            return laws.Bounded(*self._ends(math.sqrt(3)))
        if self.family == "triangular":
            low, high = self._ends(math.sqrt(6))
            mode = self.mode if self.mean is None else self.mean
            if mode is None:
                raise InputError("The triangular family needs its mode, between lower and upper.")
            return laws.Triangular(low, high, checks.number(mode, "mode", low, high))
        mean, std = self._moments()
        low = self.lower or 0.0
        high = 1.0 if self.upper is None else self.upper
        if not low < mean < high:
            raise InputError(f"The mean ({mean:g}) must lie between lower ({low:g}) and upper ({high:g}).")
        widest = math.sqrt((mean - low) * (high - mean))
        if std >= widest:
            raise InputError(f"With this mean and these ends, std must be under {widest:.4g}, not {std:g}.")
        total = (widest / std) ** 2 - 1
        share = (mean - low) / (high - low)
        return laws.Beta(low, high, share * total, (1 - share) * total)

    def _unbounded(self) -> laws.Law:
        if self.family == "exponential":
            if self.std not in (None, self.mean) or self.cov not in (None, 1):
                raise InputError("An exponential's deviation follows from its mean. For another one, use a gamma.")
            return laws.Gamma(1.0, checks.positive(self.mean, "The mean of an exponential variable"))
        mean, std = self._moments(positive=self.family not in ("normal", "gumbel"))
        if self.family in ("normal", "gumbel"):
            standard = NORMAL if self.family == "normal" else LARGEST
            return laws.LocationScale(standard, mean - standard.mean * std / standard.std, std / standard.std)
        cov = checks.number(std / mean, "The deviation over the mean", 1e-12, 30)
        if self.family == "gamma":
            return laws.Gamma(cov**-2, mean * cov**2)
        if self.family == "lognormal":
            variance = math.log1p(cov**2)
            return laws.LocationScale(NORMAL, math.log(mean) - variance / 2, math.sqrt(variance), True)
        shape = weibull_shape(cov)
        return laws.LocationScale(SMALLEST, math.log(mean) - math.lgamma(1 + 1 / shape), 1 / shape, True)

    @cached_property
    def law(self) -> laws.Law:
        if self.family in ("uniform", "triangular", "beta"):
            return self._bounded()
        return truncated(self._unbounded(), self.lower, self.upper)


def parse_terms(lines: Iterable[str]) -> tuple[Distribution, ...]:
    """Distributions written as "normal, 500, 25". Raises InputError, with the line, on any other form."""
    terms = []
    for line in filter(str.strip, lines):
        family, *numbers = line.replace(",", " ").split() or [""]
        try:
            mean, std = map(float, numbers * 2 if len(numbers) == 1 and family.lower() == "exponential" else numbers)
        except ValueError:
            raise InputError(f"Cannot read {line!r}: give family, mean and deviation, as in normal, 500, 25.") from None
        with located(repr(line)):
            terms.append(Distribution(family.lower(), mean, std))
    return tuple(terms)

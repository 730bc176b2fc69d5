"""What is known beside the test values: their scatter from earlier work, or only their summary."""

import math
from dataclasses import asdict, dataclass
from typing import Any

from relcore.core import checks, wording
from relcore.core.errors import InputError
from relcore.probability.law_from_moments import weibull_cov, weibull_shape

GREATEST_COV = 1.5
MOST_EARLIER_TESTS = 1_000_000
KNOWN_KEYS = ("known_std", "known_cov", "known_shape", "earlier_std", "earlier_tests")


def _cov(given: Any) -> float:
    cov = checks.positive(given, "The known c.o.v.")
    if cov >= 1 and (cov > GREATEST_COV or cov.is_integer()):
        raise InputError(
            f"The known c.o.v. is the deviation over the mean, as a fraction: for {cov:g}%, give {cov / 100:g}."
        )
    return checks.number(cov, "The known c.o.v.", 1e-9, GREATEST_COV)


@dataclass(frozen=True)
class Known:
    """One kind of knowledge of the scatter. Deviations are those of the values, in their unit, under every family."""

    known_std: float | None = None
    known_cov: float | None = None
    known_shape: float | None = None
    earlier_std: float | None = None
    earlier_tests: int | None = None

    def __post_init__(self) -> None:
        if (self.earlier_std is None) != (self.earlier_tests is None):
            raise InputError(
                "Earlier tests take both their deviation and their number (--earlier-std, --earlier-tests)."
            )
        kinds = {
            "a deviation": self.known_std,
            "a c.o.v.": self.known_cov,
            "a Weibull shape": self.known_shape,
            "earlier tests": self.earlier_std,
        }
        given = [kind for kind, value in kinds.items() if value is not None]
        if len(given) != 1:
            raise InputError(
                f"The scatter can be known in one way only, and here it is given as {wording.listing(given) or 'none'}"
                "; keep the one that you can best defend."
            )
        if self.known_std is not None:
            checks.settle(self, known_std=_deviation(self.known_std, "The known deviation"))
        if self.known_cov is not None:
            checks.settle(self, known_cov=_cov(self.known_cov))
        if self.known_shape is not None:
            checks.settle(self, known_shape=checks.number(self.known_shape, "The known Weibull shape", 0.2, 1000))
        if self.earlier_std is not None:
            checks.settle(
                self,
                earlier_std=_deviation(self.earlier_std, "The deviation of the earlier tests"),
                earlier_tests=checks.count(self.earlier_tests, "The number of earlier tests", 2, MOST_EARLIER_TESTS),
            )

    @classmethod
    def of(cls, *values: Any) -> "Known | None":
        """From a value or None for each of KNOWN_KEYS, in that order."""
        return cls(*values) if any(value is not None for value in values) else None

    def given(self) -> dict[str, float]:
        return {key: value for key, value in asdict(self).items() if value is not None}

    @property
    def earlier_freedom(self) -> float:
        """The degrees of freedom behind the scatter; endless where it is known outright."""
        return math.inf if self.earlier_tests is None else self.earlier_tests - 1

    @property
    def cov(self) -> float | None:
        """Where the scatter is known as a share of the mean."""
        return self.known_cov if self.known_shape is None else weibull_cov(self.known_shape)

    @property
    def shape(self) -> float | None:
        """The same, as a Weibull's shape."""
        return self.known_shape if self.known_cov is None else weibull_shape(self.known_cov)

    def std_at(self, mean: Any) -> Any:
        """The deviation that goes with this mean, which may be an array."""
        return self.known_std or self.earlier_std or self.cov * mean

    def family(self, named: str | None) -> str | None:
        """A Weibull shape names the Weibull."""
        if self.known_shape is None:
            return named
        if named not in (None, "weibull"):
            raise InputError(
                f"A known shape is a Weibull's, and {named} is chosen. Choose weibull, or give the scatter as a "
                "c.o.v. (--known-cov)."
            )
        return "weibull"

    def worded(self, unit: str = "") -> str:
        if self.known_std is not None:
            return f"a known deviation of {wording.with_unit(wording.entered(self.known_std), unit)}"
        if self.known_cov is not None:
            return f"a known c.o.v. of {wording.percent(self.known_cov)}"
        if self.known_shape is not None:
            return f"a known Weibull shape of {wording.entered(self.known_shape)}"
        deviation = wording.with_unit(wording.entered(self.earlier_std or 0), unit)
        return f"the same scatter as {self.earlier_tests:,} earlier tests with a deviation of {deviation}"


def _deviation(given: Any, name: str) -> float:
    return checks.number(checks.positive(given, name), name, 1e-150, 1e150)


@dataclass(frozen=True)
class Summary:
    """Tests of which only the number, the mean and the sample deviation (over n - 1) are at hand."""

    n: int
    mean: float
    std: float

    def __post_init__(self) -> None:
        checks.settle(
            self,
            n=checks.count(self.n, "The number of tests, which comes first in a summary,", 2, MOST_EARLIER_TESTS),
            mean=checks.number(self.mean, "The mean of the tests", -1e150, 1e150),
            std=_deviation(self.std, "The deviation of the tests"),
        )

    @classmethod
    def of(cls, given: Any) -> "Summary":
        if not isinstance(given, list | tuple) or len(given) != 3:
            raise InputError("A summary is three numbers: n, the mean and the deviation, as in [4, 61.5, 2.1].")
        return cls(*given)

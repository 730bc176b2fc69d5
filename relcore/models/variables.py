"""The kinds of variable in a model: a distribution, test results, a SciPy distribution, or a design choice."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass, replace
from typing import Any

from relcore.core import checks
from relcore.core.errors import InputError, suggestion
from relcore.estimation.batches import inferences
from relcore.estimation.fitted_families import FAMILIES
from relcore.estimation.inference import Inference, fitted_curve, infer
from relcore.estimation.known import KNOWN_KEYS, Known, Summary
from relcore.estimation.sample import Sample
from relcore.probability import laws
from relcore.probability.law_from_moments import Distribution


def require_keys(given: Any, needed: tuple[str, ...], optional: tuple[str, ...] = ()) -> None:
    if not isinstance(given, Mapping):
        raise InputError(f"Give a table with {', '.join(needed or optional)}.")
    for key in given:
        if key not in needed + optional:
            raise InputError(f"Unknown key {key}: {suggestion(str(key), needed + optional)}")
    for key in needed:
        if key not in given:
            raise InputError(f"{key} is missing.")


@dataclass(frozen=True)
class Tested:
    """A variable known only from its test results. Its law is the classical fit: the normal's, if no family is
    named. Its batches are `pooled` only where the doubt on them is accepted."""

    family: str | None
    sample: Sample
    pooled: bool = False

    def __post_init__(self) -> None:
        if self.sample.under:
            raise InputError("A model cannot take test results that are known only to be under a number.")
        _ = self.law

    @property
    def fitted_family(self) -> str:
        return self.family or "normal"

    @property
    def law(self) -> laws.LocationScale:
        sample = self.sample
        return (
            infer(sample, self.fitted_family).curve if sample.known else fitted_curve(sample, self.fitted_family)
        ).law

    def inference(self, size: int | None = None) -> Inference:
        """With `size`, from that many tests that look like these."""
        return inferences(self.sample, self.fitted_family, self.pooled, size)[-1]

    def given(self) -> dict[str, Any]:
        columns = {"data": self.sample.values, "runouts": self.sample.runouts, "batches": self.sample.batches}
        named = {"family": self.family} if self.family else {}
        summary = {"summary": list(astuple(self.sample.summary))} if self.sample.summary else {}
        known = self.sample.known.given() if self.sample.known else {}
        return {**named, **{key: list(column) for key, column in columns.items() if column}, **summary, **known}

    def __str__(self) -> str:
        return f"{self.family or 'no family named'}, from {self.sample.n:,} tests"


@dataclass(frozen=True)
class FromScipy:
    source: Any

    @property
    def law(self) -> laws.Law:
        return laws.Foreign(self.source)

    def given(self) -> dict[str, Any]:
        raise InputError("A model with a SciPy distribution cannot be saved. Give the variable by its family.")

    def __str__(self) -> str:
        return "a SciPy distribution"


Variable = Distribution | Tested | FromScipy


def _tested_from(given: Mapping[str, Any]) -> Tested:
    if "data" in given and "summary" in given:
        raise InputError("Give either data or their summary, not both.")
    for key in ("std", "cov", "shape"):
        if key in given:
            raise InputError(
                f"Test results take no {key}. Leave it out; or if it is known beforehand, write known_{key}."
            )
    require_keys(given, (), ("data", "summary", "family", "runouts", "batches", *KNOWN_KEYS))
    family = given.get("family")
    if family is not None:
        checks.choice(family, "family for test results", FAMILIES)
    marks = given.get("runouts"), given.get("batches")
    if "data" in given:
        sample = Sample.of(given["data"], *marks)
    else:
        sample = Sample((), "value", *marks, summary=Summary.of(given["summary"]))
    known = Known.of(*map(given.get, KNOWN_KEYS))
    return Tested(known.family(family), replace(sample, known=known)) if known else Tested(family, sample)


def variable_from(given: Any) -> Variable:
    if isinstance(given, Variable):
        return given
    if hasattr(given, "cdf"):
        variable = FromScipy(given)
        try:
            checks.number(float(variable.law.from_normal(0.0)), "Its median")
        except TypeError:
            raise InputError("Give the SciPy distribution its parameters, as in stats.gamma(2).") from None
        return variable
    if isinstance(given, Mapping) and ("data" in given or "summary" in given):
        return _tested_from(given)
    if isinstance(given, Mapping) and (key := next((each for each in KNOWN_KEYS if each in given), None)):
        raise InputError(f"{key} goes with test results: give data or summary, in the place of mean and std.")
    return Distribution.of(given)


@dataclass(frozen=True)
class DesignVariable:
    value: float
    lower: float
    upper: float

    @classmethod
    def of(cls, given: Any) -> "DesignVariable":
        if isinstance(given, DesignVariable):
            return given
        require_keys(given, ("value", "lower", "upper"))
        lower = checks.number(given["lower"], "lower")
        upper = checks.number(given["upper"], "upper")
        if lower >= upper:
            raise InputError(f"lower ({lower:g}) must be less than upper ({upper:g}).")
        return cls(checks.number(given["value"], "value", lower, upper), lower, upper)

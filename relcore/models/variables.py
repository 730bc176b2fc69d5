"""The kinds of variable in a model: a distribution, test results, a SciPy distribution, or a design choice."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass, field, replace
from typing import Any

from relcore.core import checks
from relcore.core.errors import InputError
from relcore.estimation.batches import inferences
from relcore.estimation.fitted_families import FAMILIES
from relcore.estimation.inference import Inference, fitted_curve, infer
from relcore.estimation.known import KNOWN_KEYS, Known, Summary
from relcore.estimation.sample import Sample
from relcore.models.labels import LABEL_KEYS, Labels
from relcore.models.spelling import family_named, number_from, table_of, with_plain_keys
from relcore.models.stated import Stated
from relcore.probability import laws
from relcore.probability.law_from_moments import Distribution


@dataclass(frozen=True)
class Tested:
    """A variable known only from its test results. Its law is the classical fit: the normal's, if no family is
    named. Its batches are `pooled` only where the doubt on them is accepted."""

    family: str | None
    sample: Sample
    pooled: bool = False
    labels: Labels = field(default_factory=Labels)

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
        lists = {key: list(column) for key, column in columns.items() if column}
        return {**named, **lists, **summary, **known, **self.labels.given()}

    def __str__(self) -> str:
        return f"{self.family or 'no family named'}, from {self.sample.n:,} tests"


@dataclass(frozen=True)
class FromScipy:
    source: Any
    labels: Labels = field(default_factory=Labels)

    @property
    def law(self) -> laws.Law:
        return laws.Foreign(self.source)

    def given(self) -> dict[str, Any]:
        raise InputError("A model with a SciPy distribution cannot be saved. Give the variable by its family.")

    def __str__(self) -> str:
        return "a SciPy distribution"


Variable = Stated | Tested | FromScipy


def _known_number(given: Mapping[str, Any], key: str) -> Any:
    """Only a c.o.v. can be in percent."""
    return number_from(given[key], key) if key == "known_cov" and key in given else given.get(key)


def _tested_from(given: Mapping[str, Any], labels: Labels) -> Tested:
    if "data" in given and "summary" in given:
        raise InputError("Give either data or their summary, not both.")
    for key in ("std", "cov", "shape"):
        if key in given:
            raise InputError(
                f"Test results take no {key}. Leave it out; or if it is known beforehand, write known_{key}."
            )
    if "largest_of" in given:
        raise InputError(
            "Test results take no largest_of. For a Gumbel with its uncertainty, there is a design load by return "
            "period on the Allowables page; here, give the family by its parameters."
        )
    table_of(given, (), ("data", "summary", "family", "runouts", "batches", *KNOWN_KEYS))
    family = given.get("family")
    if family is not None:
        family = family_named(family, FAMILIES, "family for test results")
    marks = given.get("runouts"), given.get("batches")
    if "data" in given:
        sample = Sample.of(given["data"], *marks)
    else:
        sample = Sample((), "value", *marks, summary=Summary.of(given["summary"]))
    known = Known.of(*(_known_number(given, key) for key in KNOWN_KEYS))
    if known is None:
        return Tested(family, sample, labels=labels)
    return Tested(known.family(family), replace(sample, known=known), labels=labels)


def variable_from(given: Any) -> Variable:
    if isinstance(given, Variable):
        return given
    if isinstance(given, Distribution):
        given = given.given()
    if hasattr(given, "cdf"):
        variable = FromScipy(given)
        try:
            checks.number(float(variable.law.from_normal(0.0)), "Its median")
        except TypeError:
            raise InputError("Give the SciPy distribution its parameters, as in stats.gamma(2).") from None
        return variable
    if not isinstance(given, Mapping):
        raise InputError(
            'Give a table such as { family = "normal", mean = 250, std = 12.5 }. A fixed value goes under [constants].'
        )
    given = with_plain_keys(given)
    labels = Labels(**{key: given.pop(key) for key in LABEL_KEYS if key in given})
    if "data" in given or "summary" in given:
        return _tested_from(given, labels)
    if key := next((each for each in KNOWN_KEYS if each in given), None):
        raise InputError(f"{key} goes with test results: give data or summary, in the place of mean and std.")
    return Stated.of(given, labels)


@dataclass(frozen=True)
class DesignVariable:
    value: float
    lower: float
    upper: float

    @classmethod
    def of(cls, given: Any) -> "DesignVariable":
        if isinstance(given, DesignVariable):
            return given
        given = table_of(given, ("value", "lower", "upper"))
        lower = checks.number(given["lower"], "lower")
        upper = checks.number(given["upper"], "upper")
        if lower >= upper:
            raise InputError(f"lower ({lower:g}) must be less than upper ({upper:g}).")
        return cls(checks.number(given["value"], "value", lower, upper), lower, upper)

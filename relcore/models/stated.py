"""A variable given by its family and parameters, each of which may follow a constant or a design variable."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from relcore.core import checks, wording
from relcore.core.errors import InputError, located, suggestion
from relcore.models.formula import Formula
from relcore.models.labels import Labels
from relcore.models.operations import BUILT_IN
from relcore.models.parser import parse
from relcore.models.spelling import family_named
from relcore.probability.laws import Law
from relcore.probability.stated_laws import MODEL_FAMILIES, PARAMETERS, stated_law, ways_of_giving

_OF_A_NORMAL = {"mu": "mean", "μ": "mean", "sigma": "std", "σ": "std"}


def _parameter(key: str, given: Any) -> float | str:
    if not isinstance(given, str):
        return checks.number(given, key, -1e150, 1e150)
    return given.strip()


@dataclass(frozen=True)
class Stated:
    """A parameter that is text is a formula of fixed values. `fixed` holds the model's values for them."""

    family: str
    parameters: dict[str, float | str]
    labels: Labels = field(default_factory=Labels)
    fixed: dict[str, float] = field(default_factory=dict)

    @classmethod
    def of(cls, given: Mapping[str, Any], labels: Labels) -> "Stated":
        """`given` has plain keys, and none of a label. The law is checked once the model binds it."""
        if given.get("family") is None:
            raise InputError(f"The family is missing: choose from {', '.join(MODEL_FAMILIES)}.")
        family = family_named(given["family"], MODEL_FAMILIES)
        parameters: dict[str, float | str] = {}
        for key, value in given.items():
            own = _OF_A_NORMAL.get(key, key) if family == "normal" else key
            if own not in (*PARAMETERS, "family") or own in parameters:
                raise InputError(f"Unknown key {key}. {ways_of_giving(family)}")
            if own != "family" and value is not None:
                parameters[own] = _parameter(own, value)
        return cls(family, {key: parameters[key] for key in PARAMETERS if key in parameters}, labels)

    def _formulas(self, defined: Mapping[str, float]) -> dict[str, Formula]:
        found = {}
        for key, text in self.parameters.items():
            if isinstance(text, str):
                with located(key):
                    found[key] = parse(text, defined)
        return found

    @cached_property
    def formulas(self) -> dict[str, Formula]:
        return self._formulas(self.fixed)

    def refuse_unclear_percentage(self) -> None:
        in_percent = [key for key, formula in self.formulas.items() if formula.percentages and not formula.names]
        if "std" in in_percent and "mean" not in in_percent:
            raise InputError(
                f"std is in the variable's own unit. For {self.parameters['std']} of the mean, give it as cov; for a "
                "variable that is itself in percent, write its mean with % too."
            )

    def bound_to(self, values: Mapping[str, float]) -> "Stated":
        """With the model's constants and design variables. Raises InputError unless that gives a law."""
        names = [name for formula in self._formulas(values).values() for name in formula.names]
        for name in (name for name in names if name not in values and name not in BUILT_IN):
            raise InputError(
                f"A parameter is a number, or follows constants and design variables, and {name} is neither: "
                f"{suggestion(name, values)}"
            )
        fixed = {name: values[name] for name in names if name in values}
        bound = self if fixed == self.fixed else replace(self, fixed=fixed)
        bound.refuse_unclear_percentage()
        _ = bound.law
        return bound

    def numbers(self, changed: Mapping[str, float] = {}) -> dict[str, float]:
        """The parameters, where some fixed values are `changed`."""
        known = {**BUILT_IN, **self.fixed, **changed}
        return {
            key: checks.number(float(self.formulas[key](known)), key, -1e150, 1e150)
            if isinstance(value, str)
            else value
            for key, value in self.parameters.items()
        }

    @cached_property
    def law(self) -> Law:
        return stated_law(self.family, self.numbers())

    def given(self) -> dict[str, Any]:
        return {"family": self.family, **self.parameters, **self.labels.given()}

    def __str__(self) -> str:
        parts = (
            f"{key} {value if isinstance(value, str) else wording.entered(value)}"
            for key, value in self.parameters.items()
        )
        return ", ".join([self.family, *parts])

"""The keys, families and numbers of a model, as people write them."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from relcore.core import checks
from relcore.core.errors import InputError, located, suggestion
from relcore.models.operations import BUILT_IN
from relcore.models.parser import parse

# Only words that can mean nothing else. mu and sigma are a lognormal's logarithms as often as not.
_SAME_KEYS = {
    **dict.fromkeys(("sd", "stdev", "stddev", "std_dev", "standard_deviation"), "std"),
    **dict.fromkeys(("cv", "c_o_v"), "cov"),
    **dict.fromkeys(("distribution", "dist"), "family"),
    "minimize": "minimise",
    "units": "unit",
}
_SAME_FAMILIES = {
    **dict.fromkeys(("gauss", "gaussian", "norm"), "normal"),
    "lognorm": "lognormal",
    "weibullmin": "weibull",
    **dict.fromkeys(("gumbelmax", "gumbelr"), "gumbel"),
    **dict.fromkeys(("gumbelmin", "gumbell"), "gumbel_min"),
    "rectangular": "uniform",
}


def folded(word: Any) -> str:
    return "_".join(re.findall(r"[^\W_]+", str(word).casefold()))


def with_plain_keys(given: Any) -> dict[str, Any]:
    """A table with each key in lower case and under its usual name."""
    found: dict[str, Any] = {}
    for key, value in given.items():
        plain = _SAME_KEYS.get(folded(key), folded(key))
        if plain in found:
            raise InputError(f"{plain} is given twice, once as {key}.")
        found[plain] = value
    return found


def table_of(given: Any, needed: tuple[str, ...], optional: tuple[str, ...] = ()) -> dict[str, Any]:
    """With plain keys. Raises InputError on one that is unknown or missing."""
    if not isinstance(given, Mapping):
        raise InputError(f"Give a table with {', '.join(needed or optional)}.")
    found = with_plain_keys(given)
    for key in found:
        if key not in needed + optional:
            raise InputError(f"Unknown key {key}: {suggestion(key, needed + optional)}")
    for key in needed:
        if key not in found:
            raise InputError(f"{key} is missing.")
    return found


def family_named(given: Any, families: Collection[str], what: str = "family") -> str:
    joined = folded(given).replace("_", "")
    name = _SAME_FAMILIES.get(joined, joined)
    return name if isinstance(given, str) and name in families else checks.choice(given, what, families)


def number_from(given: Any, name: str) -> float:
    """A number, or text that holds one, such as "10%" or "pi/4"."""
    if isinstance(given, str):
        with located(name):
            formula = parse(given)
        if set(formula.names) <= set(BUILT_IN):
            given = float(formula(BUILT_IN))
    return checks.number(given, name)

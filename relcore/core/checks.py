"""Checks that requests run on their fields."""

import math
from collections.abc import Collection
from numbers import Real
from typing import Any

from relcore.core.errors import InputError, suggestion

DEFAULT_SEED = 1
SMALLEST_TARGET = 1e-30


def number(value: Any, name: str, low: float = -math.inf, high: float = math.inf) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not abs(float(value)) < math.inf:
        raise InputError(f"{name} must be a finite number, not {value!r}.")
    if not low <= float(value) <= high:
        span = f"at least {low:g}" if high == math.inf else f"between {low:g} and {high:g}"
        raise InputError(f"{name} must be {span}, not {float(value):.10g}.")
    return float(value)


def positive(value: Any, name: str) -> float:
    if number(value, name) <= 0:
        raise InputError(f"{name} must be positive, not {float(value):g}.")
    return float(value)


def count(value: Any, name: str, low: int, high: int) -> int:
    if number(value, name) != int(value):
        raise InputError(f"{name} must be a whole number, not {value!r}.")
    if not low <= value <= high:
        raise InputError(f"{name} must be from {low:,} up to the limit of {high:,}, not {int(value):,}.")
    return int(value)


def choice(value: Any, name: str, options: Collection[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise InputError(f"Unknown {name} {value!r}: {suggestion(str(value), options)}")
    return value


def confidence(value: Any) -> float:
    return number(value, "The conservativeness (confidence, a fraction such as 0.95)", 0.5, 0.9999)


def content(value: Any) -> float:
    return number(value, "The content (a fraction such as 0.9)", 0.5, 1 - 1e-9)


def target_pf(value: Any) -> float | None:
    return None if value is None else number(value, "The target Pf", SMALLEST_TARGET, 0.9999)


def seed(value: Any) -> int:
    return count(value, "The seed", 0, 2**32 - 1)


def settle(request: object, **fields: Any) -> None:
    """Store checked values on a frozen request, so that equal requests are equal in type too."""
    for name, value in fields.items():
        object.__setattr__(request, name, value)


def true_pf(value: Any) -> float:
    return number(value, "The true Pf", 1e-15, 0.999)


def equal_runs(samples: int, runs: int) -> None:
    if samples % runs:
        raise InputError(
            f"{samples:,} samples do not split into {runs:,} equal runs. Use {-(-samples // runs) * runs:,}."
        )

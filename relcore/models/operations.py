"""The operators and functions that a formula may use. None turns an undefined value into a defined one."""

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

BUILT_IN = {"pi": math.pi, "π": math.pi}


def _defined_where_both_are(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """A comparison with NaN is false, which could turn an undefined draw into a safe one."""
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, operation(a, b))


def divide(a: Any, b: Any) -> Any:
    return np.divide(a, b if np.count_nonzero(b) == np.size(b) else np.where(b == 0, np.nan, b))


def power(a: Any, b: Any) -> Any:
    if np.ndim(b) == 0 and b in (2, 3, 4):
        return functools.reduce(np.multiply, [a] * int(b))
    return np.where(np.isnan(a) | np.isnan(b) | ((a == 0) & (b < 0)), np.nan, np.power(a, b))


def natural_log(x: Any) -> Any:
    return np.log(np.where(x == 0, np.nan, x))


def bare_log(x: Any) -> Any:
    """Written with no base. It is natural, and a function of its own so that a check can find it."""
    return natural_log(x)


COMPARISONS = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}
OPERATORS: dict[str, tuple[int, Callable[..., Any]]] = {
    **{sign: (1, _defined_where_both_are(compare)) for sign, compare in COMPARISONS.items()},
    "+": (2, np.add), "-": (2, np.subtract), "*": (3, np.multiply), "/": (3, divide),
    "^": (5, power), "**": (5, power),
}  # fmt: skip
NEGATION = 4
_UNARY = ("sqrt", "cbrt", "exp", "expm1", "log1p", "sin", "cos", "tan", "abs", "sign", "floor", "ceil", "round")
_TRIGONOMETRY = ("sinh", "cosh", "tanh", "asin", "acos", "atan", "arcsin", "arccos", "arctan", "radians", "degrees")
# Name -> the function, and how many arguments it takes; 0 stands for two or more.
FUNCTIONS: dict[str, tuple[Callable[..., Any], int]] = {
    **{name: (getattr(np, name), 1) for name in (*_UNARY, *_TRIGONOMETRY, "asinh", "acosh", "atanh")},
    "log": (bare_log, 1),
    "ln": (natural_log, 1),
    "log10": (lambda x: natural_log(x) / math.log(10), 1),
    "log2": (lambda x: natural_log(x) / math.log(2), 1),
    "erf": (special.erf, 1),
    "erfc": (special.erfc, 1),
    "gamma": (special.gamma, 1),
    "arctan2": (np.arctan2, 2),
    "atan2": (np.arctan2, 2),
    "hypot": (np.hypot, 2),
    "pow": (power, 2),
    "min": (np.minimum, 0),
    "max": (np.maximum, 0),
    "where": (lambda condition, a, b: np.where(np.isnan(condition), np.nan, np.where(condition, a, b)), 3),
}
SIGNS = {operation: sign for sign, (_, operation) in reversed(OPERATORS.items())}
FUNCTION_NAMES = {function: name for name, (function, _) in FUNCTIONS.items()}

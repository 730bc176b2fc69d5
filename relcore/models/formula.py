"""Formulas, parsed against a whitelist into a postfix program that runs on arrays."""

import functools
import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, NoReturn

import numpy as np
from scipy import special

from relcore.core import wording
from relcore.core.errors import InputError, suggestion

LONGEST = 20_000
DEEPEST = 120
BUILT_IN = {"pi": math.pi, "π": math.pi}

NAME = re.compile(r"[^\W\d²³][^\W²³]*(?:['′][^\W²³]*)*")
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<name>{NAME.pattern})"
    r"|(?P<sign>\*\*|[<>=!]=|[-+*/^(),<>²³])|(?P<other>\S)"
)
_TYPESET = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "÷": "/", "µ": "μ", "≤": "<=", "≥": ">="})


def _defined_where_both_are(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """A comparison with NaN is false, which could turn an undefined draw into a safe one."""
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, operation(a, b))


def _divide(a: Any, b: Any) -> Any:
    return np.divide(a, b if np.all(b) else np.where(b == 0, np.nan, b))


def _power(a: Any, b: Any) -> Any:
    if np.ndim(b) == 0 and b in (2, 3, 4):
        return functools.reduce(np.multiply, [a] * int(b))
    return np.where(np.isnan(a) | np.isnan(b) | ((a == 0) & (b < 0)), np.nan, np.power(a, b))


def _log(x: Any) -> Any:
    return np.log(np.where(x == 0, np.nan, x))


_COMPARISONS = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}
_OPERATORS: dict[str, tuple[int, Callable[..., Any]]] = {
    **{sign: (1, _defined_where_both_are(compare)) for sign, compare in _COMPARISONS.items()},
    "+": (2, np.add), "-": (2, np.subtract), "*": (3, np.multiply), "/": (3, _divide),
    "^": (5, _power), "**": (5, _power),
}  # fmt: skip
_NEGATION = 4
_UNARY = ("sqrt", "cbrt", "exp", "expm1", "log1p", "sin", "cos", "tan", "abs", "sign", "floor", "ceil", "round")
_TRIGONOMETRY = ("sinh", "cosh", "tanh", "asin", "acos", "atan", "arcsin", "arccos", "arctan", "radians", "degrees")
# Name -> the function, and how many arguments it takes; 0 stands for two or more.
FUNCTIONS: dict[str, tuple[Callable[..., Any], int]] = {
    **{name: (getattr(np, name), 1) for name in (*_UNARY, *_TRIGONOMETRY, "asinh", "acosh", "atanh")},
    "log": (_log, 1),
    "ln": (_log, 1),
    "log10": (lambda x: _log(x) / math.log(10), 1),
    "log2": (lambda x: _log(x) / math.log(2), 1),
    "erf": (special.erf, 1),
    "erfc": (special.erfc, 1),
    "gamma": (special.gamma, 1),
    "atan2": (np.arctan2, 2),
    "hypot": (np.hypot, 2),
    "pow": (_power, 2),
    "min": (np.minimum, 0),
    "max": (np.maximum, 0),
    "where": (lambda condition, a, b: np.where(np.isnan(condition), np.nan, np.where(condition, a, b)), 3),
}


def canonical(text: str) -> str:
    """One spelling for characters that look the same."""
    return unicodedata.normalize("NFC", text).translate(_TYPESET)


class _Token(NamedTuple):
    kind: str
    text: str
    place: int


@dataclass(frozen=True)
class Formula:
    """Each step is a number, a name, or a function with the count of operands it takes off the stack."""

    steps: tuple[Any, ...]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(step for step in self.steps if isinstance(step, str)))

    @property
    def is_comparison(self) -> bool:
        return any(
            self.steps[-1] == (_OPERATORS[sign][1], 2) for sign in _COMPARISONS if isinstance(self.steps[-1], tuple)
        )

    @property
    def is_ratio(self) -> bool:
        return isinstance(self.steps[-1], tuple) and self.steps[-1][0] is _divide

    @property
    def keeps_positive(self) -> bool:
        """Whether positive inputs can only give a positive value."""
        keeping = (np.add, np.multiply, _divide, _power, np.sqrt, np.minimum, np.maximum)
        return all(step[0] in keeping if isinstance(step, tuple) else step != 0 for step in self.steps)

    @property
    def divides(self) -> bool:
        return (_divide, 2) in [step for step in self.steps if isinstance(step, tuple)]

    @property
    def is_never_negative(self) -> bool:
        last = self.steps[-1]
        if not isinstance(last, tuple):
            return False
        squares = last[0] is _power and isinstance(self.steps[-2], float) and self.steps[-2] % 2 == 0
        return squares or last[0] in (np.abs, np.exp, np.sqrt, np.hypot)

    def operands(self, place: int) -> list["Formula"]:
        """Those of the function at this step."""
        found = list[Formula]()
        end = place
        for _ in range(self.steps[place][1]):
            start = end
            wanted = 1
            while wanted:
                start -= 1
                wanted += (self.steps[start][1] if isinstance(self.steps[start], tuple) else 0) - 1
            found.insert(0, Formula(self.steps[start:end]))
            end = start
        return found

    def __str__(self) -> str:
        """Text that parses to the same steps."""
        signs = {operation: sign for sign, (_, operation) in _OPERATORS.items()}
        names = {function: name for name, (function, _) in FUNCTIONS.items()}
        stack: list[str] = []
        for step in self.steps:
            if not isinstance(step, tuple):
                stack.append(step if isinstance(step, str) else repr(float(step)))
                continue
            function, count = step
            operands = stack[-count:]
            if function in signs:
                text = f"({operands[0]} {signs[function]} {operands[1]})"
            else:
                text = f"(-{operands[0]})" if function is np.negative else f"{names[function]}({', '.join(operands)})"
            stack[-count:] = [text]
        return stack[0]

    def __call__(self, known: Mapping[str, Any]) -> Any:
        stack: list[Any] = []
        with np.errstate(all="ignore"):
            for step in self.steps:
                if isinstance(step, tuple):
                    function, count = step
                    stack[-count:] = [function(*stack[-count:])]
                else:
                    stack.append(known[step] if isinstance(step, str) else step)
        return stack[0]


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = [_Token(match.lastgroup or "", match[0], match.start() + 1) for match in _TOKEN.finditer(text)]
        self.tokens = [_Token("end", "", len(text) + 1), *self.tokens[::-1]]
        self.steps: list[Any] = []

    def refuse(self, token: _Token, wanted: str) -> NoReturn:
        if token.kind == "end":
            raise InputError(f"The formula ends where {wanted} should follow.")
        if token.kind == "other":
            mend = {"=": " Write the margin alone, as in strength - load.", "[": " Use round brackets."}
            raise InputError(
                f"{token.text!r} at character {token.place} is not allowed in a formula.{mend.get(token.text, '')}"
            )
        raise InputError(f"Found {token.text!r} at character {token.place}, where {wanted} should be.")

    def takes(self, *signs: str) -> str:
        return self.tokens.pop().text if self.tokens[-1].text in signs else ""

    def close(self) -> None:
        if not self.takes(")"):
            self.refuse(self.tokens[-1], "an operator or a closing bracket")

    def expression(self, weakest: int, depth: int) -> None:
        if depth > DEEPEST:
            raise InputError(f"The formula is nested past the limit of {DEEPEST} levels. Name its parts as formulas.")
        self.operand(depth)
        if raised := self.takes("²", "³"):
            self.steps += [np.float64(unicodedata.digit(raised)), (_power, 2)]
        compared = False
        while (token := self.tokens[-1]).text in _OPERATORS and _OPERATORS[token.text][0] >= weakest:
            strength, operation = _OPERATORS[self.tokens.pop().text]
            if compared:
                raise InputError(f"Comparisons cannot be chained (character {token.place}). Write (a < x) * (x < b).")
            compared = strength == 1
            self.expression(strength if operation is _power else strength + 1, depth + 1)
            self.steps.append((operation, 2))

    def operand(self, depth: int) -> None:
        token = self.tokens.pop()
        if token.kind == "number":
            if not math.isfinite(float(token.text)):
                raise InputError(f"{token.text} at character {token.place} is too large to compute with.")
            self.steps.append(np.float64(token.text))
        elif token.text in ("-", "+"):
            self.expression(_NEGATION, depth + 1)
            if token.text == "-":
                self.steps.append((np.negative, 1))
        elif token.text == "(":
            self.expression(0, depth + 1)
            self.close()
        elif token.kind != "name":
            self.refuse(token, "a number or a name")
        elif self.takes("("):
            self.call(token.text, depth)
        else:
            self.steps.append(token.text)

    def call(self, name: str, depth: int) -> None:
        if name not in FUNCTIONS:
            raise InputError(f"Unknown function {name}: {suggestion(name, FUNCTIONS)} To multiply, write {name}*(…).")
        function, wanted = FUNCTIONS[name]
        given = 0
        while given == 0 or self.takes(","):
            self.expression(0, depth + 1)
            given += 1
            if wanted == 0 and given > 1:
                self.steps.append((function, 2))
        self.close()
        if given != (wanted or max(given, 2)):
            takes = wording.plural(wanted, "argument") if wanted else "2 or more arguments"
            raise InputError(f"{name} takes {takes}, not {given}.")
        if wanted:
            self.steps.append((function, wanted))


def parse(text: str) -> Formula:
    if len(text) > LONGEST:
        raise InputError(f"The formula has {len(text):,} characters, past the limit of {LONGEST:,}.")
    parser = _Parser(canonical(text))
    parser.expression(0, 0)
    if parser.tokens[-1].kind != "end":
        parser.refuse(parser.tokens[-1], "an operator such as *")
    return Formula(tuple(parser.steps))

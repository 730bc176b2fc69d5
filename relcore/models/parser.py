"""Reading a formula against a whitelist. Where spreadsheets and mathematics differ, it asks rather than guesses."""

import math
from collections.abc import Collection
from typing import Any, NoReturn

import numpy as np

from relcore.core import wording
from relcore.core.errors import InputError, suggestion
from relcore.models.formula import Formula
from relcore.models.operations import FUNCTIONS, NEGATION, OPERATORS, divide, natural_log, power
from relcore.models.tokens import Token, tokens_of

LONGEST = 20_000
DEEPEST = 120

_SIGNS = {"<>": "!=", "≠": "!="}
_SPREADSHEET_NAMES = {"power": "pow", "if": "where", "ceiling": "ceil"}
_COMBINED = {"sum": np.add, "and": np.multiply, "or": np.add}
_NOT_ALLOWED = {
    "=": "Write the margin alone, as in strength - load.",
    "$": "Write the name of a variable or a constant in the place of a cell's address.",
    ":": "Write the names one by one in the place of a range of cells.",
    **dict.fromkeys("[{", "Use round brackets."),
}
_LACKING = {
    "lg": "For base 10, write log10(x).",
    "sqr": "Write sqrt(x) for the root, or x^2 for the square.",
    "cot": "Write 1/tan(x).",
    "sec": "Write 1/cos(x).",
    **{f"{name}d": f"Write {name}(radians(x))." for name in ("sin", "cos", "tan")},
}


def _is_whole(token: Token) -> bool:
    return token.kind == "number" and token.text.isdigit()


class _Parser:
    def __init__(self, text: str, defined: Collection[str]) -> None:
        self.tokens = list(tokens_of(text, defined))[::-1]
        self.last = Token("start", "", 0)
        self.defined = defined
        self.folded = {name.casefold(): name for name in defined}
        self.separator = ";" if ";" in text else ","
        self.from_a_spreadsheet = bool(self.takes("="))
        self.has_capitals = False
        self.open_conditions = 0
        self.unclear_power: Token | None = None
        self.steps: list[Any] = []
        self.ambiguities: list[str] = []
        self.percentages: list[int] = []

    @property
    def next(self) -> Token:
        return self.tokens[-1]

    def take(self) -> Token:
        self.last = self.tokens.pop()
        return self.last

    def takes(self, *signs: str) -> str:
        return self.take().text if self.next.text in signs else ""

    def split_number(self) -> str:
        """The text, where the next token is a comma between two runs of digits."""
        if self.next.text != "," or not _is_whole(self.last):
            return ""
        comma, after = self.next, self.tokens[-2]
        joined = self.last.touches(comma) and comma.touches(after) and after.kind == "number" and "." not in after.text
        return f"{self.last.text},{after.text}" if joined else ""

    def refuse(self, wanted: str) -> NoReturn:
        token = self.next
        if token.kind == "end":
            raise InputError(f"The formula ends where {wanted} should follow.")
        if token.kind == "other":
            mend = _NOT_ALLOWED.get(token.text, "")
            raise InputError(f"{token.text!r} at character {token.place} is not allowed in a formula. {mend}".strip())
        if number := self.split_number():
            raise InputError(_comma_in(number))
        if token.text == "%":
            raise InputError(f"% at character {token.place} must follow a number, as in 10%.")
        mend = ""
        if token.kind == "number" and _is_whole(self.last) and len(token.text) == 3:
            mend = " Write a number with no space in it."
        elif self.last.kind == "number" and token.kind == "name" and token.text not in self.defined:
            mend = " A number takes no unit."
        raise InputError(f"Found {token.text!r} at character {token.place}, where {wanted} should be.{mend}")

    def close(self) -> None:
        if not self.takes(")"):
            self.refuse("an operator or a closing bracket")

    def operator(self) -> str:
        """The next one, or "". A spreadsheet compares with a single =."""
        if self.next.text == "=" and self.open_conditions:
            return "=="
        sign = _SIGNS.get(self.next.text, self.next.text)
        return sign if sign in OPERATORS else ""

    def expression(self, weakest: int, depth: int, is_ambiguous_base: bool = False) -> None:
        """A spreadsheet would raise an ambiguous base together with what stands before it."""
        if depth > DEEPEST:
            raise InputError(f"The formula is nested past the limit of {DEEPEST} levels. Name its parts as formulas.")
        self.operand(depth)
        if self.next.kind == "raised":
            exponent = self.number(self.take())
            self.steps += [abs(exponent), *([(np.negative, 1)] if exponent < 0 else []), (power, 2)]
        if is_ambiguous_base and self.next.text == "^":
            self.unclear_power = self.next
        compared = False
        while (sign := self.operator()) and OPERATORS[sign][0] >= weakest:
            strength, operation = OPERATORS[sign]
            token = self.take()
            if compared:
                raise InputError(f"Comparisons cannot be chained (character {token.place}). Write (a < x) * (x < b).")
            compared = strength == 1
            self.expression(strength if operation is power else strength + 1, depth + 1, operation is power)
            self.steps.append((operation, 2))

    @staticmethod
    def number(token: Token) -> np.float64:
        if not math.isfinite(token.number):
            raise InputError(f"{token.text} at character {token.place} is too large to compute with.")
        return np.float64(token.number)

    def operand(self, depth: int) -> None:
        if self.next.kind == "number":
            self.steps.append(self.number(self.take()))
            if self.takes("%"):
                self.steps[-1] = np.float64(f"{self.steps[-1] / 100:.15g}")
                self.percentages.append(len(self.steps) - 1)
        elif sign := self.takes("-", "+"):
            self.expression(NEGATION, depth + 1, sign == "-")
            if sign == "-":
                self.steps.append((np.negative, 1))
        elif self.takes("√"):
            self.expression(NEGATION, depth + 1)
            self.steps.append((np.sqrt, 1))
        elif self.takes("("):
            self.expression(0, depth + 1)
            self.close()
        elif self.next.kind != "name":
            self.refuse("a number or a name")
        else:
            self.name(self.take().text, depth)
        if self.takes("°"):
            self.steps.append((np.radians, 1))

    def name(self, name: str, depth: int) -> None:
        is_pi = name.casefold() == "pi" and name not in self.defined
        if not self.takes("("):
            self.steps.append("pi" if is_pi and "pi" not in self.folded else name)
        elif name.casefold() == "pi" and self.takes(")"):
            self.steps.append(np.float64(math.pi) if "pi" in self.defined else "pi")
        else:
            self.call(name, depth)

    def function_named(self, name: str) -> str:
        """Its own name. What the model defines is never taken for a function that only matches in another spelling."""
        folded = name.casefold()
        own = _SPREADSHEET_NAMES.get(folded, folded)
        multiply = f"To multiply, write {self.folded.get(folded, name)}*(…)."
        if name not in FUNCTIONS and (folded in self.folded or folded == "pi"):
            raise InputError(f"{name} is a value, and not a function. {multiply}")
        if own not in FUNCTIONS and own not in _COMBINED:
            raise InputError(f"Unknown function {name}: {_LACKING.get(folded) or suggestion(name, FUNCTIONS)}")
        if folded in self.folded:
            self.ambiguities.append(f"{name}(…) is read as the function, and not as your {name}. {multiply}")
        if own == "atan2" and (self.from_a_spreadsheet or name != own):
            raise InputError(f"A spreadsheet's {name} takes x first, and others take y first. Write arctan2(y, x).")
        self.has_capitals |= name.isupper()
        return own

    def call(self, name: str, depth: int) -> None:
        own = self.function_named(name)
        function, wanted = FUNCTIONS.get(own) or (_COMBINED[own], 0)
        is_logical = own in ("and", "or")
        self.open_conditions += is_logical or own == "where"
        given = 0
        split_numbers = []
        while given == 0 or self.takes(self.separator):
            self.expression(0, depth + 1)
            split_numbers.append(self.split_number())
            given += 1
            if is_logical:
                self.steps += [np.float64(0), (OPERATORS["!="][1], 2)]
            if wanted == 0 and given > 1:
                self.steps.append((function, 2))
        self.close()
        self.open_conditions -= is_logical or own == "where"
        number = next(filter(None, split_numbers), "")
        if own == "log" and not (number and given == 2) and given <= 2:
            self.logarithm(name, given)
        elif given != (wanted or max(given, 2)):
            takes = wording.plural(wanted, "argument") if wanted else "2 or more arguments"
            raise InputError(f"{name} takes {takes}, not {given}. {_comma_in(number) if number else ''}".strip())
        elif wanted:
            self.steps.append((function, wanted))
        elif number and given > 2:
            self.ambiguities.append(
                f"In {name}(…), the comma in {number} parts two arguments. For one number, write a decimal point; for "
                "two, put a space after the comma."
            )
        if own == "or":
            self.steps += [np.float64(0), (OPERATORS[">"][1], 2)]

    def logarithm(self, name: str, given: int) -> None:
        """A spreadsheet's LOG has the base 10, and a program's is natural."""
        if given == 2:
            base = Formula((*self.steps, (divide, 2))).last_operands()[1]
            self.steps[-len(base.steps) :] = [(natural_log, 1), *base.steps, (natural_log, 1), (divide, 2)]
        elif name == "log" and not self.from_a_spreadsheet:
            self.steps.append(FUNCTIONS["log"])
        elif name == "LOG" and self.from_a_spreadsheet:
            self.steps.append(FUNCTIONS["log10"])
        else:
            raise InputError(f"{name} has the base 10 in a spreadsheet, and e in most programs. Write log10 or ln.")


def _comma_in(number: str) -> str:
    return f"Write {number} with a decimal point, or with no comma if it marks thousands."


def parse(text: str, defined: Collection[str] = ()) -> Formula:
    """`defined` holds the model's own names."""
    if len(text) > LONGEST:
        raise InputError(f"The formula has {len(text):,} characters, past the limit of {LONGEST:,}.")
    parser = _Parser(text, defined)
    parser.expression(0, 0)
    if parser.next.kind != "end":
        parser.refuse("an operator such as *")
    if parser.unclear_power and (parser.from_a_spreadsheet or parser.has_capitals):
        raise InputError(
            f"The ^ at character {parser.unclear_power.place} needs brackets: a spreadsheet reads -x^2 as (-x)^2 and "
            "a^b^c as (a^b)^c, and mathematics does not."
        )
    return Formula(tuple(parser.steps), tuple(dict.fromkeys(parser.ambiguities)), tuple(parser.percentages))

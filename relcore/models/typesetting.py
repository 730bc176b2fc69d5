"""A formula as mathematics: in HTML that needs no script or font, and as plain text. Both show how it was read."""

import html
import re
from typing import Any, NamedTuple

import numpy as np

from relcore.core.tables import Typeset
from relcore.models.formula import Formula
from relcore.models.operations import FUNCTION_NAMES, NEGATION, OPERATORS, SIGNS, bare_log, divide, power

_ATOM = 9
_MOST_STEPS = 400
_SHOWN_SIGNS = {"-": "−", "*": "·", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_STACKED = "display:inline-flex;flex-direction:column;vertical-align:middle;text-align:center;margin:0 .15em"
_LINE_OVER = "border-top:1px solid;padding:0 .2em"


def _tall(sign: str, inside: str) -> str:
    """As tall as a fraction, if there is one inside."""
    return f'<span style="display:inline-block;transform:scaleY(2.3)">{sign}</span>' if _STACKED in inside else sign


def _between(opening: str, inside: str, closing: str) -> str:
    return f"{_tall(opening, inside)}{inside}{_tall(closing, inside)}"


class _Part(NamedTuple):
    """`strength` is that of its outermost operator. A fraction holds together in HTML alone."""

    text: str
    html: str
    strength: int = _ATOM
    is_fraction: bool = False

    def within(self, strength: int) -> "_Part":
        """In brackets, unless it binds at least this strongly."""
        if self.strength >= strength:
            return self
        return _Part(
            f"({self.text})", self.html if self.is_fraction and strength <= NEGATION else _between("(", self.html, ")")
        )


def _name_html(name: str) -> str:
    if name == "pi":
        return "π"
    match = re.fullmatch(r"([^\W\d_])_(\w+)", name)
    if match is None:
        return f"<i>{html.escape(name)}</i>"
    return f"<i>{html.escape(match[1])}</i><sub>{html.escape(match[2])}</sub>"


def _number(value: float) -> _Part:
    text = repr(value).removesuffix(".0")
    digits, _, exponent = text.partition("e")
    if not exponent:
        return _Part(text, text)
    return _Part(text, f"{digits}×10<sup>{str(int(exponent)).replace('-', '−')}</sup>", NEGATION)


def _operation(function: Any, first: _Part, second: _Part) -> _Part:
    sign = SIGNS[function]
    strength = OPERATORS[sign][0]
    if function is power:
        base = first.within(_ATOM)
        raised = ' style="vertical-align:1.2em"' if _STACKED in base.html else ""
        return _Part(
            f"{base.text}^{second.within(_ATOM).text}", f"{base.html}<sup{raised}>{second.html}</sup>", strength
        )
    left = first.within(strength + (strength == 1))
    right = second.within(strength + 1)
    if function is divide:
        stacked = (
            f'<span style="{_STACKED}"><span>{first.html}</span><span style="{_LINE_OVER}">{second.html}</span></span>'
        )
        return _Part(f"{left.text}/{right.text}", stacked, strength, True)
    gap = "" if sign == "*" else " "
    shown = html.escape(_SHOWN_SIGNS.get(sign, sign))
    return _Part(f"{left.text}{gap}{sign}{gap}{right.text}", f"{left.html} {shown} {right.html}", strength)


def _call(function: Any, operands: list[_Part]) -> _Part:
    name = "ln" if function is bare_log else FUNCTION_NAMES[function]
    text = f"{name}({', '.join(each.text for each in operands)})"
    inside = ", ".join(each.html for each in operands)
    if function is np.sqrt:
        return _Part(text, f'{_tall("√", inside)}<span style="display:inline-block;{_LINE_OVER}">{inside}</span>')
    if function is np.abs:
        return _Part(text, _between("|", inside, "|"))
    shown = {"log10": "log<sub>10</sub>", "log2": "log<sub>2</sub>", "gamma": "Γ", "where": "if"}.get(name, name)
    return _Part(text, shown + _between("(", inside, ")"))


def _applied(function: Any, operands: list[_Part]) -> _Part:
    if function is np.negative:
        inside = operands[0].within(NEGATION + 1)
        return _Part(f"-{inside.text}", f"−{inside.html}", OPERATORS["-"][0])
    return _operation(function, *operands) if function in SIGNS else _call(function, operands)


def typeset(formula: Formula) -> Typeset:
    """The text parses to the same values. A very long formula is only counted."""
    if len(formula.steps) > _MOST_STEPS:
        counted = f"a formula of {len(formula.steps):,} terms"
        return Typeset(counted, counted)
    stack: list[_Part] = []
    for step in formula.steps:
        if isinstance(step, tuple):
            function, count = step
            stack[-count:] = [_applied(function, stack[-count:])]
        else:
            stack.append(_Part(step, _name_html(step)) if isinstance(step, str) else _number(float(step)))
    return Typeset(stack[0].text, f'<span style="font-family:serif;font-size:1.1em">{stack[0].html}</span>')

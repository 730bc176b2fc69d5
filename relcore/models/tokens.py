"""A formula's text as numbers, names and signs, however they were typed or pasted."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from typing import NamedTuple

NAME = re.compile(r"[^\W\d²³][^\W²³]*(?:['′][^\W²³]*)*")
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(f"{_RAISED}⁻⁺", "0123456789-+")
_PLAIN_NAME = rf"[^\W\d{_RAISED}][^\W{_RAISED}]*(?:['′][^\W{_RAISED}]*)*"
_TYPESET = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "÷": "/", "µ": "μ", "≤": "<=", "≥": ">="})
_PASTED = str.maketrans(
    {
        **dict.fromkeys("—‐‑－", "-"),
        **dict.fromkeys("∙⋅∗•＊", "*"),
        **dict.fromkeys("⁄∕／", "/"),
        **dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\u00ad", " "),
        **dict(zip("（）＋＾ˆ，＝", "()+^^,=", strict=True)),
    }
)


def _pattern(point: str) -> re.Pattern[str]:
    return re.compile(
        rf"\s*(?:(?P<number>(?:[0-9]+(?:{point}[0-9]+|\.)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<name>{_PLAIN_NAME})"
        rf"|(?P<raised>[⁻⁺]?[{_RAISED}]+)|(?P<sign>\*\*|[<>=!]=|<>|[-+*/^(),;<>≠%°√])|(?P<other>\S))"
    )


_WITH_POINTS = _pattern(r"\.")
_WITH_COMMAS = _pattern("[.,]")


def canonical(text: str) -> str:
    """One spelling for characters that look the same."""
    return unicodedata.normalize("NFC", text).translate(_TYPESET)


class Token(NamedTuple):
    """`place` counts characters from 1."""

    kind: str
    text: str
    place: int

    @property
    def number(self) -> float:
        return float(self.text.translate(_LOWERED).replace(",", "."))

    def touches(self, following: "Token") -> bool:
        return self.place + len(self.text) == following.place


def tokens_of(text: str, defined: Collection[str]) -> Iterator[Token]:
    """Where semicolons part the arguments, a comma is the decimal mark. A superscript is a power, unless it is part
    of a `defined` name."""
    text = canonical(text)
    whole_names = {match.start(): match[0] for match in NAME.finditer(text) if match[0] in defined}
    text = text.translate(_PASTED)
    pattern = _WITH_COMMAS if ";" in text else _WITH_POINTS
    place = 0
    while match := pattern.match(text, place):
        kind = match.lastgroup or ""
        start = match.start(kind)
        token = (
            Token("name", whole_names[start], start + 1)
            if start in whole_names
            else Token(kind, match[kind], start + 1)
        )
        yield token
        place = start + len(token.text)
    yield Token("end", "", len(text) + 1)

"""The words and numbers of a line, each with the place where it stands."""

import re
from typing import NamedTuple

from relcore.reading.cells import is_gap, is_numeric, split_value
from relcore.reading.separators import words

Span = tuple[int, int]


class Piece(NamedTuple):
    text: str
    start: int
    end: int


def _located(line: str, texts: list[str]) -> list[Piece]:
    pieces = []
    at = 0
    for text in texts:
        parts = text.split()
        start = max(line.find(parts[0], at), at)
        at = max(line.find(parts[-1], start + len(text) - len(parts[-1])), start) + len(parts[-1])
        pieces.append(Piece(text, start, at))
    return pieces


def has_number(pieces: list[Piece]) -> bool:
    return any(is_numeric(each.text) for each in pieces)


def by_words(line: str) -> list[Piece]:
    return _located(line, words(line))


def by_wide_gaps(line: str) -> list[Piece]:
    """Two spaces end a cell, and so does one between numbers."""
    texts: list[str] = []
    for part in re.split(r"\s{2,}", line.strip()):
        own = words(part)
        apart = len(own) > 1 and split_value(part) is None and all(is_numeric(each) or is_gap(each) for each in own)
        texts += own if apart else [part.strip('" ') or "-"]
    return _located(line, texts)


def by_all_gaps(line: str) -> list[Piece]:
    """A unit stays with the word before it, unless two spaces part them."""
    return _located(line, [word for part in re.split(r"\s{2,}", line.strip()) for word in words(part)])


def placed(pieces: list[Piece], spans: list[Span]) -> list[str]:
    """Each piece in the column that it overlaps most. Those past the last column follow it."""
    cells = [""] * len(spans)
    for piece in pieces:
        overlaps = [min(piece.end, end) - max(piece.start, start) for start, end in spans]
        column = overlaps.index(max(overlaps))
        if cells[column] and (is_numeric(piece.text) or is_numeric(cells[column])):
            return [each.text for each in pieces]
        cells[column] = f"{cells[column]} {piece.text}".strip()
    return cells

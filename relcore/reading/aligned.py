"""Lines whose cells are set apart by spaces alone. An empty cell there shows only in where the others stand."""

import re
from collections import Counter
from itertools import groupby, pairwise

from relcore.reading.cells import is_gap, is_numeric, is_unit, tidy
from relcore.reading.gutters import in_columns
from relcore.reading.pieces import Piece, Span, by_wide_gaps, by_words, has_number, placed


def _joined(pieces: list[Piece], width: int) -> list[Piece]:
    """Words in a row become one cell, from the left, until the line is no wider than the table."""
    found = [pieces[0]]
    surplus = len(pieces) - width
    for piece in pieces[1:]:
        last = found[-1]
        if surplus > 0 and not is_numeric(last.text) and not is_numeric(piece.text) and not is_gap(piece.text):
            found[-1] = Piece(f"{last.text} {piece.text}", last.start, piece.end)
            surplus -= 1
        else:
            found.append(piece)
    return found


def _spans(full: list[list[Piece]]) -> list[Span] | None:
    """Where each column stands; None unless they stand clear of each other."""
    spans = [
        (min(each.start for each in column), max(each.end for each in column)) for column in zip(*full, strict=True)
    ]
    return spans if all(a[1] < b[0] for a, b in pairwise(spans)) else None


def _block(lines: list[str]) -> list[list[str]]:
    """Of lines with no empty one between them."""
    holding = [i for i, line in enumerate(lines) if not line.lstrip().startswith("#") and re.search(r"\d", line)]
    some = holding[:: len(holding) // 500 + 1]
    wide = sum("  " in lines[i].strip() for i in some) > len(some) / 2 if some else "  " in "".join(lines)
    split = [by_wide_gaps(line) if wide else by_words(line) for line in lines]
    if not some:
        return [[piece.text for piece in pieces] for pieces in split]
    counts = Counter(len(split[i]) for i in some if has_number(split[i]))
    width = max(counts, key=lambda size: (counts[size], size), default=1)
    # A column that is mostly empty shows in the widest line that still stands in the same columns.
    spans = None
    for size in sorted((size for size in {len(each) for each in split[:2000]} if size >= width), reverse=True):
        own = _spans([pieces for pieces in split[:2000] if len(pieces) == size and _is_like_data(pieces)])
        if wide and own and all(len(placed(split[i], own)) == size for i in some if len(split[i]) == width):
            spans = own
            break
    found = []
    for line, pieces in zip(lines, split, strict=True):
        if spans and len(pieces) < len(spans) and not line.lstrip().startswith("#"):
            found.append(placed(_unglued(line, pieces, spans), spans))
        else:
            pieces = pieces if spans else _fitted(line, pieces, width)
            found.append([piece.text for piece in pieces])
    return found


def _is_like_data(pieces: list[Piece]) -> bool:
    return has_number(pieces) and ":" not in pieces[0].text


def _unglued(line: str, pieces: list[Piece], spans: list[Span]) -> list[Piece]:
    """Headings, or a long label and its number, may have only one space between them."""
    single = by_words(line)
    if not has_number(single):
        return single if len(single) == len(spans) and len(pieces) > 1 else pieces
    straddles = any(sum(piece.start < end and piece.end > start for start, end in spans) > 1 for piece in pieces)
    return _joined(single, len(spans)) if straddles else pieces


def _fitted(line: str, pieces: list[Piece], width: int) -> list[Piece]:
    if len(pieces) == width or line.lstrip().startswith("#"):
        return pieces
    for other in (by_wide_gaps(line), by_words(line)):
        if len(other) == width:
            return other
    return _joined(pieces, width) if has_number(pieces) and not all(is_unit(piece.text) for piece in pieces) else pieces


def split_on_spaces(lines: list[str]) -> list[list[str]]:
    """The cells of each line."""
    found: list[list[str]] = []
    spans: list[Span] = []
    for filled, run in groupby(
        (line.expandtabs() for line in lines), lambda line: bool(line[:200].replace('"', "").strip())
    ):
        block = list(run)
        if filled:
            cells, spans = in_columns(block, _block(block), spans)
            found += cells
        else:
            found += [[] for _ in block]
    return [[tidy(cell) for cell in cells] for cells in found]

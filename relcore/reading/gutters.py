"""Columns of aligned text, found by the gaps that run down through its header and rows.

The headings show what the rows alone cannot: a column that is empty, and two that only one space sets apart.
"""

from itertools import dropwhile, takewhile

from relcore.reading import vocabulary
from relcore.reading.cells import is_numeric, is_unit
from relcore.reading.pieces import Piece, Span, by_all_gaps, by_wide_gaps, has_number, placed

_SAMPLED = 2000


def _merged(spans: list[Span]) -> list[Span]:
    found: list[Span] = []
    for start, end in sorted(spans):
        if found and start <= found[-1][1]:
            found[-1] = found[-1][0], max(end, found[-1][1])
        else:
            found.append((start, end))
    return found


def _within(pieces: list[Piece], span: Span) -> str:
    return " ".join(each.text for each in pieces if span[0] <= each.start < span[1])


def _columns_under(header: list[Piece], cells: list[Piece]) -> list[Span]:
    """Empty unless the headings stand over the cells."""
    spans: list[Span] = []
    for span in _merged([(each.start, each.end) for each in (*header, *cells)]):
        if spans and span[0] - spans[-1][1] == 1:
            # One space parts two columns only if each has a heading and data, or the first is a bare index.
            both_whole = all(_within(pieces, each) for pieces in (header, cells) for each in (spans[-1], span))
            after_an_index = len(spans) == 1 and not _within(header, spans[0]) and _within(cells, span)
            if not (both_whole or after_an_index):
                spans[-1] = spans[-1][0], span[1]
                continue
        spans.append(span)
    headed = [place for place, span in enumerate(spans) if _within(header, span)]
    return spans if len(headed) > 1 and headed[0] <= 1 and headed[-1] - headed[0] == len(headed) - 1 else []


def _is_data(pieces: list[Piece]) -> bool:
    """A summary's label may be wider than its column."""
    label = next((each.text for each in pieces if not is_numeric(each.text)), "")
    return has_number(pieces) and (vocabulary.meaning(label) is None or vocabulary.is_a_level(label))


def _headed(lines: list[str]) -> tuple[int, list[Span]] | None:
    """Where the header starts and the columns under it; None if these lines have no header."""
    split = [by_all_gaps(line) for line in lines[:_SAMPLED]]
    numbered = list(map(has_number, split))
    first = next((i for i in range(1, len(split)) if not numbered[i - 1] and all(numbered[i : i + 3])), None)
    if first is None:
        return None
    top = first - 2 if first > 1 and all(is_unit(each.text) for each in split[first - 1]) else first - 1
    data = list(takewhile(_is_data, dropwhile(lambda pieces: not _is_data(pieces), split[first:])))
    if len(data) < 2 or not any("  " in line for line in lines[top : first + 3]):
        return top, []
    header, cells = ([each for pieces in rows for each in pieces] for rows in (split[top:first], data))
    return top, _columns_under(header, cells)


def _cells(line: str, spans: list[Span]) -> list[str]:
    pieces = by_all_gaps(line)
    if all(any(start <= each.start and each.end <= end for start, end in spans) for each in pieces):
        return [_within(pieces, span) for span in spans]
    return placed(by_wide_gaps(line), spans)


def _numbers_stand_in(lines: list[str], spans: list[Span]) -> bool:
    numbers = (each for line in lines for each in by_wide_gaps(line) if is_numeric(each.text))
    return all(any(start < each.end and each.start < end for start, end in spans) for each in numbers)


def in_columns(lines: list[str], guessed: list[list[str]], above: list[Span]) -> tuple[list[list[str]], list[Span]]:
    """The cells of lines with no empty one between them, and their columns. Without a header of their own, they take
    the columns `above` if their numbers stand in those. What was `guessed` from the rows alone stays if it finds
    more numbers."""
    headed = _headed(lines)
    top, spans = headed or (0, above)
    some = range(top, min(len(lines), _SAMPLED))
    if not spans or not (headed or _numbers_stand_in(lines[:_SAMPLED], spans)):
        return guessed, []
    found = [*guessed[:top], *(_cells(line, spans) for line in lines[top:])]
    before, after = (sum(is_numeric(cell) for i in some for cell in each[i]) for each in (guessed, found))
    return (found, spans) if after >= before else (guessed, [])

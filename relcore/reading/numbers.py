"""Reading one column of a table as numbers, and telling measurements from counters and codes."""

import math
import re
from collections import Counter
from itertools import pairwise

from relcore.core import wording
from relcore.core.errors import InputError, suggestion
from relcore.reading.cells import Stored, folded, is_gap, is_numeric, is_unit, rough_value, split_number
from relcore.reading.tables import DataTable

DECIMAL_MARKS = {"point": ".", "comma": ","}

_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_WELL_FORMED = {
    mark: re.compile(rf"[+-]?(\d*|[1-9]\d{{0,2}}(?:[{other} '’]\d{{2,3}})*[{other} '’]\d{{3}})(\{mark}\d*)?")
    for mark, other in (".,", ",.")
}
_LABEL_WORDS = re.compile(
    r"(specimen|sample|test|coupon|run|row|part|serial|item|batch|lot|probe|eprouvette|heat|panel|unnamed)?"
    r" ?(id|no|nr|num|number|index|0|)|year|date|censored|run ?outs?|status|failed|lab|operator"
)


def _mark_shown_by(digits: str) -> str | None:
    """The decimal mark, where the digits leave no doubt."""
    marks = [c for c in digits if c in ".,"]
    if not marks or _GROUPED.fullmatch(digits):
        return None
    if len(marks) > 1 and len(set(marks)) == 1:
        return "," if marks[0] == "." else "."
    return marks[-1]


def _decimal_mark(table: DataTable, column: int, written: list[tuple[int, str]]) -> str:
    shown = Counter(mark for _, digits in written if (mark := _mark_shown_by(digits)))
    if shown:
        return shown.most_common(1)[0][0]
    doubtful = [(line, digits) for line, digits in written if _GROUPED.fullmatch(digits)]
    if not doubtful:
        return "."
    elsewhere = {
        _mark_shown_by(parts[0])
        for row in table.body[:500]
        for cell in row.cells
        if not isinstance(cell, Stored) and (parts := split_number(cell))
    } - {None}
    if len(elsewhere) == 1 and table.separator != ",":
        return elsewhere.pop() or "."
    line, digits = doubtful[0]
    mark = digits[-4]
    hundreds = any(re.fullmatch(r"\d{3}", d) for _, d in written) and all(len(d) < 7 for _, d in doubtful)
    if not hundreds and (mark == "." or table.separator == ";"):
        return mark
    raise InputError(
        f"Line {line}: {digits} in column {table.headings[column]} could mean {digits.replace(mark, '.')} or "
        f"{digits.replace(mark, '')}. Choose the decimal mark (--decimal point or --decimal comma)."
    )


def _common_unit(table: DataTable, column: int, units: list[tuple[int, str, str]]) -> str:
    heading = table.headings[column]
    bracketed = re.search(r"[(\[]\s*([^)\]]+?)\s*[)\]]$", heading)
    stated = table.units[column] or (bracketed[1] if bracketed and is_unit(bracketed[1]) else "")
    usual = Counter(unit or stated for _, _, unit in units).most_common(1)[0][0] if units else ""
    usual = stated if is_unit(stated) else usual
    for line, cell, unit in units:
        if (unit or stated) == usual:
            continue
        if unit and not is_unit(unit):
            raise InputError(f"Line {line}: {cell!r} in column {heading} is not a number. Mend it or empty it.")
        raise InputError(
            f"Line {line}: mixed units in column {heading}. {cell!r} has {unit or 'no unit'}, while the column "
            f"has {usual or 'none'}. Give every value in one unit."
        )
    if column + 1 < len(table.headings):
        beside = {row.cells[column + 1]: row.line for row in table.body[::-1] if not is_gap(row.cells[column])}
        named = folded(table.headings[column + 1]) in ("unit", "units")
        beside.pop("", None)
        if len(beside) > 1 and (named or all(len(unit) > 1 and is_unit(unit) for unit in beside)):
            places = wording.listing([f"{unit} on line {line}" for unit, line in beside.items()][::-1])
            raise InputError(f"Column {heading} has mixed units: {places}. Give every value in one unit.")
    return usual


def read_numbers(table: DataTable, column: int, decimal: str | None = None) -> tuple[list[float | None], str]:
    """One value for each row of the body, None for a gap, and the column's unit."""
    if decimal is not None and decimal not in DECIMAL_MARKS:
        raise InputError(f"Unknown decimal mark {decimal!r}: {suggestion(decimal, DECIMAL_MARKS)}")
    heading = table.headings[column]
    parsed = [(row.line, row.cells[column], split_number(row.cells[column])) for row in table.body]
    for line, cell, parts in parsed:
        if parts is None and not is_gap(cell):
            raise InputError(f"Line {line}: {cell!r} in column {heading} is not a number. Mend it or empty it.")
    unit = _common_unit(table, column, [(line, cell, parts[2]) for line, cell, parts in parsed if parts])
    written = [(line, parts[0]) for line, cell, parts in parsed if parts and not isinstance(cell, Stored)]
    mark = DECIMAL_MARKS[decimal] if decimal else _decimal_mark(table, column, written)
    plain = str.maketrans(mark, ".", " '’" + ("," if mark == "." else "."))
    values: list[float | None] = []
    for line, cell, parts in parsed:
        if parts is None or isinstance(cell, Stored):
            values.append(None if parts is None else float(cell))
            continue
        if not _WELL_FORMED[mark].fullmatch(parts[0]):
            raise InputError(
                f"Line {line}: {cell!r} in column {heading} is not a number with a decimal "
                f"{'point' if mark == '.' else 'comma'}, as the others are. Mend it."
            )
        value = float(f"{parts[0].translate(plain)}e{parts[1] or 0}")
        if not math.isfinite(value):
            raise InputError(f"Line {line}: {cell!r} in column {heading} is too large to compute with.")
        values.append(value)
    return values, unit


def numeric_columns(table: DataTable) -> list[int]:
    def is_numbers(column: int) -> bool:
        cells = [cell for cell in table.cells(column) if not is_gap(cell)][:300]
        return bool(cells) and sum(map(is_numeric, cells)) >= len(cells) / 2

    return [column for column in range(len(table.headings)) if is_numbers(column)]


def _is_named_counter(table: DataTable, column: int) -> bool:
    name = folded(table.headings[column])
    values = list(map(rough_value, table.cells(column)[:2000]))
    return bool(name and _LABEL_WORDS.fullmatch(name)) and values == list(range(1, len(values) + 1))


def _is_bookkeeping(table: DataTable, column: int) -> bool:
    """A counter, a code or a label rather than a measurement."""
    cells = [cell for cell in table.cells(column) if not is_gap(cell)][:2000]
    values = [value for value in map(rough_value, cells) if value is not None]
    if len(values) < len(cells) / 2:
        return True
    if any(not value.is_integer() for value in values):
        return False
    if any("." in cell or "," in cell for cell in cells):
        return _is_named_counter(table, column)
    if _LABEL_WORDS.fullmatch(folded(table.headings[column])):
        return True
    steps = [b - a for a, b in pairwise(values)]
    if set(steps) in ({1}, {-1}) or (values[0] <= 1 and steps.count(1) >= 0.7 * len(steps)):
        return True
    levels = set(values)
    blocks = sum(step != 0 for step in steps) + 1 == len(levels)
    return levels <= {-1, 0, 1} or (len(levels) <= min(4, len(values) / 5) and blocks and len(levels) > 1)


def measurement_columns(table: DataTable) -> list[int]:
    numeric = numeric_columns(table)
    return [column for column in numeric if not _is_bookkeeping(table, column)] or [
        column for column in numeric if not _is_named_counter(table, column)
    ]


def choose_column(table: DataTable, name: str | None, taken: list[int]) -> int:
    if name is not None:
        return table.find(name)
    likely = [column for column in measurement_columns(table) if column not in taken]
    if len(likely) == 1:
        return likely[0]
    if not likely:
        raise InputError(
            "No column holds measured numbers. If one that looks like a counter does, choose it (--column)."
        )
    names = wording.listing([table.headings[column] for column in likely], "or")
    raise InputError(f"The measurement could be {names}. Choose a column (--column).")

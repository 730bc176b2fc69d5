"""Reading a column's cells as numbers: its decimal mark, and its unit."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from relcore.core import wording
from relcore.core.errors import InputError, suggestion
from relcore.reading.cells import NUMBER, Stored, Written, folded, is_gap, is_unit, split_value
from relcore.reading.file_table import FileTable
from relcore.reading.grid import Row

DECIMAL_MARKS = {"point": ".", "comma": ","}
MULTIPLIERS = {"k": 3, "K": 3, "M": 6}  # as powers of ten
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_WELL_FORMED = {
    mark: re.compile(rf"[+-]?(\d*|[1-9]\d{{0,2}}(?:[{other} '’]\d{{2,3}})*[{other} '’]\d{{3}})(\{mark}\d*)?")
    for mark, other in (".,", ",.")
}
_PLAIN = {mark: str.maketrans(mark, ".", f" '’{other}") for mark, other in (".,", ",.")}
_SMALL_UNITS = {"n", "kgf", "kg", "lbf", "lb", "lbs", "psi", "pa", "h", "hrs", "hours", "cfs", "km", "rpm", "cycles"}
_LARGE_UNITS = {"gpa", "ksi", "msi", "in", "%"}  # no result runs to thousands of these
_WHOLE_THINGS = re.compile(r"\b(cycles|zyklen|lastspiel\w*|lastwechsel|reversals|actuations)\b")


@dataclass(frozen=True)
class Notation:
    """How a column writes its numbers. `doubt` says where the other decimal mark would do as well; at a `toss_up`,
    neither is much likelier."""

    mark: str
    doubt: str = ""
    toss_up: bool = False

    def value(self, cell: str, written: Written, power: int = 0) -> float | None:
        """None for digits that are not written this way."""
        if isinstance(cell, Stored):
            return float(cell)
        if not _WELL_FORMED[self.mark].fullmatch(written.digits):
            return None
        return float(f"{written.digits.translate(_PLAIN[self.mark])}e{int(written.power or 0) + power}")

    def last_place(self, cell: str, written: Written) -> float:
        decimals = written.digits.partition("." if isinstance(cell, Stored) else self.mark)[2]
        return 10.0 ** max(min(int(written.power or 0) - len(decimals), 300), -300)


def _mark_shown_by(digits: str) -> str | None:
    """The decimal mark, where the digits leave no doubt."""
    last = max(digits.rfind("."), digits.rfind(","))
    if last < 0 or _GROUPED.fullmatch(digits):
        return None
    if digits.count(digits[last]) > 1:
        return "," if digits[last] == "." else "."
    return digits[last]


def _typed(rows: Sequence[Row], columns: Sequence[int]) -> list[tuple[int, str]]:
    cells = ((row.line, row.cells[column]) for row in rows for column in columns if row.kind(column) == NUMBER)
    return [
        (line, parts.digits) for line, cell in cells if not isinstance(cell, Stored) and (parts := split_value(cell))
    ]


def notation_of(table: FileTable, rows: Sequence[Row], column: int, decimal: str | None) -> Notation:
    if decimal is not None:
        if decimal not in DECIMAL_MARKS:
            raise InputError(f"Unknown decimal mark {decimal!r}: {suggestion(decimal, DECIMAL_MARKS)}")
        return Notation(DECIMAL_MARKS[decimal])
    typed = _typed(rows, [column])
    shown = Counter(mark for _, digits in typed if (mark := _mark_shown_by(digits)))
    if shown:
        return Notation(shown.most_common(1)[0][0])
    doubtful = [(line, digits) for line, digits in typed if _GROUPED.fullmatch(digits)]
    if not doubtful:
        return Notation(".")
    others = _typed(table.some_rows, range(min(len(table.headings), 50)))
    marks = [mark for _, digits in others if (mark := _mark_shown_by(digits))]
    elsewhere = set(marks)
    # A few codes such as 2,5 in another column are no ground for reading thousands.
    is_shown = elsewhere == {doubtful[0][1][-4]} or len(marks) >= 0.7 * len(table.some_rows)
    if len(elsewhere) == 1 and is_shown and (table.separator != "," or elsewhere == {"."}):
        return Notation(elsewhere.pop())
    return _likelier(table, column, [digits for _, digits in typed], doubtful)


def _likelier(table: FileTable, column: int, typed: list[str], doubtful: list[tuple[int, str]]) -> Notation:
    """For numbers such as 1.250, which nothing else in the table explains."""
    line, digits = doubtful[0]
    sign = digits[-4]
    beside_hundreds = any(re.fullmatch(r"\d{3}", each) for each in typed) and all(len(each) < 7 for _, each in doubtful)
    counted = bool(_WHOLE_THINGS.search(folded(table.names[column]))) and "(" not in table.names[column]
    # Three decimals that all end in 0 would have been written as two.
    rounded = len(doubtful) > 2 and all(each.endswith(("0", "5")) for _, each in doubtful)
    if stated_unit(table, column).casefold() in _LARGE_UNITS and not beside_hundreds:
        return Notation(sign)
    usual = "," if table.separator == ";" else "."
    # Results in these units run to thousands. Only a file split at commas rules out a point between them.
    large = stated_unit(table, column).casefold() in _SMALL_UNITS and table.separator != ","
    if sign == usual and not (beside_hundreds or counted or large or (rounded and table.separator not in (",", ";"))):
        return Notation(sign)
    is_thousands = beside_hundreds or counted or (sign != usual and (rounded or large or sign == ","))
    other = "," if sign == "." else "."
    readings = [digits.replace(sign, ""), digits.replace(sign, ".")]
    taken, rival = readings if is_thousands else readings[::-1]
    mark = other if is_thousands else sign
    doubt = (
        f"On line {line}, {digits} is read as {taken}, and could mean {rival}: its mark may be for decimals or for "
        f"thousands. To settle it, choose the decimal mark (--decimal point or --decimal comma)."
    )
    return Notation(mark, doubt, toss_up=beside_hundreds or (sign == "," and table.separator != ";"))


def not_a_number(table: FileTable, row: Row, column: int, mend: str) -> InputError:
    return InputError(f"Line {row.line}: {row.cell(column)!r} in column {table.names[column]} is not a number. {mend}")


def exact_value(table: FileTable, row: Row, column: int, notation: Notation, written: Written, power: int = 0) -> float:
    cell = row.cells[column]
    value = notation.value(cell, written, power)
    if value is None:
        raise InputError(
            f"Line {row.line}: {cell!r} in column {table.names[column]} is not a number with a decimal "
            f"{'point' if notation.mark == '.' else 'comma'}, as the others are. Mend it."
        )
    if not math.isfinite(value):
        raise InputError(f"Line {row.line}: {cell!r} in column {table.names[column]} is too large to compute with.")
    return value


def stated_unit(table: FileTable, column: int) -> str:
    bracketed = re.search(r"[(\[]\s*([^)\]]+?)\s*[)\]]$", table.names[column])
    return table.headings[column].unit or (bracketed[1] if bracketed and is_unit(bracketed[1]) else "")


def unit_in(heading: str) -> str:
    """For labels only: as in Strength (MPa), Strength, MPa or strength_MPa. A lone letter needs its brackets."""
    if bracketed := re.search(r"[(\[（]\s*([^)\]）]+?)\s*[)\]）]$", heading):
        return bracketed[1] if is_unit(bracketed[1]) else ""
    last = re.split(r",\s*|\s+/\s*|[\s_]+", heading.strip())[1:][-1:]
    return last[0] if last and len(last[0]) > 1 and folded(last[0]) != "min" and is_unit(last[0]) else ""


def common_unit(table: FileTable, column: int, rows: Sequence[Row], units: Sequence[str]) -> str:
    """`units` are those typed in the rows' cells. Refuses a mix."""
    heading = table.names[column]
    stated = stated_unit(table, column)
    usual = stated if is_unit(stated) or not units else Counter(unit or stated for unit in units).most_common(1)[0][0]
    for row, unit in zip(rows, units, strict=True):
        if (unit or stated) == usual:
            continue
        if unit and not is_unit(unit):
            raise not_a_number(table, row, column, "Mend it.")
        raise InputError(
            f"Line {row.line}: mixed units in column {heading}. {row.cells[column]!r} has {unit or 'no unit'}, while "
            f"the column has {usual or 'none'}. Give every value in one unit."
        )
    if column + 1 < len(table.headings):
        beside = {row.cell(column + 1): row.line for row in rows[::-1]}
        named = folded(table.names[column + 1]) in ("unit", "units") and not any(map(str.isdecimal, beside))
        beside.pop("", None)
        if len(beside) > 1 and (named or all(len(unit) > 1 and is_unit(unit) for unit in beside)):
            places = wording.listing([f"{unit} on line {line}" for unit, line in beside.items()][::-1])
            raise InputError(f"Column {heading} has mixed units: {places}. Give every value in one unit.")
    return usual


def read_numbers(table: FileTable, rows: Sequence[Row], column: int, decimal: str | None = None) -> list[float | None]:
    """A plain number for each row, and None for a gap. For tables that can raise no doubt, so it refuses a toss-up."""
    filled = [row for row in rows if not is_gap(row.cell(column))]
    parsed = []
    for row in filled:
        written = split_value(row.cells[column])
        if written is None or written.bound or written.remark:
            raise not_a_number(table, row, column, "Mend it.")
        parsed.append(written)
    common_unit(table, column, filled, [each.unit for each in parsed])
    notation = notation_of(table, filled, column, decimal)
    if notation.toss_up:
        raise InputError(notation.doubt)
    values = iter([exact_value(table, row, column, notation, each) for row, each in zip(filled, parsed, strict=True)])
    return [None if is_gap(row.cell(column)) else next(values) for row in rows]

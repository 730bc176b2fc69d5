"""The values of one column's specimens, with their bounds and their unit, and the doubts on how they are written."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from relcore.core import wording
from relcore.core.errors import InputError
from relcore.reading.cells import NUMBER, TEXT, Percent, Written, folded, is_unit
from relcore.reading.choices import Decision
from relcore.reading.fates import Fate
from relcore.reading.file_table import FileTable
from relcore.reading.flags import Flags
from relcore.reading.grid import Row, on_lines
from relcore.reading.markers import means_runout
from relcore.reading.numbers import MULTIPLIERS, common_unit, exact_value, stated_unit
from relcore.reading.specimens import sort_rows

_REMARK = "has a remark, and is counted as a specimen that failed at that value"


@dataclass(frozen=True)
class ColumnValues:
    """`rows`, `values` and `bounds` have an entry for each specimen; a bound is >, < or empty. `fates` covers every
    row."""

    fates: list[Fate]
    rows: list[Row]
    values: list[float]
    bounds: list[str]
    unit: str
    doubts: list[str]


def _refuse_stray_separators(table: FileTable, rows: list[Row]) -> None:
    """A cell past the header's end shifts the others, unless it is a note that leaves them as usual."""
    if table.separator is None or table.turned:
        return
    widths = Counter(len(row.cells) for row in rows)
    width = max(row.written for row in table.header) if table.header else widths.most_common(1)[0][0]
    usual = Counter(row.kinds[:width] for row in rows).most_common(1)[0][0]
    for row in rows:
        extra = row.kind(width)
        if extra == NUMBER or (extra == TEXT and row.kinds[:width] != usual and NUMBER in row.kinds[:width] + usual):
            raise InputError(
                f"Line {row.line} ({row.text}) has {len(row.cells)} cells, but the table has {width} columns. Look "
                "for a stray separator, or a decimal comma that is not in quotes."
            )


def _multiplier(table: FileTable, column: int, cell: str, written: Written) -> int:
    """The power of ten in 412k or 1.2M. After a space, or for a temperature, K is a unit."""
    if written.unit not in MULTIPLIERS or written.unit == stated_unit(table, column):
        return 0
    is_kelvin = written.unit == "K" and (" " in cell or "temp" in folded(table.names[column]))
    return 0 if is_kelvin else MULTIPLIERS[written.unit]


def _doubts_on_rows(fates: list[Fate], column: int) -> Iterator[str]:
    for doubt in dict.fromkeys(each.doubt for each in fates if each.doubt):
        own = [each for each in fates if each.doubt == doubt]
        first = own[0]
        shown = f"{first.label.text} {first.row.cell(column)}".strip()[:60]
        more = f" The same holds for {on_lines(each.row.line for each in own[1:])}." if len(own) > 1 else ""
        line = first.row.line
        if not first.reason:
            way = f"If it is no result, leave it out (--leave-out {line}=REASON)."
        elif first.written is None:
            way = f"Enter its value, or say why it has none (--leave-out {line}=REASON)."
        else:
            way = f"If it is a result, put it back (--keep {line}=REASON)."
        yield f"On line {line}, “{shown}” {doubt}.{more} {way}"


def _doubts_on_writing(rows: list[Row], column: int, values: list[float], powers: list[int]) -> Iterator[str]:
    for row, value, power in zip(rows, values, powers, strict=True):
        if power:
            yield (
                f"On line {row.line}, {row.cells[column]} is read as {wording.entered(value)}, and so is every value "
                "with a k or an M. If that letter is a unit, remove it."
            )
            break
    for row, value in zip(rows, values, strict=True):
        if isinstance(row.cells[column], Percent):
            yield (
                f"A percent format shows the value on line {row.line} as {wording.entered(100 * value)}%, but the cell "
                f"holds {wording.entered(value)}, and that is what is read. Give the limit as a fraction too."
            )
            break


def _doubt_on_short_rows(table: FileTable, rows: list[Row], column: int) -> Iterator[str]:
    """Between bare spaces, an empty cell moves those after it to the left."""
    if table.separator != " " or not table.header or table.turned:
        return
    width = min(len(table.headings), max(row.written for row in table.header))
    short = [row.line for row in rows if row.written < width]
    ends_in_notes = any(row.written >= width and row.kind(width - 1) == TEXT for row in rows)
    if short and column and not ends_in_notes:
        yield (
            f"There are fewer cells than headings on {on_lines(short)}, so a value may be read in the wrong column. "
            "Write a - in each empty cell, or save the table as CSV."
        )


def _has_a_counter_among(values: list[float]) -> bool:
    counters = (values[::step] for step in range(2, 9) if len(values) >= 3 * step and max(values) > len(values))
    return any(each == list(range(1, len(each) + 1)) for each in counters)


def read_values(table: FileTable, column: int, decimal: str | None, decided: Mapping[int, Decision]) -> ColumnValues:
    fates, notation = sort_rows(table, column, decimal, decided)
    kept = [(each, each.written) for each in fates if not each.reason and each.written]
    rows = [each.row for each, _ in kept]
    if rows:
        _refuse_stray_separators(table, rows)
    flags = Flags(table, column)
    powers = []
    bounds = []
    for each, written in kept:
        powers.append(_multiplier(table, column, each.row.cells[column], written) if written.unit else 0)
        ran_out = means_runout(written.remark or written.unit) if written.remark or written.unit else False
        bounds.append(">" if ran_out else written.bound)
        if each.row.line not in decided and not each.doubt:
            if written.remark and not ran_out:
                each.doubt = _REMARK
            elif not written.bound:
                each.doubt = flags.doubt_on(each.row)
    units = [
        "" if power or means_runout(written.unit) else written.unit
        for (_, written), power in zip(kept, powers, strict=True)
    ]
    unit = common_unit(table, column, rows, units)
    values = [
        exact_value(table, each.row, column, notation, written, power)
        for (each, written), power in zip(kept, powers, strict=True)
    ]
    doubts = [*_doubts_on_rows(fates, column), *_doubts_on_writing(rows, column, values, powers)]
    if len(values) > 4 and values == list(range(1, len(values) + 1)) and table.separator == " ":
        doubts.append(f"The values from line {rows[0].line} only count from 1, so the columns may be out of step.")
    doubts += _doubt_on_short_rows(table, rows, column)
    if _has_a_counter_among(values):
        doubts.append(
            f"The values from line {rows[0].line} take turns with the numbers 1, 2, 3 and so on, as when a table is "
            "pasted with one cell on each line. Paste it with its columns."
        )
    if notation.doubt:
        doubts.append(notation.doubt)
    if any(units) and not is_unit(unit) and not re.fullmatch(r"[^\W\d]{3,}|.*[/°%].*", unit):
        doubts.append(
            f"On line {rows[0].line}, the {unit} in {rows[0].cells[column]} is taken as a unit, and passed over."
        )
    return ColumnValues(fates, rows, values, bounds, unit, doubts)

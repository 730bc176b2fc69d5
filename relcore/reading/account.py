"""Every line of a file is a heading, a specimen, or left out with a reason. This adds them up on every read."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from relcore.core import wording
from relcore.core.tables import Table
from relcore.estimation.sample import LeftOut
from relcore.reading.choices import BY_CHOICE, Decision
from relcore.reading.choosing import Sheet
from relcore.reading.fates import Fate
from relcore.reading.file_table import FileTable, is_comment
from relcore.reading.grid import Row

_LONGEST_RUN = 200  # of lines left out for one reason; a longer one is listed as a whole


class Unaccounted(RuntimeError):
    """A fault of the reader, and never of the file."""


def heading_lines(table: FileTable) -> set[int]:
    """In a turned table, the other quantities' lines label the specimens too."""
    return {row.line for row in table.header} | set(table.turned)


def outside(sheet: Sheet, table: FileTable, decided: Mapping[int, Decision]) -> Iterator[LeftOut]:
    """The rows that are no part of the table."""
    own = heading_lines(table) | {row.line for row in table.body}
    first = min(own)
    others = {
        row.line: number
        for number, other in enumerate(sheet.tables, 1)
        for row in (*other.header, *other.body)
        if len(other.some_rows) > 2
    }
    for row in sheet.grid.rows:
        if row.line in own:
            continue
        if row.line in decided and not decided[row.line].keep:
            reason = f"{BY_CHOICE}: {decided[row.line].reason}"
        elif is_comment(row):
            reason = "a comment"
        elif row.line in others:
            reason = f"part of table {others[row.line]}"
        else:
            reason = "above the table" if row.line < first else "below the table"
        yield LeftOut(row.line, row.text, reason)


def inside(columns: Sequence[Sequence[Fate]]) -> Iterator[LeftOut]:
    """The table's rows that give a specimen in none of the columns read."""
    for fates in zip(*columns, strict=True):
        if all(each.reason for each in fates):
            yield LeftOut(fates[0].row.line, fates[0].row.text, fates[0].reason)


def check_sum(rows: Sequence[Row], table: FileTable, taken: set[int], left_out: Sequence[LeftOut]) -> None:
    """`taken` holds the specimens' lines. Raises Unaccounted unless each line has exactly one fate."""
    fates = Counter([*heading_lines(table), *taken, *(each.line for each in left_out)])
    wrong = {row.line for row in rows if fates.pop(row.line, 0) != 1 and row.line not in table.turned} | set(fates)
    if wrong:
        raise Unaccounted(f"The reader lost count of line {min(wrong)}, so nothing is read. Please report this file.")


def condensed(left_out: Sequence[LeftOut]) -> tuple[LeftOut, ...]:
    """A machine's curves under the results would make the list longer than the file."""
    found = []
    for reason, run in groupby(sorted(left_out, key=lambda each: each.line), lambda each: each.reason):
        own = list(run)
        if len(own) > _LONGEST_RUN and own[-1].line - own[0].line < 1.2 * len(own):
            found.append(LeftOut(own[0].line, f"{len(own):,} rows, up to line {own[-1].line}", reason))
        else:
            found += own
    return tuple(found)


def left_out_table(left_out: Sequence[LeftOut]) -> Table:
    rows = [(row.line, row.text, row.reason) for row in left_out]
    return Table("Rows left out", {"Line": wording.whole, "Content": str, "Reason": str}, rows)

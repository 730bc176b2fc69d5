"""Doubts on a reading that no single row raises."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from relcore.core import wording
from relcore.reading import account, choosing, vocabulary
from relcore.reading.cells import NUMBER, kind_of
from relcore.reading.choosing import Sheet
from relcore.reading.file_table import is_comment
from relcore.reading.grid import Row, on_lines
from relcore.reading.selection import Selection, untitled

_GOES_ON = re.compile(r"(?i)\b(page|seite|cont|contd|continued|fortsetzung)\b")


def doubts_on_the_file(sheet: Sheet, chosen: Selection, rows: Sequence[Row], is_chosen: bool) -> Iterator[str]:
    """`is_chosen` says that the table is the user's choice, or in doubt already."""
    table = chosen.table
    column = chosen.columns[0]
    yield from sheet.grid.doubts
    if hidden := [row.line for row in rows if row.line in sheet.grid.hidden and row.line not in chosen.decided]:
        yield (
            f"Some rows are hidden or filtered out of view, and are counted all the same: {on_lines(hidden)}. Leave "
            "them out (--leave-out hidden=REASON), or keep them (--keep hidden=REASON)."
        )
    others = [each for each in sheet.tables if each.body[-1].line != table.body[-1].line]
    stray = [] if is_chosen else choosing.stray_results(others, table, column)
    commented = [
        row.line
        for row in sheet.grid.rows
        if rows[0].line - 1 <= row.line <= rows[-1].line + 1
        and is_comment(row)
        and kind_of(row.cell(column).lstrip("#/ ")) == NUMBER
        and row.line > max(account.heading_lines(table), default=rows[0].line)
    ]
    if lines := [line for line in (*stray, *commented) if line not in chosen.decided]:
        yield (
            f"Values like the results also stand outside the table, from {on_lines(lines)}, and are left out. If they "
            f"are results, put them back (--keep {lines[0]}=REASON)."
        )
    yield from _titled_apart(chosen, rows)
    if not chosen.side_by_side and (beside := choosing.other_batches(table, column)):
        yield (
            f"Only {table.names[column]} is read, and not {wording.listing(beside, 'or')} beside it. Read each as a "
            "batch (--batch-column)."
        )


def _titled_apart(chosen: Selection, rows: Sequence[Row]) -> Iterator[str]:
    """A title over later rows, where the first have none, may start a table of something else."""
    titles = list(chosen.table.blocks.items())
    if not titles or titles[0][1] != untitled(titles[0][0]) or len(chosen.table.headings) - 1 in chosen.roles.values():
        return
    for line, title in titles[1:]:
        if title == untitled(line) or vocabulary.names_one_group(title) or _GOES_ON.search(title):
            continue
        if below := [row.line for row in rows if row.line > line and row.line not in chosen.decided]:
            lines = f"{below[0]}-{below[-1]}"
            yield (
                f"The rows under “{title[:60]}” are counted with those above, though only they have a title. Leave "
                f"them out (--leave-out {lines}=REASON), or keep them (--keep {lines}=REASON)."
            )
        return


def _stands_clear(top: float, others: Sequence[float]) -> bool:
    """Coarsely rounded values tie by chance, one step above the next."""
    return top - others[-1] > 1.5 * min(b - a for a, b in pairwise(others))


def stopped_at_a_round_value(values: Sequence[float], rows: Sequence[Row]) -> Iterator[str]:
    """Several tests that end on one round largest value, where no others agree, have likely been stopped there."""
    top = max(values)
    others = Counter(value for value in values if value != top)
    tied = [row.line for row, value in zip(rows, values, strict=True) if value == top]
    rounder = top == float(f"{top:.1e}") and sum(value == float(f"{value:.1e}") for value in others) < len(others) / 3
    if (
        len(tied) > (1 if top == float(f"{top:.0e}") else 2)
        and rounder
        and others.total() == len(others) > 2
        and _stands_clear(top, sorted(others))
    ):
        yield (
            f"The largest value, {wording.entered(top)}, stands on {on_lines(tied)}, as if those tests had been "
            "stopped, but each counts as a failure. Mark a run-out with a > before its value."
        )

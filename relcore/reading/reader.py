"""From a file of test results to a Sample, with an account of every row."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from relcore.core import wording
from relcore.core.errors import InputError
from relcore.core.files import read_bytes
from relcore.estimation.sample import LONGEST_UNIT, MOST_VALUES, Sample
from relcore.reading import account, choosing, markers, vocabulary
from relcore.reading.cells import folded
from relcore.reading.choices import Choices, decisions_from
from relcore.reading.choosing import Sheet
from relcore.reading.file_doubts import doubts_on_the_file, stopped_at_a_round_value
from relcore.reading.file_table import is_side_note
from relcore.reading.grid import Row
from relcore.reading.labels import panel_of
from relcore.reading.numbers import unit_in
from relcore.reading.reading import Reading
from relcore.reading.selection import Selection, labels_in, prepare, select
from relcore.reading.unused import MOST_COLUMNS, Unused, find_unused
from relcore.reading.values import ColumnValues, read_values


@dataclass
class _Specimens:
    """Parallel lists, with an entry for each value."""

    rows: list[Row] = field(default_factory=list)
    values: list[float] = field(default_factory=list)
    bounds: list[str] = field(default_factory=list)
    labels: dict[str, Sequence] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def _gather(chosen: Selection, read: list[ColumnValues], marker: str | None) -> _Specimens:
    table = chosen.table
    found = _Specimens()
    for each in read:
        found.rows += each.rows
        found.values += each.values
        found.bounds += each.bounds
    if len({each.unit for each in read}) > 1:
        units = [
            f"{each.unit or 'none'} in {table.names[column]}" for column, each in zip(chosen.columns, read, strict=True)
        ]
        raise InputError(f"The columns have mixed units: {wording.listing(units)}. Give every value in one unit.")
    if chosen.side_by_side:
        pairs = zip(chosen.columns, read, strict=True)
        found.labels[chosen.side_by_side] = [table.names[column] for column, each in pairs for _ in each.rows]
    for role, column in chosen.roles.items() if found.rows else ():
        rows = labels_in(table, found.rows, column)
        note = ""
        if role == "runout":
            found.labels[role], note = markers.read_runouts(table.names[column], rows, column, marker)
        elif role == "count":
            found.labels[role] = markers.read_counts(table.names[column], rows, column)
        else:
            found.labels[role], note = markers.read_labels(table.names[column], rows, column)
        found.notes.append(note)
    return found


def _unused(chosen: Selection, found: _Specimens) -> list[Unused]:
    table = chosen.table
    panel = {
        *panel_of(table, chosen.columns[0]),
        *(p for row in table.header for p, cell in enumerate(row.cells) if cell),
    }
    if len(table.blocks) > 1:
        panel.add(len(table.headings) - 1)
    free = [place for place in sorted(panel) if place not in (*chosen.columns, *chosen.roles.values())]
    others = {
        table.names[place]: [str(row.cell(place)) for row in labels_in(table, found.rows, place)]
        for place in free[:MOST_COLUMNS]
        if place < len(table.headings) and not is_side_note(table.some_rows, place + 1)
    }
    if ">" in found.bounds and "runout" not in found.labels:
        return list(find_unused(others, found.values, {**found.labels, "runout": found.bounds}))
    return list(find_unused(others, found.values, found.labels))


def _order(found: _Specimens) -> Sequence[int]:
    """Each specimen's row. Counted rows have no order in time, so they are sorted, which keeps them from the checks
    on drift and on rows pasted twice."""
    counts = found.labels.get("count")
    if counts is None:
        return range(len(found.values))
    if sum(counts) > MOST_VALUES:
        raise InputError(f"The counts add up to {sum(counts):,} specimens, past the limit of {MOST_VALUES:,}.")
    by_value = sorted(range(len(counts)), key=found.values.__getitem__)
    return [place for place in by_value for _ in range(counts[place])]


def _source(name: str, sheet: Sheet, chosen: Selection, found: _Specimens, count: int, left_out: int) -> str:
    headings = wording.listing([chosen.table.names[column] for column in chosen.columns])
    text = f"{name}: {wording.plural(count, 'value')} from {headings} ({sheet.grid.description})"
    if chosen.side_by_side:
        text += f", a {chosen.side_by_side} in each column"
    if "count" in chosen.roles:
        text += f", counted by {chosen.table.names[chosen.roles['count']]} in {len(found.rows):,} rows"
    text += f"; {wording.plural(left_out, 'row')} left out." if left_out else "; no row left out."
    for bound, meaning in ((">", "a run-out"), ("<", "known only to be under its number")):
        if marked := found.bounds.count(bound):
            text += f" In {wording.plural(marked, 'cell')}, the value is marked as {meaning}."
    return text + "".join(found.notes)


def read_selection(sheet: Sheet, chosen: Selection, choices: Choices, name: str, doubts: Sequence[str]) -> Reading:
    """`doubts` are those on the choice of table."""
    table = chosen.table
    read = [read_values(table, column, choices.decimal, chosen.decided) for column in chosen.columns]
    found = _gather(chosen, read, choices.runout_marker)
    taken = {row.line for row in found.rows}
    for line, decision in chosen.decided.items():
        if decision.keep and decision.lines.isdecimal() and line not in taken:
            raise InputError(
                f"Line {line} has no number in column {table.names[chosen.columns[0]]}, so it cannot be kept."
            )
    left_out = [*account.outside(sheet, table, chosen.decided), *account.inside([each.fates for each in read])]
    account.check_sum(sheet.grid.rows, table, taken, left_out)

    marked = found.labels.get("runout") or [False] * len(found.values)
    runouts = [mark or bound == ">" for mark, bound in zip(marked, found.bounds, strict=True)]
    ambiguous = [*doubts, *(doubt for each in read for doubt in each.doubts)]
    unused = []
    if found.rows:
        is_chosen = bool(doubts) or choices.table is not None or choices.header is not None
        ambiguous += doubts_on_the_file(sheet, chosen, read[0].rows or found.rows, is_chosen)
        unused = _unused(chosen, found)
        first = table.names[chosen.columns[0]]
        if not choices.value_columns and folded(first) and vocabulary.names_an_id(first):
            ambiguous.append(f"Column {first} is read, though it looks like labels. To settle it, name it (--column).")
        if not any(runouts) and "runout" not in {*chosen.roles, *(each.role for each in unused)}:
            ambiguous += stopped_at_a_round_value(found.values, found.rows)

    order = _order(found)

    def ordered(column: Sequence | None) -> tuple | None:
        return None if column is None else tuple(column[place] for place in order)

    heading = table.names[chosen.columns[0]] if len(chosen.columns) == 1 else "value"
    unit = read[0].unit
    notes = tuple(each.note for each in unused)
    source = _source(name, sheet, chosen, found, len(order), len(left_out))
    sample = Sample(
        values=ordered(found.values) or (),
        name=f"{heading} ({unit})" if unit and folded(unit) not in folded(heading) else heading,
        runouts=ordered(runouts),
        batches=ordered(found.labels.get("batch")),
        source=" ".join([source, *map(str, choices.decisions), *notes]),
        unused=notes,
        under=ordered([bound == "<" for bound in found.bounds]),
        ambiguous=tuple(dict.fromkeys(ambiguous)),
        left_out=account.condensed(left_out),
        unit=(unit or unit_in(heading))[:LONGEST_UNIT],
    )
    doubted = frozenset(fate.row.line for each in read for fate in each.fates if fate.doubt)
    lines = [found.rows[place].line for place in order]
    return Reading(sample, lines, ordered(found.labels.get("condition")), unused, doubted)


def read_content(content: bytes | str, choices: Choices, name: str = "File") -> Reading:
    sheet = choosing.open_sheet(content, choices)
    table, doubts = choosing.choose_table(sheet.tables, choices)
    chosen = select(*prepare(sheet, table, choices), choices)
    return read_selection(sheet, chosen, choices, name, doubts)


def read_tests(
    path: str | Path,
    *,
    column: str | None = None,
    sheet: str | None = None,
    table: int | None = None,
    header: int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    runout: str | None = None,
    runout_marker: str | None = None,
    batch: str | None = None,
    condition: str | None = None,
    count: str | None = None,
    batch_columns: Sequence[str] = (),
    condition_columns: Sequence[str] = (),
    leave_out: Mapping[int | str, str] | None = None,
    keep: Mapping[int | str, str] | None = None,
) -> Reading:
    """Read test results from a CSV or text file or a workbook, to pass to `assess`, `basis` or `sample_bounds`.

    Columns go by heading, or by number from 1. `column` holds the results; or `batch_columns` or `condition_columns`
    hold them side by side. `runout`, `batch`, `condition` and `count` name the columns with those roles. `table` counts
    from 1, and `header` is a line. `leave_out` and `keep` give a reason for each line, as in {7: "slipped", "9-12":
    "another alloy"}, or for "hidden". Raises InputError, with the line or the choices, where the file does not say.
    """
    if isinstance(batch_columns, str) or isinstance(condition_columns, str):
        raise InputError('Give the columns side by side as a list, as in ["Lot A", "Lot B"].')
    named = {"column": column, "runout": runout, "batch": batch, "condition": condition, "count": count}
    texts = {role: None if name is None else str(name) for role, name in named.items()}
    choices = Choices(
        sheet,
        separator,
        decimal,
        table,
        header,
        texts["column"],
        tuple(map(str, batch_columns)),
        tuple(map(str, condition_columns)),
        texts["runout"],
        None if runout_marker is None else str(runout_marker),
        texts["batch"],
        texts["condition"],
        texts["count"],
        decisions_from(leave_out, keep),
    )
    return read_content(read_bytes(path), choices, Path(path).name)

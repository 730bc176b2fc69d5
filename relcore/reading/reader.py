"""From a file of test results to a Sample, with an account of every row."""

import re
import statistics
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from relcore.core import wording
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.core.tables import Table
from relcore.estimation.sample import Sample
from relcore.reading import markers
from relcore.reading.cells import folded, is_gap
from relcore.reading.numbers import choose_column, read_numbers
from relcore.reading.tables import DataTable, LeftOut, find_table
from relcore.reading.text_files import Row, read_grid
from relcore.reading.unused import Unused, find_unused


@dataclass(frozen=True)
class Columns:
    """Which columns to read, by heading."""

    value: str | None = None
    decimal: str | None = None
    runout: str | None = None
    runout_marker: str | None = None
    batch: str | None = None
    condition: str | None = None


@dataclass(frozen=True)
class Reading:
    sample: Sample
    lines: list[int]
    left_out: list[LeftOut]
    conditions: tuple[str, ...] | None = None
    unused: list[Unused] = field(default_factory=list)

    def values_table(self) -> Table:
        sample = self.sample
        outcomes = tuple("run-out" if mark else "failed" for mark in sample.runouts or ())
        more = {
            name: column
            for name, column in (("Outcome", outcomes), ("Batch", sample.batches), ("Condition", self.conditions))
            if column
        }
        rows = list(zip(self.lines, sample.values, *more.values(), strict=True))
        return Table(
            "Values read", {"Line": wording.whole, f"{sample.name} ": wording.entered, **dict.fromkeys(more, str)}, rows
        )


def left_out_table(left_out: Sequence[LeftOut]) -> Table:
    rows = [(row.line, row.text, row.reason) for row in left_out]
    return Table("Rows left out", {"Line": wording.whole, "Content": str, "Reason": str}, rows)


@memoised
def read_table(content: bytes | str, sheet: str | None = None, separator: str | None = None) -> DataTable:
    return find_table(read_grid(content, sheet, separator))


def _unlabelled_summary(kept: list[tuple[Row, float]], column: int) -> int:
    """Where the mean and its companions start, if they stand unnamed under the data; else len(kept)."""
    for start in range(max(3, len(kept) - 5), len(kept)):
        row, value = kept[start]
        before = kept[start - 1][0]
        data = [value for _, value in kept[:start]]
        mean = statistics.fmean(data)
        deviation = statistics.stdev(data[:5000])
        decimals = re.search(r"[.,](\d+)", row.cells[column])
        rounding = 0.51 * 10.0 ** -len(decimals[1] if decimals else "") + 1e-12 * abs(mean)
        if abs(value - mean) > min(rounding, deviation / 10):
            continue
        then_deviation = start + 1 < len(kept) and abs(kept[start + 1][1] / (deviation or 1) - 1) < 0.12
        renamed = column > 0 and bool(re.search(r"\d", before.cells[0])) and not re.search(r"\d", row.cells[0])
        if renamed or (then_deviation and abs(mean) > 5 * deviation):
            return start
        if row.line > before.line + 1:
            raise InputError(
                f"Line {row.line}: {row.cells[column]} stands apart and equals the mean of the values above. "
                "If it is their mean, remove it or label it Mean; if it is a result, remove the empty line."
            )
    return len(kept)


@memoised
def read_columns(table: DataTable, columns: Columns, source: str) -> Reading:
    named = {"runout": columns.runout, "batch": columns.batch, "condition": columns.condition}
    roles = {role: table.find(name) for role, name in named.items() if name is not None}
    column = choose_column(table, columns.value, list(roles.values()))
    if column in roles.values():
        raise InputError(f"Column {table.headings[column]} cannot be both the measurement and a label.")
    values, unit = read_numbers(table, column, columns.decimal)
    heading = table.headings[column]
    left_out = table.left_out + [
        LeftOut(row.line, row.text, f"no value in {heading}") for row in table.body if is_gap(row.cells[column])
    ]
    kept = [(row, value) for row, value in zip(table.body, values, strict=True) if value is not None]
    end = _unlabelled_summary(kept, column) if all(abs(value) < 1e150 for _, value in kept) else len(kept)
    left_out += [
        LeftOut(row.line, row.text, "the mean of the rows above, or a summary after it") for row, _ in kept[end:]
    ]
    kept = kept[:end]
    name = f"{heading} ({unit})" if unit and folded(unit) not in folded(heading) else heading
    account = f"{source}: {len(kept):,} values from {heading} ({table.description})"
    account += f"; {wording.plural(len(left_out), 'row')} left out." if left_out else "; no row left out."
    rows = [row for row, _ in kept]
    runouts = None
    if "runout" in roles:
        runouts, how = markers.read_runouts(
            table.headings[roles["runout"]], rows, roles["runout"], columns.runout_marker
        )
        account += how
    labels = {
        role: markers.read_labels(table.headings[place], rows, place)
        for role, place in roles.items()
        if role != "runout"
    }
    measured = tuple(value for _, value in kept)
    others = {
        title: [str(row.cells[place]) for row in rows]
        for place, title in enumerate(table.headings)
        if place not in (column, *roles.values())
    }
    used = {**labels, "runout": runouts} if runouts is not None else labels
    unused = list(find_unused(others, measured, used)) if measured else []
    notes = tuple(each.note for each in unused)
    sample = Sample(measured, name, runouts, labels.get("batch"), " ".join([account, *notes]), notes)
    return Reading(
        sample, [row.line for row in rows], sorted(left_out, key=lambda row: row.line), labels.get("condition"), unused
    )


@memoised
def likely_roles(table: DataTable) -> dict[str, str]:
    """The heading of the column that looks like each of runout, batch and condition."""
    tests: dict[str, Callable[[str, list[str]], bool]] = {
        "runout": markers.looks_like_runouts,
        "batch": lambda heading, cells: markers.looks_like_batches(heading) and len(set(cells)) > 1,
        "condition": lambda heading, cells: (
            markers.looks_like_conditions(heading, cells) and "" not in cells and min(Counter(cells).values()) >= 3
        ),
    }
    columns = list(enumerate(table.headings))[::-1]
    return {role: heading for role, test in tests.items() for i, heading in columns if test(heading, table.cells(i))}

"""The results of a sampling plan, matched to it by id."""

from dataclasses import replace

from relcore.analyses.collect.plan import Plan
from relcore.analyses.collect.request import CollectRequest
from relcore.core.errors import InputError
from relcore.reading.cells import folded, is_numeric, split_number
from relcore.reading.numbers import read_numbers
from relcore.reading.tables import DataTable
from relcore.reading.text_files import Row, read_grid


def _table(content: bytes | str, sheet: str | None, separator: str | None) -> DataTable:
    """Words such as "crashed" may fill most of a column here, so the header is found by its id."""
    grid = read_grid(content, sheet, separator)
    top = next((i for i, row in enumerate(grid.rows) if "id" in map(folded, row.cells)), None)
    if top is None:
        raise InputError("No column is named id. Keep the plan's id column in the results.")
    headings = grid.rows[top].cells
    for row in grid.rows[top + 1 :]:
        if any(row.cells[len(headings) :]):
            raise InputError(f"Line {row.line} has more cells than the header. Look for a stray separator.")
    body = [Row(row.line, (row.cells + [""] * len(headings))[: len(headings)]) for row in grid.rows[top + 1 :]]
    return DataTable(headings, [""] * len(headings), body, [], grid.separator, grid.description)


def _ids(table: DataTable, planned: int) -> list[int]:
    lines: dict[int, int] = {}
    for row, number in zip(table.body, read_numbers(table, table.find("id"))[0], strict=True):
        if number is None or not number.is_integer() or not 1 <= number <= planned:
            raise InputError(f"Line {row.line}: the id must be from 1 to {planned:,}. Is this the plan that was run?")
        if int(number) in lines:
            raise InputError(f"Run {number:.0f} is on lines {lines[int(number)]} and {row.line}. Keep one of them.")
        lines[int(number)] = row.line
    return list(lines)


def _require_same_plan(table: DataTable, plan: Plan, ids: list[int], decimal: str | None) -> None:
    for name, planned in zip(plan.model.variables, plan.values, strict=True):
        if name in table.headings:
            for run, value in zip(ids, read_numbers(table, table.headings.index(name), decimal)[0], strict=True):
                if value is not None and abs(value - planned[run - 1]) > 0.02 * planned.std() + 5e-4 * abs(value):
                    raise InputError(
                        f"Run {run} has {name} = {value:g}, but the plan has {planned[run - 1]:g}. Use the model, "
                        "method, size and seed that made the plan."
                    )


def read_results(
    content: bytes | str, plan: Plan, sheet: str | None = None, separator: str | None = None, decimal: str | None = None
) -> CollectRequest:
    """An empty cell is a missing run, and a word such as "error" or "nan" a failed one."""
    table = _table(content, sheet, separator)
    ids = _ids(table, plan.samples)
    _require_same_plan(table, plan, ids, decimal)
    failed = set()
    columns = []
    for column in map(table.find, plan.outputs):
        # A slip such as 5O1.2 is left in, for the reader to refuse.
        words = [
            split_number(cell) is None and not (is_numeric(cell) and any(map(str.isdigit, cell[:2])))
            for cell in table.cells(column)
        ]
        failed |= {run for run, word, cell in zip(ids, words, table.cells(column), strict=True) if word and cell}
        body = [
            Row(row.line, [""] * len(row.cells)) if word else row for row, word in zip(table.body, words, strict=True)
        ]
        columns.append(read_numbers(replace(table, body=body), column, decimal)[0])
    found = {run: tuple(values) for run, *values in zip(ids, *columns, strict=True) if None not in values}
    return CollectRequest(plan, tuple(found.get(run) for run in range(1, plan.samples + 1)), tuple(sorted(failed)))

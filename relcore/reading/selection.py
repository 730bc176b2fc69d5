"""The table as the user has amended it, and the role of each of its columns."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from relcore.core.errors import InputError
from relcore.reading import choosing, vocabulary
from relcore.reading.choices import HIDDEN, Choices, Decision
from relcore.reading.choosing import Sheet
from relcore.reading.columns import likely_roles
from relcore.reading.file_table import FileTable, is_comment
from relcore.reading.grid import Row
from relcore.reading.headers import Heading


@dataclass(frozen=True)
class Selection:
    """What is to be read. Where the `columns` are several, `side_by_side` is the role of their headings."""

    table: FileTable
    columns: list[int]
    side_by_side: str
    roles: dict[str, int]
    decided: dict[int, Decision]


def _decided(sheet: Sheet, decisions: Sequence[Decision]) -> dict[int, Decision]:
    """By line. A word on single lines outranks one on the hidden rows."""
    filled = {row.line for row in sheet.grid.rows}
    found: dict[int, Decision] = {}
    for each in sorted(decisions, key=lambda decision: decision.lines != HIDDEN):
        lines = each.numbers(sheet.grid.hidden) & filled
        if not lines:
            raise InputError(
                "No row of this file is hidden." if each.lines == HIDDEN else f"Line {each.lines} holds nothing."
            )
        for line in lines:
            if line in found and found[line].keep != each.keep and found[line].lines != HIDDEN:
                raise InputError(f"Line {line} is both kept and left out. Choose one.")
            found[line] = each
    return found


def _with_kept_rows(sheet: Sheet, table: FileTable, decided: Mapping[int, Decision]) -> FileTable:
    """A row that the user puts back joins the table, wherever it stands."""
    if decided and table.turned:
        raise InputError(
            "The specimens of this table stand side by side on one line, so no line names one. Edit the file."
        )
    own = {row.line for row in table.body}
    added = [row for row in sheet.grid.rows if row.line in decided and decided[row.line].keep and row.line not in own]
    if not added:
        return table
    added = [
        Row.of(row.line, [row.cells[0].lstrip("#/ "), *row.cells[1:]]) if is_comment(row) else row for row in added
    ]
    lines = {row.line for row in added}
    header = [row for row in table.header if row.line not in lines]
    return replace(table, header=header, body=sorted([*table.body, *added], key=lambda row: row.line))


def untitled(line: int) -> str:
    """The name of a block that has no title."""
    return f"from line {line}"


def _with_block_column(table: FileTable) -> FileTable:
    """Titles that divide a table become a column, so that they can be read as batches or conditions."""
    if len(table.blocks) < 2:
        return table
    titles = list(table.blocks.values())
    if vocabulary.names_one_group(table.names[-1]) and len(table.headings) == 1:
        titles[0] = table.names[0]
    by_line = {line: title or untitled(line) for line, title in zip(table.blocks, titles, strict=True)}
    name = "Batch" if all(map(vocabulary.names_one_batch, titles)) and not table.matches("Batch") else "Block"
    return replace(table, headings=[*table.headings, Heading(name)], blocks=by_line)


def labels_in(table: FileTable, rows: Sequence[Row], column: int) -> list[Row]:
    """The rows, with their block's title filled in if that is the column wanted."""
    if len(table.blocks) < 2 or column < len(table.headings) - 1:
        return list(rows)
    starts = sorted(table.blocks)
    titles = (table.blocks[starts[max(bisect_right(starts, row.line) - 1, 0)]] for row in rows)
    return [Row(row.line, [""] * column + [title], "", 0) for row, title in zip(rows, titles, strict=True)]


def prepare(sheet: Sheet, table: FileTable, choices: Choices) -> tuple[FileTable, dict[str, int], dict[int, Decision]]:
    """The table as the user has amended it, the column of each role, and the user's word by line."""
    decided = _decided(sheet, choices.decisions)
    guessed = likely_roles(table) if choices.guess_roles else {}
    table = _with_block_column(_with_kept_rows(sheet, table, decided))
    if choices.guess_roles and len(table.blocks) > 1 and table.names[-1] == "Batch":
        guessed.setdefault("batch", len(table.headings) - 1)
    roles = {role: table.find(name) for role, name in choices.roles.items() if name}
    spoken_for = {*roles.values(), *map(table.find, choices.value_columns)}
    side_by_side = {"batch": choices.batch_columns, "condition": choices.condition_columns}
    for role, column in guessed.items():
        if choices.roles[role] is None and column not in spoken_for and not side_by_side.get(role):
            roles[role] = column
    return table, roles, decided


def select(table: FileTable, roles: dict[str, int], decided: dict[int, Decision], choices: Choices) -> Selection:
    columns, side_by_side = choosing.choose_columns(table, choices, list(roles.values()))
    for column in set(columns) & set(roles.values()):
        raise InputError(f"Column {table.names[column]} cannot be both the measurement and a label.")
    if side_by_side in roles:
        raise InputError(f"The columns side by side give each value its {side_by_side}, so no other column can.")
    return Selection(table, columns, side_by_side, roles, decided)

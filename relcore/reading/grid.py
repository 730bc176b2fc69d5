"""A file as numbered rows of cells, before anything is known of its tables."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from relcore.core import wording
from relcore.core.errors import InputError
from relcore.reading.cells import kind_of

MOST_ROWS = 251_000
MOST_CELLS = 3_000_000


@dataclass(frozen=True, slots=True)
class Row:
    """`cells` ends with the last that holds anything, and `kinds` has a character for each. `written` counts the empty
    ones after it too."""

    line: int
    cells: Sequence[str]
    kinds: str
    written: int

    @classmethod
    def of(cls, line: int, cells: Sequence[str]) -> "Row":
        end = len(cells)
        while end and not cells[end - 1]:
            end -= 1
        return cls(line, cells[:end], "".join(map(kind_of, cells[:end])), len(cells))

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def kind(self, column: int) -> str:
        return self.kinds[column] if column < len(self.kinds) else " "

    @property
    def text(self) -> str:
        return " | ".join(cell for cell in self.cells[:60] if cell)[:120]


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything. `separator` is None for a workbook's sheet, whose `hidden` lines are out of view.
    `doubts` are on how the lines were split."""

    rows: list[Row]
    separator: str | None
    description: str
    hidden: frozenset[int] = frozenset()
    doubts: tuple[str, ...] = ()


def check_extent(rows: int, cells: int) -> None:
    if rows > MOST_ROWS or cells > MOST_CELLS:
        raise InputError(
            f"The table spans {rows:,} rows and {cells:,} cells, past the limit of {MOST_ROWS - 1000:,} rows or "
            f"{MOST_CELLS:,} cells. Keep only the rows and columns that you need, and clear any far-off cell."
        )


def on_lines(lines: Iterable[int]) -> str:
    """As in: line 5 and line 9."""
    return wording.listing([f"line {line}" for line in dict.fromkeys(lines)], most=6)

"""What a user may say about a file, and what the reader may have to ask."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from relcore.core import checks
from relcore.core.errors import InputError
from relcore.core.verdict import LONGEST_REASON
from relcore.reading.grid import MOST_ROWS

BY_CHOICE = "by choice"
HIDDEN = "hidden"
ROLES = ("runout", "batch", "condition", "count")


class Question(InputError):
    """The file does not say. `choice` is the field of Choices that takes one of the `options`."""

    def __init__(self, message: str, choice: str = "", options: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.choice = choice
        self.options = list(options)


@dataclass(frozen=True)
class Decision:
    """The user's word on some rows. `lines` is as typed: 7, or 3, 5, 9-12, or hidden."""

    lines: str
    keep: bool
    reason: str

    def __post_init__(self) -> None:
        checks.settle(self, lines=str(self.lines).strip().lower())
        self.numbers(frozenset())
        if not isinstance(self.reason, str) or not self.reason.strip():
            raise InputError(f"{'Putting back' if self.keep else 'Leaving out'} a row takes a reason, in words.")
        checks.count(len(self.reason), "The length of a reason", 1, LONGEST_REASON)
        checks.settle(self, reason=self.reason.strip())

    def numbers(self, hidden: frozenset[int]) -> set[int]:
        if self.lines == HIDDEN:
            return set(hidden)
        found: set[int] = set()
        checks.count(len(self.lines), "The length of a list of lines", 0, 1000)
        for part in self.lines.split(","):
            ends = re.fullmatch(r" *(\d{1,7})(?: *[-–] *(\d{1,7}))? *", part)
            if ends is None or not 1 <= int(ends[1]) <= int(ends[2] or ends[1]) <= MOST_ROWS:
                raise InputError(f"Name rows by their lines, as in 7 or 3, 5, 9-12, or as hidden; not {self.lines!r}.")
            found.update(range(int(ends[1]), int(ends[2] or ends[1]) + 1))
        return found

    def __str__(self) -> str:
        rows = (
            "The hidden rows" if self.lines == HIDDEN else f"Line{'' if self.lines.isdecimal() else 's'} {self.lines}"
        )
        return f"{rows}: {'kept' if self.keep else 'left out'} by choice. Reason: {self.reason.rstrip('.')}."


@dataclass(frozen=True)
class Choices:
    """Columns go by heading or number. None leaves a choice to the reader, which gives a column a role only with
    `guess_roles`; an empty text says that no column has that role."""

    sheet: str | None = None
    separator: str | None = None
    decimal: str | None = None
    table: int | None = None
    header: int | None = None
    column: str | None = None
    batch_columns: tuple[str, ...] = ()
    condition_columns: tuple[str, ...] = ()
    runout: str | None = None
    runout_marker: str | None = None
    batch: str | None = None
    condition: str | None = None
    count: str | None = None
    decisions: tuple[Decision, ...] = ()
    guess_roles: bool = False

    def __post_init__(self) -> None:
        if sum(map(bool, (self.column, self.batch_columns, self.condition_columns))) > 1:
            raise InputError("Give the values one way: one column, a column for each batch, or one for each condition.")
        for name, number in (("table", self.table), ("header's line", self.header)):
            if number is not None:
                checks.count(number, f"The {name}", 1, MOST_ROWS)

    @property
    def value_columns(self) -> tuple[str, ...]:
        return (self.column,) if self.column else self.batch_columns or self.condition_columns

    @property
    def roles(self) -> dict[str, str | None]:
        return dict(zip(ROLES, (self.runout, self.batch, self.condition, self.count), strict=True))


def decisions_from(
    leave_out: Mapping[int | str, str] | None, keep: Mapping[int | str, str] | None
) -> tuple[Decision, ...]:
    found = []
    for given, kept in ((leave_out, False), (keep, True)):
        if given is not None and not isinstance(given, Mapping):
            raise InputError('leave_out and keep take a reason for each line, as in {7: "it broke in the grip"}.')
        found += [Decision(str(lines), kept, reason) for lines, reason in (given or {}).items()]
    return tuple(found)

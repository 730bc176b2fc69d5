"""Test results as they were read from a file."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from relcore.core import wording
from relcore.core.tables import Table
from relcore.estimation.sample import LeftOut, Sample
from relcore.reading.unused import Unused


@dataclass(frozen=True)
class Reading:
    """Test results as read from a file. Pass it to an analysis in the place of the values.

    `lines` has the line of each value, `left_out` the rows that gave none, and `doubts` a sentence wherever the file
    could be read another way.
    """

    sample: Sample = field(repr=False)
    lines: Sequence[int] = field(repr=False)
    conditions: tuple[str, ...] | None = field(default=None, repr=False)
    unused: Sequence[Unused] = field(default=(), repr=False)
    doubted_lines: frozenset[int] = field(default=frozenset(), repr=False)

    @property
    def values(self) -> tuple[float, ...]:
        return self.sample.values

    @property
    def left_out(self) -> tuple[LeftOut, ...]:
        return self.sample.left_out

    @property
    def doubts(self) -> tuple[str, ...]:
        return self.sample.reading_doubts

    def __repr__(self) -> str:
        return " ".join([self.sample.source, *self.sample.ambiguous])

    def values_table(self) -> Table:
        sample = self.sample
        words = {-1: "under this value", 0: "failed", 1: "run-out"}
        outcomes = [words[side] for side in sample.sides.tolist()] if sample.censored else None
        columns = {"Outcome": outcomes, "Batch": sample.batches, "Condition": self.conditions}
        more = {name: column for name, column in columns.items() if column}
        rows = list(zip(self.lines, sample.values, *more.values(), strict=True))
        headings = {"Line": wording.whole, f"{sample.name} ": wording.entered, **dict.fromkeys(more, str)}
        return Table("Values read", headings, rows)

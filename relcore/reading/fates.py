"""What becomes of one row of a table."""

from dataclasses import dataclass

from relcore.reading.cells import Written
from relcore.reading.grid import Row
from relcore.reading.labels import Label

SUMMARY = "a summary row"
MEAN = "the mean of the rows above"
UNLIKE = "is labelled unlike the others, and is counted as a specimen"
LONGEST_FOOTER = 12
_NO_LABEL = Label()


@dataclass(slots=True)
class Fate:
    """`reason` is empty for a specimen. `doubt` says why that may be wrong, worded to follow "which"."""

    row: Row
    detached: bool = False  # an empty line stands above it
    written: Written | None = None
    value: float | None = None
    label: Label = _NO_LABEL
    reason: str = ""
    doubt: str = ""
    settled: bool = False
    matches_rows_above: bool = False

    def settle(self, reason: str = "", doubt: str = "") -> None:
        self.reason = reason
        self.doubt = doubt
        self.settled = True

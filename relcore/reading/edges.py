"""Doubts on the first and last rows of a table, where what is no specimen most often stands."""

import statistics
from itertools import takewhile

from relcore.reading.column_rows import ColumnRows
from relcore.reading.fates import UNLIKE


def doubt_the_first_row(rows: ColumnRows) -> None:
    """Over a bare column of values, a year or their number."""
    kept = [each for each in rows.valued[:200] if not each.reason and each.value is not None]
    if rows.table.header or len(kept) < 4 or kept[0].settled or len(kept[0].row.cells) > 1:
        return
    first, *others = rows.values(kept)
    is_a_heading = first == len(rows.valued) - 1 or (first.is_integer() and 1950 <= first <= 2100)
    if is_a_heading and not min(others) / 1.5 <= first <= 1.5 * max(others):
        kept[0].settle(doubt="could be a heading or the number of values, and is counted as a specimen")


def doubt_the_last_labels(rows: ColumnRows) -> None:
    """A label such as ASTM A36 has a number, as the specimens' have, but is none of their series."""
    kept = [each for each in rows.valued if not each.reason]
    odd = list(takewhile(lambda each: each.label.differs, kept[::-1]))
    for each in odd if len(odd) <= 3 else ():
        if not each.settled and not rows.labelling.extends_the_series(each.label.text):
            each.settle(doubt=UNLIKE)


def doubt_the_last_rows(rows: ColumnRows) -> None:
    """With no label to go by, a footer of any other kind shows only in being written or sized unlike the data."""
    kept = [each for each in rows.valued if not each.reason and each.value is not None]
    body = kept[: max(4, len(kept) - 4)][-200:]
    if len(body) < 4:
        return
    finest = min(map(rows.last_place, body))
    sizes = [abs(value) for value in rows.values(body)]
    for each in kept[max(4, len(kept) - 4) :]:
        size = abs(each.value or 0)
        finer = (
            rows.last_place(each) < finest
            and sum(rows.last_place(other) == finest for other in body) > 0.7 * len(body) > 4
        )
        far = size < min(sizes) / 5 and max(sizes) < 2 * min(sizes)
        if (
            not each.settled
            and not each.label.fits
            and (far or (finer and abs(size - statistics.fmean(sizes)) < statistics.pstdev(sizes) / 2))
        ):
            each.settle(doubt="is unlike the values above it, as a summary would be, and is counted as a specimen")

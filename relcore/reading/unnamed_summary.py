"""A mean under the data, known by its value alone."""

from itertools import takewhile

from relcore.reading import summaries, vocabulary
from relcore.reading.column_rows import ColumnRows
from relcore.reading.fates import LONGEST_FOOTER, MEAN, Fate
from relcore.reading.labels import Label


def _is_a_likelier_mean(rows: ColumnRows, later: Fate, fate: Fate, values: list[float]) -> bool:
    """A last specimen can equal the mean by chance."""
    set_off = rows.last_place(later) < rows.last_place(fate) or later.detached
    return set_off and "mean" in rows.matching(later, summaries.statistics_of(values))


def _is_set_off(rows: ColumnRows, fate: Fate, values: list[float], deviation: float) -> bool:
    """Among small whole numbers, a specimen often equals their count."""
    step = rows.last_place(fate)
    least = min(map(abs, values))
    is_apart = abs(fate.value or 0) < least / 2 and least > 20 * step
    return is_apart or step < deviation / 10


def find_unnamed_summary(rows: ColumnRows) -> None:
    """A mean under the data with no name that we know, and whatever follows it."""
    open_fates = [each for each in rows.valued if not (each.label.meaning or each.reason or each.value is None)]
    values = rows.values(open_fates)
    for start in range(max(3, len(values) - LONGEST_FOOTER), len(values)):
        fate = open_fates[start]
        if fate.settled or (fate.label.fits and not fate.label.differs):
            continue
        figures = summaries.statistics_of(values[:start])
        deviation = dict(figures).get("deviation", 0)
        # A mean of 2.500 may stand as 2.5, which would match too much.
        finest = min(map(rows.last_place, open_fates[:start][-200:]))
        place = rows.last_place(fate) if rows.last_place(fate) <= deviation else finest
        if "mean" not in summaries.matching(values[start], place, figures):
            continue
        rest = open_fates[start + 1 :]
        following = list(takewhile(bool, (rows.matching(each, figures) for each in rest)))
        finer = rows.last_place(fate) < finest
        # Among values near zero, one that equals the deviation is no rarity.
        telling = abs(values[start]) > 3 * deviation or rows.last_place(fate) < deviation / 100
        spreads = [each for each, found in zip(rest, following, strict=False) if found & summaries.SPREADS]
        companion = telling and any(_is_set_off(rows, each, values[:start], deviation) for each in spreads)
        if rest and not finer and _is_a_likelier_mean(rows, rest[0], fate, values[: start + 1]):
            continue
        named = fate.label.fits is False
        if (
            companion
            or (named and not vocabulary.names_a_specimen(fate.label.text))
            or (len(following) == len(rest) and (finer or fate.detached))
        ):
            sure = (companion and not fate.label.differs) or (named and finer)
            doubt = "" if sure else "equals the mean of the values above, and is taken to be that"
            fate.settle(MEAN, doubt)
            for each in rest:
                if not each.settled and not each.label.fits:
                    each.label = Label(each.label.text, None, False)
            return

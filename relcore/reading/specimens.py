"""The fate of each row of a table, for one column: a specimen, or left out with a reason. Either may be in doubt."""

from collections import Counter
from collections.abc import Mapping
from itertools import groupby

from relcore.estimation.sample import FEWEST_VALUES
from relcore.reading import summaries, vocabulary
from relcore.reading.choices import Decision
from relcore.reading.codes import find_codes
from relcore.reading.column_rows import ColumnRows
from relcore.reading.edges import doubt_the_first_row, doubt_the_last_labels, doubt_the_last_rows
from relcore.reading.fates import SUMMARY, Fate
from relcore.reading.file_table import FileTable
from relcore.reading.labels import Label, Labelling
from relcore.reading.marked_rows import judge_marked
from relcore.reading.numbers import Notation
from relcore.reading.subtotals import subtotals
from relcore.reading.unnamed_summary import find_unnamed_summary
from relcore.reading.valueless import Valueless


def _find_column_numbers(rows: ColumnRows) -> None:
    """Some forms number their columns in a row under the header."""
    if len(rows.fates) < 4 or not rows.table.header or rows.fates[0].settled:
        return
    first, second = (each.row for each in rows.fates[:2])
    counting = list(first.cells) == [str(place + 1) for place in range(len(rows.table.header[-1].cells))]
    if counting and len(first.cells) > 1 and second.cells[0] != "2":
        doubt = "" if len(first.cells) > 2 or second.cells[0] == "1" else "may number the columns, and is left out"
        rows.fates[0].settle("the columns' numbers", doubt)


def _find_subtotals(rows: ColumnRows) -> None:
    """Without them, the labels of the specimens show their pattern, so it is learnt again."""
    found = subtotals(rows.valued, rows.labelling.beside, rows.last_place)
    if not found:
        return
    for each in found:
        each.settle(SUMMARY)
    others = [each.row for each in rows.valued if not each.reason]
    rows.labelling = Labelling(rows.table, rows.column, others)
    for each in rows.fates:
        each.label = rows.labelling.of(each.row)
    for each in found:
        each.label = Label(each.label.text, "statistic", fits=False)


def _in_blocks_of_statistics(rows: ColumnRows) -> set[int]:
    """The ids of the rows in each run of summaries that has a word for which no specimen would be named."""
    found: set[int] = set()
    for _, run in groupby(rows.valued, lambda each: each.label.meaning == "statistic"):
        own = list(run)
        if any(each.label.meaning == "statistic" and not vocabulary.is_a_level(each.label.text) for each in own):
            found.update(map(id, own))
    return found


def _free_groups(rows: ColumnRows) -> None:
    """A label such as Min temp names a condition if it stands on neighbouring rows, or on several that are not
    statistics of the rows before them."""
    runs: set[str] = set()
    since: list[float] = []
    unproven: Counter[str] = Counter()  # less those that are proven
    previous = Fate(rows.table.body[0])
    figures: list[tuple[str, float]] = []
    for each in rows.valued:
        if each.label.meaning is None:
            if previous.label.meaning is not None:
                since = []
            since += rows.values([each])
        else:
            if previous.label.meaning is None:
                figures = summaries.statistics_of(since)
            if rows.matching(each, figures):
                each.matches_rows_above = True
                unproven[each.label.text] -= 1
            else:
                unproven[each.label.text] += 1
            if previous.label.text == each.label.text and previous.row.line == each.row.line - 1:
                runs.add(each.label.text)
        previous = each
    in_blocks = _in_blocks_of_statistics(rows)
    times = Counter(each.value for each in rows.valued)
    for each in rows.valued:
        text = each.label.text
        if id(each) in in_blocks and times[each.value] > 1:  # a true Min or Max repeats a value
            continue
        could_be_condition = each.label.meaning != "statistic" or vocabulary.names_an_extreme(text)
        repeated = unproven[text] > 0 and rows.labelling.is_group(each.label) and could_be_condition
        if (
            each.label.meaning is not None
            and not each.reason
            and ((text in runs and each.label.fits is not False) or repeated)
        ):
            each.label = Label(text, None, True)


def _keep_enough(rows: ColumnRows) -> None:
    """A guess must not leave too few values for any answer."""
    guessed = [each for each in rows.valued if each.reason and each.doubt]
    kept = sum(not each.reason for each in rows.valued)
    for each in guessed if kept < FEWEST_VALUES <= kept + len(guessed) else ():
        each.settle(doubt="may be no result, and is counted as a specimen")


def sort_rows(
    table: FileTable, column: int, decimal: str | None = None, decided: Mapping[int, Decision] = {}
) -> tuple[list[Fate], Notation]:
    """A fate for each row of the body, in order. `decided` holds the user's word, by line, which stands."""
    rows = ColumnRows(table, column, decimal, decided)
    _find_column_numbers(rows)
    _find_subtotals(rows)
    _free_groups(rows)
    find_codes(rows.usual())  # first as well, since a mean under the data leaves them out
    find_unnamed_summary(rows)
    judge_marked(rows)
    find_codes(rows.usual())
    _keep_enough(rows)
    doubt_the_first_row(rows)
    doubt_the_last_labels(rows)
    doubt_the_last_rows(rows)
    Valueless(table, column, rows.labelling).judge(rows.fates)
    return rows.fates, rows.notation

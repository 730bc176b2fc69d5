"""A file is read right, or doubted, or refused with the cause. It is never silently wrong."""

import random
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relcore import InputError
from relcore.reading import account, choosing
from relcore.reading.choices import Choices
from relcore.reading.reader import read_content
from tests.reading.lab_files import lab_file


def outcome(file):
    try:
        reading = read_content(file.content, file.choices)
    except InputError:
        return "refused"
    if list(reading.values) != file.values:
        return "doubted" if reading.doubts else "silently wrong"
    return "doubted though clean" if reading.doubts and file.clean else "right"


@pytest.mark.parametrize("seeds", [range(300), pytest.param(range(300, 3000), marks=pytest.mark.slow)], ids=len)
def test_generated_files_are_read_right_and_never_silently_wrong(seeds):
    outcomes = {seed: outcome(lab_file(seed)) for seed in seeds}
    assert [seed for seed, each in outcomes.items() if each in ("silently wrong", "doubted though clean")] == []
    assert Counter(outcomes.values())["right"] >= 0.95 * len(seeds)


@given(st.integers(0, 10_000), st.sampled_from([0, 1, 5, 50, 5000]), st.sampled_from([0, 1, 2]), st.integers(3, 20))
@settings(max_examples=300)
def test_a_bare_column_is_answered_and_loses_nothing_in_silence(seed, mean, decimals, count):
    rng = random.Random(seed)
    cells = [f"{rng.gauss(mean, mean / 5 or 1):.{decimals}f}" for _ in range(count)]
    reading = read_content("\n".join(["Deviation", *cells]), Choices())
    assert reading.doubts or reading.values == tuple(map(float, cells))


def test_each_line_is_a_specimen_or_left_out_with_a_reason_or_heads_the_table():
    for seed in range(100):
        file = lab_file(seed)
        reading = read_content(file.content, file.choices)
        filled = {row.line for row in choosing.open_sheet(file.content, file.choices).grid.rows}
        left_out = {each.line for each in reading.left_out if each.reason}
        assert not left_out & set(reading.lines)
        headings = filled - left_out - set(reading.lines)
        assert len(headings) <= 3
        assert max(headings) < min(reading.lines)


def test_a_row_that_the_reader_loses_stops_the_reading(monkeypatch):
    monkeypatch.setattr(account, "inside", lambda columns: [])
    with pytest.raises(account.Unaccounted, match="line 5"):
        read_content("id,UTS\n1,412\n2,398\n3,431\nMean,413.7", Choices())

import pytest

from relcore import InputError
from relcore.files.samples import Columns, read_columns, read_table


def read(heading, failed, stopped, marker=None):
    text = f"life,{heading}\n10.5,{failed}\n12.5,{failed}\n20.5,{stopped}\n14.5,{failed}"
    return read_columns(read_table(text), Columns("life", runout=heading, runout_marker=marker), "a").sample


@pytest.mark.parametrize(
    "marks",
    [
        ("censored", 0, 1),
        ("failed", 1, 0),
        ("runout", "no", "yes"),
        ("Broke", "TRUE", "FALSE"),
        ("status", "F", "S"),
        ("note", "", "runout"),
    ],
)
def test_markers_are_read_the_right_way_and_said(marks):
    sample = read(*marks)
    assert sample.runouts == (False, False, True, False)
    assert f"{marks[2]} was read as a run-out" in sample.source


def test_an_ambiguous_column_is_asked_about():
    with pytest.raises(InputError, match="either way"):
        read("status", 1, 0)
    assert read("status", 1, 0, "0").runouts == (False, False, True, False)

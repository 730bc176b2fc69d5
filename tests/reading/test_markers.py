import pytest

from relcore import InputError
from relcore.reading.choices import Choices
from relcore.reading.reader import read_content


def read(heading, failed, stopped, marker=None):
    text = f"life,{heading}\n10.5,{failed}\n12.5,{failed}\n20.5,{stopped}\n14.5,{failed}"
    return read_content(text, Choices(column="life", runout=heading, runout_marker=marker)).sample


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


def test_columns_of_batches_and_conditions_are_pointed_out_when_unused():
    rows = [f"{100.5 + i},{'ab'[i % 2]},{(20, 80)[i // 4]}" for i in range(8)]
    text = "\n".join(["strength,Lot,Temperature (°C)", *rows])
    source = read_content(text, Choices(column="strength")).sample.source
    assert ("Lot looks like batch" in source, "Temperature (°C) looks like test conditions" in source) == (True, True)
    assert "looks like" not in read_content(text, Choices(batch="Lot", condition="Temperature (°C)")).sample.source

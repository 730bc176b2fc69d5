import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relcore import InputError
from relcore.reading.choices import Choices
from relcore.reading.examination import examine
from relcore.reading.reader import read_content

VALUES = (512.3, 498.7, 505.1, 520.4, 489.9)


def read(content, column=None, sheet=None):
    return read_content(content, Choices(sheet, column=column))


def lines(form):
    return "\n".join(form.format(i=i, v=v, c=str(v).replace(".", ",")) for i, v in enumerate(VALUES, 1))


@pytest.mark.parametrize(
    ("content", "left_out"),
    [
        (lines("{v}"), 0),
        (lines("{c}"), 0),
        (", ".join(map(str, VALUES)), 0),
        ("No,Strength\n" + lines("{i},{v}"), 0),
        (("Nr;Festigkeit µ\n" + lines("{i};{c}")).encode("cp1252"), 0),
        (("id\tUTS\n" + lines("S{i}\t{v}")).encode("utf-16"), 0),
        ("Tensile series 4\nSpeed,2,mm/min\n\nid,UTS\n,MPa\n" + lines("S{i},{v}"), 2),
        ("UTS\n" + lines("{v} MPa"), 0),
        ("id,UTS\n" + lines("{i},{v}") + "\n6,n/a\nMean,505.3\nStd,11.8", 3),
        ("id,UTS\r\n" + lines('"{i}","{c}"').replace("\n", "\r\n"), 0),
    ],
)
def test_files_as_people_save_them(content, left_out):
    reading = read(content)
    assert (reading.sample.values, len(reading.left_out)) == (VALUES, left_out)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("UTS\n512.3\n5O1.2\n498.7\n505.1", "Line 3"),
        ("5O1.2\n512.3\n498.7\n505.1", "Line 1"),
        ("UTS\n512.3 MPa\n74.1 ksi\n498.7 MPa\n505.1 MPa", "mixed units"),
        ("a,b\n" + lines("{v},{v}1"), "a or b"),
        ("UTS\n512.3\nrunout\n498.7\n505.1", "Line 3"),
        (b"", "empty"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x01\x02", "binary"),
        (b"1\n" * 11_000_000, "20 MB"),
    ],
    ids=range(8),
)
def test_doubt_is_refused_with_its_place(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_workbook_asks_for_a_sheet():
    book = openpyxl.Workbook()
    for sheet, scale in ((book.active, 1), (book.create_sheet("Hot"), 0.5)):
        for row in [("id", "UTS"), *((i, v * scale) for i, v in enumerate(VALUES, 1))]:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    with pytest.raises(InputError, match="Hot"):
        read(saved.getvalue())
    assert read(saved.getvalue(), sheet="Hot").sample.values == tuple(v / 2 for v in VALUES)


@given(
    st.lists(st.integers(40_000, 60_000), min_size=3, max_size=30, unique=True),
    st.sampled_from([",.", ";,", ";.", "\t,", "\t.", "|."]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_any_dialect_round_trips(hundredths, marks, encoding, end):
    rows = [f"P{i}{marks[0]}{f'{h / 100:.2f}'.replace('.', marks[1])}" for i, h in enumerate(hundredths)]
    content = end.join([f"Probe{marks[0]}Größe", *rows]).encode(encoding)
    assert read(content).sample.values == tuple(h / 100 for h in hundredths)


@given(st.binary(max_size=200) | st.text('0123456789,.;\t\n "-eMPa#', max_size=200))
def test_anything_is_read_or_refused(content):
    try:
        assert read(content).sample.n >= 1
    except InputError as error:
        assert str(error).endswith((".", "?"))  # noqa: PT017


CELLS = ["Mean", "Max", "x", "s", "0", "-999", "", "1,5", "<4", "#", "Unit", "Lot A", "(MPa)", "1e400", '" "', "5s"]


@settings(max_examples=300)
@given(
    st.lists(st.lists(st.sampled_from(CELLS) | st.integers(1, 50).map(str), max_size=5), max_size=10),
    st.sampled_from([",", ";", " ", "   "]),
    st.sampled_from([{}, {"column": "2"}, {"header": 2}, {"column": "1", "batch": "2"}, {"guess_roles": True}]),
)
def test_any_grid_of_awkward_cells_gets_a_reading_or_a_cause(rows, separator, choices):
    found = examine("\n".join(map(separator.join, rows)), Choices(**choices), "File")
    assert (found.reading is None) == bool(found.problem)


@pytest.mark.parametrize("first", ["1,", "1,n/a", "1,-", "-,[MPa]"])
def test_a_gap_or_units_beside_a_counter_do_not_turn_the_separator_into_a_thousands_mark(first):
    reading = read(f"Tests of 2024\nspecimen,strength\n{first}\n2,516.6\n3,504.0\n4,490.4")
    assert reading.sample.values == (516.6, 504.0, 490.4)


def test_a_counter_is_never_taken_for_the_measurement():
    with pytest.raises(InputError, match="counter"):
        read("specimen;strength\n1;\n2;\n3;")

"""What the user says about a file, in the library and in the command."""

import json
from pathlib import Path

import pytest

import relcore
from relcore.reading import choosing
from relcore.reading.choices import Choices
from relcore.reading.examination import examine
from tests.samples import STRENGTHS

LIMIT = ("--fails-below", 400, "--target-pf", 0.01, "--family", "normal")


@pytest.fixture
def file(tmp_path):
    """Its last row is a reference, which nothing but a doubt tells from a specimen."""
    rows = [f"S{i},{value}" for i, value in enumerate(STRENGTHS, 1)]
    path = tmp_path / "lab.csv"
    path.write_text("\n".join(["ID,UTS", *rows, "Grade B,495"]))
    return path


LAST = len(STRENGTHS) + 2


def test_a_doubt_on_the_reading_holds_back_the_verdict_until_the_user_decides(file, answer):
    doubted = answer("assess", file, *LIMIT)
    assert (doubted["verdict"], [doubt["name"] for doubt in doubted["doubts"]]) == ("not_shown", ["reading"])
    for flag, count in (("--leave-out", len(STRENGTHS)), ("--keep", len(STRENGTHS) + 1)):
        settled = answer("assess", file, *LIMIT, flag, f"{LAST}=we know")
        assert (settled["verdict"], settled["n"]) == ("meets", count)


def test_the_reason_reaches_the_study_and_the_report_as_text(file, command, answer, tmp_path):
    study, report = tmp_path / "s.json", tmp_path / "r.html"
    answer("assess", file, *LIMIT, "--leave-out", f"{LAST}=a <b>handbook</b> figure", "--save", study)
    assert "a <b>handbook</b> figure" in json.dumps(answer("run", study, "--report", report)["left_out"])
    assert "a &lt;b&gt;handbook&lt;/b&gt; figure" in report.read_text("utf-8")


def test_the_library_says_the_same(file, answer):
    reading = relcore.read_tests(file, leave_out={LAST: "a reference"})
    assert reading.values == tuple(STRENGTHS)
    result = relcore.assess(reading, fails_below=400, target_pf=0.01, family="normal")
    assert result.upper_pf == answer("assess", file, *LIMIT, "--leave-out", f"{LAST}=a reference")["upper_pf"]


def test_a_summary_can_be_put_back_and_a_header_named(tmp_path):
    path = tmp_path / "lab.csv"
    path.write_text("Name,20,80\nA,412,301\nB,398,305\nC,431,299\nMean,413.7,301.7")
    assert relcore.read_tests(path, header=1, column="80").values == (301, 305, 299)
    assert relcore.read_tests(path, header=1, column="80", keep={5: "its name"}).values == (301, 305, 299, 301.7)


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"leave_out": {3: " "}}, "takes a reason"),
        ({"leave_out": {999: "slipped"}}, "999 holds nothing"),
        ({"leave_out": {"three": "slipped"}}, "by their lines"),
        ({"leave_out": {3: "slipped"}, "keep": {"2-4": "sound"}}, "both kept and left out"),
        ({"leave_out": [3]}, "a reason for each line"),
        ({"keep": {1: "sound"}}, "no number"),
        ({"table": 2}, "no table 2"),
    ],
)
def test_a_word_that_cannot_be_followed_is_refused(file, choices, cause):
    with pytest.raises(relcore.InputError, match=cause):
        relcore.read_tests(file, **choices)


def test_a_page_reads_a_file_once_for_each_set_of_choices(file, monkeypatch):
    opened = []
    open_sheet = choosing.open_sheet
    monkeypatch.setattr(choosing, "open_sheet", lambda *given: opened.append(given) or open_sheet(*given))
    for column in (None, None, "UTS", None, "UTS"):
        examine(Path(file).read_bytes(), Choices(column=column), str(file))
    assert len(opened) == 2

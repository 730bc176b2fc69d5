"""Studies and reviews that were saved under format 1."""

import json
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

import relcore
from relcore.estimation.sample import Sample
from relcore.records import projects, studies
from relcore.records.recheck import rechecked
from relcore.records.report import report_html
from relcore.records.rerun import compute_again
from relcore.records.review_store import Store
from relcore.server.hosting import database_path
from tests.samples import DRIFTING, STRENGTHS

UNUSED = (
    "a.csv: 12 values. Column Lot looks like batch labels but is not used (--batch), so the tests count as independent."
)
ONE_CONDITION = "a.csv: 24 values from strength (comma); no row left out. Only the 12 at condition RTD are used."


def met_in_format_1(values, source=""):
    """As the first release saved it: without the inputs added since, and met."""
    result = relcore.assess(Sample(tuple(values), source=source), fails_below=300, family="normal", target_pf=1e-3)
    content = json.loads(studies.Study.of(result).to_json())
    del content["inputs"]["accepted"], content["inputs"]["conditions"], content["inputs"]["sample"]["unused"]
    del content["result"]["doubts"]
    content["result"] |= {"verdict": "meets", "headline": "The target is met."}
    return studies.parse_study(json.dumps(content | {"format": 1, "relcore": "0.1.0"}))


@pytest.mark.parametrize(
    ("values", "source", "reason"),
    [(DRIFTING, "", "drift"), (STRENGTHS, UNUSED, "Column Lot"), (STRENGTHS, ONE_CONDITION, "Only condition RTD")],
)
def test_a_review_that_is_no_longer_met_keeps_its_record_and_is_flagged(values, source, reason):
    store, study = Store(database_path()), met_in_format_1(values, source)
    saved = store.create(study, "a", title="Lug", project="Wing")
    with closing(sqlite3.connect(store.path)) as raw:
        before = list(raw.iterdump())
        (flagged,) = rechecked(store, [saved])
        assert list(raw.iterdump()) == before
    assert (flagged.standing.outcome(), reason in flagged.standing.reason) == ("Met when saved, now not shown", True)
    assert projects.summary([flagged])[1] == "caution"
    rerun = compute_again(store.study(saved))
    assert "met when it was saved" in report_html(rerun.result, rerun=rerun)


def test_one_that_is_still_met_is_left_alone():
    store = Store(database_path())
    saved = store.create(met_in_format_1(STRENGTHS), "a", title="Lug", project="Wing")
    assert saved.standing.needs_recheck
    assert rechecked(store, [saved]) == [saved]


def test_format_2_may_not_lose_what_format_1_lacked():
    with pytest.raises(relcore.InputError, match="is missing"):
        replace(met_in_format_1(STRENGTHS), format=2).request()


def test_a_saved_design_says_that_its_own_sizes_are_not_the_confirmed_ones():
    rerun = relcore.run_study(Path(__file__).parents[1] / "frozen" / "study-1-design.json")
    assert (rerun.result.verdict, rerun.differences) == ("meets", [])
    assert "sizes that were saved are FORM" in str(rerun)

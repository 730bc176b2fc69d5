import json
from pathlib import Path

import pytest

from relcore.estimation.pivots import NormalPivot
from relcore.memo import CACHE
from relcore.systems.archimedean import Clayton
from relcore.validation.figures import Erratum, judge
from tests.surface import PINNED, keys


def test_the_quick_form_passes_and_reports(answer):
    result = answer("validate", "--report", "validation.html")
    assert result["passed"]
    assert keys(result) >= keys(json.loads((PINNED.parent / "study-1-validate.json").read_bytes())["result"])
    assert all(
        figure["cause"] for paper in result["papers"].values() for figure in paper if figure["status"] != "agrees"
    )
    assert "Park, Kim and Haftka: Table B2" in Path("validation.html").read_text()


def test_broken_methods_make_it_exit_one(command, monkeypatch, request):
    both, offset_cdf = Clayton.both, NormalPivot.offset_cdf
    monkeypatch.setattr(Clayton, "both", lambda self, u, v: both(self, u, v) * (1 - 0.05 * (u < 0.01)))
    monkeypatch.setattr(NormalPivot, "offset_cdf", lambda self, offset: offset_cdf(self, offset + 1.5))
    CACHE.clear()
    request.addfinalizer(CACHE.clear)
    done = command("validate", "--json")
    result = json.loads(done.stdout)
    assert done.exit_code == 1
    assert {each["quantity"].split()[0] for each in result["papers"]["park"] if each["status"] == "mismatch"} == {
        "Clayton"
    }
    assert result["coverage"][0]["status"] == "mismatch"


@pytest.mark.parametrize(
    ("ours", "status"), [(1.54, "agrees"), (2.005, "explained"), (1.8, "mismatch"), (float("nan"), "mismatch")]
)
def test_an_erratum_excuses_only_its_own_value(ours, status):
    assert judge("", "", "1.5", ours, erratum=Erratum("2.00", "A misprint.")).status == status

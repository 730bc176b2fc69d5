import json
from dataclasses import replace
from pathlib import Path

import pytest

import relcore
from relcore.analyses.assess import ruling
from relcore.analyses.collect import run as collection
from relcore.analyses.design import run as design
from relcore.analyses.simulate import run as simulate
from relcore.analyses.validate import audit, coverage_cases
from relcore.analyses.validate import run as validate
from relcore.analyses.validate.papers.judging import Erratum, judge
from relcore.concerns import on_tested_variables, on_tests
from relcore.core.cache import CACHE
from relcore.core.diagnostics import Diagnostic
from relcore.estimation import plausible_families
from relcore.estimation.inference import Inference
from relcore.estimation.pivots import NormalPivot
from relcore.simulation import conservative
from relcore.systems.archimedean import Clayton
from tests.surface import PINNED, keys


@pytest.mark.slow
def test_the_quick_form_passes_and_reports(answer):
    result = answer("validate", "--report", "validation.html")
    assert result["passed"]
    assert keys(result) >= keys(json.loads((PINNED.parent / "study-1-validate.json").read_bytes())["result"])
    assert all(
        figure["cause"] for paper in result["papers"].values() for figure in paper if figure["status"] != "agrees"
    )
    assert "Park, Kim and Haftka: Table B2" in Path("validation.html").read_text()


@pytest.mark.slow
def test_broken_methods_make_it_exit_one(command, monkeypatch, request):
    both, offset_cdf = Clayton.both, NormalPivot.offset_cdf
    monkeypatch.setattr(Clayton, "both", lambda self, u, v: both(self, u, v) * (1 - 0.05 * (u < 0.01)))
    monkeypatch.setattr(NormalPivot, "offset_cdf", lambda self, offset: offset_cdf(self, offset + 1.5))
    monkeypatch.setattr(audit, "paths", list)
    CACHE.clear()
    request.addfinalizer(CACHE.clear)
    done = command("validate", "--json")
    result = json.loads(done.stdout)
    assert done.exit_code == 1
    assert {each["quantity"].split()[0] for each in result["papers"]["park"] if each["status"] == "mismatch"} == {
        "Clayton"
    }
    assert result["coverage"][0]["status"] == "mismatch"


def every_verdict_meets(patch):
    for module in (ruling, simulate, collection, design):
        patch.setattr(module, "decide", lambda *given: "meets")


def no_fit_check(patch):
    for module in (ruling, plausible_families, on_tests, on_tested_variables):
        patch.setattr(module, "check_fit", lambda *given: Diagnostic("passed", "", 1.0))


def conservative_pf_of_one(patch):
    spread = conservative.spread
    patch.setattr(conservative, "spread", lambda *given: replace(spread(*given), pf=1.0))


def bounds_at_ninety_percent(patch):
    bounds = Inference.beta_bounds
    patch.setattr(Inference, "beta_bounds", lambda self, limit, confidence: bounds(self, limit, 0.9))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("plant", "row"),
    [
        (every_verdict_meets, "No family named"),
        (no_fit_check, "Family named"),
        (conservative_pf_of_one, "Tested variable"),
        (bounds_at_ninety_percent, "Exact bound"),
    ],
)
def test_the_quick_form_fails_on_each_planted_fault(plant, row, monkeypatch, request):
    """To be quick, it runs only the rows that should see the fault."""
    cases, paths = coverage_cases.cases(False), audit.paths()
    monkeypatch.setattr(validate, "PAPERS", {})
    monkeypatch.setattr(coverage_cases, "cases", lambda full: [each for each in cases if each.bound == row])
    monkeypatch.setattr(
        audit, "paths", lambda: [each._replace(quick=each.quick if each.path == row else 0) for each in paths]
    )
    CACHE.clear()
    request.addfinalizer(CACHE.clear)
    plant(monkeypatch)
    result = relcore.validate()
    assert not result.passed
    assert result.diagnostics["mismatches"].message.startswith(row)


@pytest.mark.parametrize(
    ("ours", "status"), [(1.54, "agrees"), (2.005, "explained"), (1.8, "mismatch"), (float("nan"), "mismatch")]
)
def test_an_erratum_excuses_only_its_own_value(ours, status):
    assert judge("", "", "1.5", ours, erratum=Erratum("2.00", "A misprint.")).status == status

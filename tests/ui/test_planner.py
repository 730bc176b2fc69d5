"""The test planner's page, and the links from when it was a tab of Estimators."""

import pytest
from streamlit.testing.v1 import AppTest

import relcore
from relcore.analyses.specimens import charts
from relcore.ui import SHELL
from relcore.ui.navigation import script
from relcore.ui.state import Visit
from tests.ui.visits import answer_of, charts_of, opened

OLD = {"estimators_tab": "test-planner", "n": "20", "scale": "pf", "seed": "1", "confidence": "0.9"}
PLAN = {"target_pf": "0.01", "factor": "5.0", "chance": "0.8", "plan_known": "known_cov", "plan_known_cov": "0.05"}


@pytest.mark.parametrize(
    "truth", [{"true_pf": "0.002"}, {"population": "panel", "layup": "first", "angle_1": "26.0"}], ids=["pf", "panel"]
)
def test_a_link_to_the_old_tab_opens_the_same_plan(truth):
    app = AppTest.from_file(SHELL, default_timeout=120).run().switch_page(script("estimators"))
    app.session_state["visit"] = Visit(unread=OLD | PLAN | truth)
    pf = 0.002
    if "population" in truth:
        panel = relcore.compare_estimators(5, population="panel", angles=(26, 27.04), repetitions=20, resamples=20)
        pf = float(f"{panel.pf:.3g}")
    plan = relcore.plan_tests(pf, target_pf=0.01, factor=5, chance=0.8, confidence=0.9, known_cov=0.05)
    assert answer_of(app.run()).request == plan.request
    own = app.session_state["visit"]
    assert (own.page, own.unread, own.problems) == ("planner", {}, {})
    assert answer_of(app.switch_page(script("estimators")).run()).n == 20


@pytest.mark.parametrize("link", [{"true_pf": 1e-9, "factor": 1.5, "chance": 0.999}, {"true_pf": 0.1, "chance": 0.5}])
def test_both_tabs_answer_at_the_ends_of_the_sliders(link):
    app = opened("planner", planner_tab="overestimate", **link)
    assert answer_of(app).request.pf == link["true_pf"]
    assert len(charts_of(app)) == 2


def test_each_chart_marks_its_count_where_the_curve_reaches_the_aim():
    plan = relcore.plan_tests(1e-5, target_pf=1e-4, factor=20, chance=0.8)
    by_chance, by_factor = charts.plan_chance(plan).data[-1], charts.plan_factor(plan).data[-1]
    assert (by_chance["x"][0], by_factor["x"][0]) == (plan.for_target, plan.for_factor)
    assert 80 <= by_chance["y"][0] < 81
    assert 19 < by_factor["y"][0] <= 20

"""A limit holds only for the tests that it was given for."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relcore.estimation.data_sets import DataSet, suggested_side
from relcore.ui.navigation import script
from tests.samples import STRENGTHS, column
from tests.ui.visits import answer_of, opened

LOADS = [round(value / 3, 1) for value in STRENGTHS]
FILES = [column(STRENGTHS, "Strength"), column(LOADS, "Load"), column(LOADS, "Strength"), column(STRENGTHS[::-1], "x")]


def changed(app, **values):
    app.session_state["visit"].values.update(values)
    return answer_of(app.run())


@settings(max_examples=6)
@given(
    st.lists(st.tuples(st.integers(0, 4), st.sampled_from(["paste", "upload"]), st.booleans()), min_size=4, max_size=6)
)
def test_a_verdict_rests_only_on_what_was_said_of_its_own_tests(steps):
    app = opened("test-data")
    said = {}
    for number, (which, source, answers) in enumerate(steps):
        if which == len(FILES):
            assert changed(app, source="example").request.limit.value == 440
            continue
        result = changed(app, source=source, pasted=FILES[which], file=("a.csv", FILES[which].encode()))
        assert (result and (result.request.limit.value, result.request.family)) == said.get(which)
        if answers:
            changed(app, limit=100.0 + number, side="below", family="normal")
            said[which] = (100.0 + number, "normal")


def test_a_corrected_value_keeps_the_limit_and_other_tests_get_it_only_on_request():
    app = opened("test-data", source="paste", limit=440, known="known_cov", known_cov=0.03)
    assert changed(app, pasted=column(STRENGTHS)).known
    assert changed(app, pasted=column([*STRENGTHS[1:], 501.5, 499])).request.limit.value == 440
    assert changed(app, pasted=column(LOADS, "Service load")) is None
    assert app.radio(key="control_asked_side").value == "above"
    assert not changed(app, limit=200.0).known
    changed(app, pasted=column(LOADS))
    assert str(answer_of(app.button(key="as_before").click().run()).request.limit) == "above 200"


@pytest.mark.parametrize(
    ("heading", "side"),
    [
        ("UTS (MPa)", "below"),
        ("Failure load", "below"),
        ("wind_speed", "above"),
        ("Peak load (kN)", None),
        ("value", None),
    ],
)
def test_the_side_is_suggested_only_where_the_heading_says(heading, side):
    assert suggested_side(heading) == side


@given(st.integers(0, 1000), st.integers(6, 200))
def test_tests_are_known_again_after_a_correction_and_others_are_not(seed, n):
    first, second = np.random.default_rng(seed).normal(500, 20, (2, n)).round(1).tolist()
    own = DataSet("x", tuple(first[:100]))
    assert own.is_like(DataSet("x", tuple([505.55, *first[:2], *first[3:]][:100])))
    assert not own.is_like(DataSet("x", tuple(second[:100])))


@pytest.mark.parametrize("path", ["estimators", "bounds", "dependence"])
def test_a_demos_sliders_change_no_verdict(path):
    app = opened("test-data")
    before = answer_of(app).to_dict()
    app.switch_page(script(path)).run()
    for slider in app.select_slider:
        if slider.key in ("control_target_pf", "control_confidence"):
            slider.set_value(0.1 if slider.key == "control_target_pf" else 0.5)
    assert answer_of(app.run())
    assert answer_of(app.switch_page(script("test-data")).run()).to_dict() == before


def test_a_reliability_typed_as_the_target_is_questioned_and_one_click_from_mended():
    app = opened("test-data", target_pf=0.9999)
    assert "reliability" in answer_of(app).questions()[0]
    next(button for button in app.button if button.label.startswith("Use a target")).click().run()
    assert (answer_of(app).target_pf, answer_of(app).questions()) == (1e-4, [])

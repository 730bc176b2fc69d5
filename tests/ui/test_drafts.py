"""Drafts on their way to the browser and back, and the editor's undo."""

import json
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relcore.core.errors import InputError
from relcore.records.kept_drafts import parse_drafts
from relcore.ui.navigation import script
from tests.samples import DRIFTING
from tests.ui.visits import answer_of, opened, sent_to

FROZEN = (Path(__file__).parents[1] / "frozen" / "drafts-1.json").read_text("utf-8")
JSON = st.recursive(st.none() | st.integers() | st.floats() | st.text(max_size=5), st.lists, max_leaves=4)


def sent_to_browser(app):
    return sent_to(app, "relcore_browser")[0]["drafts"]


def returning(path, *texts, reload=False, **link):
    app = opened(path, **link)
    app.session_state["visit"].values["from_browser"] = {"drafts": list(texts), "reload": reload}
    return app.run()


def click(app, label):
    return next(button for button in app.button if label in button.label).click().run()


def test_frozen_drafts_open_whole():
    app = returning("test-data", FROZEN)
    result = answer_of(app)
    assert (result.n, result.family, result.request.limit.value) == (len(DRIFTING) - 1, "normal", 440)
    assert (result.target_pf, [doubt.accepted for doubt in result.doubts]) == (1e-3, ["Sorted by thickness"])
    model = answer_of(app.switch_page(script("model")).run()).request.model
    assert model.variables["pressure"].law.moments[0] == pytest.approx(6.5)
    assert answer_of(click(app, "Undo")).request.model.variables["pressure"].law.moments[0] == pytest.approx(6)
    assert answer_of(click(app, "Tie rod:")).request.model.limit_states == {"yielding": "strength - 2 * load / area"}


def test_an_upload_comes_back_with_its_choices():
    content = "\n".join(["a;b", *(f"{value - 50:.0f};{value:.0f}" for value in DRIFTING)]).encode("utf-16")
    app = opened("test-data", source="upload", limit=400)
    app.session_state["visit"].values["file"] = ("lab.csv", content)
    app.run().selectbox(key="control_column").select("b").run()
    before = answer_of(app.run()).to_dict()
    assert answer_of(returning("test-data", sent_to_browser(app))).to_dict() == before


def test_another_links_limit_is_not_put_on_ones_own_tests_and_an_examples_link_stands():
    assert answer_of(returning("test-data", FROZEN, source="paste", limit=1)).request.limit.value == 440
    link = {"example": "wind", "limit": 55, "side": "above"}
    assert (
        answer_of(returning("test-data", FROZEN, **link)).to_dict() == answer_of(opened("test-data", **link)).to_dict()
    )


@pytest.mark.parametrize(("text", "cause"), [('{"format": 2}', "newer release"), (FROZEN[:200], "damaged")])
def test_drafts_that_cannot_be_read_are_reported_and_not_overwritten(text, cause):
    app = returning("test-data", text)
    assert cause in app.error[0].value
    assert app.session_state["visit"].drafts_unread
    assert answer_of(app)


@given(st.sampled_from(sorted(json.loads(FROZEN))), JSON)
def test_any_damage_is_refused_or_read(key, value):
    try:
        assert parse_drafts(json.dumps(json.loads(FROZEN) | {key: value})).format == 1
    except InputError as error:
        assert "damaged" in str(error) or "newer" in str(error)  # noqa: PT017


@settings(max_examples=5)
@given(st.lists(st.sampled_from(["edit", "blank", "convex", "rod", "reload"]), min_size=4, max_size=7))
def test_no_model_that_was_replaced_is_lost(steps):
    app = opened("model", method="form")
    made = []
    for number, step in enumerate(steps):
        values = app.session_state["visit"].values
        if step == "edit":
            made = [each for each in made if each != values["draft_formulas"]] + [f"mark = {number}"]
            app.text_area(key="control_draft_formulas").set_value(made[-1]).run()
        elif step == "blank":
            click(app, "Start blank")
        elif step != "reload":
            app.selectbox(key="control_model").select(step).run()
        elif sent_to_browser(app):
            app = returning("model", sent_to_browser(app), reload=True, method="form", model=values["model"])
        values = app.session_state["visit"].values
        assert {values["draft_formulas"], *(each.formulas for each in values.get("shelf", []))} >= set(made)


def test_a_model_enters_a_link_only_on_request_and_that_link_opens_it():
    app = opened("model", method="form")
    mine = answer_of(app.text_input(key="control_mean_0").set_value("301").run()).request.model
    app.button(key="share").click().run()
    assert "typed_model" not in app.code[0].value
    app.button(key="share").click()
    next(box for box in app.checkbox if "into the link" in box.label).check().run()
    theirs = opened("model", **dict(parse_qsl(urlsplit(app.code[0].value).query)))
    assert answer_of(theirs).request.model == mine
    assert "typed_model" not in theirs.query_params


def test_an_example_alone_is_no_draft():
    assert sent_to_browser(opened("model", model="vessel").run()) is None


def test_ones_own_model_is_back_on_its_page_after_a_link_to_another():
    app = returning("bounds", FROZEN, target_pf=0.01).switch_page(script("model")).run()
    assert "pressure" in answer_of(app).request.model.variables

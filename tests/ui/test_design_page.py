"""Design sizes the model that the visitor has in mind, and says which that is."""

from relcore.examples.models import examples
from relcore.ui.navigation import script
from tests.ui.visits import answer_of, opened


def go(app, path):
    return app.switch_page(script(path)).run()


def sized(app):
    return answer_of(app).request.model.name


def notes(app):
    return " ".join(each.proto.body for each in app.get("html"))


def choose(app, key, value):
    return app.selectbox(key=f"control_{key}").set_value(value).run()


def test_design_follows_the_model_page_until_the_visitor_chooses_otherwise():
    app = go(opened("model"), "design")
    assert sized(app) == "Two-bar truss"
    assert "This is a demo" in notes(app)

    go(choose(go(app, "model"), "model", "vessel"), "design")
    assert sized(app) == "Pressure vessel"
    assert "Sizing “Pressure vessel”" in notes(app)

    assert sized(choose(app, "structure", "truss")) == "Two-bar truss"
    assert sized(go(go(app, "model"), "design")) == "Two-bar truss"

    go(choose(go(app, "model"), "model", "beam"), "design")
    assert sized(app) == "Beam"


def test_a_link_says_which_model_is_sized():
    app = opened("model", model="vessel", structure="truss")
    assert sized(go(app, "design")) == "Two-bar truss"
    assert sized(app.run()) == "Two-bar truss"


def test_a_choice_on_design_holds_after_a_link_to_a_model():
    app = opened("design", structure="own", model="beam")
    assert answer_of(app).request.model == examples()["beam"]
    assert sized(choose(app, "structure", "truss")) == "Two-bar truss"


def test_a_model_with_nothing_to_size_leads_back_to_the_model_page():
    app = go(opened("model", model="frame"), "design")
    assert answer_of(app) is None
    assert "nothing to size in “Portal frame”" in app.info[0].value
    next(each for each in app.button if each.label == "Go to the Model page").click().run()
    assert app.session_state["visit"].page == "model"

"""Which model the Design page sizes: the visitor's own, or a demo."""

import streamlit as st

from relcore.core.errors import InputError
from relcore.examples.models import examples
from relcore.models.model import Model
from relcore.ui import controls, editor, show, state
from relcore.ui.navigation import script

_DEMOS = ("truss", "tested-truss")


def _on_model_page() -> Model | str | None:
    """The model that the visitor has put there, or its mistake. None while the page stands as it first opens."""
    if state.get("model") in (None, "rod"):
        return None
    try:
        return editor.typed()
    except InputError as error:
        return str(error)


def _note_seen(_: str = "") -> None:
    state.put(seen_by_design=_on_model_page())


def choose() -> str:
    """Work on the Model page moves the choice to that model, until a link or the visitor chooses again."""
    own = state.visit()
    # The browser's drafts come a moment after the link, and are no new work.
    by_link = "structure" in own.arrival and "model" not in own.linked
    if not by_link and _on_model_page() not in (None, state.get("seen_by_design")):
        state.put(structure="own")
    _note_seen()
    labels = {name: f"Demo: {examples()[name].name}" for name in _DEMOS} | {"own": "From the Model page"}
    return controls.choice("structure", "Model", labels, "Your own model, or a demo.", then=_note_seen)


def _way_back() -> None:
    if st.button("Go to the Model page", type="primary", icon=":material/arrow_back:"):
        st.switch_page(script("model"))


def model_of(choice: str) -> Model:
    if choice in _DEMOS:
        return examples()[choice]
    try:
        return editor.current()
    except InputError as error:
        show.refusal(InputError(f"The model on the Model page has a mistake. {error}"))
    except state.Waiting:
        pass
    _way_back()
    show.wait()


def _called(model: Model) -> str:
    return f"“{model.name}”" if model.name else "your model"


def require_sizes(model: Model) -> None:
    if model.design_variables and "design.minimise" in model.programs:
        return
    missing = f"There is nothing to size in {_called(model)} yet. On the Model page, tick “size” on a variable."
    if model.design_variables:
        missing = f"Nothing says what to keep small in {_called(model)}. On the Model page, give it an objective."
    st.info(show.literal(missing))
    _way_back()
    show.wait()


def name(choice: str, model: Model) -> None:
    if choice in _DEMOS:
        show.note(f"This is a demo, {_called(model)}. To size your own part, build it on the Model page.")
    elif model in examples().values():
        show.note(f"Sizing {_called(model)} from the Model page, a demo with example figures.")
    else:
        show.note(f"Sizing {_called(model)} from the Model page.")

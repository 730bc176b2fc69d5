"""The visitor's model: choosing and keeping it. The Model, Design and Sampling pages share it."""

import base64
import zlib
from dataclasses import fields, replace
from typing import Any

import streamlit as st

from relcore.core import checks
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.estimation.sample import Sample
from relcore.examples.models import examples
from relcore.models.draft import Draft
from relcore.models.draft_rows import known_line, variable_row
from relcore.models.labels import LABEL_KEYS
from relcore.models.model import Model
from relcore.models.model_file import model_text, parse_model
from relcore.models.variables import Tested
from relcore.ui import controls, show, state

_TEXTS = [each.name for each in fields(Draft) if each.name != "rows"]
_LONGEST_LINK = 1800
_BLANK = Draft([{"family": "normal"}] * 2)


def _show(draft: Draft, private: bool, source: str) -> None:
    texts = {f"draft_{name}": getattr(draft, name) for name in _TEXTS}
    state.put(model=source, rows=draft.rows, edition=state.get("edition", 0) + 1, private_model=private, **texts)


def _draft() -> Draft:
    return Draft(state.get("rows"), **{name: state.get(f"draft_{name}") for name in _TEXTS})


def _shelve() -> None:
    """The visitor's own model waits while another is shown."""
    if state.get("shown_model") == "own":
        state.put(own_draft=(_draft(), state.get("private_model")))


def _make_room() -> None:
    """Something else becomes the visitor's own model. The one that was stays within reach."""
    if state.get("own_draft") and state.get("own_draft")[0] != _BLANK:
        state.put(previous_draft=state.get("own_draft"))
    state.put(own_draft=None, model="own", shown_model="own")


def _replace(draft: Draft, private: bool) -> None:
    _shelve()
    _make_room()
    _show(draft, private, "own")


def _switch(source: str) -> None:
    _shelve()
    if source == "own":
        draft, private = state.get("own_draft") or (_BLANK, False)
        _show(draft, private, source)
        state.put(own_draft=None)
    else:
        _show(Draft.of(examples()[source]), False, source)
    state.put(shown_model=source)


def load(model: Model, private: bool = True) -> None:
    """`private` keeps it out of links."""
    source = next((name for name, example in examples().items() if example == model), None)
    if source is None:
        _replace(Draft.of(model), private)
    else:
        _switch(source)


def _unpack(text: str) -> str:
    try:
        content = zlib.decompressobj().decompress(base64.urlsafe_b64decode(text + "=="), 100_000)
    except (ValueError, zlib.error):
        raise InputError("The model in it is damaged, perhaps cut short.") from None
    load(parse_model(content), private=False)
    return text


def _packed(model: Model) -> str | None:
    if state.get("model") != "own" or state.get("private_model") or model.tested:
        return None
    text = base64.urlsafe_b64encode(zlib.compress(model_text(model.to_dict()).encode(), 9)).decode().rstrip("=")
    return text if len(text) <= _LONGEST_LINK else None


def _start() -> None:
    source = state.claim("model", "rod", lambda text: checks.choice(text, "model", [*examples(), "own"]))
    state.claim("typed_model", None, _unpack)
    if state.get("rows") is None:
        _switch(source)


@memoised
def _built(draft: Draft) -> Model:
    return draft.model()


def typed() -> Model:
    """As it stands in the editor. Raises InputError on a mistake."""
    return _built(_draft())


def current() -> Model:
    _start()
    source = state.get("model")
    draft = _draft()
    if source != "own" and draft != Draft.of(examples()[source]):
        _make_room()
        st.rerun()
    state.put(typed_model=None, shown_model=source)
    if not any(row.get("name") for row in draft.rows):
        where = "below" if state.visit().page == "model" else "of the Model page"
        show.ask(f"Name your variables in the table {where} and type a limit state, or load a model file.")
    model = _built(draft)
    state.put(typed_model=_packed(model))
    if source == "own" and state.get("typed_model") is None:
        state.used_beyond_link()
    return model


def shows(model: Model) -> bool:
    """Whether this model stands in the editor, untouched."""
    return _draft() == Draft.of(model)


def _open_upload() -> None:
    try:
        load(parse_model(state.get("model_file")[1]))
    except InputError as error:
        state.put(upload_problem=InputError(f"{state.get('model_file')[0]} was not loaded. {error}"))


def _start_from(kept: tuple[Draft, bool]) -> None:
    state.change()
    _replace(*kept)


def choose() -> None:
    _start()
    labels = {"own": "Your own", **{name: model.name for name, model in examples().items()}}
    controls.choice("model", "Model", labels, "An example to start from. Editing it makes it your own.", then=_switch)
    with st.container(horizontal=True):
        st.button("Start blank", on_click=_start_from, args=((_BLANK, False),), type="tertiary", icon=":material/add:")
        if previous := state.get("previous_draft"):
            help = "Your own model before it was replaced. Press again to come back."
            st.button(
                "Previous model",
                help=help,
                on_click=_start_from,
                args=(previous,),
                type="tertiary",
                icon=":material/undo:",
            )
    help = "A TOML file, as downloaded from the Edit tab."
    controls.upload("model_file", "Or load a model file", help, _open_upload, in_use=False)
    if problem := state.take("upload_problem"):
        show.refusal(problem)


def add_tests(name: str, sample: Sample, family: str | None) -> None:
    """Give the variable of this name these results and what is known of them, adding it if it is new."""
    _put_row(variable_row(name, Tested(family, sample).given()))
    lines = [line for line in state.get("draft_known").splitlines() if line.partition(":")[0].strip() != name]
    if sample.known:
        lines.append(known_line(name, sample.known))
    state.put(draft_known="\n".join(lines))


def name_family(name: str, family: str) -> None:
    state.change()
    _put_row(variable_row(name, replace(typed().tested[name], family=family).given()))


def _put_row(row: dict[str, Any]) -> None:
    _start()
    rows = list(state.get("rows"))
    place = next((i for i, each in enumerate(rows) if each.get("name") == row["name"]), len(rows))
    labels = {key: text for key, text in rows[place].items() if key in LABEL_KEYS} if place < len(rows) else {}
    rows[place : place + 1] = [labels | row]
    if state.get("model") != "own":
        _make_room()
    state.put(rows=rows, edition=state.get("edition") + 1)


def variable_names() -> list[str]:
    rows = state.get("rows") or Draft.of(examples()["rod"]).rows
    return [row["name"] for row in rows if row.get("name")]

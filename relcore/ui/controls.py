"""Widgets bound to the visit's values, and the sliders that pages share."""

import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import streamlit as st

from relcore.analyses.common.description import Saved
from relcore.core import checks, wording
from relcore.core.errors import InputError
from relcore.probability.pf_and_beta import beta_from_pf
from relcore.ui import state
from relcore.ui.history import History

PF_STEPS = [float(f"{m}e-{k}") for k in range(9, 1, -1) for m in (1, 2, 3, 5)] + [0.1]
CONFIDENCE_STEPS = [0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99, 0.995, 0.999]
CONTENT_SPAN = (0.5, 1 - 1e-9)
SIZE_STEPS = [5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 70, 100, 128, 150, 200, 300, 500, 700, 1000]


def showing(widget: str, value: Any, store: Callable[[Any], None]) -> dict[str, Any]:
    """Widget arguments that show `value`, and hand each change to `store`."""
    own = state.visit()
    # On another page the same key is a new widget, which would start from its own default.
    if own.drawn_on.get(widget) != own.page or widget not in st.session_state or st.session_state[widget] != value:
        st.session_state[widget] = value
        own.drawn_on[widget] = own.page
    return {"key": widget, "on_change": lambda: store(st.session_state[widget])}


def _storing(key: str, then: Callable[[Any], None] | None) -> Callable[[Any], None]:
    def store(changed: Any) -> None:
        state.change(**{key: changed})
        if then is not None:
            then(changed)

    return store


def _bound(key: str, value: Any, then: Callable[[Any], None] | None = None, name: str = "") -> dict[str, Any]:
    """Widget arguments that show `value` and store each change under `key`."""
    return showing(name or f"control_{key}", value, _storing(key, then))


@contextmanager
def folded(label: str, key: str) -> Iterator[None]:
    """An expander. While it is shut, this module's controls give their values and draw nothing: every widget costs the
    browser time on each move of a slider."""
    own = state.visit()
    expander = st.expander(label, key=key, on_change="rerun")
    was_folded = own.folded
    own.folded = was_folded or not expander.open
    try:
        with expander:
            yield
    finally:
        own.folded = was_folded


def is_folded() -> bool:
    return state.visit().folded


def _number_reader(label: str, low: float, high: float, whole: bool) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            raise InputError(f"{label} must be a number.") from None
        return checks.count(value, label, int(low), int(high)) if whole else checks.number(value, label, low, high)

    return read


def slider(
    key: str,
    label: str,
    steps: Sequence[Any],
    default: Any,
    help: str,
    form: Callable[[Any], str] = wording.entered,
    span: tuple[float, float] | None = None,
    then: Callable[[Any], None] | None = None,
) -> Any:
    """A slider over `steps`. A link or a study may hold any value in `span`; it becomes one more step."""
    low, high = span or (steps[0], steps[-1])
    value = state.claim(key, default, _number_reader(label, low, high, isinstance(default, int)))
    if is_folded():
        return value
    shown = form(value)
    options = sorted([*(step for step in steps if form(step) != shown), value])
    return st.select_slider(label, options, format_func=form, help=help, **_bound(key, value, then))


def number(
    key: str,
    label: str,
    default: Any,
    help: str,
    low: float = -1e300,
    high: float = 1e300,
    name: str = "",
    *,
    step: float = 1.0,
    private: bool = False,
    then: Callable[[Any], None] | None = None,
) -> Any:
    """`name` tells two boxes for one key apart. A `private` number is the visitor's data, and stays out of links."""
    whole = isinstance(default, int)
    value = state.claim(key, default, None if private else _number_reader(label, low, high, whole))
    if is_folded():
        return value
    if whole:
        return st.number_input(label, int(low), int(high), help=help, **_bound(key, value, then, name))
    # The analysis checks the range: the widget would drop a wrong value without a word.
    return st.number_input(label, value=None, step=step, format="%g", help=help, **_bound(key, value, then, name))


def undrawn(key: str, label: str, default: float, span: tuple[float, float]) -> float:
    """The value of a number whose control stands in a tab, and so is not always drawn."""
    value = state.claim(key, default, _number_reader(label, *span, False))
    if value is None:
        state.put(**{key: default})
    return state.get(key)


def choice(
    key: str,
    label: str,
    options: Mapping[Any, str],
    help: str,
    default: Any = None,
    *,
    buttons: bool = False,
    private: bool = False,
    then: Callable[[Any], None] | None = None,
) -> Any:
    """One of `options`, a map to labels. `private` options come from the visitor's data and stay out of links."""
    first = next(iter(options)) if default is None else default
    value = state.claim(key, first, None if private else lambda text: checks.choice(text, label.lower(), options))
    if value not in options:
        value = state.visit().values[key] = first
    if is_folded():
        return value
    # The browser holds the chosen label. Once that changes it must be sent again, and the old one can still come back.
    widget = f"control_{key}"
    if state.get(f"label_of_{key}") != options[value]:
        state.put(**{f"label_of_{key}": options[value]})
        state.visit().drawn_on.pop(widget, None)

    def store(chosen: Any) -> None:
        if chosen in options:
            _storing(key, then)(chosen)

    shared: dict[str, Any] = {"format_func": options.__getitem__, "help": help, **showing(widget, value, store)}
    if buttons:
        return st.segmented_control(label, list(options), required=True, width="stretch", **shared)
    return st.selectbox(label, list(options), **shared)


def open_choice(
    key: str, label: str, options: Mapping[str, str], help: str, name: str = "", radio: bool = False
) -> Any:
    """As `choice`, but with nothing chosen at first. The caller claims the key."""
    shared: dict[str, Any] = {"format_func": options.__getitem__, "help": help, "index": None}
    shared |= _bound(key, state.get(key), name=name)
    if radio:
        return st.radio(label, list(options), horizontal=True, **shared)
    return st.selectbox(label, list(options), placeholder="Choose", **shared)


def undo_and_redo(name: str, steps: History[Any], apply: Callable[[Any], None]) -> None:
    def go(move: Callable[[], Any]) -> None:
        state.change()
        apply(move())

    for label, move, is_possible in (("Undo", steps.undo, steps.before), ("Redo", steps.redo, steps.after)):
        icon = f":material/{label.lower()}:"
        key = f"{label.lower()}_{name}"
        st.button(label, key=key, on_click=go, args=(move,), disabled=not is_possible, type="tertiary", icon=icon)


def toggle(key: str, label: str, help: str, default: bool = False) -> bool:
    value = state.claim(key, default, lambda text: checks.choice(text, "switch value", ("True", "False")) == "True")
    return value if is_folded() else st.toggle(label, help=help, **_bound(key, value))


def text(key: str, label: str, help: str, default: str = "", lines: int = 1, linked: bool = False, **more: Any) -> str:
    """The visitor's own text, which stays out of links unless it is a `linked` setting. With 0 `lines`, the box
    grows with its text."""
    value = state.claim(key, default, str if linked else None)
    if is_folded():
        return value or ""
    shared = {"help": help, **more, **_bound(key, value)}
    if lines == 1:
        return st.text_input(label, **shared) or ""
    return st.text_area(label, height=24 * lines + 48 if lines else "content", **shared) or ""


def upload(
    key: str, label: str, help: str, then: Callable[[], None] | None = None, in_use: bool = True
) -> tuple[str, bytes] | None:
    """The last file uploaded here, kept when the visitor leaves the page. One that `then` reads once, and the page
    never again, is not `in_use`."""

    def store() -> None:
        file = st.session_state[f"control_{key}"]
        state.change(**{key: None if file is None else (file.name, file.getvalue())})
        if then is not None and file is not None:
            then()

    st.file_uploader(label, help=help, key=f"control_{key}", on_change=store)
    held = state.get(key)
    if held is not None and in_use:
        state.used_beyond_link()
    return None if isinstance(held, Saved) else held


def saved(key: str) -> Any:
    """What a reopened study holds in the place of the upload of this key, or None."""
    held = state.get(key)
    return held.content if isinstance(held, Saved) else None


@functools.lru_cache(maxsize=256)
def _pf_with_beta(pf: float) -> str:
    if not 0 < pf < 1:
        return f"{pf:g}"
    return f"{wording.chosen(pf)} (β {wording.index(beta_from_pf(pf))})"


def pf_slider(key: str, label: str, default: float, help: str, span: tuple[float, float] | None = None) -> float:
    return slider(key, label, PF_STEPS, default, help, _pf_with_beta, span)


def true_pf() -> float:
    help = "The probability of failure that the simulated design really has."
    return pf_slider("true_pf", "True Pf", 1e-5, help, (1e-15, 0.999))


def full_precision(what: str) -> bool:
    return toggle("full", "Full precision", f"{what} It takes longer; any control interrupts it.")


def confidence() -> float:
    help = "The confidence of the bound: how often it must come out on the safe side of the truth."
    return slider("confidence", "Conservativeness", CONFIDENCE_STEPS, 0.95, help, wording.percent, (0.5, 0.9999))


def _content_label(share: float) -> str:
    return wording.percent(share) + {0.9: " (B)", 0.99: " (A)"}.get(share, "")


def content(key: str, label: str) -> float:
    help = "The share of parts that the value must cover. At 95% confidence, 90% is a B-basis and 99% an A-basis."
    return slider(key, label, [0.5, 0.75, 0.8, 0.9, 0.95, 0.99, 0.999], 0.9, help, _content_label, CONTENT_SPAN)


def sample_size() -> int:
    return slider("n", "Sample size", SIZE_STEPS, 10, "How many specimens are tested.", wording.whole, (3, 2000))


def seed() -> int:
    return number("seed", "Seed", checks.DEFAULT_SEED, "The same seed gives the same random numbers.", 0, 2**32 - 1)


def more() -> AbstractContextManager[None]:
    return folded("More settings", "more_settings")

"""What the visitor says about a set of tests: its limit, side and family. None of it passes to other tests unasked."""

from typing import Any

import streamlit as st

from relcore.analyses.assess import NOT_SURE, OUTSIDE
from relcore.analyses.common.description import NOTHING_KNOWN
from relcore.core import checks, wording
from relcore.estimation.data_sets import DataSet, suggested_side
from relcore.estimation.fitted_families import FAMILIES
from relcore.estimation.known import KNOWN_KEYS
from relcore.estimation.sample import Limit, Sample
from relcore.probability.law_from_moments import FAMILY_LABELS
from relcore.ui import controls, show, state

Settings = dict[str, Any]
FAMILY_OPTIONS = {NOT_SURE: "Not sure", **{name: FAMILY_LABELS[name] for name in FAMILIES}}
MOST_DATA_SETS = 20
UNSET: Settings = {
    "limit": None,
    "upper_limit": None,
    "side": None,
    "family": NOT_SURE,
    "basis_side": "lower",
    "unit": "",
    "known": NOTHING_KNOWN,
    **dict.fromkeys(KNOWN_KEYS),
}
_SIDES = {
    "below": "Below a limit: a strength or a life",
    "above": "Above a limit: a load",
    OUTSIDE: "Outside two limits",
}
_LIMIT_HELP = "The value at which the part fails, in the data's units."


def _settings() -> Settings:
    return {key: state.get(key, unset) for key, unset in UNSET.items()}


def described() -> list[tuple[DataSet, Settings]]:
    """Each set of tests that was shown, the latest first."""
    kept = state.get("described", [])
    shown = state.get("data_set")
    if shown is None:
        return kept
    return [(shown, _settings()), *(each for each in kept if each[0] != shown)][:MOST_DATA_SETS]


def failing_on(side: str | None) -> Settings:
    return {"side": side, "basis_side": "upper" if side == "above" else "lower"}


def _settings_of(tests: DataSet | None, usual: Settings | None) -> Settings:
    if tests is None:
        return UNSET
    kept = next((settings for each, settings in state.get("described", []) if tests.is_like(each)), None)
    return UNSET | (kept or usual or failing_on(suggested_side(tests.name)))


def remember() -> None:
    """At the start of each run, before other tests or Back can change the controls."""
    state.put(described=described())


def follow(tests: DataSet | None, usual: Settings | None = None) -> None:
    """Call it with the tests in hand, or None, before the controls are drawn. An example has `usual` settings."""
    own = state.visit()
    shown = state.get("data_set")
    is_own = tests is not None and usual is None
    if own.returned and tests is not None and is_own and not tests.is_like(own.trail.get(own.returned)):
        # Back has led to an address that was written for other tests, which it cannot bring back.
        own.unread = {key: text for key, text in own.unread.items() if key not in UNSET}
        state.put(**_settings_of(tests, None))
    elif shown is None and is_own:  # what was entered before any data is meant for them
        entered = {key: value for key, value in _settings().items() if value != UNSET[key]}
        state.put(**_settings_of(tests, None) | entered)
    elif tests is not None and tests.is_like(shown):
        state.put(described=[each for each in state.get("described", []) if each[0] != shown])
    elif tests != shown:
        state.put(**_settings_of(tests, usual))
    state.put(data_set=tests)


def draw_controls(two_allowed: bool = False) -> None:
    sides = {"below": "below", "above": "above"}
    help = "Below for a strength or a life; above for a load."
    if two_allowed or state.get("side") == OUTSIDE:  # or a visit to this page would drop the upper limit
        sides[OUTSIDE] = "outside"
        help += " Outside two limits for a dimension or a clearance."
    if "limit" in state.visit().unread and state.get("side") is None:  # as a link with no side has always meant
        state.put(side="below")
    state.claim("side", None, lambda text: checks.choice(text, "failing side", _SIDES))
    left, right = st.columns(2, gap="small", wrap=not state.visit().on_phone)
    with left:
        side = controls.open_choice("side", "Fails", sides, help)
    if side == OUTSIDE:
        right, last = st.columns(2, gap="small", wrap=not state.visit().on_phone)
        with last:
            controls.number("upper_limit", "Upper limit", None, _LIMIT_HELP)
    with right:
        controls.number("limit", "Lower limit" if side == OUTSIDE else "Limit", None, _LIMIT_HELP)


def family() -> str | None:
    help = (
        "The shape of the scatter. With “Not sure”, the worst plausible family decides. Name one only if a standard, "
        "the failure mechanism or many earlier tests support it."
    )
    chosen = controls.choice("family", "Family", FAMILY_OPTIONS, help)
    return None if chosen == NOT_SURE else chosen


def entered() -> tuple[Limit, Limit | None] | None:
    """Of two, the lower comes first. None while something is missing."""
    side = state.get("side")
    if side is None or state.get("limit") is None:
        return None
    if side != OUTSIDE:
        return Limit(state.get("limit"), side), None
    if state.get("upper_limit") is None:
        return None
    return Limit.one_or_two(state.get("limit"), state.get("upper_limit"))


def _offer_the_last() -> None:
    """Only the visitor's own tests have values."""
    complete = (each for tests, each in described()[1:] if tests.values and None not in (each["limit"], each["side"]))
    if (last := next(complete, None)) is None:
        return
    ends = [last["limit"], last["upper_limit"]] if last["side"] == OUTSIDE else [last["limit"]]
    parts = [f"fails {last['side']} {wording.listing([wording.entered(end) for end in ends if end is not None])}"]
    if last["family"] != NOT_SURE:
        parts.append(last["family"])
    if last["known"] != NOTHING_KNOWN:
        parts.append("the same known scatter")
    label = show.literal(f"As for the last tests: {', '.join(parts)}")
    st.button(label, key="as_before", on_click=lambda: state.change(**last), icon=":material/history:")


def ask(sample: Sample) -> None:
    with st.container(border=True, key="asking", gap="small"):
        show.heading("Where does the part fail?")
        span = f" They run from {min(sample.values):g} to {max(sample.values):g}." if len(sample.values) > 1 else ""
        show.sentence(f"{sample.source}{span}")
        help = "The side of the limit on which a part fails."
        side = controls.open_choice("side", "It fails", _SIDES, help, name="control_asked_side", radio=True)
        if side is not None and side == suggested_side(sample.name):
            show.note(f"Suggested by the heading “{sample.name}”. Change it if that is wrong.")
        with st.container(horizontal=True, vertical_alignment="bottom", width=480):
            label = show.literal(wording.titled("Lower limit" if side == OUTSIDE else "Limit", sample.unit))
            controls.number("limit", label, None, _LIMIT_HELP, name="control_asked_limit")
            if side == OUTSIDE:
                controls.number("upper_limit", "Upper limit", None, _LIMIT_HELP, name="control_asked_upper_limit")
        then = "Choose the side to go on." if side is None else "Type it, and press Enter."
        show.note(f"The limit is what the part must bear or stay within, such as the design stress. {then}")
        _offer_the_last()

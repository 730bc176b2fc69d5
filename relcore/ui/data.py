"""The choice of test data, shared by every page that uses any."""

from dataclasses import dataclass, replace
from functools import partial
from typing import NoReturn

import streamlit as st

from relcore.analyses.assess import NOT_SURE, OUTSIDE
from relcore.analyses.common.description import NOTHING_KNOWN, known_controls
from relcore.analyses.common.given_values import informed
from relcore.analyses.common.request import OnTests
from relcore.core.errors import InputError
from relcore.estimation.fitted_families import FAMILIES
from relcore.estimation.known import Summary
from relcore.estimation.sample import LONGEST_UNIT, Limit, Sample
from relcore.examples.datasets import DATASETS
from relcore.probability.law_from_moments import FAMILY_LABELS
from relcore.reading.account import left_out_table
from relcore.reading.examination import Examination
from relcore.reading.reading import Reading
from relcore.reading.separators import SEPARATORS
from relcore.ui import controls, file_choices, file_grid, known, show, state
from relcore.ui.doubts import Action

FAMILY_OPTIONS = {NOT_SURE: "Not sure", **{name: FAMILY_LABELS[name] for name in FAMILIES}}
_SOURCES = {"example": "Example", "upload": "Upload", "paste": "Paste"}
_FIRST = next(iter(DATASETS.values()))


@dataclass
class Chosen:
    """What the sidebar found. A refusal waits here until the rest of the controls are drawn. A saved study's data
    have a `reading` and no `file`."""

    reading: Reading | None = None
    file: Examination | None = None
    missing: str = ""

    def read(self) -> Reading:
        if self.file is not None and self.reading is None:
            file_grid.stop_at(self.file)
            show.wait()
        if self.reading is None:
            show.ask(self.missing)
        return self.reading

    def informed_sample(self) -> Sample:
        """With what the visitor knows beforehand, and its unit."""
        return informed(self.read().sample, known.current(), state.get("unit"))

    def _ask_for(self, what: str) -> NoReturn:
        values = self.read().values
        show.sentence(self.read().sample.source)
        span = f" The values run from {min(values):g} to {max(values):g}." if len(values) > 1 else ""
        st.info(f"Now enter the {what} in the sidebar.{span}")
        if self.file is not None:
            file_grid.panel(self.file)
        show.wait()

    def limits(self) -> tuple[Limit, Limit | None]:
        """Of two, the lower comes first."""
        side = state.get("side")
        if state.get("limit") is None:
            self._ask_for("lower limit" if side == OUTSIDE else "limit")
        if side != OUTSIDE:
            return Limit(state.get("limit"), side), None
        if state.get("upper_limit") is None:
            self._ask_for("upper limit")
        return Limit.one_or_two(state.get("limit"), state.get("upper_limit"))

    def limit(self) -> Limit:
        limit, upper_limit = self.limits()
        if upper_limit is not None:
            show.ask("This page takes one limit at a time. Set “Fails” to below or above.")
        return limit

    def start_checking(self) -> None:
        """With the first line in doubt ready to be decided."""
        doubted = self.read().doubted_lines
        state.put(checking_file=True, file_lines=str(min(doubted)) if doubted else "")

    def check_if_asked(self) -> None:
        """While the visitor checks the file, its grid follows the verdict and ends the page."""
        if self.file is None or not state.get("checking_file"):
            return
        with st.container(horizontal=True, vertical_alignment="center"):
            show.heading("The file, as it is read")
            st.button("Done", type="primary", on_click=lambda: state.put(checking_file=False))
        file_grid.panel(self.file)
        show.wait()

    def ways_out(self) -> list[Action]:
        """For the doubt on the reading: each way of using a column that is not, and the grid."""
        if self.file is None:
            return []
        actions = []
        for unused in self.read().unused:
            roles = ("condition", "batch") if unused.role == "groups" else (unused.role,)
            for role in (each for each in roles if each not in self.file.roles):
                label = f"Use {unused.heading} as {file_choices.ROLE_LABELS[role].lower()}"
                actions.append(Action(label, partial(file_choices.answer, role, unused.heading)))
        if len(actions) > 1:
            actions = [replace(each, menu="Use it…") for each in actions]
        if (self.read().sample.ambiguous or not actions) and not state.get("checking_file"):
            actions.append(Action("Check the file", self.start_checking))
        return actions

    def sample(self) -> Sample:
        """Of one condition, where a column of them is chosen; with nothing known beforehand."""
        reading = self.read()
        if reading.conditions is None:
            return reading.sample.unaided
        with st.container(horizontal=True, vertical_alignment="bottom"):
            with st.container(width=220):
                options = {name: name for name in reading.conditions}
                only = controls.choice(
                    "shown_condition", "Condition", options, "Only its tests are used.", private=True
                )
            show.sentence(f"This answer is for one of {len(options)} conditions. Check each.")
        kept = reading.sample.unaided.where([name == only for name in reading.conditions])
        return replace(kept, source=f"{kept.source} Only the {kept.n:,} at condition {only} are used.")


def _forget_what_is_known() -> None:
    """It was said of other tests. The numbers stay in their boxes."""
    state.put(known=NOTHING_KNOWN, unit="")


def _load_example(name: str) -> None:
    example = DATASETS[name]
    state.put(limit=example.limit.value, side=example.limit.side, family=NOT_SURE, example_limit=example.limit.value)
    _forget_what_is_known()


def _switch_source(source: str) -> None:
    """An example's limit means nothing for other data: ask for one rather than give a verdict on it."""
    if source == "example":
        state.put(own_limit=(state.get("limit"), state.get("side"), state.get("family")))
        _load_example(state.get("example", next(iter(DATASETS))))
    elif state.get("limit") == state.get("example_limit", _FIRST.limit.value):
        limit, side, family = state.get("own_limit") or (None, "below", NOT_SURE)
        state.put(limit=limit, side=side, family=family, example_limit=float("nan"))
        _forget_what_is_known()


def _content(source: str) -> tuple[str, bytes | str] | None:
    if source == "example":
        labels = {name: example.label for name, example in DATASETS.items()}
        name = controls.choice("example", "Generated example", labels, "Generated, not measured.", then=_load_example)
        return "Generated example", DATASETS[name].text()
    if source == "paste":
        help = "One value a line, or a table copied from a spreadsheet. Click outside the box to apply."
        pasted = controls.text("pasted", "Test results", help, lines=4, placeholder="512.3\n498.7\n505.1")
        return ("Pasted", pasted) if pasted.strip() else None
    file = controls.upload("file", "CSV, text or Excel file", "Titles, units and Mean rows may stay in the file.")
    if file is not None and st.session_state.get("control_file") is None:
        show.note(f"Using {file[0]}.")
    return file


def _from_summary() -> Chosen:
    boxes = {
        "summary_n": ("Number of tests", "At least 2."),
        "summary_mean": ("Their mean", "In the unit of the limit."),
        "summary_std": ("Their deviation", "The sample standard deviation, over n − 1."),
    }
    given = [controls.number(key, label, None, help, private=True) for key, (label, help) in boxes.items()]
    if None in given:
        return Chosen(missing="Enter the number, mean and deviation of your tests in the sidebar.")
    try:
        return Chosen(Reading(Sample((), summary=Summary.of(given)), []))
    except InputError as error:
        return Chosen(missing=str(error))


def _use_summary() -> None:
    state.change(source="summary")
    _switch_source("summary")


def known_beforehand() -> None:
    with st.expander("Known beforehand", key="known_beforehand"):
        known.choose()
        if state.get("source") != "summary":
            st.button("I have only n, mean and deviation", on_click=_use_summary, type="tertiary")


def unit() -> None:
    help = "If the file does not say. It labels the figures, and converts nothing."
    controls.text("unit", "Unit", help, placeholder="MPa", max_chars=LONGEST_UNIT)


def choose() -> Chosen:
    help = "Your own results, or an example to try. Your data never goes into a link."
    saved = state.get("saved_reading")
    if state.visit().unread.get("source") == "saved":
        state.visit().unread["source"] = "upload"
    sources = {**_SOURCES, "saved": "Saved"} if saved else dict(_SOURCES)
    if "summary" in (state.get("source"), state.visit().unread.get("source")):
        sources["summary"] = "Summary"
    source = controls.choice("source", "Data", sources, help, buttons=True, then=_switch_source)
    if source != "example":
        state.used_beyond_link()
    if source == "saved":
        return Chosen(saved)
    if source == "summary":
        return _from_summary()
    content = _content(source)
    if content is None:
        return Chosen(missing=f"{_SOURCES[source]} your test results in the sidebar. A link never carries them.")
    found = file_choices.examined(*content)
    file_choices.in_sidebar(found, with_column=source != "example")
    chosen = Chosen(found.reading, found)
    if source != "example" and found.reading is not None:
        st.button(
            "Check the file", key="check_file", on_click=chosen.start_checking, type="tertiary", icon=":material/table:"
        )
    return chosen


def use_saved(request: OnTests) -> None:
    """A study keeps no line numbers, so its values are counted from 1."""
    reading = Reading(request.sample, range(1, len(request.sample.values) + 1), request.conditions)
    state.put(source="saved", saved_reading=reading, example_limit=float("nan"), unit="")
    state.put(**known_controls(request.sample.known))


def format_settings(prefix: str = "") -> None:
    help = "Needed only when a doubt says that the file can be read two ways."
    marks = {"": "Detect", "point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
    controls.choice(f"{prefix}decimal", "Decimal mark", marks, help, private=True)
    separators = {"": "Detect", **{name: name.capitalize() for name in SEPARATORS}}
    controls.choice(f"{prefix}separator", "Separator", separators, help, private=True)


def limit_controls(two_allowed: bool = False) -> None:
    sides = {"below": "below", "above": "above"}
    help = "Below for a strength or a life; above for a load."
    if two_allowed or state.get("side") == OUTSIDE:  # or a visit to this page would drop the upper limit
        sides[OUTSIDE] = "outside"
        help += " Outside two limits for a dimension or a clearance."
    left, right = st.columns(2, gap="small")
    with left:
        side = controls.choice("side", "Fails", sides, help)
    help = "The value at which the part fails, in the data's units."
    if side == OUTSIDE:
        right, last = st.columns(2, gap="small")
        with last:
            controls.number("upper_limit", "Upper limit", None, help)
    with right:
        controls.number("limit", "Lower limit" if side == OUTSIDE else "Limit", _FIRST.limit.value, help)


def family() -> str | None:
    help = (
        "The shape of the scatter. With “Not sure”, the worst plausible family decides. Name one only if a standard, "
        "the failure mechanism or many earlier tests support it."
    )
    chosen = controls.choice("family", "Family", FAMILY_OPTIONS, help)
    return None if chosen == NOT_SURE else chosen


def show_reading(chosen: Chosen) -> None:
    reading = chosen.read()
    show.sentence(reading.sample.source)
    if chosen.file is not None:
        file_grid.panel(chosen.file)
    if reading.left_out:
        show.table(left_out_table(reading.left_out))
    if reading.sample.summary:
        show.sentence("Only a summary is given, so there are no values to show or to check.")
        return
    show.table(reading.values_table())

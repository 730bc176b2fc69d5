"""The choice of test data, shared by every page that uses any."""

from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from relcore.analyses.common.description import known_controls
from relcore.analyses.common.given_values import informed
from relcore.analyses.common.request import OnTests
from relcore.core.errors import InputError
from relcore.estimation.data_sets import DataSet
from relcore.estimation.known import Summary
from relcore.estimation.sample import LONGEST_UNIT, Limit, Sample
from relcore.examples.datasets import DATASETS
from relcore.reading.account import left_out_table
from relcore.reading.examination import Examination
from relcore.reading.reading import Reading
from relcore.reading.separators import SEPARATORS
from relcore.records.kept_drafts import LARGEST_DATA
from relcore.ui import controls, file_choices, file_grid, known, limits, pasting, show, state
from relcore.ui.doubts import Action

_SOURCES = {"example": "Example", "upload": "Upload", "paste": "Paste"}
_WANTED = {
    "upload": "Upload a CSV, text or Excel file of test results, under “Your data”.",
    "paste": "Paste your test results into the box under “Your data”: one a line, or a table from a spreadsheet.",
}


@dataclass
class Chosen:
    """What the controls found. A refusal waits here until the rest of the controls are drawn. A saved study's data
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

    def limits(self) -> tuple[Limit, Limit | None]:
        """Of two, the lower comes first."""
        sample = self.read().sample
        if (given := limits.entered()) is not None:
            return given
        limits.ask(sample)
        if self.file is not None:
            file_grid.panel(self.file)
        show.wait()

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


def _example() -> Chosen:
    labels = {name: example.label for name, example in DATASETS.items()}
    name = controls.choice("example", "Generated example", labels, "Generated, not measured.")
    limit = DATASETS[name].limit
    limits.follow(DataSet(f"example {name}"), {"limit": limit.value, **limits.failing_on(limit.side)})
    found = file_choices.examined("Generated example", DATASETS[name].text())
    file_choices.draw_controls(found, with_column=False)
    return Chosen(found.reading, found)


def _content(source: str) -> tuple[str, bytes | str] | None:
    if source == "paste":
        pasted = pasting.box()
        return ("Pasted", pasted) if pasted.strip() else None
    file = controls.upload("file", "CSV, text or Excel file", "Titles, units and Mean rows may stay in the file.")
    if file is not None and st.session_state.get("control_file") is None:
        show.note(f"Using {file[0]}.")
    return file


def _from_file(source: str) -> Chosen:
    content = _content(source)
    if content is None:
        limits.follow(None)
        return Chosen(missing=f"{_WANTED[source]} A link never carries them.")
    if len(content[1]) > LARGEST_DATA:
        show.note("These data are too large to be kept as a draft. Keep your own copy.")
    found = file_choices.examined(*content)
    file_choices.draw_controls(found, with_column=True)
    chosen = Chosen(found.reading, found)
    if found.reading is not None:
        limits.follow(DataSet.of(found.reading.sample))
        st.button(
            "Check the file", key="check_file", on_click=chosen.start_checking, type="tertiary", icon=":material/table:"
        )
    return chosen


def _from_summary() -> Chosen:
    boxes = {
        "summary_n": ("Number of tests", "At least 2."),
        "summary_mean": ("Their mean", "In the unit of the limit."),
        "summary_std": ("Their deviation", "The sample standard deviation, over n − 1."),
    }
    limits.follow(DataSet("summary"))
    given = [controls.number(key, label, None, help, private=True) for key, (label, help) in boxes.items()]
    if None in given:
        return Chosen(missing="Enter the number, mean and deviation of your tests, under “Your data”.")
    try:
        return Chosen(Reading(Sample((), summary=Summary.of(given)), []))
    except InputError as error:
        return Chosen(missing=str(error))


def known_beforehand() -> None:
    with controls.folded("Known beforehand", "known_beforehand"):
        known.choose()
        if state.get("source") != "summary" and not controls.is_folded():
            use = partial(state.change, source="summary")
            st.button("I have only n, mean and deviation", on_click=use, type="tertiary")


def unit() -> None:
    help = "If the file does not say. It labels the figures, and converts nothing."
    controls.text("unit", "Unit", help, placeholder="MPa", max_chars=LONGEST_UNIT)


def _saved() -> Chosen:
    reading = state.get("saved_reading")
    if reading is None:
        limits.follow(None)
        return Chosen(missing="A link does not carry a study's data. Open the study again, or upload or paste them.")
    limits.follow(DataSet.of(reading.sample))
    return Chosen(reading)


def choose() -> Chosen:
    help = "Your own results, or an example to try. They stay in this browser as a draft, and never go into a link."
    sources = dict(_SOURCES)
    in_use = (state.get("source"), state.visit().unread.get("source"))
    if state.get("saved_reading") or "saved" in in_use:
        sources["saved"] = "Saved"
    if "summary" in in_use:
        sources["summary"] = "Summary"
    source = controls.choice("source", "Your data", sources, help, buttons=True)
    if source == "example":
        return _example()
    state.used_beyond_link()
    if source == "saved":
        return _saved()
    return _from_summary() if source == "summary" else _from_file(source)


def use_saved(request: OnTests) -> None:
    """A study keeps no line numbers, so its values are counted from 1."""
    reading = Reading(request.sample, range(1, len(request.sample.values) + 1), request.conditions)
    limits.follow(None)
    limits.follow(DataSet.of(request.sample))
    state.put(source="saved", saved_reading=reading, unit="", **known_controls(request.sample.known))


def format_settings(prefix: str = "") -> None:
    help = "Needed only when a doubt says that the file can be read two ways."
    marks = {"": "Detect", "point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
    controls.choice(f"{prefix}decimal", "Decimal mark", marks, help, private=True)
    separators = {"": "Detect", **{name: name.capitalize() for name in SEPARATORS}}
    controls.choice(f"{prefix}separator", "Separator", separators, help, private=True)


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

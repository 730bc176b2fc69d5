"""The choice of test data, shared by every page that uses any."""

from dataclasses import dataclass, replace

import streamlit as st

from relcore.analyses.assess import NOT_SURE
from relcore.analyses.common.request import OnTests
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.estimation.fitted_families import FAMILIES
from relcore.estimation.sample import Limit, Sample
from relcore.examples.datasets import DATASETS
from relcore.probability.law_from_moments import FAMILY_LABELS
from relcore.reading.numbers import measurement_columns, numeric_columns
from relcore.reading.reader import Columns, Reading, left_out_table, likely_roles, read_columns, read_table
from relcore.reading.tables import DataTable, LeftOut
from relcore.reading.text_files import SEPARATORS, is_workbook, workbook_sheets
from relcore.ui import controls, show, state
from relcore.ui.doubts import Action, setting

FAMILY_OPTIONS = {NOT_SURE: "Not sure", **{name: FAMILY_LABELS[name] for name in FAMILIES}}
_ROLES = {"runout": "Run-outs", "batch": "Batches", "condition": "Conditions"}
_SOURCES = {"example": "Example", "upload": "Upload", "paste": "Paste"}
_FIRST = next(iter(DATASETS.values()))


@dataclass
class Chosen:
    """What the sidebar found. A refusal waits here until the rest of the controls are drawn."""

    reading: Reading | None = None
    problem: InputError | None = None
    missing: str = ""

    def read(self) -> Reading:
        if self.problem is not None:
            raise self.problem
        if self.reading is None:
            show.ask(self.missing)
        state.visit().left_out = self.reading.left_out
        return self.reading

    def sample(self) -> Sample:
        """Of one condition, where a column of them is chosen."""
        reading = self.read()
        if reading.conditions is None:
            return reading.sample
        with st.container(horizontal=True, vertical_alignment="bottom"):
            with st.container(width=220):
                options = {name: name for name in reading.conditions}
                only = controls.choice(
                    "shown_condition", "Condition", options, "Only its tests are used.", private=True
                )
            show.sentence(f"This answer is for one of {len(options)} conditions. Check each.")
        kept = reading.sample.where([name == only for name in reading.conditions])
        return replace(kept, source=f"{kept.source} Only the {kept.n:,} at condition {only} are used.")


def _load_example(name: str) -> None:
    example = DATASETS[name]
    state.put(limit=example.limit.value, side=example.limit.side, family=NOT_SURE, example_limit=example.limit.value)


def _switch_source(source: str) -> None:
    """An example's limit means nothing for other data: ask for one rather than give a verdict on it."""
    if source == "example":
        state.put(own_limit=(state.get("limit"), state.get("side"), state.get("family")))
        _load_example(state.get("example", next(iter(DATASETS))))
    elif state.get("limit") == state.get("example_limit", _FIRST.limit.value):
        limit, side, family = state.get("own_limit") or (None, "below", NOT_SURE)
        state.put(limit=limit, side=side, family=family, example_limit=float("nan"))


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


def table_of(content: bytes | str, prefix: str = "") -> DataTable:
    """The table in a file, with a choice of sheet where there are several."""
    sheet = None
    if isinstance(content, bytes) and is_workbook(content):
        names = _sheet_names(content)
        if len(names) > 1:
            options = {"": "Choose…", **{name: name for name in names}}
            sheet = controls.choice(f"{prefix}sheet", "Sheet", options, "The sheet with the results.", private=True)
    return read_table(content, sheet or None, state.get(f"{prefix}separator") or None)


@memoised
def _sheet_names(content: bytes) -> list[str]:
    return list(workbook_sheets(content))


@memoised
def _value_options(table: DataTable) -> dict[str, str]:
    likely, numeric = measurement_columns(table), numeric_columns(table)
    likely = [i for i in likely if table.headings[i] not in likely_roles(table).values()] or likely
    options = {table.headings[i]: table.headings[i] for i in [*likely, *numeric]}
    return options if len(likely) == 1 else {"": "Choose…", **options}


def _roles(table: DataTable, column: str | None) -> Columns:
    decimal = state.get("decimal") or None
    others = {name: name for name in table.headings if name != column}
    if not others:
        return Columns(column, decimal)
    helps = {
        "runout": "Marks the specimens that had not failed when their test stopped.",
        "batch": "Says which batch each specimen came from.",
        "condition": "Such as temperature. Each condition is analysed on its own.",
    }
    in_use = [label.lower() for role, label in _ROLES.items() if state.get(f"{role}_column")]
    with st.expander(f"Columns: {', '.join(in_use)}" if in_use else "Run-outs and batches", key="roles"):
        roles = {
            r: controls.choice(f"{r}_column", _ROLES[r], {"": "None", **others}, helps[r], private=True) or None
            for r in _ROLES
        }
        marker = None
        if roles["runout"]:
            cells = sorted(set(table.cells(table.headings.index(roles["runout"]))) - {""})[:20]
            help = "Needed only when a message says that the column can be read either way."
            marker = controls.choice(
                "runout_marker", "A run-out is marked", {"": "Detect", **{c: c for c in cells}}, help, private=True
            )
    return Columns(column, decimal, runout_marker=marker or None, **roles)


def _read(name: str, content: bytes | str) -> Reading:
    table = table_of(content)
    options = _value_options(table)
    if state.get("headings") != table.headings:
        roles = {f"{role}_column": likely_roles(table).get(role, "") for role in ("runout", "batch", "condition")}
        state.put(headings=table.headings, column=next(iter(options)), runout_marker="", **roles)
    column = next(iter(options))
    if len(options) > 1 and name != "Generated example":
        column = controls.choice("column", "Column", options, "The measured quantity.", private=True)
    return read_columns(table, _roles(table, column or None), name)


def choose() -> Chosen:
    help = "Your own results, or an example to try. Your data never goes into a link."
    saved = state.get("saved_reading")
    if state.visit().unread.get("source") == "saved":
        state.visit().unread["source"] = "upload"
    sources = {**_SOURCES, "saved": "Saved"} if saved else _SOURCES
    source = controls.choice("source", "Data", sources, help, buttons=True, then=_switch_source)
    if source != "example":
        state.used_beyond_link()
    if source == "saved":
        return Chosen(saved)
    content = _content(source)
    if content is None:
        return Chosen(missing=f"{_SOURCES[source]} your test results in the sidebar. A link never carries them.")
    try:
        return Chosen(_read(*content))
    except InputError as error:
        return Chosen(problem=error)


def use_saved(request: OnTests, left_out: list[LeftOut]) -> None:
    """A study keeps no line numbers, so its values are counted from 1."""
    reading = Reading(request.sample, list(range(1, request.sample.n + 1)), left_out, request.conditions)
    state.put(source="saved", saved_reading=reading, example_limit=float("nan"))


def format_settings(prefix: str = "") -> None:
    help = "Needed only when a message says that the file can be read two ways."
    marks = {"": "Detect", "point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
    controls.choice(f"{prefix}decimal", "Decimal mark", marks, help, private=True)
    separators = {"": "Detect", **{name: name.capitalize() for name in SEPARATORS}}
    controls.choice(f"{prefix}separator", "Separator", separators, help, private=True)


def limit_controls() -> None:
    left, right = st.columns(2, gap="small")
    with left:
        sides = {"below": "below", "above": "above"}
        controls.choice("side", "Fails", sides, "Below for a strength or a life; above for a load.")
    with right:
        controls.number("limit", "Limit", _FIRST.limit.value, "The value at which the part fails, in the data's units.")


def limit(sample: Sample) -> Limit:
    if state.get("limit") is None:
        show.sentence(sample.source)
        show.ask(
            f"Now enter the limit in the sidebar. The values run from {min(sample.values):g} to {max(sample.values):g}."
        )
    return Limit(state.get("limit"), state.get("side"))


def family() -> str | None:
    help = (
        "The shape of the scatter. With “Not sure”, the worst plausible family decides. Name one only if a standard, "
        "the failure mechanism or many earlier tests support it."
    )
    chosen = controls.choice("family", "Family", FAMILY_OPTIONS, help)
    return None if chosen == NOT_SURE else chosen


def column_actions(reading: Reading) -> list[Action]:
    """For the doubt on unused columns: each way of using one."""
    actions = []
    for unused in reading.unused:
        roles = ("condition", "batch") if unused.role == "groups" else (unused.role,)
        for role in (each for each in roles if each in _ROLES and not state.get(f"{each}_column")):
            label = f"Use {unused.heading} as {_ROLES[role].lower()}"
            actions.append(setting(label, "", **{f"{role}_column": unused.heading}))
    return actions if len(actions) < 2 else [replace(each, menu="Use it…") for each in actions]


def show_reading(chosen: Chosen) -> None:
    if chosen.reading is not None:
        show.sentence(chosen.reading.sample.source)
        if chosen.reading.left_out:
            show.table(left_out_table(chosen.reading.left_out))
        show.table(chosen.reading.values_table())

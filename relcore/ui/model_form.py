"""The editor in which the visitor types a model, and the model shown back as it is read."""

import streamlit as st

from relcore.analyses.common.model_tables import formulas_table, moments_table
from relcore.models.model import Model
from relcore.models.model_file import model_text
from relcore.ui import controls, editor, show, state, variable_rows, variable_table

MOST_ROWS = 15  # more would make every edit slow


def _variables() -> None:
    is_large = len(editor.draft().rows) > MOST_ROWS
    as_table = is_large or state.get("as_table", False)
    with st.container(horizontal=True, vertical_alignment="center", key="editor_tools"):
        st.button("Add a variable", "add_variable", on_click=variable_rows.add, type="tertiary", icon=":material/add:")
        editor.undo_and_redo()
        st.space("stretch")
        shown = controls.showing("control_as_table", as_table, lambda wanted: state.put(as_table=wanted))
        st.toggle("As a table", disabled=is_large, **shown)
    if as_table:
        variable_table.draw()
    else:
        variable_rows.draw()


def _rarer_parts() -> None:
    left, right = st.columns(2)
    with left:
        controls.text("draft_name", "Name", "The model's title in files and reports.")
        systems = {"series": "Series: any mode fails it", "parallel": "Parallel: all must fail"}
        controls.choice("draft_system", "System", systems, "How several limit states combine.", private=True)
        help = "One pair a line, with the linear correlation of the variables themselves."
        controls.text("draft_correlations", "Correlations", help, lines=2, placeholder="wind, snow, 0.3")
        help = (
            "One tested variable a line, with known_std, known_cov or known_shape; or as in "
            "strength: earlier_std = 25, earlier_tests = 10."
        )
        controls.text("draft_known", "Known beforehand", help, lines=2, placeholder="strength: known_cov = 0.05")
        help = "Names that your solver computes, for use in the formulas."
        controls.text("draft_outputs", "Solver outputs", help, placeholder="stress")
    with right:
        help = "One a line: the value used here, then the lower and upper ends. Ticking “size” writes one."
        controls.text("draft_design_variables", "Design variables", help, lines=2, placeholder="A1 = 160, 50, 300")
        help = "One a line, of design variables and constants: an inequality, or a formula that is at least zero."
        controls.text("draft_constraints", "Constraints", help, lines=2, placeholder="b <= 2*t")
        help = "One a line: a limit state's name and its own β, for the Design page."
        controls.text("draft_targets", "Targets of the modes", help, lines=2, placeholder="deflection = 1.5")


def _in_use() -> str:
    """What is folded away must not count unseen."""
    draft = editor.draft()
    parts = {
        "parallel": draft.system == "parallel",
        "correlations": draft.correlations,
        "known scatter": draft.known,
        "solver outputs": draft.outputs,
        "constraints": draft.constraints,
        "targets of the modes": draft.targets,
    }
    return ", ".join(name for name, given in parts.items() if given)


def edit() -> None:
    _variables()
    draft = editor.draft()
    help = "One a line, as capacity - demand. A name is optional: yielding = strength - stress."
    hint = "yielding = strength - stress"
    controls.text(
        "draft_limit_states", "Limit states: one a line, fails at or below 0", help, lines=0, placeholder=hint
    )
    help = "One a line. Use + - * / ^, sqrt, exp, ln, log10, sin, abs, min, max and if(condition, a, b)."
    controls.text("draft_formulas", "Formulas and constants", help, lines=0, placeholder="stress = load / area")
    if draft.design_variables.strip() or draft.objective.strip():
        help = "Such as the weight or the cost, in the design variables."
        controls.text("draft_objective", "What Design makes as small as it can", help, placeholder="A1 + A2")
    with st.container():
        if problem := state.take("edit_problem"):
            show.refusal(problem)
        if in_use := _in_use():
            show.note(f"In use below: {in_use}.")
    with controls.folded("Name, system, correlations, known scatter and design", "rarer_parts"):
        if not controls.is_folded():
            _rarer_parts()


def as_read(model: Model) -> None:
    if model.limit_states:
        st.html(formulas_table(model).to_html())
    show.table(moments_table(model))
    name = f"{show.file_name(model.name)}.toml"
    show.download("Model file", lambda: model_text(model.to_dict()), name, "application/toml")

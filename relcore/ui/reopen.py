"""Setting a page's controls from a saved study, to go on from it."""

from dataclasses import replace

import streamlit as st

from relcore.analyses import catalogue
from relcore.analyses.common.description import Analysis
from relcore.analyses.common.request import OnModel, OnTests
from relcore.analyses.common.result import Result
from relcore.analyses.simulate.request import SimulateRequest
from relcore.core.errors import InputError
from relcore.core.targets import Targeted
from relcore.core.verdict import Doubtable
from relcore.ui import data, doubts, editor, show, state
from relcore.ui.navigation import script


def on_its_page(result: Result) -> None:
    analysis = catalogue.analysis_of(result)
    request = result.request
    own = state.visit()
    own.page = analysis.page.path  # first, since an Explore page keeps its own sliders
    if isinstance(request, OnTests):
        data.use_saved(request)
    if isinstance(request, OnModel):
        editor.load(request.model)
    if isinstance(request, Doubtable):
        doubts.remember(request.accepted)
    if isinstance(request, Targeted):
        state.put(target=request.target_name)
    state.put(**analysis.controls(result))
    if analysis.tab:
        state.put(**{show.tabs_key(analysis.page.path): analysis.tab})
    own.opened = request
    own.resumed = request
    st.switch_page(script(own.page))


def shows_saved_study() -> bool:
    own = state.visit()
    return own.answer is not None and own.answer.request == own.opened


def leads(analysis: Analysis) -> bool:
    """Whether the visitor came with a study that lives in a tab, and is still there. The page's own answer then
    stays away, so that the first one on the screen is the study's."""
    own = state.visit()
    return isinstance(own.resumed, analysis.request) and state.get(show.tabs_key(own.page)) == analysis.tab


def with_solver_runs(request: SimulateRequest) -> SimulateRequest:
    """With the solver's results from the study that the visitor came with, while its model stands."""
    saved = state.visit().resumed
    if not isinstance(saved, SimulateRequest) or saved.recording is None:
        return request
    if not editor.shows(saved.model):
        text = "The study's solver results are for another model. They are not used here: only formulas are."
        show.headline(text, "caution", "headline_of_change")
        return request
    kept = replace(saved, confidence=request.confidence, target_pf=request.target_pf, target_name=None, accepted=())
    if kept != replace(request, model=saved.model, recording=saved.recording):
        raise InputError(
            "The study's solver results are for another method, size or seed, and a page never starts a program. "
            "Undo the change, or run the solver again with relcore simulate."
        )
    state.used_beyond_link()
    show.note("The solver's results come from the study. They hold for any target and conservativeness.")
    return kept

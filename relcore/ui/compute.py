"""Running an analysis for a page: cached, with progress, and interrupted by any control."""

import time
from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from relcore.analyses.common.description import Analysis, Asked, Found
from relcore.core.cache import memoised
from relcore.server.turns import taking_turns
from relcore.ui import doubts, state, targets

Out = TypeVar("Out")
_QUIET_SECONDS = 0.4


def watched(function: Callable[..., Out], *arguments: Any) -> Out:
    """With progress and no cache: for charts and records, which are cheap to rebuild from the cached numbers under
    them, and costly to size."""
    if state.visit().problems:
        raise state.Waiting
    slot = st.empty()
    due = time.monotonic() + _QUIET_SECONDS

    def listen(share: float, label: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + 0.15
            # Drawing is also where Streamlit stops a run that a moved control has made stale.
            slot.progress(share, f"{label}… Move any control to stop.")

    try:
        with taking_turns(state.visit().hosting, listen):
            return function(*arguments)
    finally:
        slot.empty()


def compute(function: Callable[..., Out], *arguments: Any) -> Out:
    return watched(memoised(function), *arguments)


def analyse(analysis: Analysis[Asked, Found], request: Asked) -> Found:
    """A page's own request, unless a saved one is open: it may hold settings that have no control."""
    opened = state.visit().opened
    if isinstance(opened, analysis.request):
        return compute(analysis.run, opened)
    return compute(analysis.run, doubts.with_acceptances(targets.with_name(request)))

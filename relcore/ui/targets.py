"""The target: its slider, and under it the boxes that give it as a typed Pf, as a beta, or from a code."""

from dataclasses import replace

import streamlit as st

from relcore.analyses.common.request import Request
from relcore.core import checks, wording
from relcore.core.errors import InputError
from relcore.core.targets import PRESETS, Targeted, is_preset, pf_at, preset, probably_meant, target_from
from relcore.probability.pf_and_beta import beta_from_pf
from relcore.ui import controls, inputs, show, state

_USUAL = 1e-4
_SPAN = (checks.SMALLEST_TARGET, 0.9999)
_CODES = {"": "None", **{name: f"{each}: β {each.beta:g}" for name, each in PRESETS.items()}}


def _from_link(name: str) -> str:
    state.put(target_pf=pf_at(preset(name).beta))
    return name


def _use_code(name: str) -> None:
    state.put(target=name or None)
    if name:
        state.put(target_pf=pf_at(PRESETS[name].beta))


def _use_beta(beta: float | None) -> None:
    try:
        state.put(target_pf=target_from(None, beta, None) or state.get("target_pf"), target=None)
    except InputError as error:
        state.put(beta_problem=error)


def _other_ways(pf: float) -> None:
    help = "For a target between the slider's steps or beyond its ends, such as 7.2e-5."
    controls.number("target_pf", "As a Pf", _USUAL, help, *_SPAN, name="typed_target")
    problem = state.take("beta_problem")
    if problem is None:
        state.put(typed_beta=round(beta_from_pf(pf), 4) if 0 < pf < 1 else None)
    help = "The reliability index: the target in standard deviations, such as 3.8."
    controls.number("typed_beta", "As β", None, help, step=0.1, private=True, then=_use_beta)
    if problem is not None:
        show.refusal(problem)
    state.put(target_code=state.get("target") or "")
    help = "Each holds for its own reference period, and for load and resistance together."
    controls.choice("target_code", "From a code", _CODES, help, private=True, then=_use_code)


def choose() -> float:
    """The target Pf. A code's name stays with it only while it is that code's."""
    state.claim("target", None, _from_link)
    if state.get("target_pf", _USUAL) is None:
        state.put(target_pf=_USUAL)
    help = "The largest probability of failure you accept. β says the same in standard deviations."
    pf = controls.pf_slider("target_pf", "Target Pf", _USUAL, help, _SPAN)
    if state.get("target") and not is_preset(state.get("target"), pf):
        state.put(target=None)
    if inputs.presenting():
        return pf
    name = state.get("target")
    label = str(PRESETS[name]) if name else "Type it, or use a code"
    folded = st.popover(label, type="tertiary", key="other_targets", on_change="rerun")
    if folded.open:
        with folded, st.container(width=400):
            _other_ways(pf)
    return pf


def offer_what_was_meant() -> None:
    meant = probably_meant(state.get("target_pf"))
    st.button(f"Use a target Pf of {wording.chosen(meant)}", on_click=lambda: state.change(target_pf=meant))


def with_name(request: Request) -> Request:
    """With the name of the code that the visitor took its target from."""
    if not isinstance(request, Targeted):
        return request
    name = state.get("target") if is_preset(state.get("target"), request.target_pf) else None
    return request if name == request.target_name else replace(request, target_name=name)  # type: ignore[type-var]

"""A verdict's doubts on a page, each with what settles it, and the visitor's reasons for accepting them."""

import html
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from relcore.analyses.common.card import card_html
from relcore.analyses.common.request import Request
from relcore.analyses.common.result import Result
from relcore.core.errors import InputError
from relcore.core.targets import question_on
from relcore.core.verdict import LONGEST_REASON, Acceptance, Doubt, Doubtable
from relcore.core.wording import without_flags
from relcore.ui import show, state, targets


@dataclass(frozen=True)
class Action:
    """A button beside a doubt. Several with one `menu` fold into it."""

    label: str
    do: Callable[[], None]
    menu: str = ""


Actions = Mapping[str, Sequence[Action]]


def setting(label: str, menu: str = "", **values: Any) -> Action:
    return Action(label, lambda: state.change(**values), menu)


def remember(acceptances: Sequence[Acceptance]) -> None:
    kept = state.get("acceptances", {})
    state.put(acceptances=kept | {(each.subject, each.name): each for each in acceptances})


def with_acceptances(request: Request) -> Request:
    """With the reasons that the visitor gave for this very data or model."""
    if not isinstance(request, Doubtable) or not state.get("acceptances"):
        return request
    subject = request.subject()
    own = tuple(each for each in state.get("acceptances").values() if each.subject == subject)
    return replace(request, accepted=own)  # type: ignore[type-var]


def _accept(name: str, subject: str, box: str) -> None:
    try:
        remember([Acceptance(name, st.session_state[box], subject)])
    except InputError as error:
        state.put(acceptance_problem=(name, error))
    else:
        state.change()


def _withdraw(name: str, subject: str) -> None:
    state.change(
        acceptances={key: each for key, each in state.get("acceptances", {}).items() if key != (subject, name)}
    )


def _accepting(doubt: Doubt, subject: str) -> None:
    if doubt.accepted is not None:
        st.button("Withdraw", key=f"withdraw_{doubt.name}", on_click=_withdraw, args=(doubt.name, subject))
        return
    box = f"reason_{doubt.name}_{subject}"
    with st.popover("Accept…", key=f"accept_{doubt.name}"), st.form(f"form_{doubt.name}", border=False, width=420):
        st.text_area("Why does this not matter here?", key=box, height=100, max_chars=LONGEST_REASON)
        show.note(
            "The reason goes into the study, the review and the report. It lapses if the data or the model change."
        )
        st.form_submit_button("Accept the doubt", type="primary", on_click=_accept, args=(doubt.name, subject, box))
        if state.get("acceptance_problem", ("",))[0] == doubt.name:
            show.refusal(state.take("acceptance_problem")[1])


def _settling(doubt: Doubt, actions: Sequence[Action]) -> None:
    for menu in dict.fromkeys(each.menu for each in actions):
        with st.popover(menu, key=f"menu_{doubt.name}") if menu else st.container(width="content"):
            for place, action in enumerate(actions):
                if action.menu == menu:
                    st.button(show.literal(action.label), key=f"settle_{doubt.name}_{place}", on_click=action.do)


def _row(doubt: Doubt, request: Doubtable, actions: Actions | None) -> None:
    is_open = doubt.accepted is None
    text = html.escape(without_flags(doubt.message if is_open else doubt.seen))
    lead = f"! {doubt.title}." if is_open else f"✓ {doubt.title}, accepted."
    reason = "" if is_open else f" <b>Reason:</b> {html.escape(doubt.accepted or '')}"
    key = f"{'open' if is_open else 'accepted'}_doubt_{doubt.name}"
    with st.container(key=key, horizontal=True, vertical_alignment="center"):
        st.html(f'<p class="relcore-doubt"><b>{lead}</b> {text}{reason}</p>')
        if actions is not None and is_open:
            _settling(doubt, actions.get(doubt.name, ()))
        if actions is not None and doubt.can_be_accepted:
            _accepting(doubt, request.subject())


def card(result: Result, actions: Actions | None) -> None:
    """The verdict, what it would take, the doubts and the checks. With no `actions`, it is a record to read."""
    if not isinstance(result.request, Doubtable):
        show.answer(result)
        return
    state.visit().answer = result
    with st.container(key="headline"):
        remedy = html.escape(without_flags(result.remedy()))
        st.html(card_html(result) + (f'<p class="relcore-remedy">{remedy}</p>' if remedy else ""))
    if actions is not None and question_on(state.get("target_pf")) and result.questions():
        targets.offer_what_was_meant()
    for doubt in sorted(result.raised_doubts(), key=lambda each: each.accepted is not None):
        _row(doubt, result.request, actions)
    show.folded_checks(result.shown_checks())

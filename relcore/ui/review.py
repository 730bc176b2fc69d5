"""One saved study or review, computed again and shown in full."""

import html

import streamlit as st

from relcore.analyses import catalogue
from relcore.analyses.common.result import verdict_of
from relcore.core import wording
from relcore.core.errors import InputError
from relcore.core.tables import Table
from relcore.records import studies
from relcore.records.input_wording import inputs_table
from relcore.records.recheck import rechecked
from relcore.records.rerun import Rerun, compute_again
from relcore.records.review_store import DECISIONS, Revision
from relcore.records.studies import Study
from relcore.ui import controls, doubts, reopen, share, show, state
from relcore.ui.compute import watched

_DETAILS = {"charts": "Charts", "tables-and-inputs": "Tables and inputs"}


def _result(study: Study, revision: Revision | None = None) -> Rerun | None:
    """If it cannot be computed again, what was saved still shows and downloads."""
    try:
        rerun = watched(compute_again, study)
    except InputError as error:
        show.refusal(error)
        show.download("Study file", study.to_json, "study.json", "application/json")
        return None
    if rerun.flag:
        flag = f"{rerun.flag} The record is kept: “{rerun.saved_headline}”"
        show.headline(flag, "caution" if verdict_of(rerun.result) == "meets" else "bad", "headline_of_change")
    elif rerun.differences:
        show.headline(rerun.notice, "caution", "headline_of_change")
    doubts.card(rerun.result, None)
    if rerun.differences:
        with st.expander(
            f"{wording.plural(len(rerun.differences), 'figure differs', 'figures differ')} from the record"
        ):
            show.table(rerun.differences_table())
    else:
        show.note(rerun.notice)
    with st.container(horizontal=True):
        record = share.record_of(revision) if revision else {}
        share.downloads(rerun.result, study, revision.title if revision else "", record, rerun)
        label = f"Go on from it on the {catalogue.named(study.analysis).page.title} page"
        if st.button(label, icon=":material/tune:"):
            state.put(review_being_revised=revision and state.get("review_seen"))
            if revision is not None:
                share.fill_boxes("review_new", revision)
                state.put(review_filed=(study.inputs, revision))
            reopen.on_its_page(rerun.result)
    return rerun


def _detail(tab: str, rerun: Rerun | None) -> None:
    if rerun is None:
        return
    if tab == "charts":
        for title, figure in watched(rerun.result.charts).items():
            show.chart(figure, title, as_title=True)
    else:
        show.table(*rerun.result.tables(), inputs_table(rerun.result.request))


def study_file(name: str, content: bytes) -> None:
    study = studies.parse_study(content)
    show.heading(name)
    rerun = _result(study)
    labels = _DETAILS if state.visit().hosting.demo else _DETAILS | {"save-as-a-review": "Save as a review"}
    with show.tabs(labels, "study_tab") as tab:
        if tab in _DETAILS:
            _detail(tab, rerun)
        elif rerun is not None:
            if rerun.differences:
                show.note("The review will hold today's figures.")
            share.file_review(Study.of(rerun.result))


def _decide(latest: Revision) -> None:
    fields = share.filing_boxes("review_edit")
    author = share.author_box()
    with st.container(horizontal=True):
        saved = st.button("Save as a new revision", type="primary")
        archived = st.button("Restore from the archive" if latest.archived else "Archive")
    if saved or archived:
        changes: dict = fields if saved else {"archived": not latest.archived}
        share.revise("review_seen", author, **changes)
        state.put(revision=None)
        st.rerun()


def _comments(review: str) -> None:
    for each in share.store().comments(review):
        lead = html.escape(f"{each.author}, {wording.moment(each.time)}")
        st.html(f'<p class="relcore-note">{lead}</p><p class="relcore-said">{html.escape(each.text)}</p>')
    key = f"review_comment_{review}"
    text = controls.text(key, "Add a comment", "Comments cannot be changed afterwards.", lines=2)
    author = share.author_box()
    if st.button("Post comment", type="primary"):
        share.store().comment(review, author, text)
        state.put(**{key: ""})
        st.rerun()


def _history(history: list[Revision], shown: Revision) -> None:
    rows = [
        (
            each.number,
            wording.moment(each.time),
            each.author,
            each.title,
            f"{DECISIONS[each.decision]} (archived)" if each.archived else DECISIONS[each.decision],
            each.standing.outcome(),
            each.standing.figure(),
        )
        for each in history[::-1]
    ]
    columns = {
        "Revision": wording.whole,
        **dict.fromkeys(["Time", "Author", "Title", "Decision", "Verdict", "Figure"], str),
    }
    show.table(Table("Revisions", columns, rows))
    with st.container(horizontal=True):
        for each in history[::-1][:30]:
            chosen = {"revision": each.number}
            st.button(f"Show {each.number}", disabled=each.number == shown.number, on_click=state.put, kwargs=chosen)
    show.note("The permanent link to the revision shown:")
    st.code(share.address("reviews", {"review": shown.review, "revision": shown.number}), language=None)


def saved(review: str, number: int | None) -> None:
    history = share.store().history(review)
    if number is not None and not 1 <= number <= len(history):
        raise InputError(f"This review has {wording.plural(len(history), 'revision')}, and the link asks for {number}.")
    shown = history[(number or len(history)) - 1]
    latest = history[-1]
    seen: Revision | None = state.get("review_seen")
    if seen is None or seen.review != review:
        state.put(review_seen=latest)
        share.fill_boxes("review_edit", latest)
    stamp = f"{shown.number} of {len(history)}, by {shown.author}, {wording.moment(shown.time)}"
    archived = " (archived)" if latest.archived else ""
    show.heading(f"{shown.title}: {DECISIONS[shown.decision].lower()}{archived}")
    later = " A later revision exists." if shown != latest else ""
    show.note(f"Project {shown.project}. Revision {stamp}.{later}")
    if shown.notes:
        st.html(f'<p class="relcore-said">{html.escape(shown.notes)}</p>')
    rerun = _result(share.store().study(shown), shown)
    labels = _DETAILS | {"decision": "Decision", "comments": "Comments", "history": "History"}
    with show.tabs(labels, "review_tab") as tab:
        if tab == "decision":
            _decide(latest)
        elif tab == "comments":
            _comments(review)
        elif tab == "history":
            _history(watched(rechecked, share.store(), history), shown)
        else:
            _detail(tab, rerun)

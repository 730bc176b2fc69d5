"""Taking a result out of the browser tab: a link, a study file, a report, or a review."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from relcore.analyses import catalogue
from relcore.analyses.common.result import Result
from relcore.core import wording
from relcore.core.errors import InputError
from relcore.models import in_links
from relcore.records.rerun import Rerun
from relcore.records.review_store import DECISIONS, Revision, Store
from relcore.records.studies import Study
from relcore.server.hosting import database_path
from relcore.server.turns import taking_turns
from relcore.ui import browser, controls, show, state
from relcore.ui.navigation import HOME


def store() -> Store:
    if state.visit().hosting.demo:
        raise InputError("This demo stores nothing.")
    return Store(database_path())


def address(page: str, settings: Mapping[str, Any]) -> str:
    base = (st.context.url or "").rstrip("/").removesuffix(f"/{state.visit().page}")
    return f"{base}/{'' if page == HOME else page}?{urlencode(settings)}"


def author_box() -> str:
    """With no login, the name is only what the visitor says."""
    if state.visit().user:
        return state.visit().user
    name = controls.text("review_author", "Your name", "This server has no login, so it cannot check it.").strip()
    return name and f"{name} (not verified)"


def filing_boxes(prefix: str) -> dict[str, str]:
    left, right = st.columns(2)
    with left:
        title = controls.text(f"{prefix}_title", "Title", "The part. A project's table has a row for each title.")
    with right:
        project = controls.text(f"{prefix}_project", "Project", "Reviews of one project are listed together.")
    decision = controls.choice(f"{prefix}_decision", "Decision", DECISIONS, "What the review decided.", private=True)
    notes = controls.text(f"{prefix}_notes", "Notes", "Why, and what comes next.", lines=2)
    return {"title": title, "project": project, "decision": decision, "notes": notes}


def fill_boxes(prefix: str, revision: Revision) -> None:
    boxes = {
        "title": revision.title,
        "project": revision.project,
        "decision": revision.decision,
        "notes": revision.notes,
    }
    state.put(**{f"{prefix}_{name}": text for name, text in boxes.items()})


def downloads(
    result: Result, study: Study, title: str = "", record: Mapping[str, str] = {}, rerun: Rerun | None = None
) -> None:
    name = show.file_name(title or catalogue.named(study.analysis).title)
    hosting = state.visit().hosting

    def report() -> str:
        from relcore.records.report import report_html

        with taking_turns(hosting, lambda share, label: None):
            return report_html(result, title, record, rerun)

    show.download(
        "Report", report, f"{name}.html", "text/html", help="One HTML file. It works offline and prints on A4."
    )
    help = "Inputs, data and result. Open it on the Reviews page, or with relcore run."
    show.download("Study file", study.to_json(), f"{name}.json", "application/json", help=help)


def record_of(revision: Revision) -> dict[str, str]:
    """A review's lines in its report."""
    return {
        "Project": revision.project,
        "Decision": DECISIONS[revision.decision],
        "Revision": f"{revision.number}, by {revision.author}, {wording.moment(revision.time)}",
        "Notes": revision.notes,
        "Link": address("reviews", {"review": revision.review, "revision": revision.number}),
    }


def revise(key: str, author: str, study: Study | None = None, **changes: Any) -> Revision:
    """Follow the revision kept under `key`. After a refusal, a second try follows the latest."""
    seen = state.get(key)
    try:
        return store().revise(seen, author, study, **changes)
    finally:
        latest = store().history(seen.review)[-1]
        state.put(**{each: latest for each in ("review_seen", "review_being_revised") if state.get(each) == seen})


def _filed(study: Study) -> Revision | None:
    """The revision that this very study was just saved as."""
    inputs, revision = state.get("review_filed") or (None, None)
    return revision if inputs == study.inputs else None


def file_review(study: Study) -> None:
    seen: Revision | None = state.get("review_being_revised")
    same = seen is not None and seen.analysis == study.analysis
    if state.get("review_filed") and not _filed(study):  # a decision must not carry over to other inputs
        state.put(review_filed=None, review_new_decision="open", review_new_notes="")
        state.put(review_new_title=state.get("review_new_title") if same else "")
    fields = filing_boxes("review_new")
    author = author_box()
    with st.container(horizontal=True):
        revised = seen is not None and same and st.button(f"Save as revision {seen.number + 1}", type="primary")
        new = st.button("Save as a new review" if same else "Save review", type="secondary" if same else "primary")
    try:
        if revised or new:
            saved = (
                revise("review_being_revised", author, study, **fields)
                if revised
                else store().create(study, author, **fields)
            )
            state.put(review_being_revised=saved, review_filed=(study.inputs, saved))
    except InputError as error:
        show.refusal(InputError(f"{error} The review is not saved; the study file still downloads."))
    if filed := _filed(study):
        st.success(f"Saved as revision {filed.number}. Its permanent link:")
        st.code(address("reviews", {"review": filed.review}), language=None, wrap_lines=True)


def _link() -> None:
    """The visitor's own model goes in only on request."""
    own = state.visit()
    settings = state.link()
    packed = own.own_model and in_links.packed(own.own_model)
    if packed and st.checkbox("Put my model into the link", help="Whoever has the link can then read the model."):
        settings["typed_model"] = packed
    st.code(address(own.page, settings), language=None, wrap_lines=True)
    show.note(_link_gaps(lacks_model=own.own_model is not None and "typed_model" not in settings))


def _drafts() -> None:
    show.heading("Drafts")
    show.note("Your data and models are saved in this browser, not on the server. Delete them on a shared computer.")
    with st.popover("Delete my drafts…", type="tertiary", icon=":material/delete:"):
        show.sentence("This deletes the data and models kept in this browser, and cannot be undone. Reviews stay.")
        if st.button("Delete them", type="primary"):
            browser.forget()
            st.rerun()


def _link_gaps(lacks_model: bool) -> str:
    own = state.visit()
    if own.beyond_link or lacks_model or own.opened is not None:
        lacking = "data" if own.beyond_link or not lacks_model else "model"
        return (
            f"It holds the controls but not your {lacking}, so it will not show this result. Send a review or the "
            "study file."
        )
    if own.answer is not None and any(doubt.accepted for doubt in own.answer.raised_doubts()):
        return (
            "It holds the controls but not your reasons, so the doubts will be open. Send a review or the study file."
        )
    return "It restores every control, and so this result."


@st.dialog("Save or share", width="large")
def dialog() -> None:
    own = state.visit()
    try:
        study = Study.of(own.answer) if own.answer else None
        if own.answer is not None:
            show.sentence(own.answer.headline)
        left, right = st.columns(2, gap="large")
        with right:  # first, since the downloads take its title
            show.heading("Save a review")
            if own.hosting.demo:
                show.note("This demo stores nothing. Download the study file to keep the result.")
            elif study is None:
                show.note("There is no result on this page yet.")
            else:
                file_review(study)
        with left:
            if own.answer is not None and study is not None:
                show.heading("Download")
                with st.container(horizontal=True):
                    filed = _filed(study)
                    downloads(own.answer, study, filed.title if filed else "", record_of(filed) if filed else {})
            show.heading("Link to this page")
            _link()
            _drafts()
    except InputError as error:
        show.refusal(error)

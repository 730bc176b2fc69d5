"""One visitor's control values. They outlive widgets and pages, and travel in the page's link."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from relcore.analyses.common.request import Request
from relcore.analyses.common.result import Result
from relcore.core.errors import InputError
from relcore.server.hosting import Hosting


class Waiting(Exception):
    """The page has said what it needs from the visitor, and ends here."""


@dataclass
class Visit:
    values: dict[str, Any] = field(default_factory=dict)
    unread: dict[str, str] = field(default_factory=dict)  # from the link, until a control claims them
    problems: dict[str, str] = field(default_factory=dict)
    linked: dict[str, set[str]] = field(default_factory=dict)  # page -> its controls
    drawn_on: dict[str, str] = field(default_factory=dict)  # widget -> the page that last drew it
    opened: Request | None = None  # a saved study's, until a control changes
    resumed: Request | None = None  # the same, until the visitor leaves its page
    page: str = ""
    answer: Result | None = None
    beyond_link: bool = False  # the page has used something of the visitor's that no link holds
    hosting: Hosting = field(init=False)
    user: str = ""


def visit() -> Visit:
    if "visit" not in st.session_state:
        st.session_state["visit"] = Visit(unread=st.query_params.to_dict())
    return st.session_state["visit"]


def begin(page: str) -> None:
    own = visit()
    if own.page != page:
        own.opened = None
        own.resumed = None
    own.page = page
    own.answer = None
    own.beyond_link = False


def used_beyond_link() -> None:
    """A control says so when it hands the page the visitor's own data or model."""
    visit().beyond_link = True


def get(key: str, default: Any = None) -> Any:
    return visit().values.get(key, default)


def put(**values: Any) -> None:
    visit().values.update(values)
    for key in values:
        visit().problems.pop(key, None)


def change(**values: Any) -> None:
    """The visitor's own change, which leaves a saved study behind. Filing it, under review_ keys, does not."""
    put(**values)
    if not (values and all(key.startswith("review_") for key in values)):
        visit().opened = None


def claim(key: str, default: Any, parse: Callable[[str], Any] | None) -> Any:
    """A control's value. `parse` reads it from a link; None keeps it out of links."""
    own = visit()
    if parse is not None:
        own.linked.setdefault(own.page, set()).add(key)
        if key in own.unread:
            text = own.unread.pop(key)
            try:
                own.values[key] = parse(text)
            except InputError as error:
                own.problems[key] = f"The link sets {key} to {text[:60]!r}. {error}"
    return own.values.setdefault(key, default)


def link() -> dict[str, str]:
    """Every control of this page, at its default too, so that a changed default cannot change a link."""
    own = visit()
    values = {key: own.values.get(key) for key in sorted(own.linked.get(own.page, ()))}
    return {**own.unread, **{key: str(value) for key, value in values.items() if value is not None}}


def finish() -> None:
    if not visit().problems and st.query_params.to_dict() != link():
        st.query_params.from_dict(link())

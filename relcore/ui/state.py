"""One visitor's control values. They outlive widgets and pages, and travel in the page's link."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from relcore.analyses.common.request import Request
from relcore.analyses.common.result import Result
from relcore.core.errors import InputError
from relcore.server.hosting import Hosting
from relcore.ui.navigation import PAGES

# The Explore pages have their own of these, so that a demo never changes a verdict.
_KEPT_APART = frozenset({"target_pf", "target", "confidence", "seed", "n", "full"})
_EXPLORE = frozenset(path for path, page in PAGES.items() if page.group == "Explore")


class Waiting(Exception):
    """The page has said what it needs from the visitor, and ends here."""


@dataclass
class Visit:
    values: dict[str, Any] = field(default_factory=dict)
    unread: dict[str, str] = field(default_factory=dict)  # from the link, until a control claims them
    problems: dict[str, str] = field(default_factory=dict)
    linked: dict[str, set[str]] = field(default_factory=dict)  # page -> its controls
    drawn_on: dict[str, str] = field(default_factory=dict)  # widget -> the page that last drew it
    tabs: dict[str, list[str]] = field(default_factory=dict)  # each row of tabs -> its slugs
    opened: Request | None = None  # a saved study's, until a control changes
    resumed: Request | None = None  # the same, until the visitor leaves its page
    page: str = ""
    answer: Result | None = None
    beyond_link: bool = False  # the page has used something of the visitor's that no link holds
    hosting: Hosting = field(init=False)
    user: str = ""

    def place_of(self, key: str) -> str:
        """The key in `values` of this page's control."""
        return f"explore_{key}" if key in _KEPT_APART and self.page in _EXPLORE else key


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
    own = visit()
    return own.values.get(own.place_of(key), default)


def put(**values: Any) -> None:
    own = visit()
    for key, value in values.items():
        own.values[own.place_of(key)] = value
        own.problems.pop(key, None)


def take(key: str) -> Any:
    """A value that is used once, such as a message. None if there is none."""
    return visit().values.pop(key, None)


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
                own.values[own.place_of(key)] = parse(text)
            except InputError as error:
                own.problems[key] = f"The link sets {key} to {text[:60]!r}. {error}"
    return own.values.setdefault(own.place_of(key), default)


def link() -> dict[str, str]:
    """Every control of this page, at its default too, so that a changed default cannot change a link."""
    own = visit()
    values = {key: get(key) for key in sorted(own.linked.get(own.page, ()))}
    return {**own.unread, **{key: str(value) for key, value in values.items() if value is not None}}


def finish() -> None:
    if not visit().problems and st.query_params.to_dict() != link():
        st.query_params.from_dict(link())

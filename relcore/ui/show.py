"""How pages show results. Users' text is escaped here, and nowhere else."""

import functools
import html
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

import streamlit as st

from relcore.analyses.common.card import card_style
from relcore.analyses.common.result import Result, Tone, check_title
from relcore.charts.theme import Figure
from relcore.core.checks import choice
from relcore.core.diagnostics import Diagnostic
from relcore.core.errors import InputError
from relcore.core.tables import Table
from relcore.core.wording import plural, without_flags
from relcore.ui import drawing, state

_ALERTS = {
    "good": (st.success, ":material/check_circle:"),
    "caution": (st.warning, ":material/warning:"),
    "bad": (st.error, ":material/cancel:"),
    "neutral": (st.info, None),
}
_MARKS = {"passed": "✓", "failed": "✕", "not_run": "–"}


@functools.cache
def style_sheet() -> str:
    return f"<style>{Path(__file__).with_name('style.css').read_text('utf-8')}{card_style()}</style>"


def literal(text: str) -> str:
    """Text that Markdown shows as it is."""
    text = re.sub(r"([\\`*_\[\]<>$~#|&])", r"\\\1", " ".join(text.split()))
    # Links, emoji and arrows are matched after unescaping, so an invisible joiner has to break them.
    text = re.sub(r"(:(?=\S)|@|www(?=\.)|(?<=\s)-(?=-\s)|-(?=\\>)|[<>~](?=[-=]))", "\\1\u2060", text)
    return re.sub(r"^(\d*)([-+.)])(?=\s)", r"\1\\\2", text)


def sentence(text: str, aside: str = "") -> None:
    if text:
        under = f'<p class="relcore-note">{html.escape(aside)}</p>' if aside else ""
        st.html(f'<p class="relcore-text">{html.escape(without_flags(text))}</p>{under}')


def bullets(lines: Sequence[str]) -> None:
    st.html(f"<ul>{''.join(f'<li>{html.escape(without_flags(line))}</li>' for line in lines)}</ul>")


def heading(text: str) -> None:
    st.html(f'<h2 class="relcore-heading">{html.escape(text)}</h2>')


def note(text: str) -> None:
    if text := without_flags(text):
        st.html(f'<p class="relcore-note">{html.escape(text)}</p>')


def headline(text: str, tone: Tone = "neutral", key: str = "headline") -> None:
    alert, icon = _ALERTS[tone]
    with st.container(key=key):
        alert(literal(text), icon=icon)


def _check_list(diagnostics: Mapping[str, Diagnostic], everything: bool) -> str:
    lines = [
        f'<li class="{check.status}"><b>{_MARKS[check.status]} {html.escape(check_title(name))}.</b> '
        f"{html.escape(without_flags(check.message))}</li>"
        for name, check in diagnostics.items()
        if everything or check.status != "not_run"
    ]
    return f'<ul class="relcore-checks">{"".join(lines)}</ul>' if lines else ""


def checks(diagnostics: Mapping[str, Diagnostic], everything: bool = False) -> None:
    if listed := _check_list(diagnostics, everything):
        st.html(listed)


def folded_checks(diagnostics: Mapping[str, Diagnostic]) -> None:
    """In one line: a failed check that bears on the verdict is already shown as a doubt."""
    statuses = [check.status for check in diagnostics.values()]
    failed = [check_title(name).lower() for name, check in diagnostics.items() if check.status == "failed"]
    parts = [f"✓ {plural(statuses.count('passed'), 'check')} passed"] if "passed" in statuses else []
    if failed:
        parts.append(f"✕ {len(failed)} failed: {html.escape(', '.join(failed[:4]))}")
    if parts:
        summary = f"<summary>{' · '.join(parts)}</summary>"
        st.html(f'<details class="relcore-folded">{summary}{_check_list(diagnostics, True)}</details>')


def answer(result: Result, main: bool = True) -> None:
    """The sentence, what it would take, and the checks. The last result shown is the one to save."""
    state.visit().answer = result
    headline(result.headline, result.tone(), "headline" if main else "headline_of_tab")
    sentence(result.remedy())
    checks(result.shown_checks())


def chart(figure: Figure | None, caption: str, as_title: bool = False) -> None:
    """`caption` says how to read the chart, and is also its text alternative."""
    if figure is None:
        note("This chart does not apply to these inputs.")
        return
    if as_title:
        heading(caption)
    drawing.draw(figure, caption)
    note("" if as_title else caption)


def side_by_side(*charts: tuple[Figure | None, str]) -> None:
    for column, (figure, caption) in zip(st.columns(len(charts), gap="medium"), charts, strict=True):
        with column:
            chart(figure, caption)


def download(label: str, content: str | Callable[[], str | bytes], name: str, mime: str, **more: Any) -> None:
    """`content` may be a function, which runs only on a click."""
    more = {"icon": ":material/download:", "key": f"download_{name}", **more}
    st.download_button(label, content, name, mime, on_click="ignore", **more)


def file_name(title: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", title.lower()).strip("-")[:60] or "relcore"


def table(*tables: Table) -> None:
    for content in tables:
        st.html(content.to_html())
        # The byte-order mark makes Excel read the file as UTF-8.
        data = lambda content=content: content.to_csv().encode("utf-8-sig")  # noqa: E731
        download(
            "CSV", data, f"{file_name(content.title)}.csv", "text/csv", type="tertiary", key=f"csv_{content.title}"
        )


def tabs_key(page: str) -> str:
    return f"{page}_tab"


def is_on_tab(slug: str) -> bool:
    """Before the page's tabs are drawn."""
    key = tabs_key(state.visit().page)
    return state.visit().unread.get(key, state.get(key)) == slug


@contextmanager
def tabs(labels: Mapping[str, str], key: str = "") -> Iterator[str]:
    """Lazy tabs: yields the open one's slug, inside it. Links hold the slugs, so only the labels may change.
    A refusal in a tab leaves the rest of the page standing."""
    key = key or tabs_key(state.visit().page)
    slugs = list(labels)
    names = list(labels.values())
    state.visit().tabs[key] = slugs
    slug = state.claim(key, slugs[0], lambda text: choice(text, "tab", slugs))
    current = slug if slug in labels else slugs[0]
    widget = f"control_{key}"
    if st.session_state.get(widget) != labels[current]:
        st.session_state[widget] = labels[current]

    def store() -> None:
        state.put(**{key: slugs[names.index(st.session_state[widget])]})

    opened = st.tabs(names, key=widget, on_change=store)
    with opened[slugs.index(current)]:
        try:
            yield current
        except InputError as error:
            refusal(error)


def refusal(error: InputError) -> None:
    st.error(literal(without_flags(str(error))), icon=":material/error:")


def ask(text: str) -> NoReturn:
    st.info(literal(text))
    wait()


def wait() -> NoReturn:
    raise state.Waiting


def link_problems() -> None:
    problems = state.visit().problems
    if problems:
        for message in problems.values():
            st.error(literal(message), icon=":material/link_off:")
        st.button("Continue with the values shown in the controls", on_click=problems.clear)

"""The script behind every page: look, navigation, and the handling of refusals."""

import html
from pathlib import Path

import streamlit as st

from relcore.errors import InputError
from relcore.ui import show, state
from relcore.ui.navigation import HOME, PAGES, script

HERE = Path(__file__).parent

st.set_page_config(page_icon=(HERE / "icon.svg").read_text(), layout="wide", initial_sidebar_state="auto")
st.html(HERE / "style.css")

groups: dict[str, list] = {}
for path, entry in PAGES.items():
    groups.setdefault(entry.group, []).append(
        st.Page(script(path), title=entry.title, url_path=path, default=path == HOME)
    )
page = st.navigation(groups, position="top")
path = page.url_path or HOME
state.begin(path)

with st.container(horizontal=True, vertical_alignment="center"):
    title, question = html.escape(PAGES[path].title), html.escape(PAGES[path].question)
    st.html(f'<h1 class="relcore-title">{title}<span>{question}</span></h1>')
    actions = st.container(horizontal=True, width="content")
notices = st.container()

try:
    page.run()
except InputError as error:
    show.refusal(error)
except state.Waiting:
    pass

with notices:
    show.link_problems()
state.finish()

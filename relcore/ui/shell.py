"""The script behind every page: the gate, the look, navigation, and the handling of refusals."""

import html
from pathlib import Path

# Plotly uses pandas as soon as it is in sys.modules, even while another visitor's thread is still loading it.
import pandas  # noqa: F401
import streamlit as st

from relcore.core.errors import InputError
from relcore.ui import access, browser, inputs, limits, reopen, share, show, state
from relcore.ui.navigation import HOME, PAGES, script

HERE = Path(__file__).parent

st.set_page_config(page_icon=(HERE / "icon.svg").read_text(), layout="wide", initial_sidebar_state="auto")
st.html(show.style_sheet())
st.logo((HERE / "logo.svg").read_text(), size="large")
admitted = access.admit()

groups: dict[str, list] = {}
for path, entry in PAGES.items():
    own = st.Page(script(path), title=entry.title, url_path="home" if path == HOME else path, default=path == HOME)
    groups.setdefault(entry.group, []).append(own)
# The default page has no path of its own, but people will guess one.
groups["Decide"].append(st.Page(script(HOME), title=PAGES[HOME].title, url_path=HOME, visibility="hidden"))
# Declared even behind the gate: without it, Streamlit would serve the pages folder by itself.
page = st.navigation(groups, position="top" if admitted else "hidden")
if not admitted:
    st.stop()
path = page.url_path or HOME
state.begin(path)
browser.listen()
browser.speak()
limits.remember()
state.follow_history()
inputs.read_mode()

with st.container(horizontal=True, vertical_alignment="center", key="title_row"):
    title = html.escape(PAGES[path].title)
    question = html.escape(PAGES[path].question)
    st.html(f'<h1 class="relcore-title">{title}<span>{question}</span></h1>')
    inputs.switch()
    can_share = path != "reviews" and not inputs.presenting()
    sharing = can_share and st.button("Save or share", icon=":material/ios_share:", key="share")
    access.log_out()
notices = st.container()
inputs.lay_out()

try:
    page.run()
except InputError as error:
    show.refusal(error)
except state.Waiting:
    pass

with notices:
    show.link_problems()
    if problem := state.take("drafts_problem"):
        show.refusal(problem)
    if state.take("drafts_shown"):
        st.toast("This is your own draft, as this browser kept it.", icon=":material/history:", duration="long")
    if reopen.shows_saved_study():
        show.note("This is the saved study. Change any control to go on from it.")
state.finish()
if sharing:
    share.dialog()

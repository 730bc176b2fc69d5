"""A visit to the real shell, without a browser."""

import json

from streamlit.testing.v1 import AppTest

from relcore.ui import SHELL
from relcore.ui.navigation import script
from relcore.ui.state import Visit


def opened(path, **link):
    app = AppTest.from_file(SHELL, default_timeout=120)
    settings = {key: str(value) for key, value in link.items()}
    app.run()  # the shell must have declared the pages before one can be chosen
    app.session_state["visit"] = Visit(unread=dict(settings), arrival=settings)
    return app.switch_page(script(path)).run()


def sent_to(app, component):
    """The data of each of the page's own components with this name."""
    own = (each.proto for each in app.get("bidi_component") if each.proto.component_name == component)
    return [json.loads(each.json) for each in own]


def charts_of(app):
    return [json.loads(each["figure"]) for each in sent_to(app, "relcore_chart")]


def answer_of(app):
    assert not app.exception, app.exception[0].stack_trace
    return app.session_state["visit"].answer

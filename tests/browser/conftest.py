import os

import pytest

from tests import dashboard


@pytest.fixture(scope="module")
def browser():
    if dashboard.CHROMIUM is None:
        message = "No Chromium on PATH: install it, or set RELCORE_CHROMIUM, to run the browser tests."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(message)
    with dashboard.chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def url(browser):
    with dashboard.serving() as (address, _):
        yield address


@pytest.fixture
def page(browser):
    opened = dashboard.new_page(browser)
    yield opened
    opened.context.close()

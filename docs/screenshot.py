"""Retake the README's picture: python -m docs.screenshot."""

from pathlib import Path

from tests import dashboard

with dashboard.serving() as (url, _), dashboard.chromium() as browser:
    page = dashboard.new_page(browser)
    dashboard.visit(page, url)
    page.screenshot(path=Path(__file__).with_name("screenshot.png"))

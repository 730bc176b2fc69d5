"""The pages, as the analyses describe them. Their paths are part of the public surface."""

from typing import get_args

from relcore.analyses import catalogue
from relcore.analyses.common.description import Group, Page
from relcore.server.locations import DASHBOARD

HOME = "test-data"
_REVIEWS = Page("reviews", "Records", "Reviews", "What did we decide?")


def _in_menu_order() -> list[Page]:
    pages = [_REVIEWS, *(analysis.page for analysis in catalogue.every())]
    return sorted(pages, key=lambda page: get_args(Group).index(page.group))


PAGES = {page.path: page for page in _in_menu_order()}


def script(path: str) -> str:
    return str(DASHBOARD / "pages" / f"{path.replace('-', '_')}.py")

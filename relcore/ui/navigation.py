"""The pages. Their paths are part of the public surface."""

from typing import NamedTuple


class Page(NamedTuple):
    group: str
    title: str
    question: str


HOME = "test-data"
PAGES = {
    "test-data": Page("Decide", "Test data", "Do these results show that the target is met?"),
    "estimators": Page("Explore", "Estimators", "How often is each estimator safe, and at what price?"),
    "bounds": Page("Explore", "Bounds", "What can be said with no distribution?"),
}


def script(path: str) -> str:
    from relcore.locations import DASHBOARD

    return str(DASHBOARD / "pages" / f"{path.replace('-', '_')}.py")

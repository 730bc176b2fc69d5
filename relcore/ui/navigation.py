"""The pages. Their paths are part of the public surface."""

from typing import NamedTuple


class Page(NamedTuple):
    group: str
    title: str
    question: str


HOME = "test-data"
PAGES = {
    "test-data": Page("Decide", "Test data", "Do these results show that the target is met?"),
    "allowables": Page("Decide", "Allowables", "What design value do these results support?"),
    "model": Page("Decide", "Model", "What is the Pf of my limit states?"),
    "design": Page("Decide", "Design", "What is the lightest design that meets the target?"),
    "estimators": Page("Explore", "Estimators", "How often is each estimator safe, and at what price?"),
    "bounds": Page("Explore", "Bounds", "What can be said with no distribution?"),
    "sampling": Page("Explore", "Sampling", "What does descriptive sampling gain over crude Monte Carlo?"),
    "dependence": Page("Explore", "Dependence", "May I ignore dependence between failure modes?"),
    "reviews": Page("Records", "Reviews", "What did we decide?"),
    "validation": Page("Records", "Validation", "Why trust this tool?"),
}


def script(path: str) -> str:
    from relcore.server.locations import DASHBOARD

    return str(DASHBOARD / "pages" / f"{path.replace('-', '_')}.py")

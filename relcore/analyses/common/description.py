"""How an analysis describes itself. Studies, reports, reviews, links and the dashboard's shell read this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

from relcore.analyses.common.request import Request
from relcore.analyses.common.result import Result
from relcore.charts.theme import Figure
from relcore.estimation.known import Known

Asked = TypeVar("Asked", bound=Request)
Found = TypeVar("Found", bound=Result)
Group = Literal["Decide", "Explore", "Records"]
Controls = dict[str, Any]  # a value for each control, by its key on the page
NOTHING_KNOWN = "nothing"


@dataclass(frozen=True)
class Page:
    """`path` is its address, which is public. Its script is in pages/, named like the path with _ for -."""

    path: str
    group: Group
    title: str
    question: str


@dataclass(frozen=True)
class Saved:
    """As the value of an upload: what a study holds in the place of the file. A new upload replaces it."""

    content: Any


def known_controls(known: Known | None, prefix: str = "") -> Controls:
    """For the controls of what is known beforehand. The choice of kind holds the key of its first number."""
    given = known.given() if known else {}
    values = {"known": next(iter(given), NOTHING_KNOWN), **{key: float(value) for key, value in given.items()}}
    return {f"{prefix}{key}": value for key, value in values.items()}


@dataclass(frozen=True, kw_only=True)
class Analysis(Generic[Asked, Found]):
    """
    name: its folder's name, with - for _. Study files hold it, so it never changes.
    title: what a report and the list of reviews call it.
    page, tab: where it reopens. `tab` is only for one that lives in a tab of another's page.
    request, result, run: the two types, and the pure function between them.
    charts: by title, the one that proves the headline first. One that does not apply gives None.
    method, references: for the report.
    main_figure: for the list of reviews, a label and its key in the JSON. The first that has a value counts.
        A label with "Pf" in it marks a probability, which then gets a margin in beta.
    controls: what to set the page's controls to, so that they ask a saved result's question.
    """

    name: str
    title: str
    page: Page
    tab: str = ""
    request: type[Asked]
    result: type[Found]
    run: Callable[[Asked], Found]
    charts: Mapping[str, Callable[[Found], Figure | None]]
    method: str
    references: Sequence[str]
    main_figure: Mapping[str, str] = field(default_factory=dict)
    controls: Callable[[Found], Controls]

    def __post_init__(self) -> None:
        self.result.drawings = self.charts

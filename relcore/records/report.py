"""The report: one HTML file that needs no network and prints on A4."""

import base64
import functools
import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from jinja2 import Environment, Template
from markupsafe import Markup

from relcore.analyses.catalogue import analysis_of
from relcore.analyses.common.card import card_html, card_style
from relcore.analyses.common.request import OnTests, Request, left_out_of
from relcore.analyses.common.result import Result
from relcore.charts.theme import plotly_script
from relcore.core import wording
from relcore.core.errors import InputError
from relcore.core.files import write_text
from relcore.core.tables import Table
from relcore.estimation.sample import Sample
from relcore.reading.account import left_out_table
from relcore.records.input_wording import inputs_table, samples_of
from relcore.records.rerun import Rerun
from relcore.records.studies import Study, now
from relcore.version import __version__

MOST_VALUES_PRINTED = 2000
_MARKED = {-1: "<{}", 0: "{}", 1: "{}+"}


@functools.cache
def _template() -> Template:
    source = Path(__file__).with_name("report.html").read_text(encoding="utf-8")
    return Environment(autoescape=True, trim_blocks=True).from_string(source)


def _listed(sample: Sample, conditions: Sequence[str] | None) -> dict[str, str]:
    """The values as running text, under their condition and batch."""
    groups: dict[str, list[str]] = {}
    for i, value in enumerate(sample.values[:MOST_VALUES_PRINTED]):
        labels = [
            f"{name} {column[i]}" for name, column in (("Condition", conditions), ("Batch", sample.batches)) if column
        ]
        groups.setdefault(", ".join(labels), []).append(_MARKED[sample.sides[i]].format(f"{value:.13g}"))
    return {label: ", ".join(values) for label, values in groups.items()}


def _data(request: Request) -> list[dict[str, Any]]:
    found = []
    for name, sample in samples_of(request).items():
        notes = [sample.source, "A + marks a run-out." if sample.runouts else ""]
        if sample.under:
            notes.append("A < marks a value known only to be under that number.")
        if sample.summary:
            notes.append("Only the summary among the inputs was given.")
        elif sample.n > MOST_VALUES_PRINTED:
            notes.append(f"The first {MOST_VALUES_PRINTED:,} are printed; the study file holds all {sample.n:,}.")
        groups = _listed(sample, request.conditions if isinstance(request, OnTests) else None)
        found.append({"name": name, "note": " ".join(notes), "groups": groups})
    return found


def _html(tables: Sequence[Table]) -> list[Markup]:
    return [Markup(table.to_html()) for table in tables if table.rows]


def report_html(
    result: Result,
    title: str = "",
    record: Mapping[str, str] = {},
    rerun: Rerun | None = None,
) -> str:
    """`record` holds a review's lines, such as its decision."""
    analysis = analysis_of(result)
    figures = {label: json.loads(figure.to_json()) for label, figure in result.charts().items()}
    # A doubt accepted since must travel with the report that shows it.
    as_saved = rerun is not None and rerun.study.request() == result.request
    study = ""
    with suppress(InputError):  # a model with a Python function has no study file, but its report stands
        content = rerun.study if as_saved and rerun else Study.of(result)
        study = base64.b64encode(content.to_json().encode()).decode()
    return _template().render(
        title=title or analysis.title,
        byline=f"{analysis.title} report · relcore {__version__} · {wording.moment(now())}",
        result=result,
        card=Markup(card_html(result)),
        card_style=Markup(card_style()),
        record=record,
        rerun=rerun,
        flag=rerun.flag if rerun else "",
        without_flags=wording.without_flags,
        differences=_html([rerun.differences_table()]) if rerun else [],
        checks=list(zip(result.shown_checks().values(), result.check_lines(), strict=True)),
        figures=figures,
        library=Markup(plotly_script()) if figures else "",
        tables=_html(result.tables()),
        inputs=_html([inputs_table(result.request), left_out_table(left_out_of(result.request))]),
        data=_data(result.request),
        method=analysis.method,
        references=analysis.references,
        study=study,
    )


def write_report(result: Result, path: str | Path, *, title: str = "") -> None:
    """Write any analysis's result as one HTML file, with its charts, inputs and study file inside."""
    write_text(path, report_html(result, title=title))

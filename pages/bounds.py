from dataclasses import replace

import streamlit as st

from relcore.analyses import known_bounds, sample_bounds
from relcore.analyses.known_bounds.request import FAMILIES, SHAPED, KnownBoundsRequest
from relcore.analyses.sample_bounds.generated import ORDERINGS, generated_sample
from relcore.analyses.sample_bounds.request import SampleBoundsRequest
from relcore.bounds import chernov_estimates
from relcore.core import wording
from relcore.core.tables import Table
from relcore.estimation.sample import Limit
from relcore.probability.law_from_moments import parse_terms
from relcore.probability.true_populations import POPULATIONS
from relcore.ui import controls, data, show, targets
from relcore.ui.compute import analyse, compute

BASES = {
    "known": "A known distribution",
    "sum": "Strengths less loads",
    "generated": "A generated sample",
    "data": "Test data",
}


def known_page(request: KnownBoundsRequest) -> None:
    result = analyse(known_bounds.ANALYSIS, request)
    show.answer(result)
    show.chart(
        known_bounds.charts.against_margin(result), "Each dot is the margin at which that curve reaches the target."
    )
    with show.tabs(["Table", "G(s)"], "known_tab") as tab:
        if tab == "G(s)":
            caption = "G(s) is the mean of exp(s × margin). Every point on it bounds Pf; Chernov takes the lowest."
            show.chart(known_bounds.charts.generating_function(result), caption)
            return
        show.table(*result.tables())
        if request.family is not None:
            results = [compute(known_bounds.ANALYSIS.run, replace(request, pf=pf)) for pf in (1e-3, 1e-4, 1e-5, 1e-6)]
            rows = [(each.pf, each.margin, each.chernov, each.cantelli, each.tchebychev) for each in results]
            bounds = dict.fromkeys(["Chernov", "Cantelli", "Tchebychev"], wording.probability)
            note = "For the normal and the uniform, these are Tables 1 and 2 of Rocha and Riera."
            show.table(
                Table("At other Pfs", {"True Pf": wording.chosen, "Margin": wording.quantity, **bounds}, rows, note)
            )


def sample_page(request: SampleBoundsRequest, seed: int, chosen: data.Chosen | None = None) -> None:
    result = analyse(sample_bounds.ANALYSIS, request)
    show.answer(result)
    if chosen is not None:
        chosen.check_if_asked()
    show.chart(
        sample_bounds.charts.estimates(result), "Only the top row carries a guarantee, and only for a random sample."
    )
    show.note(request.sample.source)
    with show.tabs(["G(s)", "Table", "How often is it safe?"], "sample_tab") as tab:
        if tab == "G(s)":
            caption = "The direct estimate stops where it grows too uncertain; the moment series turns up by itself."
            show.chart(sample_bounds.charts.estimated_function(result), caption)
        elif tab == "Table":
            show.table(*result.tables())
        else:
            pf = request.true_pf or controls.true_pf()
            repetitions = 5000 if controls.full_precision("5,000 random samples for each point.") else 200
            shares = compute(chernov_estimates.coverage_by_size, pf, request.max_cov, repetitions, seed)
            caption = (
                f"The direct estimate on {repetitions:,} random samples a point, at a true Pf of {wording.chosen(pf)}."
            )
            show.chart(
                sample_bounds.charts.coverage(shares, repetitions), f"{caption} A guaranteed bound would stay at 100%."
            )
            columns = {
                "Population": str,
                **{f"n = {n}": wording.whole_percent for n in chernov_estimates.COVERAGE_SIZES},
            }
            show.table(
                Table(
                    "Share safe",
                    columns,
                    [(wording.capital(POPULATIONS[name].label), *row) for name, row in shares.items()],
                )
            )


with st.sidebar:
    shared = st.container()
    basis = controls.choice("basis", "Start from", BASES, "What is known about the margin.")
    with shared:
        n = controls.sample_size() if basis == "generated" else 0
        pf = controls.true_pf() if basis == "generated" else 0.0 if basis == "data" else targets.choose()
        confidence = controls.confidence() if basis in ("generated", "data") else 0.0
    if basis == "known":
        family = controls.choice("known_family", "Family", FAMILIES, "The distribution of the variable.")
        sides = {"below": "Strength", "above": "Load"}
        side = controls.choice("role", "It is a", sides, "A strength fails low, a load high.", buttons=True)
        steps = [0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5]
        help = "The standard deviation over the mean."
        cov = controls.slider("cov", "Scatter (c.o.v.)", steps, 0.1, help, span=(0.001, 3)) if family in SHAPED else 0.1
    elif basis == "sum":
        help = "One a line: family, mean, standard deviation. They are added up, and taken as independent."
        strengths = controls.text("strengths", "Strengths", help, "normal, 500, 25", lines=2, linked=True)
        loads = controls.text("loads", "Loads", help, "normal, 200, 15\ngumbel, 100, 20", lines=3, linked=True)
    else:
        if basis == "data":
            chosen = data.choose()
            data.limit_controls()
        else:
            labels = {name: wording.capital(each.label) for name, each in POPULATIONS.items()}
            population = controls.choice("drawn_from", "True population", labels, "What the sample is drawn from.")
            help = "An ordered sample takes evenly spaced quantiles instead of random draws."
            ordering = controls.choice("ordering", "Sample", ORDERINGS, help)
        help = "How uncertain G(s) may become. A higher value gives a lower estimate that is less often safe."
        max_cov = controls.slider(
            "max_cov", "Largest c.o.v. of G", [0.05, 0.1, 0.2, 0.3, 0.4, 0.5], 0.2, help, span=(0.01, 0.99)
        )
        with controls.more():
            if basis == "data":
                data.format_settings()
            seed = controls.seed()

if basis == "known":
    known_page(KnownBoundsRequest(family, pf, cov, side))
elif basis == "sum":
    added, taken = (parse_terms(text.splitlines()) for text in (strengths, loads))
    known_page(KnownBoundsRequest(None, pf, strengths=added, loads=taken))
elif basis == "data":
    sample_page(SampleBoundsRequest(chosen.sample(), chosen.limit(), max_cov, confidence), seed, chosen)
else:
    sample = generated_sample(population, n, pf, ordering, seed)
    sample_page(SampleBoundsRequest(sample, Limit(0), max_cov, confidence, pf), seed)

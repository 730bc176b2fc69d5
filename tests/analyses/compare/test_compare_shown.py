"""What the sampling study shows: only probabilities, and one bias."""

import re

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import special

import relcore
from relcore.analyses.compare import campaigns, charts
from relcore.analyses.compare.splits import splits_table
from relcore.examples.models import examples


def normal_against(limit):
    return relcore.Model(variables={"x": {"family": "normal", "mean": 0, "std": 1}}, limit_states={"g": f"{limit} - x"})


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.floats(-2.5, 4), st.integers(2, 300), st.integers(1, 20))
@example(2.4, 10, 1)
def test_the_chart_draws_only_probabilities_and_holds_the_truth(limit, per_run, runs):
    study = relcore.compare_sampling(normal_against(round(limit, 1)), per_run * runs, runs=runs, repetitions=30)
    figure = charts.distributions(study, campaigns.first_estimates(study.request, 3))
    low, high = figure.layout.xaxis.range
    drawn = np.concatenate([trace["x"] for trace in figure.data])
    assert 0 <= low <= drawn.min() <= drawn.max() <= high <= 1
    assert low < study.reference_pf < high


def test_a_method_that_never_fails_draws_nothing_on_the_safe_side():
    study = relcore.compare_sampling(examples()["convex"], 10, repetitions=200)
    assert not study.estimates["descriptive"].any()
    assert max(charts.distributions(study).data[2]["x"]) < study.reference_pf


@pytest.mark.parametrize(("per_run", "runs"), [(20, 5), (100, 5), (200, 5)])
def test_headline_bias_mean_and_splits_agree_with_each_other_and_with_the_grid(per_run, runs):
    model = examples()["convex"]
    study = relcore.compare_sampling(model, per_run * runs, runs=runs, repetitions=250)
    (table,) = study.tables()
    _, mean, bias, *_ = next(row for row in table.rows if row[0] == "Descriptive sampling")
    x = 6 + 0.8 * special.ndtri((np.arange(per_run) + 0.5) / per_run)
    assert mean == pytest.approx(np.mean(9 - np.exp(x[:, None] - 7) - x <= 0), abs=3 * mean.error)
    assert mean / study.reference_pf - 1 == pytest.approx(bias)
    said = re.search(r"reads ([\d.]+)% low", study.headline)[1]
    assert f">-{said} ±" in table.to_html()
    assert splits_table(model, [(per_run, runs)], 250, study.seed).rows[1][1:3] == (mean, bias)

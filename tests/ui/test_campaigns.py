"""“Run one campaign”: its buttons, and the numbers behind its dots."""

import numpy as np
import pytest
from scipy import special, stats

import relcore
from relcore.analyses.compare import campaigns
from relcore.analyses.estimators import charts
from relcore.analyses.estimators.experiment import first_specimens
from relcore.examples.models import examples
from relcore.ui import campaign
from tests.ui.visits import answer_of, opened


def told(app):
    return next((each.proto.body for each in app.get("html") if 'class="relcore-campaign"' in each.proto.body), "")


def run_one(app):
    return app.button(key="campaign_one").click().run()


@pytest.mark.parametrize(("path", "slider", "value"), [("estimators", "n", 12), ("sampling", "runs", 2)])
def test_campaigns_add_up_repeat_stay_out_of_links_and_end_with_their_settings(path, slider, value):
    app = opened(path)
    link = dict(app.query_params)
    assert not told(app)
    first = told(run_one(app))
    assert "1 campaign:" in first
    assert "2 campaigns:" in told(run_one(app))
    assert dict(app.query_params) == link
    assert not told(app.button(key="campaign_clear").click().run())
    assert told(run_one(app)) == first
    assert not told(app.select_slider(key=f"control_{slider}").set_value(value).run())
    assert answer_of(app)


def test_the_last_campaign_stops_the_buttons_and_its_count_is_the_studys():
    app = opened("estimators", n=1000)
    app.session_state["campaigns"].shown = campaign.MOST - 1
    app.button(key="campaign_many").click().run()
    study = answer_of(app)
    assert study.repetitions == campaign.MOST == app.session_state["campaigns"].wanted
    unsafe = round(campaign.MOST * (1 - study.estimators["bootstrap_percentile"].conservative))
    assert f"the bootstrap was unsafe {campaign.times(unsafe)}," in told(app)
    assert app.button(key="campaign_one").disabled


@pytest.mark.parametrize("population", ["normal", "gumbel", "panel"])
def test_the_dots_are_the_estimates_of_the_specimens_shown(population):
    pf = None if population == "panel" else 1e-3
    study = relcore.compare_estimators(12, pf, population=population, repetitions=200, resamples=100)
    margins = first_specimens(study.request.experiment, study.pf, 30)
    classical, *_, exact = (each for each in charts.distributions(study, True, 30).data if each["mode"] == "markers")
    span = charts.distributions(study, True).layout.xaxis.range
    k = margins.mean(axis=1) / margins.std(axis=1, ddof=1)
    assert classical["x"] == pytest.approx(np.clip(k, *span))
    bounds = special.nctdtrinc(11, 0.95, k * 12**0.5) / 12**0.5
    assert exact["x"] == pytest.approx(np.clip(bounds, *span), abs=1e-3)


def test_the_estimators_campaigns_follow_the_noncentral_t():
    study = relcore.compare_estimators(10, 1e-5, repetitions=2000, resamples=20)
    law = stats.nct(9, -special.ndtri(1e-5) * 10**0.5)
    assert stats.kstest(study.betas["classical"][: campaign.MOST] * 10**0.5, law.cdf).pvalue > 0.01


def test_the_sampling_campaigns_follow_their_hills():
    study = relcore.compare_sampling(examples()["convex"], 1000, runs=20, repetitions=1000)
    dropped = campaigns.first_estimates(study.request, campaign.MOST)
    for name, hill in study.estimates.items():
        assert stats.ks_2samp(dropped[name], hill).pvalue > 0.01, name
        assert dropped[name].std() == pytest.approx(hill.std(), rel=0.25), name
    assert stats.ks_2samp(dropped["descriptive"], study.estimates["crude"]).pvalue < 1e-4
    assert np.mean(campaigns.margins(study.request, "descriptive", 6) <= 0) == dropped["descriptive"][6]

"""The two pages: many modes, axes that hold still, names on the lines, and the campaigns."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

import relcore
from relcore.analyses.known_bounds.charts import against_margin
from relcore.analyses.sample_bounds import campaigns as on_samples
from relcore.analyses.system import campaigns as on_pairs
from relcore.analyses.system import charts
from relcore.analyses.system.modes import modes_at
from relcore.core.errors import InputError
from relcore.records.studies import Study
from relcore.systems.copulas import COPULA_LABELS
from tests.ui.test_reopen import moved, reopened
from tests.ui.visits import answer_of, charts_of, opened


def ranges(figure):
    return figure.layout.xaxis.range, figure.layout.yaxis.range


def names(figure):
    return list(figure.data[-1].text)


def first_chart(app):
    return charts_of(app)[0]


def words(app):
    return " ".join(each.proto.body for each in app.get("html"))


def dots(app):
    return [each["x"] for each in first_chart(app)["data"] if each.get("mode") == "markers"]


@given(st.floats(-15, -0.0001), st.integers(2, 200), st.floats(1, 1000), st.sampled_from(["series", "parallel"]))
def test_independent_modes_just_meet_the_target(decade, modes, ratio, system):
    target = 10**decade
    if system == "parallel" and math.log(target) + (modes - 1) * math.log(ratio) > -1e-9:
        with pytest.raises(InputError, match="Lower the ratio"):
            modes_at(min(1.001 * target, 1), modes, ratio, system)
        return
    pfs = np.array(modes_at(target, modes, ratio, system))
    assert pfs[0] / pfs[1:] == pytest.approx([ratio] * (modes - 1))
    independent = pfs.prod() if system == "parallel" else -np.expm1(np.log1p(-pfs).sum())
    assert independent == pytest.approx(target, rel=1e-10, abs=0)


def test_a_link_without_modes_has_two():
    first, second = answer_of(opened("dependence", ratio=5, target_pf=0.01)).request.pfs
    assert (first / second, first + second - first * second) == pytest.approx((5, 0.01), rel=1e-12)


@pytest.mark.parametrize("system", ["series", "parallel"])
def test_five_modes_on_the_page_match_plain_simulation(system):
    app = opened("dependence", modes=5, ratio=2, rho=0.6, target_pf=0.01, system=system)
    result = answer_of(app)
    draws = np.random.default_rng(1).multivariate_normal(np.zeros(5), 0.6 + 0.4 * np.eye(5), 500_000)
    fails = draws < special.ndtri(result.request.pfs)
    seen = (fails.all(axis=1) if system == "parallel" else fails.any(axis=1)).mean()
    assert result.pf == pytest.approx(seen, abs=4 * (seen / len(draws)) ** 0.5)
    assert "5 modes, one at" in words(app)
    for tab in app.session_state["visit"].tabs["dependence_tab"]:
        assert moved(app, dependence_tab=tab)
        assert ("about one pair of modes" in words(app)) == (tab not in ("table", "and-ratio"))


@settings(max_examples=15, deadline=None)
@given(
    st.sampled_from(list(COPULA_LABELS)),
    st.sampled_from(["series", "parallel"]),
    st.integers(2, 12),
    st.sampled_from([0.1, 0.8, 0.99]),
    st.sampled_from([1e-9, 1e-6, 1e-4]),
    st.sampled_from([1, 2]),
)
def test_the_system_lies_on_its_own_curve_and_the_axes_hold_still(family, system, modes, rho, target, ratio):
    parallel = system == "parallel"
    result = relcore.system(modes_at(target, modes, ratio, system), family, rho=rho, parallel=parallel)
    usual = relcore.system(modes_at(1e-3, modes, 1, system), rho=0.5, parallel=parallel)
    for draw in (charts.against_reliability, charts.against_ratio):
        figure = draw(result)
        curve, point = (
            next(each for each in figure.data if each.name == name) for name in (COPULA_LABELS[family], "This system")
        )
        scale = np.log if parallel else np.asarray
        on_curve = np.interp(np.log(point.x[0]), np.log(curve.x), scale(curve.y))
        assert on_curve == pytest.approx(scale(point.y[0]), abs=0.05 if parallel else 0.3 * modes)
        assert point.y[0] == pytest.approx(1 + result.error_pf if parallel else 100 * result.error_pf)
        assert ranges(figure) == ranges(draw(usual))
        assert set(COPULA_LABELS.values()) <= set(names(figure))


def test_an_impossible_correlation_is_refused_and_a_possible_one_is_drawn():
    app = opened("dependence", modes=4, rho=-0.5)
    assert "at least -0.333" in app.error[0].value
    assert moved(app, rho=-0.3).rho == -0.3
    assert "This system alone" in words(app)


def test_the_sliders_alone_lead_to_no_impossible_correlation():
    app = opened("dependence", rho=-0.95)
    app.select_slider(key="control_modes").set_value(4).run()
    assert answer_of(app).rho == float(app.select_slider(key="control_rho").options[0]) == -0.3


@pytest.mark.parametrize("parallel", [False, True])
def test_a_study_of_unequal_modes_reopens_with_their_number_and_independent_pf(parallel):
    saved = relcore.system([0.02, 1e-3, 0.01, 1e-5], "clayton", tau=0.5, parallel=parallel)
    app = reopened(Study.of(saved))
    assert answer_of(app).pf == saved.pf
    assert "each have their own Pf" in words(app)
    after = moved(app)
    assert (len(after.request.pfs), max(after.request.pfs)) == pytest.approx((4, 0.02), rel=5e-3)
    assert after.independent_pf == pytest.approx(saved.independent_pf, rel=1e-3, abs=0)


def test_the_bounds_chart_names_margins_as_margins_on_axes_that_hold_still():
    figures = [against_margin(relcore.known_bounds("normal", pf)) for pf in (1e-4, 1e-9, 0.1)]
    assert names(figures[0])[:3] == [
        f"Real need: {-special.ndtri(1e-4):.2f}",
        f"Chernov demands {math.sqrt(-2 * math.log(1e-4)):.2f}",
        "Tchebychev demands 100",
    ]
    assert len({ranges(figure) for figure in figures}) == 1


def test_each_campaign_reports_what_the_library_does_for_its_specimens():
    plan = on_samples.Plan("gumbel", 20, 0.05, 0.3, 0.9, 7)
    run = on_samples.run_campaigns(plan)
    for place in (0, 1, 99):
        own = relcore.sample_bounds(plan.margins(place), fails_below=0, max_cov=0.3, confidence=0.9)
        assert (run.pfs["direct"][place], run.pfs["moments"][place]) == (own.direct.pf, own.moments.pf)
    failures = np.array([(plan.margins(place) <= 0).sum() for place in range(on_samples.CAMPAIGNS)])
    assert failures.mean() == pytest.approx(20 * 0.05, abs=0.2)
    assert run.pfs["binomial"] == pytest.approx(stats.beta.ppf(0.9, failures + 1, 20 - failures))


@pytest.mark.parametrize(("family", "modes", "rho"), [("gaussian", 2, 0.1), ("clayton", 4, 0.1), ("gumbel", 2, 0.8)])
def test_each_paired_campaign_reports_the_pf_at_the_correlation_it_measured(family, modes, rho):
    pfs = [0.01] * modes
    result = relcore.system(pfs, family, rho=rho, parallel=True)
    run = on_pairs.run_campaigns(result, 30, 1)
    for place in range(0, on_pairs.WORKED_OUT, 9):
        measured = stats.pearsonr(*run.margins[:, place].astype(float)).statistic
        used = measured if family == "gaussian" else max(measured, 0)
        assert run.pfs[place] == pytest.approx(relcore.system(pfs, family, rho=used, parallel=True).pf, rel=2e-4)
    assert np.median(run.pfs) == pytest.approx(result.pf, rel=0.3)
    assert np.median(run.rhos) == pytest.approx(rho, abs=0.025)


@pytest.mark.parametrize(("path", "hills"), [("bounds", 3), ("dependence", 1)])
def test_campaigns_cost_nothing_until_asked_for_and_follow_the_seed(path, hills, monkeypatch):
    def after_two(seed):
        with monkeypatch.context() as patch:
            for module in (on_samples, on_pairs):
                patch.setattr(module, "run_campaigns", lambda *_: pytest.fail("run before any click"))
            app = opened(path, seed=seed)
            if path == "bounds":
                app.button(key="to_campaigns").click().run()
            assert answer_of(app)
        app.button(key="campaign_one").click().run()
        app.button(key="campaign_one").click().run()
        assert "2 campaigns" in words(app)
        return dots(app)

    dropped = after_two(1)
    assert [len(each) for each in dropped] == [2] * hills
    assert dropped == after_two(1) != after_two(2)


def test_a_system_that_is_sure_to_fail_still_has_its_curves():
    figure = charts.against_reliability(relcore.system([1 - 1e-12] * 3, rho=0.5))
    assert all(np.isfinite(each.y).all() for each in figure.data)

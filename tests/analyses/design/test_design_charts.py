import numpy as np
import pytest
from scipy import special

import relcore
from relcore.analyses.design import charts
from relcore.examples.models import examples


def named(figure):
    return {each.name: each for each in figure.data}


def inside(x, y, outline):
    """By counting the crossings of a ray to the right."""
    xs, ys = np.array([outline.x, outline.y], dtype=float)
    crosses = ((ys[:-1] > y) != (ys[1:] > y)) & ~np.isnan(ys[:-1] + ys[1:])
    at = xs[:-1][crosses] + (y - ys[:-1][crosses]) * np.diff(xs)[crosses] / np.diff(ys)[crosses]
    return bool(np.sum(at > x) % 2)


def bar_betas(a1, a2):
    load = np.hypot(4500, 350) / np.sqrt(2)
    return [(250 * a - force / np.sqrt(2)) / np.hypot(12.5 * a, load) for a, force in ((a1, 37000), (a2, 23000))]


@pytest.mark.parametrize("target", [1.3, 3.7, 6])
def test_the_truss_is_shaded_where_a_bar_misses_the_target_and_labelled_with_its_beta(target):
    figure = charts.overview(relcore.design(examples()["truss"], target))
    shading = named(figure)["Misses the target"]
    across, up = figure.layout.xaxis.range, figure.layout.yaxis.range
    seen = set()
    for a1, a2 in np.random.default_rng(0).uniform(*np.transpose([across, up]), (200, 2)):
        betas = bar_betas(a1, a2)
        misses = min(betas) < target - 0.05
        if misses or -special.ndtri(special.ndtr(np.negative(betas)).sum()) > target + 0.05:
            assert inside(a1, a2, shading) == misses
            seen.add(misses)
    assert seen == {True, False}
    assert len(figure.layout.annotations) >= 3
    for label in figure.layout.annotations:
        stated = float(label.text.removeprefix("<b>").removesuffix("</b>").removeprefix("β "))
        assert min(bar_betas(across[1], label.y)) == pytest.approx(stated, abs=0.05)


def test_slow_searches_leave_no_hole_in_the_map():
    assert "FORM has no answer" not in named(charts.overview(relcore.design(examples()["bolt"], target_pf=1e-4)))


def bar(sizes, **design):
    """Its strength is normal, 100 ± 10, and its load is 50 for each size."""
    return relcore.Model(
        variables={
            "strength": {"family": "normal", "mean": 100, "std": 10},
            **{name: {"family": "normal", "mean": f"{name}_nominal", "std": 0, "unit": "mm"} for name in sizes},
        },
        limit_states={"yielding": f"strength - {' - '.join(f'50 / {name}' for name in sizes)}"},
        design={"variables": {f"{name}_nominal": {"value": 3, "lower": 0.5, "upper": 4} for name in sizes}, **design},
    )


def test_one_size_is_drawn_against_its_pf_and_stated_with_its_unit():
    result = relcore.design(bar("t", minimise="t_nominal"), 3)
    figure = charts.overview(result)
    curve = named(figure)["Pf by FORM"]
    assert curve.y == pytest.approx(special.ndtr((50 / np.array(curve.x) - 100) / 10), rel=1e-3, abs=0)
    assert figure.layout.xaxis.title.text == "t_nominal (mm)"
    assert f"t_nominal = {result.confirmed.variables['t_nominal']:g} mm (Pf" in result.headline


def test_three_sizes_each_stand_between_their_bounds():
    result = relcore.design(bar("abc", minimise="a_nominal + 2*b_nominal + 3*c_nominal"), 3)
    stars = named(charts.overview(result))["Build this"]
    assert 0.5 + 3.5 * np.array(stars.x) == pytest.approx(list(result.confirmed.variables.values()))
    assert "for an objective of" in result.headline

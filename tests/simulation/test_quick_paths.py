"""Each quick way gives what the plain way does."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from relcore.examples.models import examples
from relcore.models.followers import with_followers
from relcore.models.space import Space
from relcore.simulation import form_variants
from relcore.simulation.fixed_mixture import Mixture, Stacked
from relcore.simulation.mixture import Cloud


def clouds_of(rng, size, count):
    clouds = []
    for share in rng.dirichlet(np.ones(count)):
        axes = np.linalg.qr(rng.normal(size=(size, size)))[0][: rng.integers(size + 1)]
        clouds.append(Cloud(share, rng.normal(0, 3, size), axes, rng.uniform(0.05, 2, len(axes)), rng.uniform(0.5, 2)))
    return clouds


def density(cloud, u):
    across = np.eye(len(u)) - cloud.axes.T @ cloud.axes
    covariance = cloud.axes.T @ np.diag(cloud.scales**2) @ cloud.axes + cloud.rest**2 * across
    return cloud.share * stats.multivariate_normal(cloud.centre, covariance).pdf(u.T)


@settings(max_examples=40)
@given(st.integers(0, 2**32), st.integers(1, 6), st.integers(1, 12))
def test_stacked_clouds_give_the_same_draws_and_the_weights_of_scipy(seed, size, count):
    clouds = clouds_of(np.random.default_rng(seed), size, count)
    u = Stacked(clouds).draw(np.random.default_rng(seed), 50)
    assert u == pytest.approx(Mixture(clouds).draw(np.random.default_rng(seed), 50), abs=1e-12)
    expected = stats.norm.pdf(u).prod(axis=0) / sum(density(cloud, u) for cloud in clouds)
    assert Stacked(clouds).weights(u) == pytest.approx(expected, rel=1e-8, abs=0)


@pytest.mark.parametrize("name", ["truss", "vessel", "bolt", "beam", "fit"])
@pytest.mark.parametrize("count", [1, 5])
def test_modes_searched_side_by_side_end_exactly_where_they_do_alone(name, count, monkeypatch):
    space = Space(examples()[name])
    rng = np.random.default_rng(0)
    sizes = {key: rng.uniform(each.lower, each.upper, count) for key, each in space.model.design_variables.items()}
    with np.errstate(all="ignore"):
        together = form_variants.solve_variants(space, with_followers(space, sizes), count)
        monkeypatch.setattr(form_variants, "_FEW_SCORES", 0)
        alone = form_variants.solve_variants(space, with_followers(space, sizes), count)
    for key, figures in vars(alone).items():
        np.testing.assert_array_equal(getattr(together, key), figures)

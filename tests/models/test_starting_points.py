"""Each Pf is checked by quadrature, with the mechanics written out again as the load that the part can bear."""

import numpy as np
import pytest
from scipy import special, stats

import relcore
from relcore.examples.practice import starting_points

NODES, WEIGHTS = special.roots_hermitenorm(32)
Z = np.ix_(*[NODES] * 4)


def lognormal(mean, std, z):
    variance = np.log1p((std / mean) ** 2)
    return mean * np.exp(np.sqrt(variance) * z - variance / 2)


def gumbel_over(capacity, mean, std):
    scale = std * np.sqrt(6) / np.pi
    with np.errstate(over="ignore"):
        return stats.gumbel_r.sf(capacity, mean - np.euler_gamma * scale, scale)


def vessel(thickness_nominal):
    at_yield = lognormal(375, 25, Z[0]) / np.sqrt(1 - 0.5 + 0.5**2)  # the axial stress is half the hoop stress
    at_fracture = lognormal(1700, 240, Z[1]) / (1.12 * np.sqrt(np.pi * lognormal(1.5, 0.5, Z[2])))
    return gumbel_over(np.minimum(at_yield, at_fracture) * (thickness_nominal + 0.3 * Z[3]) / 500, 6, 0.4)


def bolt(diameter_nominal, preload_nominal):
    preload = preload_nominal * (1 + 0.1 * Z[0])
    share = lognormal(0.2, 0.03, Z[1])
    area = np.pi * (0.44 * (diameter_nominal + 0.05 * Z[2])) ** 2
    # The strength's tail is the sharper one here, so it is taken in closed form and the load by quadrature.
    scale = 2500 * np.sqrt(6) / np.pi
    load = stats.gumbel_r.isf(special.ndtr(-Z[3]), 25000 - np.euler_gamma * scale, scale)
    spread = np.sqrt(np.log1p((35 / 720) ** 2))
    yields = stats.lognorm.cdf((preload + share * load) / area, spread, scale=720 * np.exp(-(spread**2) / 2))
    # A joint that opens has little preload and one that yields has much: they all but never happen together.
    return yields + gumbel_over(preload / (1 - share), 25000, 2500)


def beam(depth_nominal):
    depth, width = depth_nominal + 0.5 * Z[0], 40 + 0.3 * Z[1]
    at_yield = lognormal(300, 21, Z[2]) * width * depth**2 / 6 / 500
    at_10_mm = 10 * 4 * lognormal(210000, 6000, Z[3]) * width * (depth / 2000) ** 3
    return gumbel_over(np.minimum(at_yield, at_10_mm), 12000, 1800)


def fit(length_nominal, interference_nominal):
    interference = interference_nominal + 0.005 * Z[0]
    hub = (90**2 + 50**2) / (90**2 - 50**2)
    pressure = interference / (50 / 210000 * (hub + 0.3) + 50 / 210000 * (1 - 0.3))
    grip = lognormal(0.15, 0.02, Z[1]) * pressure * np.pi * 50 * (length_nominal + 0.2 * Z[2]) * 25
    spread = np.sqrt(np.log1p((27 / 450) ** 2))
    yields = stats.lognorm.cdf(pressure * (hub + 1), spread, scale=450 * np.exp(-(spread**2) / 2))
    return 1 - (1 - yields) * (1 - gumbel_over(grip, 600000, 60000))


def fatigue(thickness_nominal):
    variances = np.log1p(np.square([0.3, 14 / 110, 0.1]))
    log_stress = np.log(60000 / 80 / (thickness_nominal + 0.2 * Z[0])) - variances[2] / 2
    log_life = np.log(2e6) - variances[0] / 2 + 3 * (np.log(110) - variances[1] / 2 - log_stress)
    return special.ndtr((np.log(1e6) - log_life) / np.sqrt(variances @ [1, 9, 9]))


BY_HAND = {each.__name__: each for each in (vessel, bolt, beam, fit, fatigue)}


def true_pf(name, sizes):
    a, b, c, d = np.ix_(*[WEIGHTS / WEIGHTS.sum()] * 4)
    return float(np.sum(BY_HAND[name](**sizes) * a * b * c * d))


@pytest.mark.parametrize("name", starting_points())
def test_a_starting_point_meets_the_usual_target_with_the_pf_of_quadrature(name):
    model = starting_points()[name]
    result = relcore.simulate(model, target_pf=1e-4)
    truth = true_pf(name, {key: each.value for key, each in model.design_variables.items()})
    assert (result.verdict, result.doubts) == ("meets", [])
    assert 1e-6 < truth < 1e-4
    assert result.pf == pytest.approx(truth, rel=3 * result.cov)


@pytest.mark.parametrize("name", starting_points())
def test_a_starting_point_is_sized_to_just_under_the_target(name):
    result = relcore.design(starting_points()[name], target_pf=1e-4)
    assert (result.verdict, result.doubts) == ("meets", [])
    assert 0.7e-4 < true_pf(name, result.confirmed.variables) <= 1e-4

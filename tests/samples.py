"""Generated samples that several tests share."""

import numpy as np
from scipy import stats

from relcore import Model

STRENGTHS = [510.0, 516.6, 504.0, 490.4, 500.0, 488.2, 511.3, 539.5, 499.2, 496.3, 520.8, 517.9]
LOADS = [402.0, 431.5, 409.8, 395.1, 418.3, 450.2, 405.6]
DRIFTING = [round(520 - 1.5 * i + (STRENGTHS[i % 12] - 508) / 5, 1) for i in range(24)]
POPULATIONS = {
    "normal": stats.norm(500, 25),
    "lognormal": stats.lognorm(0.3, scale=200),
    "weibull": stats.weibull_min(8, scale=400),
    "gumbel": stats.gumbel_r(30, 4),
}


def column(values, heading="strength"):
    return "\n".join([heading, *map(str, values)])


def coverage(trial, count):
    return np.mean([trial(np.random.default_rng([9, i])) for i in range(count)])


def normal(mean, std):
    return {"family": "normal", "mean": mean, "std": std}


def strength_less_load(beta=2.0, **sections):
    variables = {"strength": normal(100 + 25 * beta, 20), "load": normal(100, 15)}
    return Model(**{"variables": variables, "limit_states": {"g": "strength - load"}, **sections})

"""Generated samples that several tests share."""

from scipy import stats

STRENGTHS = [510.0, 516.6, 504.0, 490.4, 500.0, 488.2, 511.3, 539.5, 499.2, 496.3, 520.8, 517.9]
POPULATIONS = {
    "normal": stats.norm(500, 25),
    "lognormal": stats.lognorm(0.3, scale=200),
    "weibull": stats.weibull_min(8, scale=400),
    "gumbel": stats.gumbel_r(30, 4),
}


def column(values, heading="strength"):
    return "\n".join([heading, *map(str, values)])

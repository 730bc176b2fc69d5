"""Simulated campaigns for two limits, the margin of safety, and the values of CMH-17 and EN 1990."""

import numpy as np
from scipy import special

from relcore.analyses.assess import margins, ruling
from relcore.analyses.assess.request import AssessRequest
from relcore.analyses.basis.methods import value_by
from relcore.analyses.basis.request import BasisRequest
from relcore.analyses.validate.coverage_trials import PROMISED, Generator, Trial
from relcore.estimation import annex_d, lot_limits, pooling
from relcore.estimation.known import Known
from relcore.estimation.pf_bounds import beta_bounds_outside
from relcore.estimation.sample import Limit, Sample
from relcore.probability.law_from_moments import Distribution
from relcore.probability.pf_and_beta import pf_from_beta

_CONDITION_MEANS = (120.0, 100.0, 70.0)


def two_limits(family: str, n: int, below: float, above: float) -> Trial:
    """`below` and `above` are the true Pfs past each."""
    law = Distribution(family, 100, 5).law
    limits = Limit(float(law.tail_quantile(below, False))), Limit(float(law.tail_quantile(above, True)), "above")

    def trial(rng: Generator) -> bool:
        safe, _ = beta_bounds_outside(Sample.of(law.draw(rng, n)), family, limits, PROMISED)
        return pf_from_beta(safe) >= below + above

    return trial


def margin_of_safety(family: str, n: int) -> Trial:
    """With no family named. The true margin is zero: the limit stands at the true 10% fractile."""
    law = Distribution(family, 100, 10).law
    limit = Limit(float(law.tail_quantile(0.1, False)))

    def trial(rng: Generator) -> bool:
        request = AssessRequest(Sample.of(law.draw(rng, n)), limit)
        margin = margins.margins_by_condition(ruling.rule(request), request)["all"].margin_of_safety
        return margin is None or margin <= 0

    return trial


def design_load(n: int, period: float) -> Trial:
    law = Distribution("gumbel", 50, 8).law

    def trial(rng: Generator) -> bool:
        sample = Sample.of(law.draw(rng, n))
        value = value_by(sample, "gumbel", BasisRequest(sample, return_period=period)).value
        return value is not None and value >= float(law.tail_quantile(1 / period, True))

    return trial


def pooled(pool: str, n: int, modified: bool = False) -> Trial:
    """The B-basis of the weakest of three normal conditions, which share their deviation or their c.o.v."""
    stds = [0.05 * (mean if pool == "cov" else 100) for mean in _CONDITION_MEANS]
    fractile = _CONDITION_MEANS[-1] + special.ndtri(0.1) * stds[-1]

    def trial(rng: Generator) -> bool:
        parts = [Sample.of(rng.normal(mean, std, n)) for mean, std in zip(_CONDITION_MEANS, stds, strict=True)]
        scatter = pooling.pooled_scatter(parts, pool == "cov", modified)
        value = value_by(parts[-1], f"pooled_{pool}", BasisRequest(parts[-1]), scatter).value
        return value is not None and value <= fractile

    return trial


def characteristic(n: int, is_known: bool) -> Trial:
    """Lognormal, with so much scatter that the least c.o.v. of 10% hardly ever applies."""
    law = Distribution("lognormal", 100, 120).law

    def trial(rng: Generator) -> bool:
        sample = Sample(tuple(law.draw(rng, n)), known=Known(known_cov=1.2) if is_known else None)
        return annex_d.annex_d(sample, True, 1).characteristic <= float(law.tail_quantile(0.05, False))

    return trial


def good_lot(n: int, qualification_size: int, alpha: float) -> Trial:
    """Whether a lot from the qualification's own population is accepted."""

    def trial(rng: Generator) -> bool:
        k1, k2 = lot_limits.lot_factors(n, alpha)
        qualification, lot = rng.standard_normal(qualification_size), rng.standard_normal(n)
        scores = (lot - qualification.mean()) / qualification.std(ddof=1)
        return bool(np.min(scores) >= -k1 and np.mean(scores) >= -k2)

    return trial

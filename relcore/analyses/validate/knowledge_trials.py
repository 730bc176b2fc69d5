"""Simulated campaigns for the bounds that use a scatter known beforehand, or only a summary."""

from dataclasses import replace

import numpy as np
from scipy import special

from relcore.analyses.validate.coverage_trials import (
    Generator,
    Trial,
    batched_scores,
    conservative_holds,
    drawn_tests,
    overlap,
    upper_pf,
)
from relcore.estimation.known import Known, Summary
from relcore.estimation.sample import Sample
from relcore.models.model import Model
from relcore.probability.law_from_moments import Distribution, weibull_shape

_MEAN, _PF = 100.0, 1e-3
EARLIER_TESTS = 10


def rightly_known(rng: Generator, kind: str, truth: Distribution) -> Known:
    """`kind` is a key of Known. Earlier tests are drawn afresh."""
    mean, std = truth.mean or 0.0, truth.std or 0.0
    if kind == "earlier_std":
        earlier = truth.law.draw(rng, EARLIER_TESTS)
        return Known(earlier_std=float(earlier.std(ddof=1)), earlier_tests=EARLIER_TESTS)
    if kind == "known_std":
        return Known(known_std=std)
    cov = std / mean
    return Known(known_cov=cov) if kind == "known_cov" else Known(known_shape=weibull_shape(cov))


def summarised(sample: Sample) -> Sample:
    return Sample((), summary=Summary(sample.n, sample.mean, sample.std))


def informed(family: str, n: int, kind: str, cov: float = 0.1) -> Trial:
    """`kind` may also be "summary". A Gumbel is a load, and the others are strengths."""
    truth = Distribution(family, _MEAN, cov * _MEAN)
    side = "above" if family == "gumbel" else "below"
    limit = float(truth.law.tail_quantile(_PF, side == "above"))

    def trial(rng: Generator) -> bool:
        sample = Sample.of(truth.law.draw(rng, n))
        sample = summarised(sample) if kind == "summary" else replace(sample, known=rightly_known(rng, kind, truth))
        return upper_pf(sample, limit, family, side) >= _PF

    return trial


def stopped(family: str, n: int, kind: str, failing: float, cov: float) -> Trial:
    """Tests stop at a set time, by which the share `failing` is expected to have failed."""
    truth = Distribution(family, _MEAN, cov * _MEAN)
    limit = float(truth.law.tail_quantile(_PF, False))
    end = truth.law.tail_quantile(failing, False)

    def trial(rng: Generator) -> bool:
        lives = truth.law.draw(rng, n)
        sample = replace(Sample.of(np.minimum(lives, end), lives > end), known=rightly_known(rng, kind, truth))
        return upper_pf(sample, limit, family) >= _PF

    return trial


def in_batches(batches: int, each: int, between: float) -> Trial:
    def trial(rng: Generator) -> bool:
        sample = replace(batched_scores(rng, batches, each, between), known=Known(known_std=1.0))
        return upper_pf(sample, float(special.ndtri(_PF)), "normal") >= _PF

    return trial


def in_a_model(family: str, n: int, kind: str, loads: int) -> Trial:
    """A strength with its scatter known, against a normal load from `loads` tests."""
    truth = Distribution(family, 500, 40)
    pf = overlap(truth.law, Distribution("normal", 325, 30).law)

    def trial(rng: Generator) -> bool:
        variables = {
            "strength": drawn_tests(rng, 500, 40, n, family) | rightly_known(rng, kind, truth).given(),
            "load": drawn_tests(rng, 325, 30, loads),
        }
        model = Model(variables=variables, limit_states={"g": "strength - load"})
        return conservative_holds(model, pf, rng, flat=family == "normal")

    return trial

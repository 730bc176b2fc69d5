"""One simulated campaign for each kind of bound: draw data whose truth is known, and see if the bound held."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy import special

from relcore.bounds.sampled import sample_bounds
from relcore.distributions import Distribution
from relcore.estimation import basis, ruling, tolerance
from relcore.estimation.sample import Limit, Sample
from relcore.examples.models import TRUSS_OPTIMUM, truss
from relcore.examples.problems import Problem
from relcore.models.model import Model
from relcore.probability import beta_from_pf, pf_from_beta
from relcore.simulation.methods import estimate
from relcore.simulation.simulate import simulate

Generator = np.random.Generator
Trial = Callable[[Generator], bool | None]
PROMISED = 0.95


def _upper_pf(sample: Sample, limit: float, family: str) -> float:
    """The bound of the Test data page, without the estimators and checks around it."""
    if not sample.can_be_fitted:
        return ruling.count_failures(sample, Limit(limit), PROMISED).upper
    return pf_from_beta(ruling.beta_bounds(sample, family, Limit(limit), PROMISED)[0])


def complete(family: str, n: int, pf: float = 1e-4) -> Trial:
    law = Distribution(family, 100, 10).law
    limit = float(law.tail_quantile(pf, False))
    return lambda rng: _upper_pf(Sample.of(law.draw(rng, n)), limit, family) >= pf


def stopped(family: str, n: int, failing: float | None, pf: float = 1e-3) -> Trial:
    """Tests stop at a set time, by which the share `failing` is expected to have failed; or, with None, each at a
    random time that stops half of them."""
    law = Distribution(family, 100, 20).law
    limit = float(law.tail_quantile(pf, False))

    def trial(rng: Generator) -> bool:
        lives, ends = law.draw(rng, n), law.draw(rng, n) if failing is None else law.tail_quantile(failing, False)
        return _upper_pf(Sample.of(np.minimum(lives, ends), lives > ends), limit, family) >= pf

    return trial


def _batched(rng: Generator, batches: int, each: int, between: float) -> Sample:
    """Standard normal overall, with the share `between` of the variance between the batches."""
    values = math.sqrt(between) * rng.standard_normal((batches, 1))
    values = values + math.sqrt(1 - between) * rng.standard_normal((batches, each))
    return Sample.of(values.ravel(), batches=np.repeat(np.arange(batches), each))


def in_batches(batches: int, each: int, between: float, always: bool, pf: float = 1e-3) -> Trial:
    """The bound between batches, `always` or only when the test finds that they differ."""

    def trial(rng: Generator) -> bool:
        sample, limit = _batched(rng, batches, each, between), Limit(-beta_from_pf(pf))
        return assess.beta_bounds(sample, "normal", limit, PROMISED, always)[0] <= beta_from_pf(pf)

    return trial


def anova_basis(batches: int, each: int, between: float) -> Trial:
    def trial(rng: Generator) -> bool:
        return tolerance.anova(_batched(rng, batches, each, between), 1, 0.9, PROMISED) <= special.ndtri(0.1)

    return trial


def b_basis(method: str, family: str, n: int) -> Trial:
    law = Distribution(family, 100, 10).law

    def trial(rng: Generator) -> bool:
        sample = Sample.of(law.draw(rng, n))
        value = basis.value_by(sample, method, basis.BasisRequest(sample)).value
        return value is not None and value <= float(law.tail_quantile(0.1, False))

    return trial


def counted(n: int, pf: float) -> Trial:
    return lambda rng: sample_bounds(rng.random(n), fails_below=pf).binomial >= pf


def sampled(method: str, choices: Sequence[Problem], samples: int | None = None, runs: int | None = None) -> Trial:
    """Does the two-sided interval hold the true Pf? A run that gives no number promises nothing."""

    def trial(rng: Generator) -> bool | None:
        model, pf = choices[int(rng.integers(len(choices)))]
        low, high = estimate(model, method, samples, runs, None, int(rng.integers(2**32))).bounds((1 + PROMISED) / 2)
        return None if low is None or high is None else low <= pf <= high

    return trial


def _tested(rng: Generator, mean: float, std: float, n: int) -> dict:
    return {"family": "normal", "data": rng.normal(mean, std, n).tolist()}


def _holds(model: Model, pf: float, rng: Generator) -> bool:
    found = simulate(model, method="form", confidence=PROMISED, seed=int(rng.integers(2**31))).conservative_pf
    return found is not None and found >= pf


def strength_and_load(n: int) -> Trial:
    def trial(rng: Generator) -> bool:
        variables = {"strength": _tested(rng, 500, 40, n), "load": _tested(rng, 325, 30, n)}
        return _holds(Model(variables=variables, limit_states={"g": "strength - load"}), special.ndtr(-3.5), rng)

    return trial


def tested_truss(n: int) -> Trial:
    def trial(rng: Generator) -> bool:
        strengths = {name: _tested(rng, 250, 12.5, n) for name in ("s1", "s2")}
        return _holds(truss(strengths)._at(TRUSS_OPTIMUM), special.ndtr(-3.5), rng)

    return trial

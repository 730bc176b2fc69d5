"""One simulated campaign for each kind of bound: draw data whose truth is known, and see if the bound held."""

import math
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
from scipy import special

from relcore.analyses.basis.methods import value_by
from relcore.analyses.basis.request import BasisRequest
from relcore.analyses.sample_bounds.run import sample_bounds
from relcore.estimation import tolerance_limits
from relcore.estimation.pf_bounds import beta_bounds, count_failures
from relcore.estimation.sample import Limit, Sample
from relcore.examples.models import TRUSS_OPTIMUM, truss
from relcore.examples.problems import Problem
from relcore.models.altered import at_sizes
from relcore.models.model import Model
from relcore.probability.law_from_moments import Distribution
from relcore.probability.laws import Law, normal_nodes
from relcore.probability.pf_and_beta import pf_from_beta
from relcore.reading.choices import Choices
from relcore.reading.reader import read_content
from relcore.simulation import conservative
from relcore.simulation.dispatch import estimate
from relcore.simulation.rough_ranking import by_form

Generator = np.random.Generator
Trial = Callable[[Generator], bool | None]
PROMISED = 0.95


def upper_pf(sample: Sample, limit: float, family: str, side: str = "below") -> float:
    """The bound of the Test data page, without the estimators and checks around it."""
    if not sample.takes_a_family:
        return count_failures(sample, Limit(limit, side), PROMISED).upper
    return pf_from_beta(beta_bounds(sample, family, Limit(limit, side), PROMISED)[0])


def complete(family: str, n: int, pf: float = 1e-4) -> Trial:
    law = Distribution(family, 100, 10).law
    limit = float(law.tail_quantile(pf, False))
    return lambda rng: upper_pf(Sample.of(law.draw(rng, n)), limit, family) >= pf


def stopped(family: str, n: int, failing: float | None, pf: float = 1e-3) -> Trial:
    """Tests stop at a set time, by which the share `failing` is expected to have failed; or, with None, each at a
    random time that stops half of them."""
    law = Distribution(family, 100, 20).law
    limit = float(law.tail_quantile(pf, False))

    def trial(rng: Generator) -> bool:
        lives = law.draw(rng, n)
        ends = law.draw(rng, n) if failing is None else law.tail_quantile(failing, False)
        return upper_pf(Sample.of(np.minimum(lives, ends), lives > ends), limit, family) >= pf

    return trial


def under_a_floor(family: str, n: int, under: float, stopped: float = 0.0, pf: float = 1e-3) -> Trial:
    """The share `under` is expected to be known only as <x, and the share `stopped` only as >x."""
    law = Distribution(family, 100, 15).law
    limit = float(law.tail_quantile(pf, False))
    floor = law.tail_quantile(under, False)
    end = law.tail_quantile(stopped, True) if stopped else math.inf

    def trial(rng: Generator) -> bool:
        values = law.draw(rng, n)
        marks = tuple((values > end).tolist()), tuple((values < floor).tolist())
        sample = Sample(tuple(np.clip(values, floor, end)), runouts=marks[0], under=marks[1])
        return upper_pf(sample, limit, family) >= pf

    return trial


def tallied(family: str, n: int, failing: float, pf: float = 1e-3) -> Trial:
    """A file of counts: values rounded to a fifth of their deviation, and the rest run out at one of those steps."""
    law = Distribution(family, 100, 20).law
    limit = float(law.tail_quantile(pf, False))
    step = 4.0
    end = step * (round(float(law.tail_quantile(failing, False)) / step) + 0.5)

    def trial(rng: Generator) -> bool:
        values = np.minimum(step * np.maximum(np.round(law.draw(rng, n) / step), 1), end)
        rows = (f"{'>' if value == end else ''}{value},{count}" for value, count in Counter(values.tolist()).items())
        reading = read_content("\n".join(["Life,Count", *rows]), Choices(column="Life", count="Count"))
        return upper_pf(reading.sample, limit, family) >= pf

    return trial


def batched_scores(rng: Generator, batches: int, each: int, between: float) -> Sample:
    """Standard normal overall, with the share `between` of the variance between the batches."""
    values = math.sqrt(between) * rng.standard_normal((batches, 1))
    values = values + math.sqrt(1 - between) * rng.standard_normal((batches, each))
    return Sample.of(values.ravel(), batches=np.repeat(np.arange(batches), each))


def in_batches(family: str, batches: int, each: int, between: float, failing: float = 1.0, pf: float = 1e-3) -> Trial:
    """The bound for a part from a new batch. Tests stop when the share `failing` is expected to have failed."""
    law = Distribution(family, 100, 10).law
    limit = float(law.tail_quantile(pf, False))
    end = law.tail_quantile(failing, False) if failing < 1 else math.inf

    def trial(rng: Generator) -> bool:
        scores = batched_scores(rng, batches, each, between)
        values = law.from_normal(scores.array)
        return upper_pf(Sample.of(np.minimum(values, end), values > end, scores.batches), limit, family) >= pf

    return trial


def anova_basis(batches: int, each: int, between: float) -> Trial:
    def trial(rng: Generator) -> bool:
        return tolerance_limits.anova(batched_scores(rng, batches, each, between), 1, 0.9, PROMISED) <= special.ndtri(
            0.1
        )

    return trial


def b_basis(method: str, family: str, n: int) -> Trial:
    law = Distribution(family, 100, 10).law

    def trial(rng: Generator) -> bool:
        sample = Sample.of(law.draw(rng, n))
        value = value_by(sample, method, BasisRequest(sample)).value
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


def drawn_tests(rng: Generator, mean: float, std: float, n: int, family: str = "normal") -> dict:
    return {"family": family, "data": Distribution(family, mean, std).law.draw(rng, n).tolist()}


def conservative_holds(model: Model, pf: float, rng: Generator, flat: bool = True) -> bool:
    """FORM is exact for `flat` modes of normal variables, so there the sampling that corrects it is left out."""
    seed = int(rng.integers(2**31))
    ranking = by_form(model)
    found = conservative.rough(model, ranking, PROMISED, seed, 4096) if flat and ranking else None
    return (found.upper if found else conservative.spread(model, PROMISED, seed).pf) >= pf


def strength_and_load(strengths: int, loads: int, rho: float = 0.0) -> Trial:
    """With `rho`, both are measured on the same specimens."""
    pf = special.ndtr(-175 / math.sqrt(40**2 + 30**2 - 2 * rho * 40 * 30))
    correlations = [{"between": ["strength", "load"], "rho": rho}] if rho else []

    def trial(rng: Generator) -> bool:
        first, second = rng.standard_normal(strengths), rng.standard_normal(loads)
        second = rho * first + math.sqrt(1 - rho**2) * second if rho else second
        data = {"strength": 500 + 40 * first, "load": 325 + 30 * second}
        variables = {name: {"family": "normal", "data": values} for name, values in data.items()}
        return conservative_holds(
            Model(variables=variables, limit_states={"g": "strength - load"}, correlations=correlations), pf, rng
        )

    return trial


def overlap(strength: Law, load: Law) -> float:
    """The chance that the strength is under the load, by quadrature."""
    u, weight = normal_nodes(9.0, 2000)
    return float(weight @ strength.tail(load.from_normal(u)))


def weibull_and_gumbel(n: int) -> Trial:
    pf = overlap(Distribution("weibull", 500, 35).law, Distribution("gumbel", 250, 25).law)

    def trial(rng: Generator) -> bool:
        variables = {
            "strength": drawn_tests(rng, 500, 35, n, "weibull"),
            "load": drawn_tests(rng, 250, 25, n, "gumbel"),
        }
        return conservative_holds(
            Model(variables=variables, limit_states={"g": "strength - load"}), pf, rng, flat=False
        )

    return trial


def tested_truss(n: int) -> Trial:
    def trial(rng: Generator) -> bool:
        strengths = {name: drawn_tests(rng, 250, 12.5, n) for name in ("s1", "s2")}
        return conservative_holds(at_sizes(truss(strengths), TRUSS_OPTIMUM), special.ndtr(-3.5), rng)

    return trial

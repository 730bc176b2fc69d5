"""Campaigns for the audit of verdicts on test data. Each says whether the target was called met.

An unsafe design's true Pf is UNSAFE times the target. A sound one has a wide margin, and none of the path's faults
but those that a user cannot avoid.
"""

import math
from typing import Any, Protocol

import numpy as np
from scipy import special

from relcore.analyses.assess import ruling
from relcore.analyses.assess.request import AssessRequest
from relcore.analyses.validate.coverage_trials import PROMISED, Generator, batched_scores
from relcore.analyses.validate.knowledge_trials import rightly_known, summarised
from relcore.core.roots import solve_increasing
from relcore.estimation.known import Known
from relcore.estimation.sample import Limit, Sample
from relcore.probability.law_from_moments import Distribution
from relcore.probability.laws import Law
from relcore.reading.choices import Choices
from relcore.reading.reader import read_content

UNSAFE = 3
_MEAN, _STD = 100.0, 5.0  # as a Weibull, of shape 25
_WIDE = 16  # deviations
_NORMAL = Distribution("normal", _MEAN, _STD).law


class SaysMet(Protocol):
    def __call__(self, rng: Generator, sound: bool) -> bool: ...


def _is_met(sample: Sample, limit: Limit, target: float, family: str | None = None, conditions: Any = None) -> bool:
    return ruling.rule(AssessRequest(sample, limit, family, PROMISED, target, conditions=conditions)).verdict == "meets"


def _limit(law: Law, side: str, target: float, sound: bool, wide: float = _WIDE) -> Limit:
    if sound:
        return Limit(_MEAN + wide * _STD * (1 if side == "above" else -1), side)
    return Limit(float(law.tail_quantile(UNSAFE * target, side == "above")), side)


def plain(family: str, side: str, n: int, named: str | None = None) -> SaysMet:
    law = Distribution(family, _MEAN, _STD).law
    return lambda rng, sound: _is_met(Sample.of(law.draw(rng, n)), _limit(law, side, 1e-4, sound), 1e-4, named)


def negative_load(n: int) -> SaysMet:
    law = Distribution("gumbel", _MEAN, _STD).law
    return lambda rng, sound: _is_met(
        Sample.of(-law.draw(rng, n)), Limit(-_limit(law, "above", 1e-4, sound).value), 1e-4
    )


def with_runouts(n: int, failing: float) -> SaysMet:
    law = Distribution("weibull", _MEAN, _STD).law
    end = law.tail_quantile(failing, False)

    def says_met(rng: Generator, sound: bool) -> bool:
        lives = law.draw(rng, n)
        return _is_met(Sample.of(np.minimum(lives, end), lives > end), _limit(law, "below", 1e-4, sound), 1e-4)

    return says_met


def misnamed(n: int) -> SaysMet:
    """Only the check of fit stands between this and a false verdict."""
    weibull = Distribution("weibull", _MEAN, _STD).law

    def says_met(rng: Generator, sound: bool) -> bool:
        law = _NORMAL if sound else weibull
        # With the lowest tests in, the check of outliers would find most of these.
        values = law.draw(rng, n)
        values = values if sound else values[values > law.tail_quantile(0.005, False)]
        return _is_met(Sample.of(values), _limit(law, "below", 1e-4, sound), 1e-4, "normal")

    return says_met


def _batches(rng: Generator, law: Law, count: int, between: float) -> Sample:
    scores = batched_scores(rng, count, 6, between)
    return Sample.of(law.from_normal(scores.array), batches=scores.batches)


def in_batches(family: str, count: int) -> SaysMet:
    """Half the variance is between them. A wide margin is twice what as many single tests as batches would ask."""
    law = Distribution(family, _MEAN, _STD).law
    wide = 19.8 if family == "weibull" else {2: 100, 3: 28}.get(count, _WIDE)  # a Weibull's limit must stay positive
    return lambda rng, sound: _is_met(
        _batches(rng, law, count, 0.5), _limit(law, "below", 1e-3, sound, wide), 1e-3, family
    )


def in_conditions(n: int) -> SaysMet:
    def says_met(rng: Generator, sound: bool) -> bool:
        values = np.concatenate([_NORMAL.draw(rng, n) + gain for gain in (60, 0, 60)])
        limit = _limit(_NORMAL, "below", 1e-4, sound)
        return _is_met(Sample.of(values), limit, 1e-4, None, np.repeat(["cold", "wet", "dry"], n))

    return says_met


def _mixed(n: int, share: float, drop: float, target: float) -> SaysMet:
    """The `share` of parts that is weaker by `drop` deviations."""

    def excess(z: np.ndarray) -> np.ndarray:
        return (1 - share) * special.ndtr(z) + share * special.ndtr(z + drop) - UNSAFE * target

    unsafe = Limit(_MEAN + _STD * float(solve_increasing(excess, -drop)))

    def says_met(rng: Generator, sound: bool) -> bool:
        values = _NORMAL.draw(rng, n) - (0 if sound else drop * _STD * (rng.random(n) < share))
        return _is_met(Sample.of(values), _limit(_NORMAL, "below", target, True) if sound else unsafe, target)

    return says_met


def flawed(n: int) -> SaysMet:
    return _mixed(n, UNSAFE * 0.01, 10, 0.01)


def partly_weak(n: int) -> SaysMet:
    return _mixed(n, 0.1, 5, 1e-3)


def drifting(n: int, correlation: float) -> SaysMet:
    def says_met(rng: Generator, sound: bool) -> bool:
        scores = rng.standard_normal(n)
        for i in range(1, 0 if sound else n):
            scores[i] = correlation * scores[i - 1] + math.sqrt(1 - correlation**2) * scores[i]
        return _is_met(Sample.of(_NORMAL.from_normal(scores)), _limit(_NORMAL, "below", 1e-3, sound), 1e-3, "normal")

    return says_met


def pasted_again(n: int, times: int) -> SaysMet:
    """The sound values are rounded, so that many stand twice by chance."""

    def says_met(rng: Generator, sound: bool) -> bool:
        values = _NORMAL.draw(rng, n * times).round() if sound else np.tile(_NORMAL.draw(rng, n), times)
        return _is_met(Sample.of(values), _limit(_NORMAL, "below", 1e-3, sound), 1e-3, "normal")

    return says_met


def unused_column(heading: str) -> SaysMet:
    """The rows are shuffled, so their order shows nothing. A sound file's column has no bearing on the values."""

    def says_met(rng: Generator, sound: bool) -> bool:
        sample = _batches(rng, _NORMAL, 3, 0.0 if sound else 0.5)
        rows = [f"{sample.values[i]:.3f},{'ABC'[i // 6]}" for i in rng.permutation(sample.n)]
        text = "\n".join([f"Strength,{'Operator' if sound else heading}", *rows])
        read = read_content(text, Choices(column="Strength")).sample
        return _is_met(read, _limit(_NORMAL, "below", 1e-3, sound), 1e-3)

    return says_met


def rightly_informed(kind: str, n: int) -> SaysMet:
    truth = Distribution("weibull", _MEAN, _STD)

    def says_met(rng: Generator, sound: bool) -> bool:
        sample = Sample(tuple(truth.law.draw(rng, n)), known=rightly_known(rng, kind, truth))
        return _is_met(sample, _limit(truth.law, "below", 1e-4, sound), 1e-4)

    return says_met


def wrongly_informed(n: int, stated: float) -> SaysMet:
    """`stated` is in true deviations. Only the doubt on it stands between this and a false verdict."""

    def says_met(rng: Generator, sound: bool) -> bool:
        sample = Sample(tuple(_NORMAL.draw(rng, n)), known=Known(known_std=_STD * (1 if sound else stated)))
        return _is_met(sample, _limit(_NORMAL, "below", 1e-4, sound), 1e-4, "normal")

    return says_met


def from_a_summary(n: int) -> SaysMet:
    law = Distribution("weibull", _MEAN, _STD).law
    return lambda rng, sound: _is_met(summarised(Sample.of(law.draw(rng, n))), _limit(law, "below", 1e-4, sound), 1e-4)


def between_limits(family: str, n: int) -> SaysMet:
    """An unsafe design has half its Pf on each side."""
    law = Distribution(family, _MEAN, _STD).law

    def says_met(rng: Generator, sound: bool) -> bool:
        lower, upper = (_limit(law, side, 1e-4 / 2, sound) for side in ("below", "above"))
        request = AssessRequest(Sample.of(law.draw(rng, n)), lower, None, PROMISED, 1e-4, upper_limit=upper)
        return ruling.rule(request).verdict == "meets"

    return says_met

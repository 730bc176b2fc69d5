"""Clayton, Frank and Gumbel copulas, worked in the logarithm of the generator so that nothing overflows."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.core.arrays import Array, Numbers
from relcore.probability.joint_tails import end_nodes
from relcore.probability.normal_and_extreme import SMALLEST

MOST_BY_SUBSETS = 12


def _log_expm1(x: Numbers) -> Array:
    return x + np.log(-np.expm1(-np.maximum(x, 1e-320)))


@dataclass(frozen=True)
class Archimedean:
    """Its methods work elementwise, but for `series` and `parallel`, which take the modes' Pfs shaped (modes,)."""

    theta: float

    def log_generator(self, u: Array) -> Array:
        raise NotImplementedError

    def inverse(self, log_s: Array) -> Array:
        raise NotImplementedError

    def log_density(self, u: Array, v: Array) -> Array:
        raise NotImplementedError

    def frailty_cdf(self, log_v: Array) -> Array:
        """Given the frailty V, each mode fails on its own with probability exp(-V generator)."""
        raise NotImplementedError

    def both(self, u: Array, v: Array) -> Array:
        return self.inverse(np.logaddexp(self.log_generator(u), self.log_generator(v)))

    def parallel(self, pfs: Array) -> float:
        return float(self.inverse(np.logaddexp.reduce(self.log_generator(pfs))))

    def series(self, pfs: Array) -> float:
        logs = self.log_generator(pfs)
        if len(pfs) > MOST_BY_SUBSETS:
            return self._series_of_many(logs)
        sums = np.array([-np.inf])
        signs = np.array([-1.0])
        for log in logs:
            sums = np.append(sums, np.logaddexp(sums, log))
            signs = np.append(signs, -signs)
        return math.fsum(signs[1:] * self.inverse(sums[1:]))

    def _series_of_many(self, logs: Array) -> float:
        """Some mode fails when V is under the largest of their exponential thresholds."""
        edges = np.linspace(-25, 6.6, 20_001) - logs.min()
        held = _log_none_fails(edges, logs)
        steps = np.where(held[1:] < -0.5, np.diff(np.exp(held)), np.diff(np.expm1(held)))
        return float(steps @ self.frailty_cdf((edges[1:] + edges[:-1]) / 2))


def _log_none_fails(log_v: Array, logs: Array) -> Array:
    total = np.zeros(len(log_v))
    for log, count in zip(*np.unique(logs, return_counts=True), strict=True):
        at = log_v + log
        total += count * np.where(at < 0, SMALLEST.log_cdf(at), np.log1p(-np.exp(-np.exp(np.clip(at, 0, 7)))))
    return total


class Clayton(Archimedean):
    """For a positive theta, it ties the failing tails together."""

    def log_generator(self, u: Array) -> Array:
        power = np.abs(self.theta * np.log(u))
        return _log_expm1(power) - power if self.theta < 0 else _log_expm1(power)

    def inverse(self, log_s: Array) -> Array:
        if self.theta > 0:
            return np.exp(-np.logaddexp(0, log_s) / self.theta)
        return np.where(log_s < 0, np.exp(-np.log1p(-np.exp(np.minimum(log_s, -1e-16))) / self.theta), 0.0)

    def frailty_cdf(self, log_v: Array) -> Array:
        shape = 1 / self.theta
        tiny = np.exp(shape * np.minimum(log_v, -40) - math.lgamma(shape + 1))
        return np.where(log_v < -40, tiny, special.gammainc(shape, np.exp(np.clip(log_v, -40, 700))))

    def log_density(self, u: Array, v: Array) -> Array:
        log_sum = np.logaddexp(0, np.logaddexp(self.log_generator(u), self.log_generator(v)))
        return math.log1p(self.theta) - (1 + self.theta) * np.log(u * v) - (2 + 1 / self.theta) * log_sum


class Gumbel(Archimedean):
    """It ties the safe tails together, and has no negative dependence."""

    def log_generator(self, u: Array) -> Array:
        return self.theta * np.log(np.maximum(-np.log(u), 1e-320))

    def inverse(self, log_s: Array) -> Array:
        return np.exp(-np.exp(log_s / self.theta))

    def frailty_cdf(self, log_v: Array) -> Array:
        """The positive stable law, by Kanter's integral."""
        a = 1 / self.theta
        x, weight = end_nodes(301)
        log_sine = np.log(np.sin(np.pi * np.minimum(x, x[::-1])))
        level = (a * np.log(np.sin(a * np.pi * x)) - log_sine) / (1 - a) + np.log(np.sin((1 - a) * np.pi * x))
        return np.exp(-np.exp(np.minimum(level - a / (1 - a) * log_v[:, None], 7))) @ weight

    def log_density(self, u: Array, v: Array) -> Array:
        first = self.log_generator(u)
        second = self.log_generator(v)
        a = 1 / self.theta
        log_s = np.logaddexp(first, second)
        root = np.exp(a * log_s)
        return -root - np.log(u * v) + (1 - a) * (first + second) + (a - 2) * log_s + np.log(root + self.theta - 1)


class Frank(Archimedean):
    """It ties neither tail."""

    def log_generator(self, u: Array) -> Array:
        size = abs(self.theta)
        if self.theta < 0:
            return np.log(np.maximum(_log_expm1(size) - _log_expm1(size * u), 1e-320))
        # The generator is log(1 + x); where x is tiny, its logarithm is x's own.
        log_x = _log_expm1(size * (1 - u)) - size * (1 - u) - _log_expm1(size * u)
        return np.where(log_x < -36, log_x, np.log(np.logaddexp(0, np.maximum(log_x, -36))))

    def inverse(self, log_s: Array) -> Array:
        s = np.exp(log_s)
        if self.theta < 0:
            return np.logaddexp(0, _log_expm1(-self.theta) - s) / -self.theta
        share = np.expm1(-self.theta) * np.exp(-s)
        near_one = np.logaddexp(SMALLEST.log_cdf(log_s), -self.theta - s)
        return -np.where(share > -0.5, np.log1p(np.maximum(share, -0.5)), near_one) / self.theta

    def _series_of_many(self, logs: Array) -> float:
        """Frank's frailty is a whole number: the first thousands are summed, and the rest integrated."""
        edges = np.linspace(math.log(5000.5), max(self.theta, 5) + 5, 40_001)
        log_k = np.concatenate([np.log(np.arange(1, 5001)), (edges[1:] + edges[:-1]) / 2])
        width = np.concatenate([1 / np.arange(1, 5001), np.diff(edges)])
        log_rate = -self.theta if self.theta > 36 else math.log(-math.log1p(-math.exp(-self.theta)))
        mass = width * np.exp(-np.exp(np.minimum(log_k + log_rate, 7))) / self.theta
        return float(mass @ -np.expm1(_log_none_fails(log_k, logs)))

    def log_density(self, u: Array, v: Array) -> Array:
        if self.theta < 0:
            return Frank(-self.theta).log_density(u, 1 - v)
        return math.log(self.theta / -math.expm1(-self.theta)) - self.theta * (u + v - 2 * self.both(u, v))

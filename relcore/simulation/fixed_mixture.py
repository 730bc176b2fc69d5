"""A mixture that no longer changes, made ready for many small batches."""

import numpy as np

from relcore.core.arrays import Array
from relcore.simulation import mixture
from relcore.simulation.mixture import Cloud

_MOST_VARIABLES = 6
_NEGLIGIBLE = -100.0  # a logarithm; exp is slow where it underflows


class Mixture:
    """Takes its clouds one by one."""

    def __init__(self, clouds: list[Cloud]) -> None:
        self._clouds = clouds

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return mixture.draw(self._clouds, rng, count)

    def weights(self, u: Array) -> Array:
        return mixture.weights(self._clouds, u)


class Stacked(Mixture):
    """The same draws and weights but for their last digits, from all clouds at once. It is not for adapting a density:
    there a last digit of a share can tip the multinomial draw, and so change what a seed gives."""

    def __init__(self, clouds: list[Cloud]) -> None:
        self._shares = np.array([cloud.share for cloud in clouds])
        self._centres = np.array([cloud.centre for cloud in clouds])
        size = self._centres.shape[1]
        axes = np.zeros((len(clouds), size, size))
        rests = np.array([cloud.rest for cloud in clouds])[:, None]
        scales = np.repeat(rests, size, axis=1)
        for place, cloud in enumerate(clouds):
            axes[place, : len(cloud.axes)] = cloud.axes
            scales[place, : len(cloud.axes)] = cloud.scales

        def matrices(power: int) -> Array:
            along = axes.transpose(0, 2, 1) * (scales**power - rests**power)[:, None] @ axes
            return along + rests[:, None] ** power * np.eye(size)

        self._roots = matrices(1)
        # Each log density is a quadratic in u. These are its terms in the products, in u itself, and in 1.
        precisions = matrices(-2)
        self._pairs = np.triu_indices(size)
        i, j = self._pairs
        pulls = np.einsum("kij,kj->ki", precisions, self._centres)
        constants = np.log(self._shares) - np.log(scales).sum(axis=1) - (pulls * self._centres).sum(axis=1) / 2
        self._terms = np.column_stack([-precisions[:, i, j] * np.where(i == j, 0.5, 1), pulls, constants])

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        counts = rng.multinomial(count, self._shares)
        size = self._centres.shape[1]
        # Each cloud takes a block of the stream, shaped (variables, its count), as it would by itself.
        stream = rng.standard_normal(size * count)
        order = rng.permutation(count)
        owners = np.repeat(np.arange(len(counts)), counts)[order]
        firsts = order + (size - 1) * (np.cumsum(counts) - counts)[owners]
        z = stream[firsts[:, None] + counts[owners, None] * np.arange(size)]
        return np.ascontiguousarray((self._centres[owners] + np.einsum("nij,nj->ni", self._roots[owners], z)).T)

    def weights(self, u: Array) -> Array:
        square = np.einsum("ij,ij->j", u, u)
        i, j = self._pairs
        logs = self._terms @ np.vstack([u[i] * u[j], u, np.ones_like(square)])
        top = logs.max(axis=0)
        logs -= top
        np.maximum(logs, _NEGLIGIBLE, out=logs)
        return np.exp(np.minimum(-square / 2 - top, 300)) / np.exp(logs, out=logs).sum(axis=0)


def fixed(clouds: list[Cloud]) -> Mixture:
    """In a few dimensions, a loop over dozens of clouds costs more than their arithmetic."""
    return Stacked(clouds) if len(clouds[0].centre) <= _MOST_VARIABLES else Mixture(clouds)

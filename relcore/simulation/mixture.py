"""Mixtures of normal clouds, fitted to failed draws, for importance sampling in many dimensions."""

import math
from dataclasses import dataclass, replace

import numpy as np

from relcore.core.arrays import Array

_MOST_CLUSTERS = 12
_ALL_AXES_UP_TO = 6


@dataclass(frozen=True)
class Cloud:
    """Deviations `scales` along the orthonormal rows of `axes`, and `rest` in every other direction."""

    share: float
    centre: Array
    axes: Array
    scales: Array
    rest: float = 1.0

    @classmethod
    def at(cls, centre: Array, share: float = 1.0) -> "Cloud":
        return cls(share, centre, np.zeros((0, len(centre))), np.zeros(0))

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        z = rng.standard_normal((len(self.centre), count))
        return self.centre[:, None] + self.rest * z + self.axes.T * (self.scales - self.rest) @ (self.axes @ z)

    def log_density(self, u: Array, square: Array) -> Array:
        """Up to the constant that every normal density shares; `square` is each column's squared length."""
        distance = square - 2 * self.centre @ u + self.centre @ self.centre
        along = self.axes @ u - (self.axes @ self.centre)[:, None]
        volume = np.log(self.scales).sum() + (len(u) - len(self.axes)) * math.log(self.rest)
        return -(distance / self.rest**2 + (self.scales**-2 - self.rest**-2) @ along**2) / 2 - volume


def blend(*parts: tuple[float, list[Cloud]]) -> list[Cloud]:
    """One mixture from several, each with its share. Empty ones are passed over."""
    present = [(share, clouds, sum(cloud.share for cloud in clouds)) for share, clouds in parts if clouds]
    total = sum(share for share, _, _ in present)
    return [
        Cloud(cloud.share / own * share / total, cloud.centre, cloud.axes, cloud.scales, cloud.rest)
        for share, clouds, own in present
        for cloud in clouds
    ]


def draw(clouds: list[Cloud], rng: np.random.Generator, count: int) -> Array:
    """Shaped (variables, count), in random order."""
    counts = rng.multinomial(count, [cloud.share for cloud in clouds])
    return np.hstack([cloud.draw(rng, n) for cloud, n in zip(clouds, counts, strict=True) if n])[
        :, rng.permutation(count)
    ]


def weights(clouds: list[Cloud], u: Array) -> Array:
    """The standard normal density over the mixture's, for each column of `u`."""
    square = np.einsum("ij,ij->j", u, u)
    logs = np.array([math.log(cloud.share) + cloud.log_density(u, square) for cloud in clouds])
    top = logs.max(axis=0)
    return np.exp(np.minimum(-square / 2 - top, 300)) / np.exp(logs - top).sum(axis=0)


def _telling_axes(u: Array, weight: Array, worth: float) -> tuple[Array, float]:
    """The directions in which the draws differ from noise (Marchenko-Pastur), and the deviation in the others."""
    size = len(u)
    if size <= _ALL_AXES_UP_TO:
        return np.eye(size), 1.0
    mean = u @ weight
    moments, axes = np.linalg.eigh(u * weight @ u.T - np.outer(mean, mean))
    noise = math.sqrt(size / worth)
    usual = float(moments.mean() if worth < 2 * size else np.median(moments))
    telling = (moments > 1.2 * usual * (1 + noise) ** 2) | (moments < 0.7 * usual * max(1 - noise, 0) ** 2)
    rest = math.sqrt(max(float(moments[~telling].mean()), 0.05)) if not telling.all() else 1.0
    return np.linalg.qr(np.column_stack([mean, axes[:, telling]]))[0].T, rest


def _clusters(x: Array, weight: Array, count: int) -> Array:
    """Weighted k-means, started from far-apart points so that a small, distant region gets its own cluster."""
    centres = [x[:, int(weight.argmax())]]
    gap = ((x - centres[0][:, None]) ** 2).sum(axis=0)
    softened = weight**0.2
    while len(centres) < count and gap.max() > 1:
        centres.append(x[:, int((gap * softened).argmax())])
        gap = np.minimum(gap, ((x - centres[-1][:, None]) ** 2).sum(axis=0))
    means = np.array(centres)
    weighted = x * weight
    for _ in range(8):
        distances = x.T @ (-2 * means.T)
        distances += (means**2).sum(axis=1)
        labels = distances.argmin(axis=1)
        totals = np.bincount(labels, weight)
        sums = np.array([np.bincount(labels, row) for row in weighted])
        means = (sums[:, totals > 0] / totals[totals > 0]).T
    return labels


def fit(u: Array, weight: Array, worth: float | None = None) -> list[Cloud]:
    """A tight and a wide cloud for each cluster; the wide one keeps the sampling weights bounded.

    `worth` is the number of independent draws that correlated ones amount to.
    """
    kept = weight > 1e-9 * weight.max()
    u = u[:, kept]
    weight = weight[kept] / weight[kept].sum()
    independent = 1 / float(weight @ weight)
    worth = min(worth or independent, independent)
    axes, rest = _telling_axes(u, weight, worth)
    x = axes @ u
    clouds = []
    labels = _clusters(x, weight, _MOST_CLUSTERS)
    for label in np.unique(labels):
        points = x[:, labels == label]
        own = weight[labels == label]
        share = float(own.sum())
        own = own / own.sum()
        centre = points @ own
        variances, turn = np.linalg.eigh((points.T - centre).T * own @ (points.T - centre))
        prior = 1 / (1 + worth / independent / float(own @ own) / (len(x) + 1))
        variances = (1 - prior) * 1.5 * np.maximum(variances, 1e-6) + prior * 0.5
        tight = Cloud(0.6 * share**0.85, axes.T @ centre, turn.T @ axes, np.sqrt(variances), rest)
        clouds += [
            tight,
            replace(tight, share=0.4 * share**0.85, scales=np.sqrt(np.maximum(variances, 1)), rest=max(rest, 1)),
        ]
    return blend((1, clouds))

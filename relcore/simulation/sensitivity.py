"""Which variables and which modes drive failure."""

import numpy as np

from relcore.models.space import Space
from relcore.simulation.outcome import Outcome


def variable_importance(space: Space, outcome: Outcome) -> dict[str, float]:
    """How far each variable's scores among the failures are from standard: for a flat margin, FORM's shares. With few
    failures it is the nearest design point's, and with none of those, empty."""
    failures = outcome.failures
    if failures is None or len(failures.weights) < 10:
        nearest = min(outcome.design_points, key=lambda point: point.beta, default=None)
        return nearest.importance if nearest else {}
    scores = np.array([law.to_normal(x) for law, x in zip(space.laws.values(), failures.values, strict=True)])
    if space.mixing is not None:
        scores = np.linalg.pinv(space.mixing, 1e-6) @ scores
    mean = scores @ failures.weights
    noise = np.sqrt(2 * failures.weights @ failures.weights)
    change = mean**2 + np.maximum(np.abs(scores**2 @ failures.weights - mean**2 - 1) - 2 * noise, 0)
    return dict(zip(space.names, (change / change.sum()).tolist(), strict=True))


def mode_shares(space: Space, outcome: Outcome) -> dict[str, float]:
    """The share of the failures in which each mode fails. Empty where the method kept no failed draws."""
    if outcome.failures is None:
        return {}
    shares = np.minimum((outcome.failures.modes <= 0) @ outcome.failures.weights, 1)
    return dict(zip(space.mode_names, shares.tolist(), strict=True))

"""Many one-dimensional roots at once.

SciPy's elementwise solver costs milliseconds a call, and a slider move needs dozens of calls.
"""

from collections.abc import Callable

import numpy as np

from relcore.core.arrays import Array, Numbers


def _moved(low: Array, high: Array, new: Array, left: Array, right: Array) -> tuple[Array, Array]:
    """A bracket's ends after a step to the left or the right: the end that it passes becomes the other one."""
    return np.where(left, new, np.where(right, high, low)), np.where(left, low, np.where(right, new, high))


def solve_increasing(
    function: Callable[[Array], Array], guess: Numbers, step: Numbers = 1.0, tolerance: float = 1e-11
) -> Array:
    """The zero of an increasing, elementwise function, in the shape of `guess`: bracket it, then Illinois with
    bisection. Raises ArithmeticError if the function never changes sign."""
    guess = np.asarray(guess, dtype=float)
    width = np.broadcast_to(step, guess.shape).astype(float)
    low, high = guess - width, guess + width
    f_low, f_high = function(low), function(high)
    for _ in range(400):
        left = f_low > 0
        right = (f_high < 0) & ~left
        if not np.any(left | right):
            break
        width = width * 3
        probe = np.where(left, low - width, high + width)
        probe = np.where(left | right, probe, low)
        value = function(probe)
        low, high = _moved(low, high, probe, left, right)
        f_low, f_high = _moved(f_low, f_high, value, left, right)
    else:
        raise ArithmeticError("no root was bracketed")
    last_side = np.zeros(guess.shape)
    root = (low + high) / 2
    done = np.zeros(guess.shape, dtype=bool)
    for iteration in range(200):
        with np.errstate(all="ignore"):
            share = f_low / (f_low - f_high)
        secant = np.isfinite(f_low) & np.isfinite(f_high) & np.isfinite(share) & (iteration % 6 != 5)
        root = np.where(done, root, low + np.where(secant, share, 0.5) * (high - low))
        value = function(root)
        done |= (np.abs(value) <= tolerance) | (high - low <= tolerance * np.abs(root))
        if np.all(done):
            break
        above = value > 0
        f_low = np.where(above, np.where(last_side > 0, f_low / 2, f_low), value)
        f_high = np.where(above, value, np.where(last_side < 0, f_high / 2, f_high))
        low, high = np.where(above, low, root), np.where(above, root, high)
        last_side = np.where(above, 1.0, -1.0)
    return root


def first_count(enough: Callable[[int], bool], low: int, high: int) -> int | None:
    """The smallest count in [low, high] that is enough, to 1% past 100; None if there is none."""
    if enough(low):
        return low
    if not enough(high):
        return None
    while high - low > max(1, low // 100):
        middle = min(max(round((low * high) ** 0.5), low + 1), high - 1)
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high

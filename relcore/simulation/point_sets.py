"""Point sets in normal scores, shaped (variables, sets, points)."""

import functools

import numpy as np
from scipy import special

from relcore.core.arrays import Array
from relcore.core.cache import memoised

POINT_SETS = ("crude", "descriptive", "lhs", "sobol")


@functools.cache
def _mirror_table() -> Array:
    numbers = np.arange(2**16, dtype=np.uint32)
    return sum(((numbers >> bit & 1) << (15 - bit) for bit in range(16)), np.zeros_like(numbers))


def _mirror_bits(x: Array) -> Array:
    table = _mirror_table()
    return table.take(x & 0xFFFF) << 16 | table.take(x >> 16)


@memoised
def _mirrored_sobol(variables: int, power: int) -> Array:
    from scipy.stats import qmc

    points = qmc.Sobol(variables, scramble=False).random_base2(power)
    return _mirror_bits(np.ascontiguousarray(points.T * 2**32).astype(np.uint32))


def sobol_uniforms(rng: np.random.Generator, variables: int, sets: int, points: int) -> Array:
    """Nested scrambling by hashing (Laine and Karras), which is far quicker than one SciPy engine a set.

    With the bits mirrored, sums and products change each digit only by the digits before it.
    """
    keys = rng.integers(0, 2**32, (6, variables, sets, 1), dtype=np.uint32)
    x = _mirrored_sobol(variables, (points - 1).bit_length())[:, None, :points] + keys[0]
    for key in keys[1:4]:
        x ^= x * (key << 1)
        x += key >> 7
    x *= keys[4] | 1
    return (_mirror_bits(x ^ keys[5]) + 0.5) / 2**32


def scores(point_set: str, rng: np.random.Generator, variables: int, sets: int, points: int) -> Array:
    """Shaped (variables, sets, points). The sets are independent of each other."""
    shape = (variables, sets, points)
    if point_set == "crude":
        return rng.standard_normal(shape)
    if point_set == "sobol":
        return special.ndtri(sobol_uniforms(rng, *shape))
    if point_set == "descriptive":
        ordered = np.broadcast_to(special.ndtri((np.arange(points) + 0.5) / points), shape).copy()
    else:
        ordered = special.ndtri(np.clip((np.arange(points) + rng.random(shape)) / points, 1e-300, 1 - 1e-16))
    return rng.permuted(ordered, axis=2, out=ordered)

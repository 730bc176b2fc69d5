"""Generated reliability problems that are hard in different ways, each with a Pf known without sampling."""

import functools
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from relcore.models.model import Model
from relcore.probability.laws import normal_nodes


class Problem(NamedTuple):
    model: Model
    pf: float


def _tail(beta: Any) -> Any:
    return special.ndtr(-beta)


def _over_normal(chance: Callable[[Any], Any]) -> float:
    u, weight = normal_nodes(12.0, 24_000)
    return float(weight @ chance(u))


def _standard(count: int, *margins: str, system: str = "series") -> Model:
    variables = {f"x{i}": {"family": "normal", "mean": 0, "std": 1} for i in range(1, count + 1)}
    return Model(variables=variables, limit_states={f"g{i}": g for i, g in enumerate(margins, 1)}, system=system)


def _sum(term: str, first: int, last: int) -> str:
    return "(" + " + ".join(term.format(f"x{i}") for i in range(first, last + 1)) + ")"


def common_failure() -> Problem:
    """One that plain sampling can see."""
    return Problem(_standard(2, "2.3 + 0.1*x2^2 - x1"), _over_normal(lambda u: _tail(2.3 + 0.1 * u**2)))


@functools.cache
def problems() -> dict[str, Problem]:
    lives = {f"x{i}": {"family": "exponential", "mean": 1} for i in range(1, 16)}
    logs = {name: {"family": "lognormal", "mean": mean, "cov": 0.2} for name, mean in (("r", 4), ("s", 1))}
    wave = 2 * np.pi * (np.arange(64) + 0.5) / 64
    return {
        "flat, 1e-9": Problem(_standard(2, "6 - 0.6*x1 - 0.8*x2"), _tail(6.0)),
        "lognormal pair": Problem(
            Model(variables=logs, limit_states={"g": "r - s"}), _tail(math.log(4) / math.sqrt(2 * math.log(1.04)))
        ),
        "curved away": Problem(_standard(2, "4 + 0.8*x2^2 - x1"), _over_normal(lambda u: _tail(4 + 0.8 * u**2))),
        "curved toward": Problem(_standard(2, "6 - 0.3*x2^2 - x1"), _over_normal(lambda u: _tail(6 - 0.3 * u**2))),
        "four regions, flat start": Problem(
            _standard(2, "14 - abs(x1*x2)"), _over_normal(lambda u: 2 * _tail(14 / np.abs(u)))
        ),
        "region behind a ridge": Problem(
            _standard(2, "min(1 - 0.2*x1, where(x2 < 3.6, 5, 4.2 - x2))"), 1 - (1 - _tail(5.0)) * (1 - _tail(4.2))
        ),
        "pass or fail only": Problem(_standard(3, "where(x1 + x2 + x3 > 8, -1, 1)"), _tail(8 / math.sqrt(3))),
        "steps": Problem(_standard(2, "5.5 - floor(x1 + x2)"), _tail(6 / math.sqrt(2))),
        "noise": Problem(_standard(2, "4.5 - x1 + 0.1*sin(5000*x2)"), float(np.mean(_tail(4.5 + 0.1 * np.sin(wave))))),
        "parallel corner": Problem(
            _standard(3, "2.5 - x1", "1000*(2.5 - x2)", "3 - x3", system="parallel"), _tail(2.5) ** 2 * _tail(3.0)
        ),
        "20 modes": Problem(
            _standard(20, *(f"4.8 - x{i}" for i in range(1, 21))), -math.expm1(20 * math.log1p(-_tail(4.8)))
        ),
        "ring": Problem(_standard(5, f"36 - {_sum('{}^2', 1, 5)}"), special.chdtrc(5, 36)),
        "mean fails": Problem(_standard(2, "x1 - x2 - 1"), _tail(-1 / math.sqrt(2))),
        "15 exponentials": Problem(
            Model(variables=lives, limit_states={"g": f"{_sum('{}', 1, 15)} - 3.5"}), special.gammainc(15, 3.5)
        ),
        "100 variables, two sides": Problem(_standard(100, f"48 - abs{_sum('{}', 1, 100)}"), 2 * _tail(4.8)),
        "100 variables, inner shell": Problem(_standard(100, f"{_sum('{}^2', 1, 100)} - 52"), special.chdtr(100, 52)),
    }

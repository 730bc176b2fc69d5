"""Example models. The five sampling examples are those of Lee, Choi and Cha; the truss is Park, Kim and Haftka's."""

import functools
from typing import Any

import numpy as np

from relcore.examples.practice import starting_points
from relcore.models.model import Model

# Name -> the paper's splits of its total into (values a run, runs).
PAPER_SPLITS = {
    "convex": ((1000, 1), (500, 2), (200, 5), (100, 10)),
    "concave": ((1050, 1), (350, 3), (210, 5), (105, 10)),
    "neither": ((5850, 1), (1170, 5), (450, 13), (225, 26)),
    "noisy": ((15750, 1), (1575, 10), (350, 45), (175, 90)),
    "frame": ((30000, 1), (3000, 10), (1000, 30), (300, 100)),
}
PAPER_SIZES = {"convex": 200, "concave": 350, "neither": 450, "noisy": 350, "frame": 1000}

TRUSS_OPTIMUM = {"A1": 159.59, "A2": 116.59}  # for a system β of 3.5


def _of(family: str, **moments: tuple[float, float]) -> dict[str, Any]:
    return {name: {"family": family, "mean": mean, "std": std} for name, (mean, std) in moments.items()}


def truss(strengths: dict[str, Any] | None = None, name: str = "Two-bar truss") -> Model:
    area = {"value": 170, "lower": 50, "upper": 300}
    return Model(
        name=name,
        variables=_of("normal", v=(30000, 4500), h=(7000, 350))
        | (strengths or _of("normal", s1=(250, 12.5), s2=(250, 12.5))),
        formulas={"force_1": "(v + h) / sqrt(2)", "force_2": "(v - h) / sqrt(2)"},
        limit_states={"bar_1": "A1*s1 - force_1", "bar_2": "A2*s2 - force_2"},
        design={"minimise": "A1 + A2", "variables": {"A1": area, "A2": {**area, "value": 130}}},
    )


@functools.cache
def examples() -> dict[str, Model]:
    coupons = np.random.default_rng(7).normal(250, 12.5, 20).round(1).tolist()
    tested = {"s1": {"family": "normal", "data": coupons[:8]}, "s2": {"family": "normal", "data": coupons[8:]}}
    moments = _of("lognormal", **{f"m{i}": (134.9, 13.49) for i in range(1, 6)}, h=(50, 15), v=(40, 12))
    noise = " + ".join(f"sin(100*x{i})" for i in range(1, 7))
    return {
        "rod": Model(
            name="Tie rod",
            variables={
                "strength": {"family": "lognormal", "mean": 355, "std": 25, "unit": "MPa"},
                "diameter": {"family": "normal", "mean": 20, "std": 0.2, "unit": "mm"},
                "load": {"family": "gumbel", "mean": 45000, "std": 6000, "unit": "N"},
            },
            formulas={"area": "pi * diameter^2 / 4"},
            limit_states={"yielding": "strength - load / area"},
        ),
        **starting_points(),
        "truss": truss(),
        "tested-truss": truss(tested, "Truss from generated tests"),
        "convex": Model(
            name="Convex", variables=_of("normal", x1=(6, 0.8), x2=(6, 0.8)), limit_states={"g": "9 - exp(x1 - 7) - x2"}
        ),
        "concave": Model(
            name="Concave", variables=_of("normal", x1=(10, 5), x2=(9.9, 5)), limit_states={"g": "x1^3 + x2^3 - 18"}
        ),
        "neither": Model(
            name="Neither convex nor concave",
            variables=_of("normal", x1=(0, 1), x2=(0, 1)),
            formulas={"t": "x1 + 0.25"},
            limit_states={"g": "3 - t^2 + t^3 + t^4 - x2"},
        ),
        "noisy": Model(
            name="Noisy",
            variables=_of("lognormal", **{f"x{i}": (120, 12) for i in range(1, 5)}, x5=(50, 15), x6=(40, 12)),
            formulas={"noise": f"0.0001 * ({noise})"},
            limit_states={"g": "x1 + 2*x2 + 2*x3 + x4 - 5*x5 - 5*x6 + noise"},
        ),
        "frame": Model(
            name="Portal frame",
            variables=moments,
            limit_states={
                "sway": "m1 + m2 + m4 + m5 - 5*h",
                "frame": "m1 + 2*m3 + 2*m4 + m5 - 5*h - 5*v",
                "beam": "m2 + 2*m3 + m4 - 5*v",
            },
        ),
    }

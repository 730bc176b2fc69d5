"""Starting points from practice: textbook mechanics in N, mm and MPa, with made-up figures."""

from typing import Any

from relcore.models.model import Model


def _variable(family: str, mean: float | str, unit: str, description: str, **scatter: float) -> dict[str, Any]:
    return {"family": family, "mean": mean, **scatter, "unit": unit, "description": description}


def _design(minimise: str, **sizes: tuple[float, float, float]) -> dict[str, Any]:
    variables = {name: dict(zip(("value", "lower", "upper"), each, strict=True)) for name, each in sizes.items()}
    return {"minimise": minimise, "variables": variables}


def _vessel() -> Model:
    """A thin cylinder with closed ends. It yields by von Mises, or breaks from a long, shallow crack along it."""
    return Model(
        name="Pressure vessel",
        variables={
            "pressure": _variable("gumbel", 6, "MPa", "Highest pressure in service", std=0.4),
            "thickness": _variable("normal", "thickness_nominal", "mm", "Wall thickness", std=0.3),
            "strength": _variable("lognormal", 375, "MPa", "Yield strength", std=25),
            "toughness": _variable("lognormal", 1700, "MPa√mm", "Fracture toughness", std=240),
            "crack": _variable("lognormal", 1.5, "mm", "Depth of a crack that inspection misses", std=0.5),
        },
        constants={"radius": 500},
        formulas={"hoop_stress": "pressure * radius / thickness"},
        limit_states={
            "yielding": "strength - sqrt(3) / 2 * hoop_stress",
            "fracture": "toughness - 1.12 * hoop_stress * sqrt(pi * crack)",
        },
        design=_design("thickness_nominal", thickness_nominal=(12.5, 8, 20)),
    )


def _bolt() -> Model:
    """One tensioned bolt under an axial load. Too little preload opens the joint, and too much yields the bolt."""
    return Model(
        name="Bolted joint",
        variables={
            "load": _variable("gumbel", 25000, "N", "Highest axial load on the joint", std=2500),
            "preload": _variable("normal", "preload_nominal", "N", "Clamping force after settling", cov=0.1),
            "diameter": _variable("normal", "diameter_nominal", "mm", "Bolt diameter", std=0.05),
            "strength": _variable("lognormal", 720, "MPa", "Yield strength of the bolt", std=35),
            "bolt_share": _variable("lognormal", 0.2, "", "Share of the load that reaches the bolt", std=0.03),
        },
        formulas={"stress_area": "pi / 4 * (0.88 * diameter)^2"},
        limit_states={
            "opening": "preload - (1 - bolt_share) * load",
            "yielding": "strength - (preload + bolt_share * load) / stress_area",
        },
        design=_design("diameter_nominal", diameter_nominal=(14, 10, 20), preload_nominal=(50000, 30000, 80000)),
    )


def _beam() -> Model:
    """A simply supported rectangular bar, loaded at midspan."""
    return Model(
        name="Beam",
        variables={
            "load": _variable("gumbel", 12000, "N", "Highest load at midspan", std=1800),
            "depth": _variable("normal", "depth_nominal", "mm", "Depth of the section", std=0.5),
            "width": _variable("normal", 40, "mm", "Width of the section", std=0.3),
            "strength": _variable("lognormal", 300, "MPa", "Yield strength", std=21),
            "modulus": _variable("lognormal", 210000, "MPa", "Young's modulus", std=6000),
        },
        constants={"span": 2000},
        formulas={
            "inertia": "width * depth^3 / 12",
            "stress": "load * span / 4 * (depth / 2) / inertia",
            "deflection": "load * span^3 / (48 * modulus * inertia)",
        },
        limit_states={"bending": "strength - stress", "sagging": "span / 200 - deflection"},
        design=_design("depth_nominal", depth_nominal=(90, 60, 130)),
    )


def _fit() -> Model:
    """A steel hub on a solid steel shaft, by Lamé. It slips, or its bore yields by Tresca."""
    return Model(
        name="Interference fit",
        variables={
            "torque": _variable("gumbel", 600000, "N·mm", "Highest torque", std=60000),
            "interference": _variable("normal", "interference_nominal", "mm", "On the diameter", std=0.005),
            "length": _variable("normal", "length_nominal", "mm", "Length of the hub", std=0.2),
            "friction": _variable("lognormal", 0.15, "", "Coefficient of friction", std=0.02),
            "strength": _variable("lognormal", 450, "MPa", "Yield strength of the hub", std=27),
        },
        constants={"bore": 50, "outside": 90, "modulus": 210000},
        formulas={"pressure": "modulus * interference / (2 * bore) * (1 - (bore / outside)^2)"},
        limit_states={
            "slipping": "friction * pressure * pi * bore^2 * length / 2 - torque",
            "yielding": "strength - 2 * pressure / (1 - (bore / outside)^2)",
        },
        design=_design("length_nominal", length_nominal=(25, 12, 50), interference_nominal=(0.072, 0.04, 0.1)),
    )


def _fatigue() -> Model:
    """A welded plate under a constant range of force: an S-N line of slope 3, and Miner's rule."""
    return Model(
        name="Fatigue life",
        variables={
            "force_range": _variable("lognormal", 60000, "N", "Range of the force in one cycle", std=6000),
            "thickness": _variable("normal", "thickness_nominal", "mm", "Plate thickness", std=0.2),
            "fatigue_strength": _variable("lognormal", 110, "MPa", "Stress range borne for 2 million cycles", std=14),
            "damage_limit": _variable("lognormal", 1, "", "Miner's sum at failure", std=0.3),
        },
        constants={"width": 80, "service_cycles": 1000000},
        formulas={
            "stress_range": "force_range / (width * thickness)",
            "life": "damage_limit * 2e6 * (fatigue_strength / stress_range)^3",
        },
        limit_states={"cracking": "life - service_cycles"},
        design=_design("thickness_nominal", thickness_nominal=(12, 6, 20)),
    )


def starting_points() -> dict[str, Model]:
    return {"vessel": _vessel(), "bolt": _bolt(), "beam": _beam(), "fit": _fit(), "fatigue": _fatigue()}

"""Campaigns for the audit of verdicts on models. Each says whether the target was called met."""

import math
from typing import Any

import numpy as np
from scipy import special

from relcore.analyses import collect
from relcore.analyses.collect.plan import Plan
from relcore.analyses.collect.request import CollectRequest
from relcore.analyses.design.run import design
from relcore.analyses.simulate.run import simulate
from relcore.analyses.sweep.run import sweep
from relcore.analyses.validate.audit_of_tests import UNSAFE, SaysMet
from relcore.analyses.validate.coverage_trials import PROMISED, Generator, batched_scores, drawn_tests, overlap
from relcore.examples.problems import problems
from relcore.models.model import Model
from relcore.probability.law_from_moments import Distribution
from relcore.probability.laws import normal_nodes
from relcore.probability.pf_and_beta import beta_from_pf


def _normal(mean: float, std: float) -> dict[str, Any]:
    return {"family": "normal", "mean": mean, "std": std}


def _seed(rng: Generator) -> int:
    return int(rng.integers(2**31))


def _is_met(rng: Generator, variables: dict[str, Any], margin: str, target: float) -> bool:
    model = Model(variables=variables, limit_states={"g": margin})
    return simulate(model, confidence=PROMISED, target_pf=target, seed=_seed(rng)).verdict == "meets"


def unnamed(n: int) -> SaysMet:
    strength = Distribution("weibull", 500, 25).law
    target = overlap(strength, Distribution("normal", 365, 10).law) / UNSAFE

    def says_met(rng: Generator, sound: bool) -> bool:
        variables = {"R": {"data": strength.draw(rng, n)}, "L": _normal(200 if sound else 365, 10)}
        return _is_met(rng, variables, "R - L", target)

    return says_met


def in_batches(count: int) -> SaysMet:
    def says_met(rng: Generator, sound: bool) -> bool:
        scores = batched_scores(rng, count, 6, 0.5)
        tests = {"family": "normal", "data": 500 + 20 * scores.array, "batches": scores.batches}
        load = 500 - (28 if sound else beta_from_pf(UNSAFE * 1e-3)) * math.hypot(20, 5)
        return _is_met(rng, {"R": tests, "L": _normal(load, 5)}, "R - L", 1e-3)

    return says_met


def two_branches(margin: str) -> SaysMet:
    """At the medians the gap is the lesser, and it fails one part in a million."""

    def says_met(rng: Generator, sound: bool) -> bool:
        load = 500 - (12 if sound else beta_from_pf(UNSAFE * 1e-4 - 1e-6)) * math.hypot(30, 10)
        variables = {"R": drawn_tests(rng, 500, 30, 8), "L": _normal(load, 10), "gap": _normal(beta_from_pf(1e-6), 1)}
        return _is_met(rng, variables, margin, 1e-4)

    return says_met


def safety_factor(rng: Generator, sound: bool) -> bool:
    load = 500 - (8 if sound else beta_from_pf(UNSAFE * 1e-4)) * math.hypot(30, 10)
    return _is_met(rng, {"R": _normal(500, 30), "L": _normal(load, 10)}, "R / L - 1" if sound else "R / L", 1e-4)


def on_a_budget(problem: str, method: str, samples: int | None) -> SaysMet:
    """A sound run has the default budget, and a target of ten times the true Pf."""

    def says_met(rng: Generator, sound: bool) -> bool:
        model, pf = problems()[problem]
        if sound and method == "subset":  # behind a ridge it is rightly doubted, whatever the margin
            model, pf = problems()["curved away"]
        budget, target = (None, 10 * pf) if sound else (samples, pf / UNSAFE)
        return simulate(model, method=method, samples=budget, target_pf=target, seed=_seed(rng)).verdict == "meets"

    return says_met


def collected(runs: int, target: float) -> SaysMet:
    """The mode that fails has the larger margin in its own units. A sound plan asks what its runs can show."""

    def says_met(rng: Generator, sound: bool) -> bool:
        load = Distribution("gumbel", 200, 30)
        strength = 600 if sound else float(load.law.tail_quantile(UNSAFE * target, True))
        margins = {"yielding": f"{strength!r} - stress", "sagging": "6 - sag"}
        plan = Plan(
            Model(variables={"load": load}, outputs=["stress", "sag"], limit_states=margins), runs, seed=_seed(rng)
        )
        results = tuple((float(x), 3 + float(x) / 1000) for x in plan.values[0])
        asked = max(target, 3.5 / runs) if sound else target
        return collect.ANALYSIS.run(CollectRequest(plan, results, (), PROMISED, asked)).verdict == "meets"

    return says_met


def _sized(variables: dict[str, Any], margin: str, upper: float) -> Model:
    size = {"A": {"value": 2, "lower": 0.5, "upper": upper}}
    return Model(variables=variables, limit_states={"g": margin}, design={"minimise": "A", "variables": size})


def curved_design(rng: Generator, sound: bool) -> bool:
    """An unsafe design is any that is met with a true Pf over the target, however slightly."""
    bend = rng.uniform(0.03, 0.13)
    target = 3.5
    variables = {f"x{i}": _normal(0, 1) for i in range(5)}
    model = _sized(variables, f"A - x0 - {bend!r}*(x1^2 + x2^2 + x3^2 + x4^2)", 10)
    found = design(model, target, seed=_seed(rng))
    if found.verdict != "meets" or found.confirmed is None:
        return False
    u, weight = normal_nodes(9.0, 2000)
    pf = weight @ special.chdtrc(4, np.maximum(found.confirmed.variables["A"] - u, 0) / bend)
    return sound or beta_from_pf(float(pf)) < target


def tested_design(rng: Generator, sound: bool) -> bool:
    """An unsafe design is one that is met with a true Pf of UNSAFE times the target or more."""
    variables = {"R": drawn_tests(rng, 500, 30, 8), "L": _normal(400, 10), "gap": _normal(beta_from_pf(1e-6), 1)}
    found = design(_sized(variables, "min(A*R - L, gap)", 20), beta_from_pf(1e-4), conservative=True, seed=_seed(rng))
    if found.verdict != "meets" or found.confirmed is None:
        return False
    size = found.confirmed.variables["A"]
    return sound or bool(special.ndtr((400 - 500 * size) / math.hypot(30 * size, 10)) >= UNSAFE * 1e-4)


def slope_factor(rng: Generator, sound: bool) -> bool:
    """The subtraction in it hides that it is a ratio."""
    load = 400 - (8 if sound else beta_from_pf(UNSAFE * 1e-4)) * math.sqrt(30**2 + 10**2 + 10**2)
    variables = {"R": _normal(500, 30), "U": _normal(100, 10), "L": _normal(load, 10)}
    return _is_met(rng, variables, "(R - U) / L - 1" if sound else "(R - U) / L", 1e-4)


def _curved_pf(size: float, bend: float) -> float:
    """Of size - x0 - bend (x1² + x2²), all standard normal."""
    u, weight = normal_nodes(9.0, 2000)
    return float(weight @ special.chdtrc(2, np.maximum(size - u, 0) / bend))


def design_by_mode(rng: Generator, sound: bool) -> bool:
    """An unsafe design is any that is met with either mode over its own target, however slightly."""
    bend = rng.uniform(0.03, 0.13)
    targets = {"curved": 3.8, "flat": 1.5}
    sizes = {name: {"value": 5, "lower": 0, "upper": 10} for name in "AB"}
    model = Model(
        variables={"a": _normal(0, 1) | {"mean": "A"}, **{name: _normal(0, 1) for name in "xyz"}},
        limit_states={"curved": f"a - {bend!r}*(x^2 + y^2)", "flat": "B - z"},
        design={"minimise": "A + B", "targets": targets, "variables": sizes},
    )
    found = design(model, seed=_seed(rng))
    if found.verdict != "meets" or found.confirmed is None:
        return False
    built = found.confirmed.variables
    return sound or beta_from_pf(_curved_pf(built["A"], bend)) < targets["curved"] or built["B"] < targets["flat"]


def swept(rng: Generator, sound: bool) -> bool:
    """An unsafe value is any that is called met with a true Pf over the target, however slightly."""
    bend = rng.uniform(0.03, 0.13)
    variables = {name: _normal(0, 1) for name in "xyz"}
    model = Model(variables=variables, constants={"k": 4}, limit_states={"g": f"k - z - {bend!r}*(x^2 + y^2)"})
    met_at = sweep(model, ("k", 2, 7), target_pf=1e-4, seed=_seed(rng)).met_at
    return met_at is not None and (sound or _curved_pf(met_at, bend) > 1e-4)

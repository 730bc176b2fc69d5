"""Likely slips in a model: what computes well, and means something else than was meant."""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np

from relcore.concerns import fails_at_one, mixed_units
from relcore.core import wording, work
from relcore.core.cache import memoised
from relcore.core.diagnostics import Diagnostic
from relcore.core.verdict import Concern
from relcore.models.branches import split
from relcore.models.formula import Formula
from relcore.models.model import Model
from relcore.models.operations import FUNCTIONS, bare_log
from relcore.models.programs import Programs

_DEGREES = ("°", "deg", "degree", "degrees")
_GREATEST_LIKELY_COV = 1.5


def _at_medians(model: Model) -> dict[str, Any]:
    medians = {name: each.law.from_normal(0.0) for name, each in model.variables.items()}
    return model.programs.run_formulas(model.fixed_values | medians)


def _formulas(model: Model) -> list[Formula]:
    of_parameters = [formula for each in model.stated.values() for formula in each.formulas.values()]
    return [*(each for each in model.programs.values() if isinstance(each, Formula)), *of_parameters]


def _arguments(model: Model, medians: dict[str, Any], *functions: Any) -> Iterator[Formula]:
    """Those of these functions, where they can be computed."""
    for formula in _formulas(model):
        for place in formula.places_of(*functions):
            argument = formula.operands(place)[0]
            if all(name in medians for name in argument.names):
                yield argument


def _of_signs(model: Model) -> Iterator[tuple[str, str]]:
    modes = split(model)
    medians = _at_medians(modes)
    own = {name: formula for name in modes.limit_states if (formula := fails_at_one.own_formula(modes, name))}
    ratios = [name for name, formula in own.items() if fails_at_one.is_bare_ratio(modes, formula, medians)]
    positive = [
        name for name in own if name not in ratios and fails_at_one.is_never_negative(modes, own[name], medians)
    ]
    for name in model.limit_states:
        if (whole := fails_at_one.own_formula(model, name)) and whole.is_never_negative:
            positive.append(name)
    ratios += [
        name for name in own if name not in ratios + positive and fails_at_one.behaves_as_a_factor(modes, name, medians)
    ]
    mend = "From a safety factor, subtract 1; take a utilisation from 1."
    if ratios:
        yield (
            "ratio",
            f"{wording.listing(ratios)} looks like a ratio that fails at one, but a limit state fails at zero. {mend}",
        )
    if positive:
        names = wording.listing(list(dict.fromkeys(positive)))
        yield "sign", f"The limit state {names} is never negative, and it fails only at or below zero. {mend}"


def _looks_like_degrees(model: Model, angle: Formula, medians: dict[str, Any]) -> bool:
    size = abs(float(angle(medians)))
    if len(angle.steps) > 1:
        return 2.02 * math.pi < size <= 360
    variable = model.variables.get(angle.steps[0])
    unit = variable.labels.unit.casefold() if variable else ""
    mean = abs(variable.law.moments[0]) if variable else size
    is_whole = 2 <= round(mean, 6) <= 360 and round(mean, 6).is_integer()
    return unit in _DEGREES or (not unit.startswith("rad") and (is_whole or 2.02 * math.pi < size <= 360))


def _of_angles(model: Model, medians: dict[str, Any]) -> Iterator[tuple[str, str]]:
    angles = [
        each for each in _arguments(model, medians, np.sin, np.cos, np.tan) if _looks_like_degrees(model, each, medians)
    ]
    if sizes := list(dict.fromkeys(wording.quantity(float(each(medians)), 3) for each in angles)):
        yield (
            "angle",
            (
                f"An angle of {wording.listing(sizes, most=3)} looks like degrees, but sin, cos and tan take radians. "
                "For degrees, write radians(x)."
            ),
        )


def _ambiguities(model: Model, medians: dict[str, Any]) -> Iterator[str]:
    for formula in _formulas(model):
        yield from formula.ambiguities
        for place in formula.percentages:
            following = formula.steps[place + 1 : place + 2]
            if following in (((np.add, 2),), ((np.subtract, 2),)):
                other = formula.operands(place + 1)[0]
                if other.names and all(name in medians for name in other.names) and abs(other(medians)) > 2:
                    share = wording.percent(formula.steps[place])
                    yield f"{share} is added as a plain number. For a share of x, write x*(1 + {share})."
    for argument in _arguments(model, medians, FUNCTIONS["gamma"][0]):
        if not argument.divides and set(model.programs.order(argument.names)) & set(model.variables):
            yield "gamma(…) is Euler's gamma function. For a partial factor, define a constant and multiply by it."


def _of_scatter(model: Model) -> Iterator[tuple[str, str]]:
    for name, variable in model.stated.items():
        cov = variable.parameters.get("cov")
        if variable.family != "exponential" and isinstance(cov, float) and (cov > _GREATEST_LIKELY_COV or cov == 1):
            yield (
                f"cov of {name}",
                (
                    f"The cov of {name} is {cov:g}, or {wording.percent(cov)}. It is a fraction: for {cov:g} percent, "
                    f"give {cov / 100:g}."
                ),
            )


def _base_matters(model: Model) -> bool:
    """Whether some draw that is safe would fail if log had the base 10."""
    rng = work.stream(0, 65)
    known = model.fixed_values | {
        name: each.law.from_normal(3 * rng.standard_normal(2000)) for name, each in model.variables.items()
    }
    decimal = Programs(model.programs)
    for key, program in model.programs.items():
        if isinstance(program, Formula):
            places = program.places_of(bare_log)
            decimal[key] = Formula(
                tuple(FUNCTIONS["log10"] if i in places else step for i, step in enumerate(program.steps))
            )
    natural, other = model.programs.run_formulas(known), decimal.run_formulas(known)
    keys = [f"limit_states.{name}" for name in model.limit_states]
    return any(key in natural and np.any((natural[key] > 0) & (other[key] <= 0)) for key in keys)


def _logarithm_check(model: Model) -> Diagnostic:
    natural = "log(…) is the natural logarithm"
    if _base_matters(model):
        return Diagnostic("failed", f"{natural}, and base 10 would fail sooner. Write ln, or log10 for base 10.")
    return Diagnostic("passed", f"{natural}. For base 10, write log10.")


@memoised
def _slips(model: Model) -> dict[str, Diagnostic]:
    with np.errstate(all="ignore"):
        medians = _at_medians(model)
        found = dict([*_of_signs(model), *_of_angles(model, medians)])
        if ambiguous := list(dict.fromkeys(_ambiguities(model, medians))):
            found["spelling"] = " ".join(ambiguous[:5])
        checks = {name: Diagnostic("failed", message) for name, message in found.items()}
        if any(formula.places_of(bare_log) for formula in _formulas(model)):
            checks["logarithm"] = _logarithm_check(model)
    return checks


def check_formulas(model: Model, used: Collection[str], formulas_count: bool = True) -> dict[str, Diagnostic]:
    """Those that fail, and how a bare log is read. `used` names the variables that something depends on. A solver
    that gives the margin itself takes the place of the formulas."""
    found = {name: Diagnostic("failed", message) for name, message in _of_scatter(model)}
    if not formulas_count:
        return found
    if unused := [name for name in model.variables if name not in used]:
        found["unused"] = Diagnostic("failed", f"No limit state uses {wording.listing(unused, 'or')}.")
    if mixed := mixed_units.among({name: each.labels.unit for name, each in model.variables.items()}):
        found["units"] = Diagnostic("failed", mixed)
    return found | _slips(model)


def of_formulas(checks: Mapping[str, Diagnostic]) -> Iterator[Concern]:
    for check in checks.values():
        if check.status == "failed":
            yield Concern("formula", check.message, "Mend the model, or accept this if it is meant so.")

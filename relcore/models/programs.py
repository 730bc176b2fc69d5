"""A model's formulas and functions, compiled, and the order in which they run."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any

from relcore.core import checks
from relcore.core.errors import InputError, located, suggestion
from relcore.models.formula import BUILT_IN, Formula, parse
from relcore.models.functions import Function

MOST_STEPS = 50_000  # in all formulas together


def _function(source: Callable[..., Any], defined: list[str], inputs: list[str]) -> Function:
    names = []
    for name, parameter in inspect.signature(source).parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD:
            names += inputs
        elif parameter.default is parameter.empty or name in defined:
            names.append(name)
    return Function(source, list(dict.fromkeys(names)))


class Programs(dict[str, Formula | Function]):
    """Formulas by name; limit states and the objective by their place in the file, as in limit_states.yielding."""

    def order(self, keys: Iterable[str]) -> list[str]:
        """Every name that these programs need, each after those that it needs itself. Refuses a circle."""
        needs: dict[str, list[str]] = {}
        waiting = list(keys)
        while waiting:
            key = waiting.pop()
            if key not in needs:
                needs[key] = self[key].names if key in self else []
                waiting += needs[key]
        try:
            return list(TopologicalSorter(needs).static_order())
        except CycleError as error:
            raise InputError(f"The formulas go in a circle: {' needs '.join(error.args[1][::-1])}.") from None


def compile_programs(sources: Mapping[str, str | Callable[..., Any]], defined: list[str]) -> Programs:
    """`defined` lists every name of the model. Raises InputError, with the place, on a mistake."""
    for name in {name for name in defined if defined.count(name) > 1}:
        raise InputError(f"{name} is defined twice. Give each thing its own name.")
    inputs = [name for name in defined if name not in sources]
    programs = Programs()
    steps = 0
    for key, source in sources.items():
        with located(key if "." in key else f"formulas.{key}"):
            program = parse(source) if isinstance(source, str) else _function(source, defined, inputs)
            for name in set(program.names).difference(defined, BUILT_IN):
                raise InputError(f"Unknown name {name}: {suggestion(name, defined)}")
            if isinstance(program, Formula):
                steps = checks.count(steps + len(program.steps), "The number of terms in all formulas", 0, MOST_STEPS)
                if "limit_states" in key and program.is_comparison:
                    raise InputError(
                        "Write a margin that fails at or below zero, such as strength - load, not a comparison."
                    )
            programs[key] = program
    return programs

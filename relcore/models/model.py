"""A model: random variables, and the limit states that they feed."""

import dataclasses
import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import Any

from relcore.core import checks
from relcore.core.errors import InputError, located, suggestion
from relcore.core.verdict import checksum
from relcore.models import nataf
from relcore.models.formula import BUILT_IN, NAME, Formula, canonical, parse
from relcore.models.functions import Function
from relcore.models.variables import DesignVariable, Tested, require_keys, variable_from

FORMAT = 1
MOST_NAMES = 500  # in each section
MOST_STEPS = 50_000  # in all formulas together
_SECTIONS = ("constants", "variables", "formulas", "limit_states")


def _named(section: Any, title: str, read: Callable[[Any], Any]) -> dict[str, Any]:
    if not isinstance(section, Mapping):
        raise InputError(f"{title} must be a table of names.")
    checks.count(len(section), f"The number of {title}", 0, MOST_NAMES)
    entries = {}
    for given, value in section.items():
        name = canonical(str(given))
        with located(f"{title}.{given}"):
            if title != "limit_states" and not NAME.fullmatch(name):
                raise InputError("A name starts with a letter and holds only letters, digits and underscores.")
            if name in entries:
                raise InputError("This name is defined twice.")
            entries[name] = read(value)
    return entries


def _expression(given: Any) -> str | Callable[..., Any]:
    if isinstance(given, str) or callable(given):
        return given
    return repr(checks.number(given, "A formula must be text in quotes, or it"))


@dataclass(frozen=True, kw_only=True)
class Model:
    """Takes the sections of a model file, as dicts. A variable may also be a SciPy distribution, and a limit
    state a function whose arguments are named after variables, constants or formulas.

    `outputs` names the results of an outside solver, for use in formulas. Raises InputError on a mistake.
    """

    variables: Mapping[str, Any]
    limit_states: Mapping[str, Any] = field(default_factory=dict)
    constants: Mapping[str, float] = field(default_factory=dict)
    formulas: Mapping[str, Any] = field(default_factory=dict)
    correlations: Sequence[Mapping[str, Any]] = ()
    design: Mapping[str, Any] | None = None
    outputs: Sequence[str] = ()
    system: str = "series"
    name: str = ""

    def __post_init__(self) -> None:
        if not isinstance(self.name, str):
            raise InputError("name must be text in quotes.")
        if not isinstance(self.outputs, list | tuple) or not all(isinstance(each, str) for each in self.outputs):
            raise InputError('outputs must be a list of names, such as ["stress"].')
        checks.settle(
            self,
            system=checks.choice(self.system, "system", ("series", "parallel")),
            variables=_named(self.variables, "variables", variable_from),
            constants=_named(self.constants, "constants", lambda value: checks.number(value, "A constant")),
            formulas=_named(self.formulas, "formulas", _expression),
            limit_states=_named(self.limit_states, "limit_states", _expression),
            outputs=tuple(_named(dict.fromkeys(self.outputs), "outputs", str)),
            design=None if self.design is None else self._checked_design(self.design),
        )
        if not self.variables:
            raise InputError("The model has no variables. Add at least one.")
        checks.settle(self, correlations=self._checked_correlations())
        if self.correlations:
            nataf.score_matrix({name: variable.law for name, variable in self.variables.items()}, self._pairs)
        self._order(self.formulas)

    @staticmethod
    def _checked_design(design: Any) -> dict[str, Any]:
        with located("design"):
            require_keys(design, ("variables",), ("minimise",))
        checked = {"variables": _named(design["variables"], "design.variables", DesignVariable.of)}
        return {"minimise": _expression(design["minimise"]), **checked} if "minimise" in design else checked

    def _checked_correlations(self) -> tuple[dict[str, Any], ...]:
        if not isinstance(self.correlations, list | tuple):
            raise InputError("Write each correlation under its own [[correlations]] heading.")
        checks.count(len(self.correlations), "The number of correlations", 0, 5000)
        checked: dict[frozenset[str], dict[str, Any]] = {}
        for place, entry in enumerate(self.correlations, 1):
            with located(f"Correlation {place}"):
                require_keys(entry, ("between", "rho"))
                if not isinstance(entry["between"], list | tuple) or len(entry["between"]) != 2:
                    raise InputError('between takes two names, as in ["v", "h"].')
                a, b = (checks.choice(canonical(str(name)), "variable", self.variables) for name in entry["between"])
                if a == b or frozenset((a, b)) in checked:
                    raise InputError(f"{a} and {b} must be two different variables, correlated only once.")
                rho = checks.number(entry["rho"], "rho", -1, 1)
                nataf.score_correlation(self.variables[a].law, self.variables[b].law, rho)
                checked[frozenset((a, b))] = {"between": [a, b], "rho": rho}
        return tuple(checked.values())

    @property
    def _pairs(self) -> list[tuple[str, str, float]]:
        return [(entry["between"][0], entry["between"][1], entry["rho"]) for entry in self.correlations]

    @property
    def _design_variables(self) -> dict[str, DesignVariable]:
        return self.design["variables"] if self.design else {}

    @property
    def _fixed(self) -> dict[str, float]:
        return {**BUILT_IN, **self.constants, **{name: each.value for name, each in self._design_variables.items()}}

    @property
    def _tested(self) -> dict[str, Tested]:
        return {name: variable for name, variable in self.variables.items() if isinstance(variable, Tested)}

    @property
    def _in_objective(self) -> list[str]:
        return self._order(["design.minimise"])

    @cached_property
    def _programs(self) -> dict[str, Formula | Function]:
        """Formulas by name; limit states and the objective by their place in the file."""
        defined = [*self.constants, *self.variables, *self._design_variables, *self.outputs, *self.formulas]
        for name in {name for name in defined if defined.count(name) > 1}:
            raise InputError(f"{name} is defined twice. Give each thing its own name.")
        sources = {**self.formulas, **{f"limit_states.{name}": each for name, each in self.limit_states.items()}}
        if self.design and "minimise" in self.design:
            sources["design.minimise"] = self.design["minimise"]
        programs: dict[str, Formula | Function] = {}
        steps = 0
        for key, source in sources.items():
            with located(key if "." in key else f"formulas.{key}"):
                inputs = [name for name in defined if name not in self.formulas]
                program = programs[key] = (
                    parse(source) if isinstance(source, str) else _function(source, defined, inputs)
                )
                for name in set(program.names).difference(defined, BUILT_IN):
                    raise InputError(f"Unknown name {name}: {suggestion(name, defined)}")
                if isinstance(program, Formula):
                    steps = checks.count(
                        steps + len(program.steps), "The number of terms in all formulas", 0, MOST_STEPS
                    )
                    if "limit_states" in key and program.is_comparison:
                        raise InputError(
                            "Write a margin that fails at or below zero, such as strength - load, not a comparison."
                        )
        return programs

    def _order(self, keys: Iterable[str]) -> list[str]:
        """Every name that these programs need, each after those that it needs itself."""
        programs, needs, waiting = self._programs, dict[str, list[str]](), list(keys)
        while waiting:
            key = waiting.pop()
            if key not in needs:
                needs[key] = programs[key].names if key in programs else []
                waiting += needs[key]
        try:
            return list(TopologicalSorter(needs).static_order())
        except CycleError as error:
            raise InputError(f"The formulas go in a circle: {' needs '.join(error.args[1][::-1])}.") from None

    def _at(self, design: Mapping[str, float]) -> "Model":
        """With these values for its design variables."""
        moved = {name: dataclasses.replace(each, value=design[name]) for name, each in self._design_variables.items()}
        return dataclasses.replace(self, design={**(self.design or {}), "variables": moved})

    def _with_tested(self, changed: Mapping[str, Tested]) -> "Model":
        return dataclasses.replace(self, variables={**self.variables, **changed}) if changed else self

    def _checksum(self) -> str:
        """Of all but its name. What cannot be written to a file cannot be saved with a reason either."""
        try:
            return checksum({key: value for key, value in self.to_dict().items() if key != "name"})
        except InputError:
            return "not stored"

    @classmethod
    def from_dict(cls, content: Mapping[str, Any]) -> "Model":
        """From the parsed content of a model file."""
        version = content.get("format", FORMAT) if isinstance(content, Mapping) else FORMAT
        if isinstance(version, bool) or version != FORMAT:
            raise InputError(
                f"This model has format {version!r}, and this relcore reads format {FORMAT}. Upgrade relcore."
            )
        require_keys(content, ("variables",), ("format", *(each.name for each in dataclasses.fields(cls))))
        return cls(**{key: value for key, value in content.items() if key != "format"})

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: Any) -> Any:
        """In a study file, a model stands as the content of its own file."""
        from pydantic_core import core_schema

        return core_schema.no_info_plain_validator_function(cls.from_dict)

    def to_dict(self) -> dict[str, Any]:
        """The content of its model file."""
        if any(isinstance(program, Function) for program in self._programs.values()):
            raise InputError("A model with a Python function cannot be saved. Write it as a formula.")
        content = {"format": FORMAT, "name": self.name, "system": self.system, "outputs": list(self.outputs)}
        content |= {section: dict(getattr(self, section)) for section in _SECTIONS}
        content["variables"] = {name: variable.given() for name, variable in self.variables.items()}
        content["correlations"] = list(self.correlations)
        if self.design:
            content["design"] = {
                **self.design,
                "variables": {n: dataclasses.asdict(v) for n, v in self._design_variables.items()},
            }
        return {key: value for key, value in content.items() if value}


def _function(source: Callable[..., Any], defined: list[str], inputs: list[str]) -> Function:
    names = []
    for name, parameter in inspect.signature(source).parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD:
            names += inputs
        elif parameter.default is parameter.empty or name in defined:
            names.append(name)
    return Function(source, list(dict.fromkeys(names)))


def require_model(given: Any) -> None:
    if not isinstance(given, Model):
        raise InputError(f"Give a Model, as from relcore.load_model(path), not {type(given).__name__}.")

"""A model: random variables, and the limit states that they feed."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from relcore.core import checks
from relcore.core.errors import InputError, located
from relcore.core.verdict import checksum
from relcore.models import nataf
from relcore.models.formula import BUILT_IN, NAME, canonical
from relcore.models.functions import Function
from relcore.models.programs import Programs, compile_programs
from relcore.models.variables import DesignVariable, Tested, require_keys, variable_from

FORMAT = 1
MOST_NAMES = 500  # in each section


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
            nataf.score_matrix({name: variable.law for name, variable in self.variables.items()}, self.correlated_pairs)
        self.programs.order(self.formulas)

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
    def correlated_pairs(self) -> list[tuple[str, str, float]]:
        return [(entry["between"][0], entry["between"][1], entry["rho"]) for entry in self.correlations]

    @property
    def design_variables(self) -> dict[str, DesignVariable]:
        return self.design["variables"] if self.design else {}

    @property
    def fixed_values(self) -> dict[str, float]:
        return {**BUILT_IN, **self.constants, **{name: each.value for name, each in self.design_variables.items()}}

    @property
    def tested(self) -> dict[str, Tested]:
        return {name: variable for name, variable in self.variables.items() if isinstance(variable, Tested)}

    @property
    def in_objective(self) -> list[str]:
        return self.programs.order(["design.minimise"])

    @cached_property
    def programs(self) -> Programs:
        sources = {**self.formulas, **{f"limit_states.{name}": each for name, each in self.limit_states.items()}}
        if self.design and "minimise" in self.design:
            sources["design.minimise"] = self.design["minimise"]
        defined = [*self.constants, *self.variables, *self.design_variables, *self.outputs, *self.formulas]
        return compile_programs(sources, defined)

    @property
    def checksum(self) -> str:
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
        if any(isinstance(program, Function) for program in self.programs.values()):
            raise InputError("A model with a Python function cannot be saved. Write it as a formula.")
        content = {"format": FORMAT, "name": self.name, "system": self.system, "outputs": list(self.outputs)}
        content["constants"] = dict(self.constants)
        content["variables"] = {name: variable.given() for name, variable in self.variables.items()}
        content["formulas"] = dict(self.formulas)
        content["limit_states"] = dict(self.limit_states)
        content["correlations"] = list(self.correlations)
        if self.design:
            content["design"] = {
                **self.design,
                "variables": {n: dataclasses.asdict(v) for n, v in self.design_variables.items()},
            }
        return {key: value for key, value in content.items() if value}


def require_model(given: Any) -> None:
    if not isinstance(given, Model):
        raise InputError(f"Give a Model, as from relcore.load_model(path), not {type(given).__name__}.")

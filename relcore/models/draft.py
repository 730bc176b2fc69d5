"""A model as it is typed on the page: rows and lines of text, which need not make sense yet."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from relcore.core.errors import InputError, located
from relcore.estimation.known import KNOWN_KEYS
from relcore.models.draft_rows import as_number, cells_of, known_line, one_line, pairs_in, variable_in, variable_row
from relcore.models.model import Model
from relcore.models.spelling import number_from

_ASSIGNMENT = re.compile(r"\s*([^=<>!]+?)\s*=(?!=)(.*)")


@dataclass
class Draft:
    """Each row has, as text, a name, a family, numbers, labels, and `tests`: with + for a run-out and @ for a batch,
    or as a summary. `known` has a line for each tested variable whose scatter is known beforehand."""

    rows: list[dict[str, str]] = field(default_factory=list)
    limit_states: str = ""
    formulas: str = ""
    correlations: str = ""
    design_variables: str = ""
    objective: str = ""
    outputs: str = ""
    system: str = "series"
    name: str = ""
    known: str = ""
    targets: str = ""
    constraints: str = ""

    @classmethod
    def of(cls, model: Model) -> "Draft":
        content = model.to_dict()
        steps = {**model.constants, **model.formulas}
        return cls(
            [variable_row(name, given) for name, given in content["variables"].items()],
            "\n".join(f"{_typable(name)} = {one_line(text)}" for name, text in model.limit_states.items()),
            "\n".join(f"{name} = {one_line(text)}" for name, text in steps.items()),
            "\n".join(f"{a}, {b}, {rho!r}" for a, b, rho in model.correlated_pairs),
            "\n".join(
                f"{n} = {', '.join(map(one_line, (v.value, v.lower, v.upper)))}"
                for n, v in model.design_variables.items()
            ),
            one_line((model.design or {}).get("minimise", "")),
            ", ".join(model.outputs),
            model.system,
            model.name,
            "\n".join(known_line(name, each.sample.known) for name, each in model.tested.items() if each.sample.known),
            "\n".join(f"{_typable(name)} = {one_line(beta)}" for name, beta in model.mode_targets.items()),
            "\n".join(map(one_line, model.constraints.values())),
        )

    def with_row(self, place: int, row: dict[str, str]) -> "Draft":
        """One place past the last adds it."""
        return replace(self, rows=[*self.rows[:place], row, *self.rows[place + 1 :]])

    def model(self) -> Model:
        steps = _assignments(self.formulas, "Formulas", None)
        numbers = (name for name, text in steps.items() if as_number(text.removesuffix("%")) is not None)
        constants = {name: number_from(steps[name], name) for name in numbers}
        design: dict[str, Any] = {"minimise": self.objective} if self.objective.strip() else {}
        for name, text in _assignments(self.design_variables, "Design variables", None).items():
            values = [as_number(part) for part in text.split(",")]
            if len(values) != 3 or None in values:
                raise InputError(
                    f"Design variables: give {name} its value, lower and upper, as in {name} = 160, 50, 300."
                )
            design.setdefault("variables", {})[name] = dict(zip(("value", "lower", "upper"), values, strict=True))
        if targets := _assignments(self.targets, "Targets", None):
            design["targets"] = {mode: number_from(text, f"The target of {mode}") for mode, text in targets.items()}
        if constraints := list(filter(str.strip, self.constraints.splitlines())):
            design["constraints"] = constraints
        model = Model(
            name=self.name,
            system=self.system,
            variables=self._variables(),
            constants=constants,
            formulas={name: text for name, text in steps.items() if name not in constants},
            limit_states=_assignments(self.limit_states, "Limit states", "mode"),
            correlations=list(self._correlations()),
            outputs=self.outputs.replace(",", " ").split(),
            design={"variables": {}, **design} if design else None,
        )
        used = model.programs.order(f"limit_states.{name}" for name in model.limit_states)
        for name in (name for name in model.limit_states if name in model.variables and name not in used):
            raise InputError(
                f"Limit states: “{name} =” only names the line, and leaves the variable {name} unused. Write the "
                f"capacity less the demand, such as {name} - ({model.limit_states[name].strip()}) if {name} is the "
                "capacity."
            )
        return model

    def _variables(self) -> dict[str, Any]:
        variables: dict[str, Any] = {}
        for place, row in enumerate(self.rows, 1):
            name = (row.get("name") or "").strip()
            if not (name or cells_of(row)):
                continue
            if not name or name in variables:
                raise InputError(f"Row {place} of the variables needs a name of its own.")
            with located(name):
                variables[name] = variable_in(row)
        for line in filter(str.strip, self.known.splitlines()):
            name, _, rest = (part.strip() for part in line.partition(":"))
            with located(f"Known beforehand, {line.strip()!r}"):
                tested = [each for each, entry in variables.items() if "data" in entry or "summary" in entry]
                if name not in tested:
                    raise InputError(
                        "Start with the name of a variable that has test results, as in strength: known_cov = 0.05."
                    )
                known = pairs_in(rest, KNOWN_KEYS)
                if not known.keys().isdisjoint(variables[name]):
                    raise InputError(f"It is given twice for {name}.")
                variables[name] |= known
        return variables

    def _correlations(self) -> Iterator[dict[str, Any]]:
        for line in filter(str.strip, self.correlations.splitlines()):
            *names, rho = [part.strip() for part in line.split(",")]
            if len(names) != 2 or as_number(rho) is None:
                raise InputError(f"Correlations: write {line!r} as two names and a number, as in wind, snow, 0.3.")
            yield {"between": names, "rho": float(rho)}


def _typable(name: str) -> str:
    return re.sub(r"[=<>!]|\((?![^()]*\))", "_", name)


def _assignments(text: str, box: str, unnamed: str | None) -> dict[str, str]:
    found: dict[str, str] = {}
    for place, line in enumerate(filter(str.strip, text.splitlines()), 1):
        match = _ASSIGNMENT.fullmatch(line)
        if match and match[1].count("(") > match[1].count(")"):  # the = of a spreadsheet's IF
            match = None
        if match is None and unnamed is None:
            raise InputError(f"{box}: write {line.strip()!r} with a name, as in area = width * height.")
        name, formula = (match[1], match[2]) if match else (f"{unnamed}_{place}", line)
        if name in found:
            raise InputError(f"{box}: {name} is defined twice.")
        found[name] = formula.strip()
    return found

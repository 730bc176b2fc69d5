"""A model as it is typed on the page: rows and lines of text, which need not make sense yet."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from relcore.core.errors import InputError, located
from relcore.estimation.known import KNOWN_KEYS, Known
from relcore.models.model import Model

NUMBERS = ("mean", "std", "cov", "lower", "upper", "mode")
NOT_SURE = "not sure"
_SUMMARY = ("n", "mean", "std")
_ASSIGNMENT = re.compile(r"\s*([^=<>!]+?)\s*=(?!=)(.*)")


@dataclass
class Draft:
    """Each row has, as text, a name, a family, any of NUMBERS, and `tests`: with + for a run-out and @ for a batch,
    or as a summary. `known` has a line for each tested variable whose scatter is known beforehand."""

    rows: list[dict[str, Any]] = field(default_factory=list)
    limit_states: str = ""
    formulas: str = ""
    correlations: str = ""
    design_variables: str = ""
    objective: str = ""
    outputs: str = ""
    system: str = "series"
    name: str = ""
    known: str = ""

    @classmethod
    def of(cls, model: Model) -> "Draft":
        content = model.to_dict()
        steps = {**model.constants, **model.formulas}
        return cls(
            [variable_row(name, given) for name, given in content["variables"].items()],
            "\n".join(
                f"{re.sub(r'[=<>!]', '_', name)} = {_one_line(text)}" for name, text in model.limit_states.items()
            ),
            "\n".join(f"{name} = {_one_line(text)}" for name, text in steps.items()),
            "\n".join(f"{a}, {b}, {rho!r}" for a, b, rho in model.correlated_pairs),
            "\n".join(
                f"{n} = {', '.join(map(_one_line, (v.value, v.lower, v.upper)))}"
                for n, v in model.design_variables.items()
            ),
            _one_line((model.design or {}).get("minimise", "")),
            ", ".join(model.outputs),
            model.system,
            model.name,
            "\n".join(known_line(name, each.sample.known) for name, each in model.tested.items() if each.sample.known),
        )

    def model(self) -> Model:
        steps = _assignments(self.formulas, "Formulas", None)
        constants = {name: number for name, text in steps.items() if (number := _as_number(text)) is not None}
        design: dict[str, Any] = {"minimise": self.objective} if self.objective.strip() else {}
        for name, text in _assignments(self.design_variables, "Design variables", None).items():
            numbers = [_as_number(part) for part in text.split(",")]
            if len(numbers) != 3 or None in numbers:
                raise InputError(
                    f"Design variables: give {name} its value, lower and upper, as in {name} = 160, 50, 300."
                )
            design.setdefault("variables", {})[name] = dict(zip(("value", "lower", "upper"), numbers, strict=True))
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
                f"Limit states: “{name} =” only names the line, and leaves the variable {name} unused. Write a margin, "
                f"such as {name} - ({model.limit_states[name].strip()})."
            )
        return model

    def _variables(self) -> dict[str, Any]:
        variables: dict[str, Any] = {}
        for place, row in enumerate(self.rows, 1):
            given = {key: row[key] for key in NUMBERS if (row.get(key) or "").strip()}
            name = (row.get("name") or "").strip()
            tests = (row.get("tests") or "").strip()
            if not (name or given or tests):
                continue
            if not name or name in variables:
                raise InputError(f"Row {place} of the variables needs a name of its own.")
            if tests and given:
                raise InputError(f"{name} has both test results and {', '.join(given)}. Keep one or the other.")
            family = None if row.get("family") == NOT_SURE else row.get("family")
            if family is None and not tests:
                raise InputError(f"{name} needs a family. Only a variable with test results can leave it open.")
            with located(name):
                variables[name] = {"family": family, **(_tests(tests) if tests else _numbers(given))}
        for line in filter(str.strip, self.known.splitlines()):
            name, _, rest = (part.strip() for part in line.partition(":"))
            with located(f"Known beforehand, {line.strip()!r}"):
                tested = [each for each, entry in variables.items() if "data" in entry or "summary" in entry]
                if name not in tested:
                    raise InputError(
                        "Start with the name of a variable that has test results, as in strength: known_cov = 0.05."
                    )
                known = _pairs(rest, KNOWN_KEYS)
                if not known.keys().isdisjoint(variables[name]):
                    raise InputError(f"It is given twice for {name}.")
                variables[name] |= known
        return variables

    def _correlations(self) -> Iterator[dict[str, Any]]:
        for line in filter(str.strip, self.correlations.splitlines()):
            *names, rho = [part.strip() for part in line.split(",")]
            if len(names) != 2 or _as_number(rho) is None:
                raise InputError(f"Correlations: write {line!r} as two names and a number, as in wind, snow, 0.3.")
            yield {"between": names, "rho": float(rho)}


def _one_line(value: str | float) -> str:
    return " ".join(value.split()) if isinstance(value, str) else repr(value).removesuffix(".0")


def _as_number(text: str) -> float | None:
    return float(text) if re.fullmatch(r"\s*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?\s*", text) else None


def _assignments(text: str, box: str, unnamed: str | None) -> dict[str, str]:
    found: dict[str, str] = {}
    for place, line in enumerate(filter(str.strip, text.splitlines()), 1):
        match = _ASSIGNMENT.fullmatch(line)
        if match is None and unnamed is None:
            raise InputError(f"{box}: write {line.strip()!r} with a name, as in area = width * height.")
        name, formula = (match[1], match[2]) if match else (f"{unnamed}_{place}", line)
        if name in found:
            raise InputError(f"{box}: {name} is defined twice.")
        found[name] = formula.strip()
    return found


def _numbers(cells: dict[str, str]) -> dict[str, float]:
    for key, text in cells.items():
        if _as_number(text) is None:
            raise InputError(f"Its {key}, {text!r}, is not a number. Write it as 26500, 22.5 or 2.1e5.")
    return {key: float(text) for key, text in cells.items()}


def _pairs(text: str, keys: Sequence[str]) -> dict[str, float]:
    """As in "n = 4, mean = 61.5"."""
    pairs = [[side.strip() for side in part.split("=")] for part in text.split(",")]
    if any(len(pair) != 2 for pair in pairs) or len({pair[0] for pair in pairs}) < len(pairs):
        raise InputError(f"Write each of {', '.join(keys)} at most once, as in {keys[0]} = 4, with decimal points.")
    for key, _ in pairs:
        if key not in keys:
            raise InputError(f"Unknown key {key}: choose from {', '.join(keys)}.")
    return _numbers(dict(pairs))


def _tests(text: str) -> dict[str, Any]:
    if "=" in text:
        summary = _pairs(text, _SUMMARY)
        if len(summary) < len(_SUMMARY):
            raise InputError("A summary takes all three, as in n = 4, mean = 61.5, std = 2.1.")
        return {"summary": [summary[key] for key in _SUMMARY]}
    if re.search(r"\d,\d", text) and re.search(r"[\s;]", text):
        raise InputError("Write the test results with decimal points, and a space after each comma.")
    entries = [entry.partition("@") for entry in re.split(r"[\s,;]+", text) if entry]
    values = [_as_number(value.removesuffix("+")) for value, _, _ in entries]
    if None in values:
        raise InputError(f"The test result {entries[values.index(None)][0]!r} is not a number.")
    batches = [batch for _, _, batch in entries]
    runouts = [value.endswith("+") for value, _, _ in entries]
    return {"data": values, "runouts": runouts, **({"batches": batches} if any(batches) else {})}


def _typed_pairs(pairs: Iterable[tuple[str, float]]) -> str:
    return ", ".join(f"{key} = {_one_line(value)}" for key, value in pairs)


def known_line(name: str, known: Known) -> str:
    return f"{name}: {_typed_pairs(known.given().items())}"


def variable_row(name: str, given: dict[str, Any]) -> dict[str, Any]:
    if "summary" in given:
        summary = _typed_pairs(zip(_SUMMARY, given["summary"], strict=True))
        return {"name": name, "family": given.get("family", NOT_SURE), "tests": summary}
    if "data" not in given:
        return {"name": name, **{key: _one_line(value) for key, value in given.items()}}
    marks = given.get("runouts") or [False] * len(given["data"])
    batches = ["@" + re.sub(r"[\s,;]", "_", label) for label in given.get("batches", ())] or [""] * len(marks)
    tests = (
        f"{_one_line(value)}{'+' if mark else ''}{batch}"
        for value, mark, batch in zip(given["data"], marks, batches, strict=True)
    )
    return {"name": name, "family": given.get("family", NOT_SURE), "tests": ", ".join(tests)}

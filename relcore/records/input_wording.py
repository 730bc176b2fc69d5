"""A request's inputs in words, for the report and for comparing two studies."""

import dataclasses
from collections.abc import Iterator
from typing import Any

from relcore.analyses.assess.request import AssessRequest
from relcore.core import wording
from relcore.core.cache import digest
from relcore.core.tables import Table
from relcore.estimation.sample import Limit, Sample
from relcore.models.model import Model
from relcore.models.variables import Tested
from relcore.probability.pf_and_beta import pf_from_beta
from relcore.simulation.recording import Recording

_LABELS = {
    "sample": "Test results",
    "confidence": "Conservativeness",
    "n": "Sample size",
    "pf": "Pf",
    "pfs": "Pf of each mode",
    "true_pf": "True Pf",
    "target_pf": "Target Pf",
    "target_beta": "Target β",
    "cov": "Scatter (c.o.v.)",
    "max_cov": "Largest c.o.v. of G",
    "target_cov": "Target c.o.v.",
    "recording": "Solver",
}
_SHARES = ("confidence", "content", "chance")
_MOST_LISTED = 12


def _mark(value: Any) -> str:
    """Tells two long lists apart when their summaries read the same."""
    return f"checksum {(digest(value) or b'').hex()[:6]}"


def _worded(value: Any) -> str:
    if isinstance(value, Sample):
        parts = [f"{value.n:,} values of {value.name}", f"mean {wording.measured(value.mean, value.std or 1)}"]
        parts.append(f"standard deviation {wording.quantity(value.std, 3)}")
        parts += [wording.plural(sum(value.runouts), "run-out")] if value.runouts else []
        parts += [wording.plural(len(set(value.batches)), "batch", "batches")] if value.batches else []
        return f"{', '.join(parts)} ({_mark((value.values, value.runouts, value.batches))})"
    if isinstance(value, Tested):
        tests = _worded(dataclasses.replace(value.sample, name="test")).replace(" of test", "")
        return f"{value.family or 'no family named'}, from {tests}"
    if isinstance(value, Recording):
        return f"{value.account} ({_mark(value.batches)})"
    if isinstance(value, tuple):
        if len(value) > _MOST_LISTED:
            return f"{len(value):,} entries ({_mark(value)})"
        return "; ".join(map(_worded, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return wording.entered(value)
    return f"the Python function {getattr(value, '__name__', '')}" if callable(value) else str(value)


def _of_model(model: Model) -> Iterator[tuple[str, str]]:
    yield from [("Model", model.name)] if model.name else []
    sections = {"Variable": model.variables, "Constant": model.constants, "Formula": model.formulas}
    for title, section in {**sections, "Limit state": model.limit_states}.items():
        yield from ((f"{title} {name}", _worded(value)) for name, value in section.items())
    yield from [("System", model.system)] if len(model.limit_states) > 1 else []
    yield from ((f"Correlation of {a} and {b}", _worded(rho)) for a, b, rho in model._pairs)
    yield from [("Solver outputs", ", ".join(model.outputs))] if model.outputs else []
    for name, each in model._design_variables.items():
        yield f"Design variable {name}", f"{_worded(each.value)}, from {_worded(each.lower)} to {_worded(each.upper)}"
    if model.design and "minimise" in model.design:
        yield "Objective", _worded(model.design["minimise"])


def _fields(request: Any) -> Iterator[tuple[str, Any]]:
    """Those that are set, with the fields of a plan or a panel in its place."""
    for each in dataclasses.fields(request):
        value = getattr(request, each.name)
        if each.name == "accepted":
            yield from ((f"Accepted doubt: {name}", reason) for name, reason in request.reasons().items())
        elif isinstance(request, AssessRequest) and each.name == "family":
            yield each.name, value or "none named"
        elif each.name == "conditions" and value:
            yield each.name, f"{wording.listing(list(dict.fromkeys(value)))} ({_mark(value)})"
        elif dataclasses.is_dataclass(value) and not isinstance(value, Model | Sample | Limit | Recording):
            yield from _fields(value)
        elif value is not None and value != ():
            yield each.name, value


def _label(name: str) -> str:
    return _LABELS.get(name, wording.capital(name.replace("_", " ")))


def inputs_of(request: Any) -> dict[str, str]:
    found: dict[str, str] = {}
    for name, value in _fields(request):
        if isinstance(value, Model):
            found.update(_of_model(value))
        elif name == "target_beta":
            found[_label(name)] = f"{wording.quantity(value, 5)} (Pf {wording.chosen(pf_from_beta(value))})"
        elif name in _SHARES or name.endswith("pf"):
            found[_label(name)] = (wording.percent if name in _SHARES else wording.chosen)(value)
        else:
            found[_label(name)] = f"fails {value}" if isinstance(value, Limit) else _worded(value)
    return found


def inputs_table(request: Any) -> Table:
    return Table("Inputs", {"Input": str, "Value": str}, list(inputs_of(request).items()))


def samples_of(request: Any) -> dict[str, Sample]:
    found: dict[str, Sample] = {}
    for _, value in _fields(request):
        if isinstance(value, Model):
            found |= {name: each.sample for name, each in value._tested.items()}
        elif isinstance(value, Sample):
            found[value.name + " (second)" * (value.name in found)] = value
    return found

"""The analyses that a study can hold. Their names are part of the study format."""

from importlib import import_module
from typing import Any, NamedTuple

from relcore.analyses.common.result import Result
from relcore.core.errors import InputError


class Analysis(NamedTuple):
    """`module` has the class named `request`, and `run`, which takes one."""

    title: str
    page: str
    module: str
    request: str

    @property
    def request_type(self) -> Any:
        return getattr(import_module(f"relcore.{self.module}"), self.request)

    def run(self, request: Any) -> Result:
        return import_module(f"relcore.{self.module}").run(request)


ANALYSES = {
    "assess": Analysis("Test data", "test-data", "analyses.assess.run", "AssessRequest"),
    "basis": Analysis("Allowables", "allowables", "analyses.basis.run", "BasisRequest"),
    "simulate": Analysis("Model", "model", "analyses.simulate.run", "SimulateRequest"),
    "collect": Analysis("Solver results", "model", "analyses.collect.run", "CollectRequest"),
    "design": Analysis("Design", "design", "analyses.design.run", "DesignRequest"),
    "input-error": Analysis("Input error", "design", "analyses.input_error.run", "InputErrorRequest"),
    "estimators": Analysis("Estimators", "estimators", "analyses.estimators.result", "EstimatorsRequest"),
    "specimens": Analysis("Test planner", "estimators", "analyses.specimens.run", "PlanRequest"),
    "known-bounds": Analysis("Bounds for a known distribution", "bounds", "analyses.known_bounds.run", "KnownRequest"),
    "sample-bounds": Analysis("Bounds from a sample", "bounds", "analyses.sample_bounds.run", "SampledRequest"),
    "compare": Analysis("Sampling", "sampling", "analyses.compare.result", "CompareRequest"),
    "system": Analysis("Dependence", "dependence", "analyses.system.result", "SystemRequest"),
    "pairs": Analysis("Copulas for paired data", "dependence", "analyses.pairs.run", "PairsRequest"),
    "validate": Analysis("Validation", "validation", "analyses.validate.result", "ValidateRequest"),
}


def analysis_of(result: Any) -> str:
    if not isinstance(result, Result):
        raise InputError(f"Give the result of an analysis, as from relcore.assess(), not {type(result).__name__}.")
    return next(name for name, each in ANALYSES.items() if each.request == type(result.request).__name__)

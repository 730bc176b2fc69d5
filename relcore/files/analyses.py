"""The analyses that a study can hold. Their names are part of the study format."""

from importlib import import_module
from typing import Any, NamedTuple

from relcore.core.errors import InputError
from relcore.core.results import Result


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
    "assess": Analysis("Test data", "test-data", "estimation.assess", "AssessRequest"),
    "basis": Analysis("Allowables", "allowables", "estimation.basis", "BasisRequest"),
    "simulate": Analysis("Model", "model", "simulation.simulate", "SimulateRequest"),
    "collect": Analysis("Solver results", "model", "solvers.collection", "CollectRequest"),
    "design": Analysis("Design", "design", "systems.design", "DesignRequest"),
    "input-error": Analysis("Input error", "design", "systems.input_errors", "InputErrorRequest"),
    "estimators": Analysis("Estimators", "estimators", "estimation.estimators", "EstimatorsRequest"),
    "specimens": Analysis("Test planner", "estimators", "estimation.planner", "PlanRequest"),
    "known-bounds": Analysis("Bounds for a known distribution", "bounds", "bounds.known", "KnownRequest"),
    "sample-bounds": Analysis("Bounds from a sample", "bounds", "bounds.sampled", "SampledRequest"),
    "compare": Analysis("Sampling", "sampling", "simulation.compare", "CompareRequest"),
    "system": Analysis("Dependence", "dependence", "systems.system", "SystemRequest"),
    "pairs": Analysis("Copulas for paired data", "dependence", "systems.pairs", "PairsRequest"),
    "validate": Analysis("Validation", "validation", "validation.validate", "ValidateRequest"),
}


def analysis_of(result: Any) -> str:
    if not isinstance(result, Result):
        raise InputError(f"Give the result of an analysis, as from relcore.assess(), not {type(result).__name__}.")
    return next(name for name, each in ANALYSES.items() if each.request == type(result.request).__name__)

"""Is this design safe enough, given the few samples we have, and how sure are we?

The names in `__all__` are the public library. Everything in the subpackages may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from relcore.core.errors import InputError
from relcore.version import __version__

if TYPE_CHECKING:
    from relcore.bounds.known import known_bounds as known_bounds
    from relcore.bounds.sampled import sample_bounds as sample_bounds
    from relcore.estimation.assess import assess as assess
    from relcore.estimation.basis import basis as basis
    from relcore.estimation.estimators import compare_estimators as compare_estimators
    from relcore.estimation.planner import plan_tests as plan_tests
    from relcore.files.results import collect as collect
    from relcore.models.model import Model as Model
    from relcore.models.model_file import load_model as load_model
    from relcore.records.report import write_report as write_report
    from relcore.records.studies import run_study as run_study
    from relcore.records.studies import save_study as save_study
    from relcore.simulation.compare import compare_sampling as compare_sampling
    from relcore.simulation.simulate import simulate as simulate
    from relcore.solvers.plan import Plan as Plan
    from relcore.solvers.solver import Solver as Solver
    from relcore.systems.design import design as design
    from relcore.systems.input_errors import input_error as input_error
    from relcore.systems.pairs import fit_copulas as fit_copulas
    from relcore.systems.system import system as system
    from relcore.validation.validate import validate as validate

# Loaded on first use, so that the command starts without the numerical stack.
_HOMES = {
    "assess": "estimation.assess",
    "basis": "estimation.basis",
    "compare_estimators": "estimation.estimators",
    "plan_tests": "estimation.planner",
    "Model": "models.model",
    "load_model": "models.model_file",
    "simulate": "simulation.simulate",
    "compare_sampling": "simulation.compare",
    "Solver": "solvers.solver",
    "Plan": "solvers.plan",
    "collect": "files.results",
    "system": "systems.system",
    "fit_copulas": "systems.pairs",
    "design": "systems.design",
    "input_error": "systems.input_errors",
    "known_bounds": "bounds.known",
    "sample_bounds": "bounds.sampled",
    "save_study": "records.studies",
    "run_study": "records.studies",
    "write_report": "records.report",
    "validate": "validation.validate",
}
__all__ = ["InputError", "__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'relcore' has no attribute {name!r}")
    return getattr(import_module(f"relcore.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

"""Is this design safe enough, given the few samples we have, and how sure are we?

The names in `__all__` are the public library. Everything in the subpackages may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from relcore.core.errors import InputError
from relcore.version import __version__

if TYPE_CHECKING:
    from relcore.analyses.assess.run import assess as assess
    from relcore.analyses.basis.run import basis as basis
    from relcore.analyses.collect.plan import Plan as Plan
    from relcore.analyses.collect.results_file import collect as collect
    from relcore.analyses.compare.result import compare_sampling as compare_sampling
    from relcore.analyses.design.run import design as design
    from relcore.analyses.estimators.result import compare_estimators as compare_estimators
    from relcore.analyses.input_error.run import input_error as input_error
    from relcore.analyses.known_bounds.run import known_bounds as known_bounds
    from relcore.analyses.pairs.run import fit_copulas as fit_copulas
    from relcore.analyses.sample_bounds.run import sample_bounds as sample_bounds
    from relcore.analyses.simulate.run import simulate as simulate
    from relcore.analyses.specimens.run import plan_tests as plan_tests
    from relcore.analyses.system.result import system as system
    from relcore.analyses.validate.result import validate as validate
    from relcore.models.model import Model as Model
    from relcore.models.model_file import load_model as load_model
    from relcore.records.report import write_report as write_report
    from relcore.records.studies import run_study as run_study
    from relcore.records.studies import save_study as save_study
    from relcore.solvers.solver import Solver as Solver

# Loaded on first use, so that the command starts without the numerical stack.
_HOMES = {
    "assess": "analyses.assess.run",
    "basis": "analyses.basis.run",
    "compare_estimators": "analyses.estimators.result",
    "plan_tests": "analyses.specimens.run",
    "Model": "models.model",
    "load_model": "models.model_file",
    "simulate": "analyses.simulate.run",
    "compare_sampling": "analyses.compare.result",
    "Solver": "solvers.solver",
    "Plan": "analyses.collect.plan",
    "collect": "analyses.collect.results_file",
    "system": "analyses.system.result",
    "fit_copulas": "analyses.pairs.run",
    "design": "analyses.design.run",
    "input_error": "analyses.input_error.run",
    "known_bounds": "analyses.known_bounds.run",
    "sample_bounds": "analyses.sample_bounds.run",
    "save_study": "records.studies",
    "run_study": "records.studies",
    "write_report": "records.report",
    "validate": "analyses.validate.result",
}
__all__ = ["InputError", "__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'relcore' has no attribute {name!r}")
    return getattr(import_module(f"relcore.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

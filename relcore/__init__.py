"""Is this design safe enough, given the few samples we have, and how sure are we?

The names in `__all__` are the public library. Everything in the subpackages may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from relcore.errors import InputError
from relcore.version import __version__

if TYPE_CHECKING:
    from relcore.estimation.assess import assess as assess

# Loaded on first use, so that the command starts without the numerical stack.
_HOMES = {
    "assess": "estimation.assess",
    "basis": "estimation.basis",
    "compare_estimators": "estimation.estimators",
    "plan_tests": "estimation.planner",
    "Model": "models.model",
    "load_model": "files.models",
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
}
__all__ = ["InputError", "__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'relcore' has no attribute {name!r}")
    return getattr(import_module(f"relcore.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

"""The one list of analyses. Each is loaded on first use, so that the command starts without the numerical stack."""

from importlib import import_module
from typing import TYPE_CHECKING

from relcore.core.errors import InputError

if TYPE_CHECKING:
    # Editors and type checkers see the library's functions through these lines.
    from relcore.analyses.assess.run import assess as assess
    from relcore.analyses.basis.run import basis as basis
    from relcore.analyses.collect.run import collect as collect
    from relcore.analyses.common.description import Analysis
    from relcore.analyses.common.result import Result
    from relcore.analyses.compare.run import compare_sampling as compare_sampling
    from relcore.analyses.design.run import design as design
    from relcore.analyses.estimators.run import compare_estimators as compare_estimators
    from relcore.analyses.input_error.run import input_error as input_error
    from relcore.analyses.known_bounds.run import known_bounds as known_bounds
    from relcore.analyses.lot.run import lot as lot
    from relcore.analyses.pairs.run import fit_copulas as fit_copulas
    from relcore.analyses.sample_bounds.run import sample_bounds as sample_bounds
    from relcore.analyses.simulate.run import simulate as simulate
    from relcore.analyses.specimens.run import plan_tests as plan_tests
    from relcore.analyses.sweep.run import sweep as sweep
    from relcore.analyses.system.run import system as system
    from relcore.analyses.validate.run import validate as validate

# Each folder, in the order of the dashboard's menus, with the function in its run.py that the library offers.
FOLDERS = {
    "assess": "assess",
    "basis": "basis",
    "lot": "lot",
    "simulate": "simulate",
    "sweep": "sweep",
    "collect": "collect",
    "design": "design",
    "input_error": "input_error",
    "estimators": "compare_estimators",
    "specimens": "plan_tests",
    "known_bounds": "known_bounds",
    "sample_bounds": "sample_bounds",
    "compare": "compare_sampling",
    "system": "system",
    "pairs": "fit_copulas",
    "validate": "validate",
}
NAMES = [folder.replace("_", "-") for folder in FOLDERS]


def named(name: str) -> "Analysis":
    """`name` is one of NAMES."""
    return import_module(f"relcore.analyses.{name.replace('-', '_')}").ANALYSIS


def every() -> list["Analysis"]:
    return [named(name) for name in NAMES]


def analysis_of(result: "Result") -> "Analysis":
    for analysis in map(named, NAMES):
        if isinstance(result, analysis.result):
            return analysis
    raise InputError(f"Give the result of an analysis, as from relcore.assess(), not {type(result).__name__}.")

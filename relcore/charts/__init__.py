"""From a result to Plotly figures."""

from importlib import import_module
from typing import Any

from relcore.analyses.common.result import Result

# Result class -> the module whose FIGURES draws it.
_MODULES = {
    "Assessment": "assess",
    "EstimatorStudy": "estimators",
    "SpecimenPlan": "estimators",
    "Simulation": "simulate",
    "Collection": "simulate",
    "SamplingStudy": "compare",
    "SystemResult": "system",
    "CopulaRanking": "system",
    "Design": "design",
    "InputErrorStudy": "design",
    "Basis": "basis",
    "KnownBounds": "known_bounds",
    "SampleBounds": "known_bounds",
    "Validation": "validate",
}


def figures(result: Result) -> dict[str, Any]:
    """Every chart that applies to the result, by title; the one that proves the headline comes first."""
    name = type(result).__name__
    if name not in _MODULES:
        return {}
    builders = import_module(f"relcore.analyses.{_MODULES[name]}.charts").FIGURES[name]
    drawn = {title: build(result) for title, build in builders.items()}
    return {title: figure for title, figure in drawn.items() if figure is not None}


def plotly_script() -> str:
    """Plotly's script, for a file that must work offline."""
    from plotly.offline import get_plotlyjs

    return get_plotlyjs()

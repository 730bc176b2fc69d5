"""Setting a page's controls from a saved study, to go on from it."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from relcore.analyses.catalogue import ANALYSES
from relcore.probability.law_from_moments import Distribution
from relcore.reading.samples import Reading
from relcore.records.studies import Rerun
from relcore.ui import data, doubts, editor, panel, state
from relcore.ui.navigation import script


def _data(rerun: Rerun) -> None:
    request = rerun.result.request
    lines = list(range(1, request.sample.n + 1))
    reading = Reading(request.sample, lines, rerun.study.left_out, getattr(request, "conditions", None))
    state.put(source="saved", saved_reading=reading, example_limit=float("nan"))
    if hasattr(request, "limit"):
        state.put(limit=request.limit.value, side=request.limit.side)


def _terms(terms: tuple[Distribution, ...]) -> str:
    return "\n".join("{}, {:.10g}, {:.10g}".format(each.family, *each.law.moments) for each in terms)


def _estimators(asked: Any, result: Any) -> dict[str, Any]:
    if asked.panel is not None:
        panel.show_design(asked.panel)
    own = {"n": asked.n, "population": asked.population, "criterion": asked.criterion, "true_pf": asked.pf}
    return {
        **own,
        "full": asked.repetitions >= 5000,
        "curves": None,
        "opened_curves": asked.panel and asked.panel.curves,
    }


def _known_bounds(asked: Any, result: Any) -> dict[str, Any]:
    if asked.family is None:
        return {
            "basis": "sum",
            "target_pf": asked.pf,
            "strengths": _terms(asked.strengths),
            "loads": _terms(asked.loads),
        }
    return {"basis": "known", "target_pf": asked.pf, "known_family": asked.family, "cov": asked.cov, "role": asked.side}


def _system(asked: Any, result: Any) -> dict[str, Any]:
    own = {"copula": asked.copula, "system": asked.system, "freedom": asked.freedom, "rho": round(result.rho, 4)}
    return {
        **own,
        "ratio": float(f"{max(asked.pfs) / min(asked.pfs):.4g}"),
        "target_pf": float(f"{result.independent_pf:.4g}"),
    }


# Analysis -> the controls to set, beyond those that all pages share.
_CONTROLS: dict[str, Callable[[Any, Any], dict[str, Any]]] = {
    "assess": lambda asked, _: {"family": asked.family or data.NOT_SURE},
    "basis": lambda asked, _: {
        "basis_method": asked.method,
        "content": asked.content,
        "basis_side": asked.side,
    },
    "simulate": lambda asked, _: {
        "method": asked.method,
        "samples": asked.samples or 0,
        "model_runs": asked.runs or 0,
        "target_cov": asked.target_cov,
        "model_tab": "edit",
    },
    "collect": lambda asked, _: {
        "plan_method": asked.plan.method,
        "plan_runs": asked.plan.samples,
        "seed": asked.plan.seed,
        "results": None,
        "opened_results": asked,
        "model_tab": "your-solver",
    },
    "design": lambda asked, _: {
        "structure": "own",
        "conservative": asked.conservative,
        "target_pf": float(f"{asked.target_pf:.10g}"),
        "design_tab": "optima",
    },
    "estimators": _estimators,
    "known-bounds": _known_bounds,
    "sample-bounds": lambda asked, _: {"basis": "data", "max_cov": asked.max_cov},
    "compare": lambda asked, _: {"problem": "own", "per_run": asked.samples // asked.runs, "runs": asked.runs},
    "system": lambda asked, result: {**_system(asked, result), "dependence_tab": "table"},
    "pairs": lambda asked, _: {"dependence_tab": "your-pairs"},
}


def possible(rerun: Rerun) -> bool:
    return rerun.study.analysis in _CONTROLS and getattr(rerun.result.request, "recording", None) is None


def on_its_page(rerun: Rerun) -> None:
    request, page = rerun.result.request, ANALYSES[rerun.study.analysis].page
    if hasattr(request, "sample"):
        _data(rerun)
    if model := getattr(getattr(request, "plan", request), "model", None):
        editor.load(model)
    doubts.remember(getattr(request, "accepted", ()))
    shared = {key: getattr(request, key, None) for key in ("target_pf", "confidence", "seed")}
    own = _CONTROLS[rerun.study.analysis](request, rerun.result)
    state.put(**{key: value for key, value in shared.items() if value is not None})
    state.put(**{key: value for key, value in own.items() if (key, value) != ("true_pf", None)})
    state.visit().opened, state.visit().page = request, page
    st.switch_page(script(page))

"""From a model to a verdict."""

import math
from dataclasses import replace

import numpy as np

from relcore import checks, wording, work
from relcore.models.model import Model
from relcore.models.space import Solver, Space
from relcore.probability import verdict_for
from relcore.results import Diagnostic
from relcore.simulation import conservative, doubts
from relcore.simulation.conservative import Spread
from relcore.simulation.methods import cached_estimate
from relcore.simulation.outcome import Outcome
from relcore.simulation.recording import Recorder
from relcore.simulation.simulation import SimulateRequest, Simulation


def simulate(
    model: Model,
    *,
    method: str = "auto",
    samples: int | None = None,
    runs: int | None = None,
    target_cov: float | None = None,
    confidence: float = 0.95,
    target_pf: float | None = None,
    seed: int = checks.DEFAULT_SEED,
    solver: Solver | None = None,
) -> Simulation:
    """The Pf of a model, with its interval and a verdict against `target_pf`.

    `method` is auto, crude, descriptive, lhs, sobol, form, sorm, importance or subset. `samples` is the
    number of draws, or the budget where a method stops at `target_cov`; `runs` is descriptive sampling's.
    `solver` is a relcore.Solver. A method that does not converge gives a status and no Pf.
    """
    return run(SimulateRequest(model, method, samples, runs, target_cov, confidence, target_pf, seed), solver)


def _importance(space: Space, outcome: Outcome) -> dict[str, float]:
    """How far each variable's scores among the failures are from standard: for a flat margin, FORM's shares."""
    failures = outcome.failures
    if failures is None or len(failures.weights) < 10:
        nearest = min(outcome.design_points, key=lambda point: point.beta, default=None)
        return nearest.importance if nearest else {}
    scores = np.array([law.to_normal(x) for law, x in zip(space.laws.values(), failures.values, strict=True)])
    if space.mixing is not None:
        scores = np.linalg.pinv(space.mixing, 1e-6) @ scores
    mean, noise = scores @ failures.weights, np.sqrt(2 * failures.weights @ failures.weights)
    change = mean**2 + np.maximum(np.abs(scores**2 @ failures.weights - mean**2 - 1) - 2 * noise, 0)
    return dict(zip(space.names, (change / change.sum()).tolist(), strict=True))


def _from_tests(
    request: SimulateRequest, space: Space, outcome: Outcome
) -> tuple[Spread | None, dict[str, Diagnostic]]:
    found = doubts.model_checks(request.model, space.laws)
    if not set(request.model._tested) & set(space.laws):
        return None, found
    if space.solver is not None:
        return None, {
            **found,
            "tests": Diagnostic("failed", "With a solver, tested variables enter by their fits alone."),
        }
    spread = conservative.spread(request.model, request.confidence, request.seed, outcome.pf, outcome.failures)
    if spread is None:
        found["tests"] = Diagnostic("failed", "No failure was found to carry the tests' uncertainty through.")
        return None, found
    if spread.scatter > 2:
        found["tests"] = Diagnostic(
            "failed", f"The conservative Pf is only good to a factor of {wording.factor(spread.scatter)}."
        )
    return spread, found | doubts.family_check(spread, _tolerated(spread.pf, request.target_pf))


def _tolerated(pf: float, target: float | None) -> float:
    """Another family matters if it overturns a met target or, with no target, gives ten times the Pf."""
    if target is None:
        return 10 * pf
    return target if pf <= target else math.inf


def run(request: SimulateRequest, solver: Solver | None = None) -> Simulation:
    model, confidence = request.model, request.confidence
    solver = Recorder(solver) if solver is not None else request.recording.player() if request.recording else None
    space = Space(model, solver=solver)
    outcome = cached_estimate(
        model, request.method, request.samples, request.runs, request.target_cov, request.seed, solver
    )
    if isinstance(solver, Recorder):
        request = replace(request, recording=solver.recording())
    spread, diagnostics = _from_tests(request, space, outcome)
    diagnostics |= outcome.diagnostics
    if request.recording is not None:
        replaced = " Its output is the margin, in place of the model's formulas." * (
            space.solver_gives_margin and bool(model.limit_states)
        )
        diagnostics["solver"] = Diagnostic("passed", request.recording.account + replaced)
    (lower, upper), ends = outcome.bounds(confidence), outcome.bounds((1 + confidence) / 2)
    verdict = verdict_for(lower, upper, request.target_pf)
    if spread is not None:
        verdict = verdict_for(float(np.quantile(spread.pfs, 1 - confidence)), spread.pf, request.target_pf)
    elif "tests" in diagnostics and verdict is not None:
        verdict = "not_shown"
    if verdict == "fails" and outcome.failures is not None and "undefined" in diagnostics and solver is not None:
        verdict = "not_shown"  # the failures may be the solver's, not the design's
    failures = outcome.failures
    shares = [] if failures is None else np.minimum((failures.modes <= 0) @ failures.weights, 1).tolist()
    return Simulation(
        request=request,
        outcome=outcome,
        names=space.names,
        spread=spread,
        method=request.method,
        method_used=outcome.method,
        status=outcome.status,
        kind="exact" if outcome.method == "crude" and not outcome.others and not request.target_cov else "approximate",
        pf=outcome.pf,
        beta=outcome.beta,
        lower_pf=lower,
        upper_pf=upper,
        interval=None if ends[0] is None else ends,
        cov=outcome.cov,
        evaluations=outcome.evaluations,
        conservative_pf=spread.pf if spread else None,
        with_more_tests=spread.with_more_tests if spread else {},
        confidence=confidence,
        target_pf=request.target_pf,
        verdict=verdict,
        seed=request.seed,
        mode_shares=dict(zip(space.mode_names, shares, strict=False)),
        importance=_importance(space, outcome),
        design_points=outcome.design_points,
        steps=outcome.steps,
        diagnostics=diagnostics,
    )


def every_method(model: Model, seed: int) -> list[Outcome]:
    """The methods side by side, the sampling ones on the same budget."""
    methods, outcomes = ("form", "sorm", "importance", "subset", "sobol", "crude"), []
    for done, method in enumerate(methods):
        with work.stage(done / len(methods), (done + 1) / len(methods), "Running every method"):
            outcomes.append(replace(cached_estimate(model, method, 200_000, None, None, seed), failures=None))
    return outcomes

"""From a model to a verdict."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from relcore.analyses.common.result import Diagnostic
from relcore.analyses.simulate import evidence
from relcore.analyses.simulate.evidence import Evidence
from relcore.analyses.simulate.result import SimulateRequest, Simulation
from relcore.concerns import on_formulas, on_sampling
from relcore.core import checks, wording, work
from relcore.core.verdict import Concern, accepting, decide, doubts_from
from relcore.models.model import Model
from relcore.models.space import Solver, Space
from relcore.simulation.dispatch import cached_estimate
from relcore.simulation.outcome import Outcome
from relcore.simulation.possible_laws import tested_in
from relcore.simulation.recording import Recorder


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
    accept: Mapping[str, str] | None = None,
) -> Simulation:
    """The Pf of a model, with its interval and a verdict against `target_pf`.

    `method` is auto, crude, descriptive, lhs, sobol, form, sorm, importance or subset. `samples` is the
    number of draws, or the budget where a method stops at `target_cov`; `runs` is descriptive sampling's.
    `solver` is a relcore.Solver. A method that does not converge gives a status and no Pf.
    `accept` gives a reason for each doubt to accept, by its name.
    """
    request = SimulateRequest(model, method, samples, runs, target_cov, confidence, target_pf, seed)
    return run(accepting(request, accept), solver)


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


def _of_tests(space: Space, tests: Evidence | None) -> tuple[list[Concern], dict[str, Diagnostic]]:
    if tests is None:
        if not tested_in(space):
            return [], {}
        found, diagnostics = evidence.without_a_bound(space.model, space)
        concern = on_sampling.of_fits_alone(list(tested_in(space)))
        return [*found, concern], diagnostics | {"tests": Diagnostic("failed", concern.seen)}
    if tests.spread.scatter <= 2:
        return tests.concerns, tests.diagnostics
    rough = f"The conservative Pf is only good to a factor of {wording.factor(tests.spread.scatter)}."
    concern = Concern("method", rough, "Write each way of failing as a limit state of its own, or test more.")
    return [*tests.concerns, concern], tests.diagnostics | {"tests": Diagnostic("failed", rough)}


def run(request: SimulateRequest, solver: Solver | None = None) -> Simulation:
    model, confidence, target = request.model, request.confidence, request.target_pf
    solver = Recorder(solver) if solver is not None else request.recording.player() if request.recording else None
    space, tests = Space(model, solver=solver), None
    if tested_in(space) and solver is None:
        tests = evidence.weigh(model, confidence, request.seed, target, "batches" in request.reasons())
        model = tests.model
        space = Space(model)
    outcome = cached_estimate(
        model, request.method, request.samples, request.runs, request.target_cov, request.seed, solver
    )
    if isinstance(solver, Recorder):
        request = replace(request, recording=solver.recording())
    slipped = on_formulas.check_formulas(model, [*space.laws, *model._in_objective], not space.solver_gives_margin)
    sampling = outcome.diagnostics | on_sampling.second_opinion(
        space, outcome, request.method, request.samples, request.seed
    )
    concerns, test_checks = _of_tests(space, tests)
    in_full = request.method == "auto" and request.samples is None
    concerns = [
        *concerns,
        *on_sampling.of_formulas(slipped),
        *on_sampling.of_sampling(space, outcome, sampling, in_full),
    ]
    diagnostics = slipped | test_checks | sampling
    if request.recording is not None:
        replaced = " Its output is the margin, in place of the model's formulas." * (
            space.solver_gives_margin and bool(model.limit_states)
        )
        diagnostics["solver"] = Diagnostic("passed", request.recording.account + replaced)
    (lower, upper), ends = outcome.bounds(confidence), outcome.bounds((1 + confidence) / 2)
    least, governing = lower, upper
    if outcome.method == "descriptive" and upper is not None:
        governing = min(upper + outcome.slack, 1.0)  # a variable that fails both ways loses both its tails
    if tests is not None:
        # A run that saw no failure says only that it was short; the conservative Pf has sampling of its own.
        least, governing = tests.lower, max(tests.upper, (upper or 0) if outcome.pf else 0)
    elif upper is None and outcome.status != "not_converged":
        concerns.append(on_sampling.of_no_bound(space, outcome))
    if solver is not None and (tested_in(space) or "undefined" in diagnostics):
        least = None  # the failures may be the solver's or the fits', and not the design's
    raised = doubts_from(concerns, request)
    failures = outcome.failures
    shares = [] if failures is None else np.minimum((failures.modes <= 0) @ failures.weights, 1).tolist()
    return Simulation(
        request=request,
        outcome=outcome,
        names=space.names,
        tests=tests,
        least_pf=least,
        concerns=concerns,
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
        conservative_pf=tests.upper if tests else None,
        with_more_tests=tests.with_more_tests if tests else {},
        governing_families=tests.families if tests else {},
        governing_pf=governing,
        confidence=confidence,
        target_pf=target,
        verdict=decide(least, governing, target, raised),
        doubts=raised,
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

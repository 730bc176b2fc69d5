"""Running one method on a model."""

from dataclasses import replace

from relcore.core import wording, work
from relcore.core.cache import memoised
from relcore.core.diagnostics import Diagnostic
from relcore.models.formula import Formula
from relcore.models.model import Model
from relcore.models.space import UNDEFINED, BudgetReached, Solver, Space
from relcore.simulation import auto, counting, descriptive, form, importance, subset
from relcore.simulation.outcome import Outcome
from relcore.simulation.point_sets import POINT_SETS

DEFAULT_SAMPLES = 100_000
DEFAULT_BUDGET = 2_000_000
DEFAULT_COV = 0.05
MOST_SAMPLES = 1_000_000_000
MOST_OPERATIONS = 1e11


def _dispatch(
    space: Space, method: str, samples: int | None, runs: int | None, target_cov: float | None, seed: int
) -> Outcome:
    if method == "descriptive":
        if samples is not None and target_cov is None:
            return descriptive.with_sizes(space, seed, samples, runs or 1)
        return descriptive.in_stages(space, seed, runs, target_cov)
    if method in POINT_SETS:
        return counting.count_failures(space, method, seed, samples or DEFAULT_SAMPLES, target_cov)
    if method in ("form", "sorm"):
        return form.approximate(space, method)
    adaptive = {
        "auto": auto.automatic,
        "importance": importance.importance_sampling,
        "subset": subset.subset_simulation,
    }
    return adaptive[method](space, seed, target_cov or DEFAULT_COV)


def _undefined_check(space: Space, outcome: Outcome) -> Diagnostic:
    """A search may stray where a formula has no value. That is refused only if it matters to Pf."""
    share = 0.0
    failures = outcome.failures
    if failures is not None:
        share = float(failures.weights @ (failures.modes[0] == UNDEFINED))
    if share > 0.01 or outcome.status == "not_converged":
        space.refuse_undefined()
    counted = f"They count as failures, and make up {wording.whole_percent(share)} of Pf."
    effect = counted if failures is not None else "The search stepped back from them."
    return Diagnostic("failed" if share or space.solver else "passed", f"{space.undefined_account()} {effect}")


def estimate(
    model: Model,
    method: str = "auto",
    samples: int | None = None,
    runs: int | None = None,
    target_cov: float | None = None,
    seed: int = 1,
    solver: Solver | None = None,
) -> Outcome:
    """`samples` is the count for a plain method with no target, and otherwise the budget. A method that does not
    converge gives that status and no Pf. Raises InputError past a limit on work, or where undefined draws matter to
    Pf."""
    budget = samples or (10 * DEFAULT_BUDGET if method in POINT_SETS and target_cov else DEFAULT_BUDGET)
    space = Space(model, budget if samples else min(budget, work.allowed(MOST_SAMPLES)), solver)
    terms = 10 * space.size + sum(len(each.steps) for each in model.programs.values() if isinstance(each, Formula))
    work.allow(samples or 0, MOST_SAMPLES, "The number of samples")
    work.allow((samples or 0) * terms, MOST_OPERATIONS, "Samples times the model's size")
    try:
        outcome = _dispatch(space, method, samples, runs, target_cov, seed)
    except BudgetReached:
        reason = Diagnostic(
            "failed", f"The budget of {space.budget:,.0f} evaluations ended before there was an estimate."
        )
        outcome = Outcome(method, "not_converged", space.evaluations, diagnostics={"budget": reason})
    if space.undefined:
        outcome = replace(outcome, diagnostics={**outcome.diagnostics, "undefined": _undefined_check(space, outcome)})
    return outcome


cached_estimate = memoised(estimate)


def every_method(model: Model, seed: int) -> list[Outcome]:
    """The methods side by side, the sampling ones on the same budget."""
    methods = ("form", "sorm", "importance", "subset", "sobol", "crude")
    outcomes = []
    for done, method in enumerate(methods):
        with work.stage(done / len(methods), (done + 1) / len(methods), "Running every method"):
            outcomes.append(replace(cached_estimate(model, method, 200_000, None, None, seed), failures=None))
    return outcomes

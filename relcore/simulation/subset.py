"""Subset simulation (Au and Beck), with adaptive conditional sampling (Papaioannou et al.)."""

import math
from dataclasses import dataclass, replace

import numpy as np

from relcore.core import wording, work
from relcore.core.arrays import Array
from relcore.core.diagnostics import Diagnostic
from relcore.models.space import BudgetReached, Space
from relcore.simulation.outcome import MOST_FAILURES_KEPT, Outcome, kept_failures

LEVEL_SHARE = 0.1
MOST_LEVELS = 22
_FEWEST_RUNS = 6
_MOST_HELD = 4_000_000  # numbers


def conditional_step(
    space: Space, rng: np.random.Generator, u: Array, modes: Array, level: float, stride: Array
) -> tuple[Array, Array, Array]:
    """One Markov step that keeps the normal distribution, given a margin at or under `level`. Takes and gives `u`
    shaped (variables, chains) and `modes` (modes, chains), then which chains moved."""
    trial = np.sqrt(1 - stride**2) * u + stride * rng.standard_normal(u.shape)
    found = space.modes(trial)
    taken = space.combine(found) <= level
    return np.where(taken, trial, u), np.where(taken, found, modes), taken


@dataclass(frozen=True)
class Descent:
    """One run. `variance` is relative, from how few first-level draws the failures descend from."""

    pf: float
    variance: float
    u: Array
    modes: Array


def descend(space: Space, rng: np.random.Generator, count: int) -> Descent | None:
    """None if the margin stops falling before it reaches zero."""
    u = rng.standard_normal((space.size, count))
    modes, ancestors = space.modes(u), np.arange(count)
    space.balance(modes)
    pf, reach = 1.0, 0.6
    for _ in range(MOST_LEVELS):
        margin = space.combine(modes)
        level = max(float(np.quantile(margin, LEVEL_SHARE, method="lower")), 0.0)
        if level > 0 and np.mean(margin <= level) > 0.5:  # a plateau: step off its edge
            if margin.min() == level:
                return None
            level = max(float(margin[margin < level].max()), 0.0)
        inside = margin <= level
        pf *= float(inside.mean())
        u = u[:, inside]
        modes = modes[:, inside]
        ancestors = ancestors[inside]
        if level == 0:
            shares = np.bincount(ancestors) / len(ancestors)
            return Descent(pf, max(float(shares @ shares) - 1 / count, 1 / count**2), u, modes)
        # Strides from the seeds' own spread bias the estimate when there are many variables.
        spread = (
            np.clip(u.std(axis=1, keepdims=True), 0.02, 1) if space.size <= 10 and u.shape[1] > 30 else np.ones((1, 1))
        )
        chain = [(u, modes)]
        for step in range(1, max(2, round(count / u.shape[1]))):
            u, modes, taken = conditional_step(space, rng, u, modes, level, np.minimum(reach * spread, 1))
            reach = min(reach * math.exp((taken.mean() - 0.4) / math.sqrt(step)), 3)
            chain.append((u, modes))
        u = np.hstack([c[0] for c in chain])
        modes = np.hstack([c[1] for c in chain])
        ancestors = np.tile(ancestors, len(chain))
    return None


def _pooled(runs: list[Descent]) -> tuple[float, float]:
    """Pf and its c.o.v., by the larger of two measures: between the runs, and within them."""
    pfs = np.array([run.pf for run in runs])
    relative = pfs / pfs.mean()
    between = float(relative.var(ddof=1)) if len(runs) > 1 else 0.0
    return float(pfs.mean()), math.sqrt(
        max(between, float(np.mean(relative**2 * [r.variance for r in runs]))) / len(runs)
    )


def summarise(space: Space, runs: list[Descent], evaluations: int, target_cov: float) -> Outcome:
    """The outcome of one run or more. It has converged if their pooled c.o.v. is within the target."""
    pf, cov = _pooled(runs)
    history = []
    for count in np.unique(np.geomspace(1, len(runs), 30).round().astype(int)):
        early, early_cov = _pooled(runs[:count])
        history.append((int(evaluations * count / len(runs)), early, early * early_cov))
    each = max(1, 3000 // len(runs))
    picks = [np.linspace(0, run.u.shape[1] - 1, each).astype(int) for run in runs]
    u = np.hstack([run.u[:, pick] for run, pick in zip(runs, picks, strict=True)])
    modes = np.hstack([run.modes[:, pick] for run, pick in zip(runs, picks, strict=True)])
    failures = kept_failures(np.array(space.values(u)), modes, np.repeat([run.pf for run in runs], each))
    status = "converged" if cov <= target_cov else "budget_reached"
    return Outcome("subset", status, evaluations, pf, cov, freedom=10 * len(runs), history=history, failures=failures)  # type: ignore[arg-type]


def _enlarged(space: Space, first: Descent, count: int, cost: int, target_cov: float) -> int:
    """The draws a level at which a few runs reach the target. Many small runs would add up their bias."""
    runs_needed = min(first.variance / target_cov**2, space.left / cost)
    return int(min(count * runs_needed / (_FEWEST_RUNS + 2), 40_000, 2e6 / space.size))


def _within_memory(runs: list[Descent]) -> list[Descent]:
    """Only a few thousand failures are kept in the end, and those of a large model would fill the memory."""
    if sum(run.u.size + run.modes.size for run in runs) <= _MOST_HELD:
        return runs
    each = MOST_FAILURES_KEPT // len(runs) + 1
    picks = [np.linspace(0, run.u.shape[1] - 1, min(each, run.u.shape[1])).astype(int) for run in runs]
    return [replace(run, u=run.u[:, own], modes=run.modes[:, own]) for run, own in zip(runs, picks, strict=True)]


def subset_simulation(space: Space, seed: int, target_cov: float) -> Outcome:
    """Independent runs, until their mean reaches the target. The status is not_converged where the margin stalls, or
    the budget ends before any run does."""
    runs: list[Descent] = []
    count = int(min(4000, max(space.left // 60, 200)))
    spent = space.evaluations
    stalled = 0
    sized = False
    try:
        while len(runs) < _FEWEST_RUNS or _pooled(runs)[1] > target_cov:
            work.report((target_cov / max(_pooled(runs)[1], target_cov)) ** 2 if runs else 0, "Subset simulation")
            run = descend(space, work.stream(seed, 20, space.evaluations), count)
            if run is None and (stalled := stalled + 1) > 1 + len(runs) // 20:
                break
            if run is not None:
                runs = _within_memory([*runs, run])
            if run is not None and not sized:
                larger = _enlarged(space, run, count, space.evaluations - spent, target_cov)
                sized = True
                if larger > 1.5 * count:
                    count = larger
                    runs = []
    except BudgetReached:
        pass
    if not runs or stalled > 1 + len(runs) // 20:
        cause = (
            "The margin stopped falling before it reached zero"
            if stalled
            else "The budget ended before a failure was reached"
        )
        reason = Diagnostic("failed", f"{cause}. Try the automatic method.")
        return Outcome("subset", "not_converged", space.evaluations - spent, diagnostics={"levels": reason})
    outcome = summarise(space, runs, space.evaluations - spent, target_cov)
    outcome.steps.append(f"{wording.plural(len(runs), 'independent run')} of {count:,} draws a level.")
    narrow = max(run.variance for run in runs) > 0.25
    message = (
        "In some runs the failures descend from a handful of draws, so the interval may be too narrow."
        if narrow
        else "It follows the margin downhill, and can miss a failure region behind a ridge."
    )
    outcome.diagnostics["levels"] = Diagnostic(
        "failed" if narrow else "passed", f"{message} The automatic method checks for that."
    )
    return outcome

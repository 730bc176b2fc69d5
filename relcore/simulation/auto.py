"""The automatic method: pick the cheapest that suits the model, and check it against another."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from relcore.core import wording, work
from relcore.core.diagnostics import Diagnostic
from relcore.models.space import BudgetReached, Space
from relcore.simulation import importance, mixture, subset
from relcore.simulation.counting import Tally, set_size
from relcore.simulation.outcome import METHOD_LABELS, Outcome

_PLAIN_UP_TO = 20_000  # draws; past this, looking for the failure regions pays
_SCOUT_COV = 0.1  # a scout rarely reaches it, and then says that its budget ended
_DISAGREEMENT = 3.5  # standard errors


def _agree(first: Outcome, second: Outcome, errors: float = _DISAGREEMENT) -> bool:
    assert first.pf
    assert second.pf
    assert first.cov is not None
    assert second.cov is not None
    return abs(math.log(first.pf / second.pf)) <= errors * math.hypot(first.cov, second.cov) + 1e-3


def _checked(main: Outcome, other: Outcome | None, steps: list[str], space: Space) -> Outcome:
    """On a disagreement the bounds stretch to cover both."""
    slack = 0.0
    if other is None or not (main.pf and other.pf):
        check = Diagnostic("not_run", "No second method gave an estimate to compare with.")
    else:
        second = f"{METHOD_LABELS[other.method]} gives {wording.plus_minus(other.pf, other.pf * (other.cov or 0))}"
        if _agree(main, other):
            rough = " within its own wide error" if (other.cov or 0) > _SCOUT_COV else ""
            check = Diagnostic("passed", f"{second}, which agrees{rough}.")
        else:
            check = Diagnostic("failed", f"{second}, which disagrees. The interval is widened to hold both.")
            slack = abs(other.pf - main.pf)
    diagnostics = {**main.diagnostics, "cross_check": check}
    others = [other] if other else []
    return replace(
        main, evaluations=space.evaluations, steps=steps, diagnostics=diagnostics, others=others, slack=slack
    )


def _scout_size(space: Space) -> int:
    return max(int(1500 * importance.effort_for(space)), 100)


def _scout(space: Space, seed: int) -> tuple[subset.Descent | None, Outcome | None]:
    spent, budget = space.evaluations, space.budget
    count = _scout_size(space)
    space.budget = spent + space.left / 2
    try:
        run = subset.descend(space, work.stream(seed, 21), count)
    except BudgetReached:
        run = None
    space.budget = budget
    return run, subset.summarise(space, [run], space.evaluations - spent, _SCOUT_COV) if run else None


def _second_look(space: Space, seed: int, first: subset.Descent, scouted: Outcome) -> Outcome:
    """A lone scout is often two standard errors out. A few more show whether that was chance."""
    runs = [first]
    spent = space.evaluations - scouted.evaluations
    for place in range(3):
        if space.left > 4 * scouted.evaluations:
            with suppress(BudgetReached):
                runs += filter(None, [subset.descend(space, work.stream(seed, 22, place), _scout_size(space))])
    return subset.summarise(space, runs, space.evaluations - spent, _SCOUT_COV)


def automatic(space: Space, seed: int, target_cov: float) -> Outcome:
    """Where no failure is found, the outcome has no Pf and a bound from counting. Where the checks disagree, its
    interval holds both. It keeps to the space's budget."""
    tally = Tally(space, "crude", seed)
    pilot = int(min(max(1000 * importance.effort_for(space), 50), space.left))
    tally.add(pilot, max(pilot // 4, 50))
    steps = [f"A pilot of {pilot:,} crude draws saw {wording.plural(tally.failed, 'failure')}."]
    run, scouted = _scout(space, seed)
    if space.left < 500 or (tally.failed >= 10 and pilot * (tally.cov / target_cov) ** 2 <= _PLAIN_UP_TO):
        why = "The budget is too small for anything else" if tally.failed < 10 else "Failure is common"
        steps.append(f"{why}, so crude Monte Carlo goes on: it assumes nothing about the model.")
        status = tally.extend(target_cov, lambda total: set_size(space, "crude", total))
        return _checked(tally.outcome(status), scouted, steps, space)
    steps.append("Subset simulation scouted a way to failure." if run else "Subset simulation found no way to failure.")
    proposal = None
    with suppress(BudgetReached):
        proposal = importance.propose(space, seed, run.u if run else None)
    if proposal is None:
        if run is None:
            steps.append("A wide search found no failure either, so only a bound from crude draws can be given.")
            total = int(min(space.left, 500_000))
            tally.add(total, set_size(space, "crude", total))
            return _checked(tally.outcome("budget_reached"), None, steps, space)
        assert scouted is not None
        return _checked(replace(scouted, status="budget_reached"), None, steps, space)
    steps.append(
        f"A wide search for failure regions found {wording.plural(len(proposal.regions.tangents), 'design point')}."
    )
    return _finish(space, seed, target_cov, proposal, run, scouted, steps)


def _finish(
    space: Space,
    seed: int,
    target_cov: float,
    proposal: importance.Proposal,
    run: subset.Descent | None,
    scouted: Outcome | None,
    steps: list[str],
) -> Outcome:
    least = 0.0
    most = math.inf
    if run and scouted:
        # The weights at the scout's failures show what importance sampling has yet to meet.
        hidden = float(np.mean(mixture.weights(proposal.clouds, run.u))) / run.pf / (1 + 3 * math.sqrt(run.variance))
        by_subset = scouted.evaluations * run.variance / target_cov**2
        most = min(max(2 * by_subset, 50_000), space.left / 2)
        least = min(hidden / target_cov**2, most)
    main = importance.sample(space, proposal, seed, target_cov, least, most)
    doubtful = main.status != "converged" or least == most
    if run and scouted and not doubtful and not _agree(main, scouted, 2):
        scouted = _second_look(space, seed, run, scouted)
    if scouted is None or (not doubtful and _agree(main, scouted)):
        steps.append("Importance sampling around those regions gave the result.")
        return _checked(main, scouted or _crude_check(space, seed, main), steps, space)
    steps.append(
        f"Importance sampling {'was slow to settle' if doubtful else 'disagreed with the scout'}, so subset "
        f"simulation ran in full."
    )
    whole_budget = space.budget
    if not doubtful:
        space.budget = min(whole_budget, space.evaluations + 200_000)
    second = subset.subset_simulation(space, seed, target_cov if doubtful else max(target_cov, 0.1))
    space.budget = whole_budget
    second = replace(
        second if second.pf else replace(scouted, status="budget_reached"),
        design_points=main.design_points,
        diagnostics={},
    )
    if main.pf and second.pf and not _agree(main, second):
        # Both methods err by missing a region, so the higher is the likelier.
        main, second = (main, second) if main.pf > second.pf else (second, main)
        steps.append("They still disagree. Each errs by missing a region, so the higher is given.")
    elif not main.pf or (doubtful and (least == most or (second.cov or 1) < (main.cov or 1))):
        main, second = second, main
    return _checked(main, second, steps, space)


def _crude_check(space: Space, seed: int, main: Outcome) -> Outcome | None:
    """Where subset simulation is blind, plain draws can still check a Pf that is not too small."""
    total = 20 / main.pf if main.pf else math.inf
    if total > min(space.left, 100_000):
        return None
    tally = Tally(space, "crude", seed, place=1)
    tally.add(int(total), set_size(space, "crude", int(total)))
    return replace(tally.outcome(), evaluations=int(total))

"""Descriptive sampling, with sizes given or chosen by the three stages of Lee, Choi and Cha."""

import math

from relcore.core import checks, wording, work
from relcore.core.errors import InputError
from relcore.models.space import Space
from relcore.simulation.counting import Tally
from relcore.simulation.outcome import Outcome, Status

FEWEST_DRAWS = 10  # the paper's n_2
MOST_DRAWS = 100  # its n_1
LEAST_RATE = 1e-4  # its P_f0
SETTLED = 0.001  # the relative change at which the running Pf counts as repeating
_MOST_NUMBERS = 10_000_000  # in one run, which is shuffled whole


def values_per_run(pf: float, variables: int) -> int:
    """The paper's rule: enough set values for each variable to reach the tail that this Pf needs."""
    tail = -math.expm1(math.log1p(-min(pf, 1 - 1e-9)) / variables) / 2
    return max(round(0.5 / tail), 2)


def with_sizes(space: Space, seed: int, samples: int, runs: int) -> Outcome:
    """Raises InputError unless the samples split into equal runs."""
    checks.equal_runs(samples, runs)
    work.allow(samples // runs * space.size, _MOST_NUMBERS, "The values in one run times the variables")
    tally = Tally(space, "descriptive", seed)
    tally.add(samples, samples // runs)
    return tally.outcome()


def _first_guess(space: Space, seed: int) -> tuple[float, str]:
    tally = Tally(space, "crude", seed, place=1)
    tally.add(FEWEST_DRAWS, FEWEST_DRAWS)
    while not tally.failed and tally.draws < MOST_DRAWS:
        tally.add(1, 1)
    guess = tally.pf or 1 / MOST_DRAWS
    seen = wording.plural(tally.failed, "failure") if tally.failed else "no failure"
    return (
        guess,
        f"Stage 1: {seen} in {tally.draws} crude draws, so the first guess of Pf is {wording.probability(guess)}.",
    )


def in_stages(space: Space, seed: int, runs: int | None, target_cov: float | None) -> Outcome:
    """It ends with the status budget_reached if a stage runs out. Raises InputError if the budget cannot pay for the
    first."""
    if space.left < MOST_DRAWS * (space.size + 2):
        raise InputError(f"Choosing the sizes needs a budget of at least {MOST_DRAWS * (space.size + 2):,} samples.")
    guess, first = _first_guess(space, seed)
    tried: list[int] = []
    while True:
        tried.append(size := values_per_run(guess, space.size))
        tally = Tally(space, "descriptive", seed, place=1 + len(tried))
        tally.add(size, size)
        guess /= 2
        following = values_per_run(guess, space.size)
        if tally.pf >= LEAST_RATE or following > min(space.left, _MOST_NUMBERS / space.size):
            break
    second = f"Stage 2: tried {wording.listing([f'{n:,}' for n in tried])} values a run; "
    status: Status = "converged"
    if tally.pf < LEAST_RATE:
        ended = f"the budget ended before the failure rate reached {wording.chosen(LEAST_RATE)}."
        reached = target_cov is not None and tally.reaches(target_cov)
        return tally.outcome(status if reached else "budget_reached", [first, second + ended])
    if runs is not None:
        total = int(min(runs - 1, space.left // size))
        tally.add(total * size, size)
        status = status if total == runs - 1 else "budget_reached"
        rule = "as asked"
    elif target_cov is not None:
        status = tally.extend(target_cov, lambda _: size, whole_sets=True)
        rule = "to the target c.o.v."
    else:
        previous = math.inf
        rule = "until the running Pf repeated, which can happen by luck"
        while abs(tally.pf - previous) > SETTLED * tally.pf:
            if space.left < size:
                status = "budget_reached"
                break
            previous = tally.pf
            tally.add(size, size)
    rule = rule if status == "converged" else "until the budget ended"
    third = f"Stage 3: {wording.plural(tally.sets, 'run')}, {rule}; the c.o.v. reached is {tally.cov:.2g}."
    return tally.outcome(status, [first, f"{second}{size:,} showed failures.", third])

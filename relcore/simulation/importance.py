"""Importance sampling around every failure region found, adapted to the failures that it meets."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.core import wording, work
from relcore.core.arrays import Array
from relcore.core.diagnostics import Diagnostic
from relcore.models.space import Space
from relcore.simulation import mixture
from relcore.simulation.failure_regions import Regions, explore
from relcore.simulation.fixed_mixture import Mixture, fixed
from relcore.simulation.form import describe
from relcore.simulation.mixture import Cloud
from relcore.simulation.outcome import MOST_FAILURES_KEPT, Outcome, kept_failures

FULL_EFFORT = 40_000  # under this budget, every stage shrinks in proportion
_FEWEST_ROUNDS, _MOST_ROUNDS = 2, 5
_CHEAP_DRAWS = 15_000
_MOST_HELD = 6_000_000  # scores; past this, the earliest rounds of a large model are let go


def effort_for(space: Space) -> float:
    """The share of its full size, from 0 to 1, that each stage takes on this budget."""
    return min(1.0, space.budget / FULL_EFFORT)


@dataclass(frozen=True)
class Proposal:
    """The density to sample from, and the search that led to it."""

    clouds: list[Cloud]
    regions: Regions


def _failures(space: Space, density: Mixture, rng: np.random.Generator, count: int) -> tuple[Array, Array, Array]:
    u = density.draw(rng, count)
    modes = space.modes(u)
    failed = space.combine(modes) <= 0
    return u[:, failed], modes[:, failed], density.weights(u[:, failed])


def propose(space: Space, seed: int, seen: Array | None = None) -> Proposal | None:
    """`seen` holds failed draws from another method, shaped (variables, draws). None if no failure is known at all."""
    regions = explore(space, seed, effort_for(space))
    rng = work.stream(seed, 31)
    chances = special.log_ndtr([-tangent.beta for tangent in regions.tangents])
    around = [
        Cloud.at(
            tangent.point if tangent.beta > 0 else np.zeros(space.size), math.exp(0.5 * (chance - chances.max())) + 1e-4
        )
        for tangent, chance in zip(regions.tangents, chances, strict=True)
    ]
    chains = [u for u in (regions.walked, seen) if u is not None and u.shape[1]]
    first = mixture.blend((1, around), *((1, mixture.fit(u, np.ones(u.shape[1]), u.shape[1] / 5)) for u in chains))
    if not first:
        return None
    clouds = first
    points = []
    weights = []
    variance = math.inf
    count = max(int(effort_for(space) * (2000 + 15 * space.size)), 20)
    for done in range(_MOST_ROUNDS):
        if done >= _FEWEST_ROUNDS and (variance < 8 or space.left < 6 * count):
            break
        work.report(0.3 + 0.04 * done, "Adapting the sampling density")
        u, _, weight = _failures(space, Mixture(clouds), rng, count)
        if weight.sum() > 0:
            weight = weight / weight.sum()
            variance = count * float(weight @ weight) - 1
            points.append(u)
            weights.append(weight / float(weight @ weight))  # each round counts by its effective size
            while len(points) > 1 and sum(each.size for each in points) > _MOST_HELD:
                del points[0], weights[0]
            fitted = mixture.fit(np.hstack(points), np.concatenate(weights))
            clouds = mixture.blend((0.6, fitted), (0.15, around), (0.25, first))
    return Proposal(clouds, regions)


def sample(
    space: Space, proposal: Proposal, seed: int, target_cov: float, least: float = 0, most: float = math.inf
) -> Outcome:
    """Fresh draws from a density that no longer changes, so that the estimate is unbiased. `least` and `most` bound
    their number. With too few failures, or one that outweighs the rest, the status is not_converged."""
    draws = 0
    total = 0.0
    squares = 0.0
    largest = 0.0
    unit = 0.0
    cov = math.inf
    least = max(least, 4000 * effort_for(space))
    most = math.floor(min(most, space.left))
    history: list[tuple[int, float, float]] = []
    kept: list[tuple[Array, Array, Array]] = []
    density = fixed(proposal.clouds)
    while draws < most:
        # Stopping right at the target favours runs that have missed the heavy weights, so aim past it.
        aim = target_cov * (0.6 if draws < _CHEAP_DRAWS * effort_for(space) else 1)
        if draws >= least and cov <= aim and largest <= target_cov * total / 2:
            break
        work.report(0.5 + 0.5 * min((target_cov / cov) ** 2, 1), "Importance sampling")
        count = int(min(max(500, draws // 6), space.block, most - draws))
        u, modes, weight = _failures(space, density, work.stream(seed, 32, draws), count)
        draws += count
        if (unit := unit or float(weight.max(initial=0))) > 0:  # squares of tiny weights would underflow
            weight = weight / unit
            total = total + float(weight.sum())
            squares = squares + float(weight @ weight)
            largest = max(largest, float(weight.max(initial=0)))
            cov = math.sqrt(max(squares / total**2 - 1 / draws, 1e-12))
            history.append((space.evaluations, unit * total / draws, unit * total / draws * cov))
            if sum(len(part[2]) for part in kept) < MOST_FAILURES_KEPT:
                kept.append((u, modes, weight))
    points = [describe(space, tangent) for tangent in proposal.regions.tangents]
    if not kept or cov > 0.5:
        reason = Diagnostic("failed", "Too few draws failed, or one outweighs all the rest, so there is no estimate.")
        return Outcome(
            "importance", "not_converged", space.evaluations, design_points=points, diagnostics={"weights": reason}
        )
    u, modes, weight = (np.concatenate(parts, axis=-1) for parts in zip(*kept, strict=True))
    steady = largest <= 0.05 * total
    verdict = "." if steady else ", so the interval may be too narrow."
    message = f"The heaviest of {draws:,} draws carries {wording.percent(largest / total, 1)} of the estimate{verdict}"
    return Outcome(
        "importance",
        "converged" if cov <= target_cov else "budget_reached",
        space.evaluations,
        min(unit * total / draws, 1.0),
        cov,
        history=history,
        failures=kept_failures(np.array(space.values(u)), modes, weight),
        design_points=points,
        steps=[
            f"Sampled around {wording.plural(len(points), 'design point')} and the failures that a wide search found."
        ],
        diagnostics={"weights": Diagnostic("passed" if steady else "failed", message)},
    )


def importance_sampling(space: Space, seed: int, target_cov: float) -> Outcome:
    """The status is not_converged where no failure is found to sample around."""
    proposal = propose(space, seed)
    if proposal is None:
        reason = Diagnostic("failed", "No failure was found to sample around. Try the automatic method.")
        return Outcome("importance", "not_converged", space.evaluations, diagnostics={"regions": reason})
    return sample(space, proposal, seed, target_cov)

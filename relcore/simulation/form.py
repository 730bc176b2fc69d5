"""FORM and SORM: Pf from the shape of each limit state at its design point."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.core import wording, work
from relcore.core.arrays import Array
from relcore.core.diagnostics import Diagnostic
from relcore.models.space import UNDEFINED, BudgetReached, Space
from relcore.probability.joint_tails import system_pf
from relcore.probability.pf_and_beta import SMALLEST_PF
from relcore.simulation.design_point_search import Margin, nearest_joint_failure, search
from relcore.simulation.outcome import DesignPoint, Outcome


@dataclass(frozen=True)
class Tangent:
    """The flat surface that touches a limit state at a design point. `point` and `direction` are shaped
    (variables,)."""

    mode: int
    point: Array
    direction: Array
    beta: float


def difference_step(space: Space) -> float:
    """A solver prints few digits, which a tiny step would not move."""
    return 1e-6 if space.solver is None else 1e-3


def mode_margin(space: Space, mode: int) -> Margin:
    """One mode, as the search takes it."""
    return lambda u: space.modes(u)[mode]


def tangent_from(space: Space, mode: int, start: Array, iterations: int = 60) -> Tangent | None:
    """From `start`, shaped (variables,). None if the search does not converge."""
    found = search(mode_margin(space, mode), start[:, None], difference_step(space), iterations)
    if not found.converged[0]:
        return None
    return Tangent(mode, found.point[:, 0], found.direction[:, 0], float(found.beta[0]))


def mode_tangent(space: Space, mode: int) -> Tangent | None:
    """From the medians, and where the limit state is flat or sharply curved there, from beside them. None if all
    fail."""
    beside = work.stream(0, mode).standard_normal((2, space.size)) / math.sqrt(space.size)
    for start in (np.zeros(space.size), *beside):
        if tangent := tangent_from(space, mode, start):
            return tangent
    joint = nearest_joint_failure(lambda u: space.modes(u)[[mode]], beside[0], difference_step(space))
    if joint is None or np.linalg.norm(joint[0]) < 1e-3:
        return None
    return Tangent(mode, joint[0], joint[2][0], float(joint[1][0]))


def rival_of(space: Space, tangent: Tangent) -> Tangent | None:
    """A search from well to one side tells a saddle, or a second region, from the only design point."""
    sideways = work.stream(1, tangent.mode).standard_normal(space.size)
    sideways -= (sideways @ tangent.direction) * tangent.direction
    if space.size == 1 or tangent.beta <= 0:
        return None
    start = tangent.beta * (0.5 * tangent.direction + 0.8 * sideways / np.linalg.norm(sideways))
    other = tangent_from(space, tangent.mode, start, 25)
    distinct = other and np.linalg.norm(other.point - tangent.point) > 0.5 and 0 < other.beta < tangent.beta + 1
    return other if distinct else None


def describe(space: Space, tangent: Tangent) -> DesignPoint:
    """The design point in the variables' own units, with each one's importance."""
    # With correlation, a variable's importance is the slope along its own score.
    pull = tangent.direction if space.mixing is None else np.linalg.pinv(space.mixing, 1e-6) @ tangent.direction
    values = dict(zip(space.names, map(float, space.values(tangent.point)), strict=True))
    shares = dict(zip(space.names, (pull**2 / (pull @ pull)).tolist(), strict=True))
    return DesignPoint(
        space.mode_names[tangent.mode] if tangent.mode >= 0 else "all modes", tangent.beta, values, shares
    )


def second_order_beta(space: Space, tangent: Tangent) -> float | None:
    """Hohenbichler's correction. None where the surface curves toward the origin too sharply for it."""
    if space.size == 1:
        return tangent.beta
    across = np.linalg.svd(tangent.direction[None])[2][1:]
    i, j = np.triu_indices(len(across))
    h = 0.05 if space.solver is None else 0.2
    if 2 * len(i) + 3 > space.left:
        raise BudgetReached

    def at(offsets: Array) -> Array:
        return space.modes((tangent.point + h * offsets).T)[tangent.mode].copy()

    if 2 * len(i) + 3 <= space.block:  # in one batch, which a solver's workers share
        pairs = across[i] + across[j]
        values = at(np.vstack([pairs, -pairs, tangent.direction, -tangent.direction, np.zeros(space.size)]))
    else:
        parts = np.array_split(np.arange(len(i)), 1 + len(i) // space.block)
        sides = [at(sign * (across[i[part]] + across[j[part]])) for sign in (1, -1) for part in parts]
        values = np.concatenate([*sides, at(np.outer([1, -1, 0], tangent.direction))])
    slope = (values[-2] - values[-3]) / (2 * h)
    if np.any(values == UNDEFINED) or slope <= 0:
        return None
    bends = np.zeros((len(across), len(across)))
    bends[i, j] = bends[j, i] = (values[: len(i)] + values[len(i) : -3] - 2 * values[-1]) / (h * h * slope)
    own = np.diag(bends) / 4
    # When the medians fail, the correction applies to the safe side.
    side = math.copysign(1, tangent.beta)
    distance = abs(tangent.beta)
    hazard = math.exp(-(distance**2) / 2 - special.log_ndtr(-distance)) / math.sqrt(2 * math.pi)
    factors = 1 + side * hazard * np.linalg.eigvalsh((bends - own - own[:, None]) / 2)
    if factors.min() < 0.05:
        return None
    log_tail = special.log_ndtr(-distance) - np.log(factors).sum() / 2
    return -side * float(special.ndtri_exp(log_tail)) if log_tail < -0.1 else None


def approximate(space: Space, method: str) -> Outcome:
    """`method` is form or sorm. Where either does not apply, the outcome has the status not_converged, and a check says
    why."""

    def gives_up(reason: str) -> Outcome:
        message = f"{reason} The automatic method does not need it."
        return Outcome(
            method, "not_converged", space.evaluations, diagnostics={"design_point": Diagnostic("failed", message)}
        )

    tangents, several = [], []
    for mode, name in enumerate(space.mode_names):
        work.report(mode / len(space.mode_names), "Searching for design points")
        if (tangent := mode_tangent(space, mode)) is None:
            return gives_up(f"No design point was found for {name}: it may be flat, kinked, noisy, or unable to fail.")
        rival = rival_of(space, tangent)
        if rival:
            several.append(name)
        tangents.append(rival if rival and rival.beta < tangent.beta else tangent)
    betas = np.array([t.beta for t in tangents])
    directions = np.array([t.direction for t in tangents])
    if space.model.system == "parallel" and len(tangents) > 1:
        if method == "sorm":
            return gives_up("SORM does not apply to the corner at which a parallel system fails.")
        joint = nearest_joint_failure(space.modes, tangents[int(betas.argmax())].point, difference_step(space))
        if joint is None:
            return gives_up("No point was found at which all modes fail together.")
        if np.linalg.norm(joint[0]) > 1e-3:
            _, betas, directions = joint
    elif method == "sorm":
        corrected = [second_order_beta(space, tangent) for tangent in tangents]
        if None in corrected:
            return gives_up("A limit state curves too sharply at its design point for SORM.")
        betas = np.array(corrected)
    pf = max(system_pf(betas, directions, space.model.system), SMALLEST_PF)
    message = (
        f"Found {wording.plural(len(tangents), 'design point')}. Another failure region, or strong curvature, "
        "would go unnoticed: confirm with the automatic method."
    )
    points = [describe(space, tangent) for tangent in tangents]
    if several:
        message = (
            f"{wording.listing(several)} has several design points, so this Pf is too low. Use the automatic method."
        )
    diagnostics = {"design_point": Diagnostic("failed" if several else "passed", message)}
    return Outcome(method, "converged", space.evaluations, pf, design_points=points, diagnostics=diagnostics)

"""The least objective that reaches a target beta, by FORM inside SLSQP."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy import special

from relcore.core import checks, work
from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.models.at_means import centre_of
from relcore.models.followers import means_of_followers, with_followers
from relcore.models.model import Model
from relcore.models.space import Space
from relcore.probability.joint_tails import system_pf
from relcore.simulation.form_variants import Variants, solve_variants
from relcore.simulation.point_sets import sobol_uniforms
from relcore.simulation.possible_laws import possible_laws
from relcore.systems.copulas import independent_pf

MOST_DESIGN_VARIABLES = 30
_STEP = 2e-4
_DRAWS = 2048
_HALVINGS = 14
_NEARLY_KEPT = 1e-5  # of the bounds' width: how far past a constraint a search may end
_SHARPNESS = 20  # per unit of beta, of the smooth minimum over groups

Target = float | tuple[float, ...]
_SLACK = 2e-4  # in beta


@dataclass(frozen=True)
class Rule:
    """Which beta must reach the target. With `confidence`, that at this quantile of what the tests allow. With
    `groups` of modes in series, by their places, each group has a beta and a target of its own."""

    dependent: bool = True
    confidence: float | None = None
    more_tests: int = 0
    seed: int = 0
    groups: tuple[tuple[int, ...], ...] = ()


@dataclass(frozen=True)
class Optimum:
    """`betas` are by FORM, under the rule that sized it, and `beta` is the one with the least room over its target.
    Out of reach, this is the safest design there is. One that is not `feasible` breaks a constraint."""

    objective: float
    variables: dict[str, float]
    beta: float
    reached: bool
    feasible: bool
    betas: tuple[float, ...] = field(repr=False)


def _differenced(figures: Callable[[Array], Array], shares: Array) -> tuple[Array, Array]:
    """Their values at one design, and their gradients, from one batch."""
    size = len(shares)
    moves = _STEP * np.hstack([np.zeros((size, 1)), np.eye(size), -np.eye(size)])
    around = np.clip(np.clip(shares, 0, 1)[:, None] + moves, 0, 1)
    rows = figures(around)
    steps = np.diag(around[:, 1 : size + 1] - around[:, size + 1 :])
    return rows[:, 0], (rows[:, 1 : size + 1] - rows[:, size + 1 :]) / steps


class Sizing:
    """Designs are columns of shares between each variable's lower and upper end, shaped (design variables, designs).
    Raises InputError for a model with no objective or no design variables."""

    def __init__(self, model: Model, rule: Rule) -> None:
        if not model.design_variables or "design.minimise" not in model.programs:
            raise InputError(
                "The model needs an objective and design variables. Add them under [design], or tick “size” on a "
                "variable on the Model page."
            )
        checks.count(len(model.design_variables), "The number of design variables", 1, MOST_DESIGN_VARIABLES)
        self.model = model
        self.rule = rule
        self.space = Space(model)
        self.names = list(model.design_variables)
        given, self.low, self.high = np.array([(v.value, v.lower, v.upper) for v in model.design_variables.values()]).T[
            :, :, None
        ]
        self.start = ((given - self.low) / (self.high - self.low))[:, 0]
        extra = dict.fromkeys(model.tested, rule.more_tests) if rule.more_tests else {}
        self._laws = possible_laws(self.space, _DRAWS, rule.seed, extra) if rule.confidence else {}
        self._keys = ["design.minimise", *model.constraints]
        needed = model.in_design
        self._steps = [key for key in needed if key in model.programs]
        self._means = {name: centre_of(model.variables[name].law) for name in needed if name in model.variables}
        if outputs := set(needed) & set(model.outputs):
            raise InputError(f"The objective and the constraints cannot use a solver's output, such as {min(outputs)}.")
        self._points = np.zeros((len(self.space.mode_names), self.space.size, 1))

    def values(self, shares: Array) -> dict[str, Array]:
        return dict(zip(self.names, self.low + shares * (self.high - self.low), strict=True))

    def _figures(self, shares: Array) -> Array:
        """The objective, then each constraint. A random variable in them stands at its mean."""
        sizes = self.values(shares)
        followers = means_of_followers(self.model, sizes) if self._means else {}
        known: dict[str, Any] = {**self.model.fixed_values, **self._means, **sizes, **followers}
        for key in self._steps:
            known[key] = self.model.programs[key](known)
        return np.array([np.broadcast_to(known[key], shares.shape[1:]) for key in self._keys])

    def objective(self, shares: Array) -> Array:
        return self._figures(shares)[0]

    def constraints(self, shares: Array) -> Array:
        """Shaped (constraints, designs). Each must be at least zero."""
        return self._figures(shares)[1:]

    def inside_constraints(self, shares: Array) -> tuple[Array, Array]:
        """For one design: how far inside each constraint it lies, in shares, and the unit direction further in."""
        values, slopes = _differenced(self.constraints, shares)
        lengths = np.linalg.norm(slopes, axis=1)
        lengths = np.where(lengths > 0, lengths, 1.0)
        return values / lengths, slopes / lengths[:, None]

    def solve(self, sizes: Mapping[str, Array], count: int, laws: Mapping[str, object] = {}) -> Variants:
        changes = {**with_followers(self.space, sizes), **laws}
        with np.errstate(all="ignore"):
            found = solve_variants(self.space, changes, count, self._points)
            if found.converged.mean() < 0.9:
                beside = work.stream(0).standard_normal(self._points.shape) / self.space.size
                found = max(
                    found, solve_variants(self.space, changes, count, beside), key=lambda each: each.converged.sum()
                )
        if found.converged[0] and np.abs(found.betas[:, 0]).max() < 15:
            self._points = found.points[:, :, :1]
        return found

    def system_betas(self, found: Variants, exact: bool = False) -> Array:
        system = self.model.system
        if not self.rule.dependent:
            pfs = independent_pf(special.ndtr(-found.betas), system)
        elif exact and len(found.betas) > 2:
            pfs = np.array(
                [
                    system_pf(b, d, system)
                    for b, d in zip(found.betas.T, np.moveaxis(found.directions, 2, 0), strict=True)
                ]
            )
        else:
            pfs = found.pfs(system)
        betas = -special.ndtri(np.clip(pfs, 1e-300, 1 - 1e-16))
        # Where Pf rounds to 1, the modes' own betas still show the way.
        return (
            np.minimum(betas, found.betas.min(axis=0))
            if system == "series"
            else np.where(betas < -8, found.betas.max(axis=0), betas)
        )

    def group_betas(self, found: Variants, exact: bool = False) -> Array:
        """Shaped (groups, designs). With no groups, the system is the only one."""
        groups = [list(group) for group in self.rule.groups] or [list(range(len(found.betas)))]
        parts = (replace(found, betas=found.betas[own], directions=found.directions[own]) for own in groups)
        return np.array([self.system_betas(part, exact) for part in parts])

    def betas(self, shares: Array) -> tuple[Array, Array]:
        """The betas, shaped (groups, designs), and whether FORM converged for each design."""
        count = shares.shape[1]
        if not self._laws:
            found = self.solve(self.values(shares), count)
            return self.group_betas(found, exact=count < 200), found.converged
        laws = {
            n: replace(law, location=np.tile(law.location, count), scale=np.tile(law.scale, count))
            for n, law in self._laws.items()
        }
        found = self.solve(self.values(np.repeat(shares, _DRAWS, axis=1)), count * _DRAWS, laws)
        betas = np.sort(np.where(found.converged, self.group_betas(found), -40).reshape(-1, count, _DRAWS))
        # A mean over neighbouring ranks is smooth in the design, as a single rank is not.
        rank = (1 - (self.rule.confidence or 0)) * _DRAWS
        weights = np.exp(-0.5 * ((np.arange(_DRAWS) + 0.5 - rank) / max(rank / 12, 0.5)) ** 2)
        return betas @ weights / weights.sum(), found.converged.reshape(count, _DRAWS).mean(axis=1) > 0.99

    def with_slopes(self, shares: Array) -> tuple[Array, Array]:
        """The objective, the constraints and the betas at a design, and their gradients."""
        work.report(0.5, "Optimising")
        return _differenced(lambda around: np.vstack([self._figures(around), self.betas(around)[0]]), shares)

    def descend(self, start: Array, target: Target, safest: bool = False) -> Array:
        """Within the constraints: to the least objective at the target, or to the most room over it."""
        from scipy.optimize import minimize

        seen: dict[bytes, tuple[Array, Array]] = {}
        constraints, betas = slice(1, len(self._keys)), slice(len(self._keys), None)

        def at(shares: Array) -> tuple[Array, Array]:
            if shares.tobytes() not in seen:
                seen[shares.tobytes()] = self.with_slopes(shares)
            return seen[shares.tobytes()]

        scales = np.linalg.norm(at(start)[1][: betas.start], axis=1)
        if not np.all(np.isfinite(scales)):
            raise InputError(
                "The objective or a constraint is undefined at the starting design. Check its formula and the bounds."
            )
        scale = float(scales[0]) / 3 or 1.0
        units = np.where(scales[1:] > 0, scales[1:], 1.0)

        def goal(shares: Array) -> tuple[float, Array]:
            values, slopes = at(shares)
            if not safest:
                return values[0] / scale, slopes[0] / scale
            short = _SHARPNESS * (np.asarray(target) - values[betas])
            return special.logsumexp(short) / _SHARPNESS, -special.softmax(short) @ slopes[betas]

        rules = []
        if not safest:
            rules.append({"type": "ineq", "fun": lambda x: at(x)[0][betas] - target, "jac": lambda x: at(x)[1][betas]})
        if len(units):
            rules.append(
                {
                    "type": "ineq",
                    "fun": lambda x: at(x)[0][constraints] / units,
                    "jac": lambda x: at(x)[1][constraints] / units[:, None],
                }
            )
        options = {"maxiter": 25 if self._laws else 80, "ftol": 1e-4 if self._laws else 1e-6}
        bounds = [(0, 1)] * len(start)
        found = minimize(goal, start, jac=True, method="SLSQP", bounds=bounds, constraints=rules, options=options)
        return np.clip(found.x, 0, 1)

    def optimum(self, shares: Array, target: Target) -> Optimum | None:
        betas, (converged,) = self.betas(shares[:, None])
        objective = float(self.objective(shares[:, None])[0])
        if not (converged and np.isfinite(objective)):
            return None
        values = {name: float(value[0]) for name, value in self.values(shares[:, None]).items()}
        room = betas[:, 0] - target
        feasible = bool(np.all(self.inside_constraints(shares)[0] >= -_NEARLY_KEPT * (20 if self._laws else 1)))
        reached = feasible and bool(room.min() >= -_SLACK * (5 if self._laws else 1))
        return Optimum(
            objective, values, float(betas[room.argmin(), 0]), reached, feasible, tuple(betas[:, 0].tolist())
        )

    def shares_of(self, sizes: Mapping[str, float]) -> Array:
        return ((np.array([[sizes[name]] for name in self.names]) - self.low) / (self.high - self.low))[:, 0]

    def objective_at(self, sizes: Mapping[str, float]) -> float:
        return float(self.objective(self.shares_of(sizes)[:, None])[0])

    def resized(self, start: Optimum, target: Target) -> Optimum:
        """The optimum for a target near that of `start`; out of reach, the safest design."""
        shares = self.shares_of(start.variables)
        nearest = self.descend(shares, target)
        found = self.optimum(nearest, target)
        if found is not None and found.reached:
            return found
        safest = self.descend(shares, target, safest=True)
        found = self.optimum(safest, target)
        if found is None or not found.reached:
            return found or start
        # The search only stopped short, and the safest design may be far heavier than the target needs.
        short, enough = nearest, safest
        for _ in range(_HALVINGS):
            middle = (short + enough) / 2
            if (tried := self.optimum(middle, target)) is not None and tried.reached:
                enough, found = middle, tried
            else:
                short = middle
        return found


@memoised
def _survey(model: Model, rule: Rule) -> tuple[Array, Array, Array]:
    """Designs spread over the bounds, with their objectives and betas: a guard against a local optimum."""
    sizing = Sizing(model, rule)
    shares = sobol_uniforms(work.stream(0), len(sizing.names), 1, 256)[:, 0]
    betas, converged = sizing.betas(shares)
    return (
        shares,
        sizing.objective(shares),
        np.where(converged & np.all(sizing.constraints(shares) >= 0, axis=0), betas, -np.inf),
    )


@memoised
def optimise(model: Model, target: Target, rule: Rule) -> Optimum | None:
    """Where the target is out of reach, the safest design. None where FORM does not converge."""
    sizing = Sizing(model, rule)
    shares, objectives, betas = _survey(model, Rule(rule.dependent, groups=rule.groups))
    room = (betas - np.reshape(target, (-1, 1))).min(axis=0)
    safe = np.flatnonzero((room >= 0) & np.isfinite(objectives))
    safe = safe[np.argsort(objectives[safe])]
    best = sizing.optimum(sizing.descend(sizing.start, target), target)
    if (
        best is not None
        and best.reached
        and (rule.confidence or not len(safe) or best.objective <= objectives[safe[0]])
    ):
        return best
    safest = sizing.descend(shares[:, room.argmax()], target, safest=True)
    found = [best, sizing.optimum(safest, target)]
    if len(safe) or (found[1] is not None and found[1].reached):
        found += [sizing.optimum(sizing.descend(start, target), target) for start in (*shares.T[safe[:2]], safest)]
    reached = [each for each in found if each is not None and each.reached]
    if reached:
        return min(reached, key=lambda each: each.objective)
    return max(
        filter(None, found), key=lambda each: (each.feasible, np.min(np.subtract(each.betas, target))), default=None
    )

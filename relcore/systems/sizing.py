"""The least objective that reaches a target beta, by FORM inside SLSQP."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal
from typing import Any

import numpy as np
from scipy import special

from relcore.core import checks, work
from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.core.errors import InputError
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
_SLACK = 2e-4  # in beta
_ROUNDING = 0.01  # in beta: the most that rounding one size adds


@dataclass(frozen=True)
class Rule:
    """Which beta must reach the target. With `confidence`, that at this quantile of what the tests allow."""

    dependent: bool = True
    confidence: float | None = None
    more_tests: int = 0
    seed: int = 0


@dataclass(frozen=True)
class Optimum:
    """`beta` is by FORM, under the rule that sized it. Out of reach, this is the safest design there is."""

    objective: float
    variables: dict[str, float]
    beta: float
    reached: bool


class Sizing:
    """Designs are columns of shares between each variable's lower and upper end, shaped (design variables, designs).
    Raises InputError for a model with no objective or no design variables."""

    def __init__(self, model: Model, rule: Rule) -> None:
        if not model.design_variables or "design.minimise" not in model.programs:
            raise InputError(
                "The model needs an objective and design variables. Add them under [design], or in the Model "
                "page's Edit tab."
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
        self._order = model.programs.order(["design.minimise"])
        self._points = np.zeros((len(self.space.mode_names), self.space.size, 1))

    def values(self, shares: Array) -> dict[str, Array]:
        return dict(zip(self.names, self.low + shares * (self.high - self.low), strict=True))

    def objective(self, shares: Array) -> Array:
        """A random variable in the objective stands at its mean."""
        known: dict[str, Any] = {**self.model.fixed_values, **self.values(shares)}
        for key in self._order:
            if key in self.model.programs:
                known[key] = self.model.programs[key](known)
            elif key in self.model.variables:
                known[key] = self.model.variables[key].law.moments[0]
        return np.broadcast_to(known["design.minimise"], shares.shape[1:])

    def solve(self, changes: Mapping[str, object], count: int) -> Variants:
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

    def betas(self, shares: Array) -> tuple[Array, Array]:
        """Each design's beta, and whether FORM converged for it."""
        count = shares.shape[1]
        if not self._laws:
            found = self.solve(self.values(shares), count)
            return self.system_betas(found, exact=count < 200), found.converged
        laws = {
            n: replace(law, location=np.tile(law.location, count), scale=np.tile(law.scale, count))
            for n, law in self._laws.items()
        }
        found = self.solve({**self.values(np.repeat(shares, _DRAWS, axis=1)), **laws}, count * _DRAWS)
        betas = np.sort(np.where(found.converged, self.system_betas(found), -40).reshape(count, _DRAWS))
        # A mean over neighbouring ranks is smooth in the design, as a single rank is not.
        rank = (1 - (self.rule.confidence or 0)) * _DRAWS
        weights = np.exp(-0.5 * ((np.arange(_DRAWS) + 0.5 - rank) / max(rank / 12, 0.5)) ** 2)
        return betas @ weights / weights.sum(), found.converged.reshape(count, _DRAWS).mean(axis=1) > 0.99

    def _with_slopes(self, shares: Array) -> tuple[Array, Array]:
        """The objective and beta at a design, and their gradients, from one batch."""
        work.report(0.5, "Optimising")
        size = len(shares)
        shares = np.clip(shares, 0, 1)
        around = np.clip(shares[:, None] + _STEP * np.hstack([np.zeros((size, 1)), np.eye(size), -np.eye(size)]), 0, 1)
        both = np.array([self.objective(around), self.betas(around)[0]])
        return both[:, 0], (both[:, 1 : size + 1] - both[:, size + 1 :]) / np.diag(
            around[:, 1 : size + 1] - around[:, size + 1 :]
        )

    def descend(self, start: Array, target: float | None) -> Array:
        """To the least objective at the target; with none, to the highest beta."""
        from scipy.optimize import minimize

        seen: dict[bytes, tuple[Array, Array]] = {}

        def at(shares: Array) -> tuple[Array, Array]:
            if shares.tobytes() not in seen:
                seen[shares.tobytes()] = self._with_slopes(shares)
            return seen[shares.tobytes()]

        row = int(target is None)
        scale = -1.0 if target is None else float(np.linalg.norm(at(start)[1][0])) / 3 or 1.0
        if not np.isfinite(scale):
            raise InputError("The objective is undefined at the starting design. Check its formula and the bounds.")
        rules = (
            []
            if target is None
            else [{"type": "ineq", "fun": lambda x: at(x)[0][1] - target, "jac": lambda x: at(x)[1][1]}]
        )
        options = {"maxiter": 25 if self._laws else 80, "ftol": 1e-4 if self._laws else 1e-6}
        goal = lambda x: (at(x)[0][row] / scale, at(x)[1][row] / scale)  # noqa: E731
        return np.clip(
            minimize(
                goal, start, jac=True, method="SLSQP", bounds=[(0, 1)] * len(start), constraints=rules, options=options
            ).x,
            0,
            1,
        )

    def optimum(self, shares: Array, target: float) -> Optimum | None:
        (beta,), (converged,) = self.betas(shares[:, None])
        objective = float(self.objective(shares[:, None])[0])
        values = {name: float(value[0]) for name, value in self.values(shares[:, None]).items()}
        reached = bool(beta >= target - _SLACK * (5 if self._laws else 1))
        return Optimum(objective, values, float(beta), reached) if converged and np.isfinite(objective) else None

    def shares_of(self, sizes: Mapping[str, float]) -> Array:
        return ((np.array([[sizes[name]] for name in self.names]) - self.low) / (self.high - self.low))[:, 0]

    def objective_at(self, sizes: Mapping[str, float]) -> float:
        return float(self.objective(self.shares_of(sizes)[:, None])[0])

    def resized(self, start: Optimum, target: float) -> Optimum:
        """The optimum for a target near that of `start`; out of reach, the safest design."""
        shares = self.shares_of(start.variables)
        nearest = self.descend(shares, target)
        found = self.optimum(nearest, target)
        if found is not None and found.reached:
            return found
        safest = self.descend(shares, None)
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

    def rounded(self, optimum: Optimum) -> dict[str, float]:
        """To four digits, or more where beta is sensitive; each in the direction in which beta grows."""
        slopes = self._with_slopes(self.shares_of(optimum.variables))[1][1] / (self.high - self.low)[:, 0]
        sizes = {}
        for (name, value), slope in zip(optimum.variables.items(), np.nan_to_num(slopes), strict=True):
            ends = self.model.design_variables[name]
            step = min(max(abs(value), 1e-6 * (ends.upper - ends.lower)) / 1000, _ROUNDING / max(abs(slope), 1e-300))
            place = Decimal(1).scaleb(math.floor(math.log10(max(step, abs(value) * 1e-10))))
            mode = ROUND_CEILING if slope > 0 else ROUND_FLOOR if slope < 0 else ROUND_HALF_EVEN
            near = Decimal(value).quantize(place / 1000)  # 49.9999999 is the bound of 50
            sizes[name] = min(max(float(near.quantize(place, mode)), ends.lower), ends.upper)
        return sizes


@memoised
def _survey(model: Model, rule: Rule) -> tuple[Array, Array, Array]:
    """Designs spread over the bounds, with their objectives and betas: a guard against a local optimum."""
    sizing = Sizing(model, rule)
    shares = sobol_uniforms(work.stream(0), len(sizing.names), 1, 256)[:, 0]
    betas, converged = sizing.betas(shares)
    return shares, sizing.objective(shares), np.where(converged, betas, -np.inf)


@memoised
def optimise(model: Model, target: float, rule: Rule) -> Optimum | None:
    """Where the target is out of reach, the safest design. None where FORM does not converge."""
    sizing = Sizing(model, rule)
    shares, objectives, betas = _survey(model, Rule(rule.dependent))
    safe = np.flatnonzero((betas >= target) & np.isfinite(objectives))
    safe = safe[np.argsort(objectives[safe])]
    best = sizing.optimum(sizing.descend(sizing.start, target), target)
    if (
        best is not None
        and best.reached
        and (rule.confidence or not len(safe) or best.objective <= objectives[safe[0]])
    ):
        return best
    safest = sizing.descend(shares[:, betas.argmax()], None)
    found = [best, sizing.optimum(safest, target)]
    if len(safe) or (found[1] is not None and found[1].reached):
        found += [sizing.optimum(sizing.descend(start, target), target) for start in (*shares.T[safe[:2]], safest)]
    reached = [each for each in found if each is not None and each.reached]
    if reached:
        return min(reached, key=lambda each: each.objective)
    return max(filter(None, found), key=lambda each: each.beta, default=None)

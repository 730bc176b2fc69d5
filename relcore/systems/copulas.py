"""The copula families, and the three ways of setting one: linear correlation, Kendall's tau, or theta."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.core import checks
from relcore.core.arrays import Array, Numbers
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.core.roots import solve_increasing
from relcore.probability.joint_tails import end_nodes
from relcore.probability.laws import normal_nodes
from relcore.systems.archimedean import MOST_BY_SUBSETS, Archimedean, Clayton, Frank, Gumbel
from relcore.systems.elliptical import Elliptical

COPULA_LABELS = {
    "gaussian": "Gaussian",
    "clayton": "Clayton",
    "frank": "Frank",
    "gumbel": "Gumbel",
    "student": "Student t",
}
DEFAULT_FREEDOM = 4.0
_ARCHIMEDEAN = {"clayton": Clayton, "frank": Frank, "gumbel": Gumbel}
_LARGEST_THETA = 1e6
_RANGES = {"clayton": (-1, _LARGEST_THETA), "frank": (-_LARGEST_THETA, _LARGEST_THETA), "gumbel": (1, _LARGEST_THETA)}


def independent_pf(pfs: Array, system: str) -> Array:
    """Modes run along the first axis."""
    with np.errstate(divide="ignore"):
        return np.prod(pfs, axis=0) if system == "parallel" else -np.expm1(np.log1p(-pfs).sum(axis=0))


@dataclass(frozen=True)
class Copula:
    """`both` and `pair_pf` work elementwise. `pf` takes the modes' Pfs shaped (modes,), and raises InputError where so
    many modes cannot have so negative a dependence."""

    family: str
    theta: float
    freedom: float = DEFAULT_FREEDOM

    @property
    def form(self) -> Archimedean | Elliptical:
        if self.family in _ARCHIMEDEAN:
            return _ARCHIMEDEAN[self.family](self.theta)
        return Elliptical(self.theta, self.freedom if self.family == "student" else None)

    @property
    def independent(self) -> bool:
        return self.family != "student" and self.theta == (1 if self.family == "gumbel" else 0)

    def both(self, u: Numbers, v: Numbers) -> Array:
        u, v = np.asarray(u, dtype=float), np.asarray(v, dtype=float)
        return u * v if self.independent else np.clip(self.form.both(u, v), 0, np.minimum(u, v))

    def pair_pf(self, u: Array, v: Array, system: str) -> Array:
        return self.both(u, v) if system == "parallel" else u + v - self.both(u, v)

    def pf(self, pfs: Array, system: str) -> float:
        if self.independent:
            return float(independent_pf(pfs, system))
        if self.family not in _ARCHIMEDEAN and self.theta == 1:
            return float(pfs.min() if system == "parallel" else pfs.max())
        self._require_possible(len(pfs))
        return self.form.parallel(pfs) if system == "parallel" else self.form.series(pfs)

    def _require_possible(self, modes: int) -> None:
        if modes == 2 or self.theta >= 0:
            return
        name = f"the {COPULA_LABELS[self.family]} copula"
        if self.family == "frank":
            raise InputError(
                f"With {modes} modes, {name} cannot be negative: its correlation must be at least 0, not "
                f"{self.rho:.3g}. The Gaussian copula can be."
            )
        if modes > MOST_BY_SUBSETS:
            raise InputError(
                f"Negative dependence is computed for at most {MOST_BY_SUBSETS} modes. With {modes}, the correlation "
                f"must be at least 0, not {self.rho:.3g}."
            )
        least = Copula(self.family, -1 / (modes - 1), self.freedom)
        if self.theta < least.theta:
            rho, theta = (math.ceil(1000 * each) / 1000 for each in (least.rho, least.theta))
            raise InputError(
                f"{modes} modes cannot all oppose each other that strongly. Under {name}, their correlation must be "
                f"at least {rho:g} (theta {theta:g}), not {self.rho:.3g}."
            )

    @property
    def tau(self) -> float:
        theta = self.theta
        if self.family == "frank":
            if abs(theta) < 1e-3:
                return theta / 9
            x, weight = end_nodes(161)
            reach = min(abs(theta), 60)
            debye = reach * float(weight @ (1 / special.exprel(reach * x))) / abs(theta)
            return math.copysign(1 - 4 * (1 - debye) / abs(theta), theta)
        if self.family in _ARCHIMEDEAN:
            return theta / (theta + 2) if self.family == "clayton" else 1 - 1 / theta
        return 2 / math.pi * math.asin(theta)

    @property
    def rho(self) -> float:
        """The linear correlation under standard normal margins."""
        if self.family == "gaussian" or self.independent:
            return self.theta if self.family == "gaussian" else 0.0
        if self.family == "student":
            u, weight = normal_nodes(6.0, 31)
            nu = self.freedom
            theta = self.theta
            first = special.stdtrit(nu, special.ndtr(u))[:, None]
            rest = special.stdtrit(nu + 1, special.ndtr(u))
            second = theta * first + np.sqrt((nu + first**2) * (1 - theta**2) / (nu + 1)) * rest
            scores = -np.sign(second) * special.ndtri(special.stdtr(nu, -np.abs(second)))
            return float((weight * u) @ scores @ weight / (weight @ u**2))
        # Hoeffding's integral, on axes along the diagonals, where strong dependence leaves a crease.
        nodes, weight = special.roots_legendre(40)
        along = 7 * ((nodes + 1) / 2) ** 2
        weight = 3.5 * weight * (nodes + 1)
        middle = np.concatenate([-along, along])[:, None]
        u, v = (np.minimum(special.ndtr(middle + side * along), 1 - 1e-16) for side in (-1, 1))
        return float(np.clip(4 * np.tile(weight, 2) @ (self.both(u, v) - u * v) @ weight, -1, 1))

    @property
    def tail_dependence(self) -> float:
        """In the failing tail: the limit of C(z, z)/z at 0."""
        if self.family == "clayton":
            return 2 ** (-1 / self.theta) if self.theta > 0 else 0.0
        if self.family == "student" and self.theta > -1:
            return 2 * float(
                special.stdtr(self.freedom + 1, -math.sqrt((self.freedom + 1) * (1 - self.theta) / (1 + self.theta)))
            )
        return float(self.family == "gaussian" and self.theta == 1)


def _theta_near(family: str, tau: float) -> float:
    """The theta of this tau; for Frank, only a smooth stand-in that rises with it."""
    if family not in _ARCHIMEDEAN:
        return math.sin(math.pi * tau / 2)
    rest = max(1 - (abs(tau) if family == "frank" else tau), 1e-15)
    return {"clayton": 2 * tau / rest, "gumbel": 1 / rest, "frank": tau * (9 - 5 * abs(tau)) / rest}[family]


def find_copula(family: str, measure: str, value: float, freedom: float = DEFAULT_FREEDOM) -> Copula:
    """`measure` is rho, tau or theta. Raises InputError on a value that the family cannot reach."""
    name = f"For the {COPULA_LABELS[family]} copula, {measure}"
    if measure == "theta" or (family, measure) == ("gaussian", "rho"):
        return Copula(family, checks.number(value, name, *_RANGES.get(family, (-1, 1))), freedom)
    if family == "gumbel" and value < 0:
        raise InputError(
            f"The Gumbel copula has no negative dependence: {measure} must be between 0 and 0.9999, not {value:g}. "
            "Raise it, or choose another copula."
        )
    most = 0.9999 if family in _ARCHIMEDEAN else 1
    checks.number(value, name, 0 if family == "gumbel" else -most, most)
    if value in (0, 1, -1) or (measure == "tau" and family != "frank"):
        return Copula(family, _theta_near(family, value), freedom)

    def at(stretched: float) -> Copula:
        return Copula(family, _theta_near(family, max(math.tanh(stretched), 0 if family == "gumbel" else -1)), freedom)

    def excess(stretched: Array) -> Array:
        copula = at(float(stretched))
        return np.array((copula.tau if measure == "tau" else copula.rho) - value)

    guess = math.atanh(value if measure == "tau" else 2 / math.pi * math.asin(value))
    return at(float(solve_increasing(excess, guess, 0.05, 1e-11)))


copula_for = memoised(find_copula)

"""A [±θ1/±θ2]s composite panel at cryogenic temperature, by classical lamination theory.

Units are inches, pounds and °F. Means and scatter are those of Picheny, Kim and Haftka, Tables 5 and 6.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.core import checks, work
from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.core.errors import InputError

E1 = 21.5e6
POISSON = 0.359
STRESS_FREE = 300.0
ALLOWABLE = 0.0154
LOADS = 4800.0, 2400.0
PROPERTY_COV = 0.035
STRESS_FREE_COV = 0.03
ALLOWABLE_COV = 0.09
INPUTS = 7  # E1, E2, G12, Poisson's ratio, two expansion coefficients, the stress-free temperature
CURVE_COLUMNS = ("temperature", "E2", "G12", "alpha1", "alpha2")
# Fitted to the results in X. Qu's dissertation, not measured: the paper does not give its curves.
FITTED_CONSTANTS = ((-423.0, 1.64e6, 1.23e6, 0.0, 14.05e-6),)


@dataclass(frozen=True)
class Panel:
    """`curves` holds rows of CURVE_COLUMNS; the expansion coefficients are instantaneous ones."""

    angles: tuple[float, float] = (27.04, 27.04)
    thicknesses: tuple[float, float] = (0.010, 0.015)
    curves: tuple[tuple[float, ...], ...] | None = None

    def __post_init__(self) -> None:
        if len(self.angles) != 2 or len(self.thicknesses) != 2:
            raise InputError("The panel takes two ply angles and two ply thicknesses.")
        checks.settle(
            self,
            angles=tuple(checks.number(a, "A ply angle in degrees", 0, 90) for a in self.angles),
            thicknesses=tuple(checks.number(t, "A ply thickness in inches", 0.001, 1) for t in self.thicknesses),
        )
        if self.curves is not None:
            checks.count(len(self.curves), "The number of temperatures in the property curves", 1, 1000)
            checks.settle(self, curves=tuple(sorted(map(_checked_row, self.curves))))
            if len({row[0] for row in self.curves}) < len(self.curves):
                raise InputError("A temperature appears twice in the property curves.")

    def _conditions(self) -> list[tuple[float, ...]]:
        """Each temperature to check, with E2, G12 and the mean expansion coefficients up to stress-free."""
        table = np.array(self.curves or FITTED_CONSTANTS)
        known = table[:, 0]
        conditions = []
        for t in np.unique(np.linspace(known[0], known[-1], 21)):
            path = t + (STRESS_FREE - t) * (np.arange(500) + 0.5) / 500
            moduli = [np.interp(t, known, table[:, c]) for c in (1, 2)]
            conditions.append((t, *moduli, *(np.interp(path, known, table[:, c]).mean() for c in (3, 4))))
        return conditions

    def strain(self, scores: Array) -> Array:
        """The first ply's largest transverse mechanical strain, for INPUTS rows of normal scores."""
        scatter = 1 + PROPERTY_COV * scores[:6]
        stress_free = STRESS_FREE * (1 + STRESS_FREE_COV * scores[6])
        worst = np.full(scores.shape[1:], -np.inf)
        for t, e2, g12, alpha1, alpha2 in self._conditions():
            means = (E1, e2, g12, POISSON, alpha1 * (t - stress_free), alpha2 * (t - stress_free))
            worst = np.maximum(worst, self._transverse(*(m * s for m, s in zip(means, scatter, strict=True))))
        return worst

    def _transverse(self, e1: Array, e2: Array, g12: Array, nu: Array, free1: Array, free2: Array) -> Array:
        shrink = 1 - nu * nu * e2 / e1
        q11 = e1 / shrink
        q22 = e2 / shrink
        q12 = nu * e2 / shrink
        depth = 4 * np.array(self.thicknesses)
        cos2 = np.cos(np.radians(self.angles)) ** 2
        sin2 = 1 - cos2
        c, s, cc, ss, cs = (depth @ term for term in (cos2, sin2, cos2**2, sin2**2, cos2 * sin2))
        # The laminate is balanced and symmetric, so shear and bending do not couple to stretching.
        a11 = q11 * cc + 2 * (q12 + 2 * g12) * cs + q22 * ss
        a22 = q11 * ss + 2 * (q12 + 2 * g12) * cs + q22 * cc
        a12 = (q11 + q22 - 4 * g12) * cs + q12 * (cc + ss)
        along, across = q11 * free1 + q12 * free2, q12 * free1 + q22 * free2
        nx = LOADS[0] + along * c + across * s
        ny = LOADS[1] + along * s + across * c
        ex, ey = a22 * nx - a12 * ny, a11 * ny - a12 * nx
        return (sin2[0] * ex + cos2[0] * ey) / (a11 * a22 - a12 * a12) - free2

    def margins(self, rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
        """Allowable less strain, in deviations of the allowable."""
        scores = np.moveaxis(rng.standard_normal((*shape, INPUTS + 1)), -1, 0)
        return scores[-1] + (ALLOWABLE - self.strain(scores[:-1])) / (ALLOWABLE * ALLOWABLE_COV)


def _checked_row(row: tuple[float, ...]) -> tuple[float, ...]:
    if len(row) != len(CURVE_COLUMNS):
        raise InputError(f"Each row of the property curves needs {', '.join(CURVE_COLUMNS)}.")
    spans = ((-460, STRESS_FREE), (1e4, E1), (1e4, E1), (-1e-3, 1e-3), (-1e-3, 1e-3))
    names = ("The temperature in °F", "E2 in psi", "G12 in psi", "alpha1 per °F", "alpha2 per °F")
    return tuple(checks.number(value, name, *span) for value, name, span in zip(row, names, spans, strict=True))


@memoised
def panel_pf(panel: Panel) -> tuple[float, float, float]:
    """Pf, its standard error and the mean strain. The allowable is integrated exactly, the rest sampled."""
    half = work.stream(0, 0).standard_normal((INPUTS, 20_000))
    strain = panel.strain(np.stack([half, -half], axis=1))
    chances = special.ndtr((strain - ALLOWABLE) / (ALLOWABLE * ALLOWABLE_COV)).mean(axis=0)
    return float(chances.mean()), float(chances.std() / np.sqrt(len(chances))), float(strain.mean())

"""The Pf that a model would be given if some of its variables were known only from a few tests."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relcore.core import work
from relcore.core.arrays import Array, Numbers
from relcore.models.space import Space
from relcore.probability import laws
from relcore.simulation.form_variants import solve_variants

SOURCES = ("mean", "std", "both")


@dataclass(frozen=True)
class _Misjudged(laws.Law):
    """A law with its mean moved by `shift` deviations and its deviation times `stretch`; on logs if it is."""

    true: laws.Law
    shift: Array
    stretch: Array

    def from_normal(self, u: Numbers) -> Array:
        law = self.true
        on_logs = isinstance(self.true, laws.LocationScale) and self.true.on_logs
        if isinstance(law, laws.LocationScale):
            law = laws.LocationScale(law.standard, law.location, law.scale)
            mean = law.location + law.standard.mean * law.scale
            std = law.standard.std * law.scale
        else:
            mean, std = law.moments
        value = mean + std * self.shift + (law.from_normal(u) - mean) * self.stretch
        return np.exp(value) if on_logs else value


def misjudged_pfs(space: Space, starts: Array, names: Sequence[str], n: int, draws: int, seed: int) -> dict[str, Array]:
    """For each of SOURCES, FORM's Pf in each of `draws` campaigns of `n` tests a variable. A campaign in which FORM
    does not converge is left out, so the arrays may be shorter."""

    def block(part: tuple[int, int]) -> list[Array]:
        index, count = part
        rng = work.stream(seed, 70, index)
        shifts = rng.standard_normal((len(names), count)) / np.sqrt(n)
        stretches = np.sqrt(rng.chisquare(n - 1, shifts.shape) / (n - 1))
        errors = {
            "mean": (shifts, np.ones_like(stretches)),
            "std": (np.zeros_like(shifts), stretches),
            "both": (shifts, stretches),
        }
        found = []
        for source in SOURCES:
            each = zip(names, *errors[source], strict=True)
            changes = {name: _Misjudged(space.laws[name], *own) for name, *own in each if name in space.laws}
            variants = solve_variants(space, changes, count, starts)
            found.append(variants.pfs(space.model.system)[variants.converged])
        return found

    blocks = work.blocks(draws, min(2000, 2**19 // space.size**2 + 16))
    parts = zip(*work.in_order(block, blocks, "Drawing test campaigns", space.threads), strict=True)
    return {source: np.concatenate(part) for source, part in zip(SOURCES, parts, strict=True)}

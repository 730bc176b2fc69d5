"""Pf as the share of failed draws: crude, descriptive, Latin hypercube and Sobol."""

import math
from collections.abc import Callable, Iterable

import numpy as np
from scipy import special

from relcore.core import wording, work
from relcore.core.arrays import Array
from relcore.core.diagnostics import Diagnostic
from relcore.models.space import Space
from relcore.simulation import point_sets
from relcore.simulation.outcome import MOST_FAILURES_KEPT, Outcome, Status, kept_failures

REPLICATES = 16
_FEWEST_SETS, _FEWEST_FAILURES = 8, 30  # before the scatter between sets is trusted over the binomial


class Tally:
    """Failures in independent sets of draws."""

    def __init__(self, space: Space, point_set: str, seed: int, place: int = 0) -> None:
        self.space = space
        self.point_set = point_set
        self.seed = seed
        self.place = place
        self.sets = 0
        self.draws = 0
        self.failed = 0
        self._batches = 0
        self._kept = 0
        self._largest = 0
        self._sums = np.zeros(3)  # of failures², failures × size and size²
        self._failures: list[Array] = []
        self.history: list[tuple[int, float, float]] = []

    def _run(self, batch: tuple[int, int, int]) -> tuple[Array, int, Array]:
        index, sets, size = batch
        space = self.space
        rng = work.stream(self.seed, self.place, index)
        if self.point_set == "crude":
            parts: Iterable[list[Array]] = [space.draw(rng, size)]
        else:
            u = point_sets.scores(self.point_set, rng, space.size, sets, size).reshape(space.size, -1)
            parts = (space.values(u[:, start : start + space.block]) for start in range(0, sets * size, space.block))
        failed, kept = [], []
        for values in parts:
            modes = space.evaluate(values)
            failed.append(space.combine(modes) <= 0)
            places = np.flatnonzero(failed[-1])[:MOST_FAILURES_KEPT]
            kept.append(np.vstack([*(x[places] for x in values), modes[:, places]]))
        return np.concatenate(failed).reshape(sets, size).sum(axis=1), size, np.hstack(kept)

    def add(self, total: int, size: int) -> None:
        """`total` more draws, in sets of `size`; a last set takes what is left over."""
        together = (
            1 if self.point_set == "crude" else max(1, min(self.space.block // size, total // size // REPLICATES))
        )
        shapes = [(sets, size) for _, sets in work.blocks(total // size, together)]
        if total % size:
            shapes.append((1, total % size))
        batches = [(self._batches + i, *shape) for i, shape in enumerate(shapes)]
        self._batches += len(batches)
        threaded = self.space.threads and total > self.space.block  # less is done before the threads have started
        for counts, length, kept in work.in_order(self._run, batches, "Sampling", threaded):
            self.sets = self.sets + len(counts)
            self.draws = self.draws + len(counts) * length
            self.failed = self.failed + int(counts.sum())
            self._largest = max(self._largest, length)
            self._sums += np.array([counts @ counts, counts.sum() * length, len(counts) * length**2])
            if self._kept < MOST_FAILURES_KEPT:
                self._failures.append(kept)
                self._kept += kept.shape[1]
            if self.failed and (not self.history or self.draws > 1.05 * self.history[-1][0]):
                self.history.append((self.draws, self.pf, self.pf * self.cov))
            if self.space.undefined and self.space.solver is None:
                break
        self.space.refuse_undefined()

    @property
    def pf(self) -> float:
        return self.failed / self.draws

    @property
    def trials(self) -> float:
        """The independent draws that these are worth (Korn and Graubard)."""
        pf = self.pf
        rarer = min(self.failed, self.draws - self.failed)
        if self.point_set == "crude" or self.sets < _FEWEST_SETS or rarer < _FEWEST_FAILURES:
            return self.draws
        # Sets that happen to agree exactly still differ by up to one failure.
        scatter = max(float(self._sums @ [1, -2 * pf, pf * pf]) / (self.sets - 1), 0.25)
        caution = (special.ndtri(0.975) / special.stdtrit(self.sets - 1, 0.975)) ** 2
        return caution * pf * (1 - pf) * self.draws**2 / (self.sets * scatter)

    @property
    def cov(self) -> float:
        return math.sqrt((1 - self.pf) / (self.pf * self.trials)) if self.failed else math.inf

    def reaches(self, target_cov: float) -> bool:
        return self.failed >= 10 and self.cov <= target_cov

    def extend(self, target_cov: float, size_for: Callable[[int], int], whole_sets: bool = False) -> Status:
        """Add draws until the target or the budget is reached."""
        while not (self.draws and self.reaches(target_cov)):
            needed = self.draws * ((self.cov / target_cov) ** 2 - 1) if self.draws else 0
            total = int(max(min(1.03 * needed, 3 * self.draws), self.draws // 20, 1024))
            size = size_for(total)
            total = int(min(-(-total // size) * size, self.space.left))
            if whole_sets:
                total -= total % size
            if total <= 0:
                return "budget_reached"
            share = min((target_cov / self.cov) ** 2, 1) if self.draws else 0
            with work.stage(share, share, "Sampling"):
                self.add(total, size)
        return "converged"

    def outcome(self, status: Status = "converged", steps: list[str] | None = None) -> Outcome:
        space = self.space
        slack = 0.0
        diagnostics = {}
        if self.point_set == "descriptive":
            # Each variable's n_s points are within 1/(2 n_s) of its CDF, and so is a monotone model's Pf.
            slack = space.size / (2 * self._largest)
            message = (
                f"Descriptive sampling cuts the tails short. With {self._largest:,} values a run, that can move Pf by "
                f"{wording.probability(min(slack, 1))}, which the interval includes. More runs do not help; Latin "
                "hypercube has no such bias."
            )
            diagnostics["bias"] = Diagnostic("passed" if slack <= self.pf / 10 else "failed", message)
        kept = np.hstack(self._failures)
        return Outcome(
            self.point_set,
            status if self.failed else "no_failures",
            space.evaluations,
            self.pf if self.failed else None,
            self.cov if self.failed else None,
            self.trials,
            slack=slack,
            history=self.history,
            failures=kept_failures(kept[: space.size], kept[space.size :]),
            steps=steps or [],
            diagnostics=diagnostics,
        )


def set_size(space: Space, point_set: str, total: int) -> int:
    """The draws in each independent set, out of `total`."""
    if point_set == "crude":
        # Short runs are cut up too, to draw their convergence; a solver's workers need whole batches.
        return min(space.block, max(total // 32, 256))
    size = min(max(total // REPLICATES, min(total, 64)), 2 * space.block)
    return 2 ** (size.bit_length() - 1) if point_set == "sobol" else size


def count_failures(space: Space, point_set: str, seed: int, samples: int, target_cov: float | None) -> Outcome:
    """With a `target_cov` it draws until that or the budget is reached, and else `samples` times. Where none fails, the
    outcome has no Pf, but a bound. Raises InputError on an undefined draw."""
    tally = Tally(space, point_set, seed)
    if target_cov is not None:
        return tally.outcome(tally.extend(target_cov, lambda total: set_size(space, point_set, total)))
    tally.add(samples, set_size(space, point_set, samples))
    return tally.outcome()

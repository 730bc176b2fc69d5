"""How often each bound really holds, against the 95% that it promises."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from relcore.analyses.validate import coverage_trials
from relcore.analyses.validate.coverage_trials import PROMISED, Trial
from relcore.analyses.validate.papers.judging import ERRORS, Status
from relcore.core import work
from relcore.estimation.fitted_families import FAMILIES
from relcore.examples.problems import common_failure, problems
from relcore.probability.pf_and_beta import share_error

_CHANCE = float(special.ndtr(-ERRORS))
_EXACT = (PROMISED, PROMISED)
_CAUTIOUS = (PROMISED, 1.0)
_TIGHT = (0.945, 0.97)
_APPROXIMATE, _SAMPLED = (PROMISED - 0.02, 1.0), (PROMISED - 0.05, 1.0)


class Case(NamedTuple):
    """`claimed` is the range that the true coverage must lie in. A `cause` says why it misses the promise."""

    bound: str
    setting: str
    trial: Trial
    quick: int
    full: int
    claimed: tuple[float, float]
    cause: str = ""


@dataclass(frozen=True)
class Coverage:
    """`accepted` widens the claimed range by what chance allows over this many campaigns."""

    bound: str
    setting: str
    campaigns: int
    coverage: float
    error: float
    claimed: tuple[float, float]
    accepted: tuple[float, float]
    status: Status
    cause: str


def _from_test_data() -> Iterator[Case]:
    for name, family in FAMILIES.items():
        quick = 2000 if name == "normal" else 100  # enough, once, to tell 90% from 95%
        yield Case("Exact bound", f"{family.label}, 5 tests", coverage_trials.complete(name, 5), quick, 4000, _EXACT)
    for name, n, failing, pf in (
        ("weibull", 8, 0.5, 1e-3),
        ("weibull", 50, 0.1, 0.1),
        ("lognormal", 20, 0.2, 1e-3),
        ("weibull", 10, None, 1e-3),
    ):
        stop = "random stops" if failing is None else f"{1 - failing:.0%} run out"
        trial = coverage_trials.stopped(name, n, failing, pf)
        counts = (40, 3000) if name == "weibull" else (15, 2000)
        yield Case("With run-outs", f"{FAMILIES[name].label}, {n} tests, {stop}", trial, *counts, _APPROXIMATE)
    for name, k, between, failing in (
        *(("normal", k, 0.5, 1.0) for k in (2, 3, 5)),
        ("weibull", 3, 0.5, 1.0),
        ("weibull", 5, 0.9, 1.0),
        ("gumbel", 3, 0.5, 1.0),
        ("weibull", 5, 0.5, 0.6),
    ):
        stop = f", {1 - failing:.0%} run out" if failing < 1 else ""
        setting = f"{FAMILIES[name].label}, {k} batches of 6{stop}, {between:.0%} of the variance between them"
        yield Case(
            "Between batches", setting, coverage_trials.in_batches(name, k, 6, between, failing), 20, 2000, _APPROXIMATE
        )
    yield Case("Binomial bound", "50 values, Pf 0.1", coverage_trials.counted(50, 0.1), 40, 2000, _CAUTIOUS)


def _basis_values() -> Iterator[Case]:
    for name in ("normal", "lognormal", "weibull"):
        trial = coverage_trials.b_basis(name, name, 10)
        yield Case("B-basis", f"{FAMILIES[name].label}, 10 tests", trial, 60, 3000, _EXACT)
    for label, n in (("Hanson-Koopmans", 15), ("order statistic", 29)):
        trial = coverage_trials.b_basis("nonparametric", "weibull", n)
        yield Case("B-basis", f"{label}, {n} Weibull tests", trial, 400, 10_000, _CAUTIOUS)
    cause = "The handbook's formula is an approximation, which falls short with few batches."
    trial = coverage_trials.anova_basis(3, 6, 0.5)
    yield Case("B-basis", "ANOVA, 3 batches of 6, half the variance between them", trial, 60, 4000, (0.9, 1.0), cause)


def _from_models(full: bool) -> Iterator[Case]:
    for method, label in (
        ("crude", "Crude"),
        ("lhs", "Latin hypercube"),
        ("sobol", "Sobol"),
        ("descriptive", "Descriptive"),
    ):
        trial = coverage_trials.sampled(method, [common_failure()], 8192, 8 if method == "descriptive" else None)
        yield Case(f"{label} interval", "8,192 draws, Pf 0.009", trial, 40, 2000, _APPROXIMATE)
    hard = list(problems().values())[: None if full else 3]
    for method, label in (
        ("importance", "Importance sampling"),
        ("subset", "Subset simulation"),
        ("auto", "Automatic"),
    ):
        yield Case(
            f"{label} interval", f"{len(hard)} hard problems", coverage_trials.sampled(method, hard), 6, 300, _SAMPLED
        )
    floor = "It is never put under what one variable's tests alone give, which makes it more cautious here."
    for setting, trial, count, cause in (
        ("strength and load, 10 tests each", coverage_trials.strength_and_load(10, 10), 4000, ""),
        ("strength and load, 5 and 30 tests", coverage_trials.strength_and_load(5, 30), 4000, ""),
        ("Weibull strength and Gumbel load, 10 tests each", coverage_trials.weibull_and_gumbel(10), 500, ""),
        ("strength and load, 5 tests each", coverage_trials.strength_and_load(5, 5), 4000, floor),
        ("truss, 10 tests a bar", coverage_trials.tested_truss(10), 1000, floor),
    ):
        yield Case("Conservative Pf", setting, trial, 0, count, (_TIGHT[0], 1.0) if cause else _TIGHT, cause)
    for rho in (0.6, -0.6):
        trial = coverage_trials.strength_and_load(10, 10, rho)
        yield Case("Conservative Pf", f"10 paired tests, correlated {rho:+g}", trial, 0, 2000, (_TIGHT[0], 1.0))


def _from_marked_cells() -> Iterator[Case]:
    for name, n, under, stopped in (
        ("normal", 10, 0.2, 0.0),
        ("weibull", 10, 0.2, 0.0),
        ("lognormal", 20, 0.5, 0.0),
        ("weibull", 20, 0.2, 0.3),
    ):
        setting = f"{FAMILIES[name].label}, {n} tests, {under:.0%} under a number"
        setting += f", {stopped:.0%} run out" if stopped else ""
        trial = coverage_trials.under_a_floor(name, n, under, stopped)
        yield Case("With <x", setting, trial, 15, 3000, _APPROXIMATE)
    for name, n, failing in (("weibull", 1000, 0.03), ("normal", 60, 0.9)):
        setting = f"{FAMILIES[name].label}, {n:,} units, about {1 - failing:.0%} run out"
        yield Case("With counts", setting, coverage_trials.tallied(name, n, failing), 15, 2000, _APPROXIMATE)


def cases(full: bool) -> list[Case]:
    """The quick form leaves out those that it could not run often enough to fail."""
    every = (*_from_test_data(), *_basis_values(), *_from_models(full), *_from_marked_cells())
    return [each for each in every if full or each.quick]


def measure(case: Case, count: int, seed: int, place: int = 0) -> Coverage:
    held = []
    for campaign in range(count):
        with work.stage(campaign / count, (campaign + 1) / count, case.bound):
            held.append(case.trial(work.stream(seed, 90, place, campaign)))
    hits = held.count(True)
    count = max(len(held) - held.count(None), 1)
    possible = np.arange(count + 1)
    likely = (special.bdtr(possible, count, case.claimed[0]) > _CHANCE) & (
        special.bdtrc(possible - 1, count, case.claimed[1]) > _CHANCE
    )
    accepted = float(possible[likely][0] / count), float(possible[likely][-1] / count)
    status: Status = "mismatch" if not likely[hits] else "explained" if case.cause else "agrees"
    error = share_error(hits, count)
    return Coverage(case.bound, case.setting, count, hits / count, error, case.claimed, accepted, status, case.cause)

"""The bounds and settings whose coverage is measured, and what is claimed for each."""

from collections.abc import Iterator
from typing import NamedTuple

from relcore.analyses.validate import allowable_trials, coverage_trials, knowledge_trials
from relcore.analyses.validate.coverage_trials import PROMISED, Trial
from relcore.core import wording
from relcore.estimation import annex_d, lot_limits
from relcore.estimation.fitted_families import FAMILIES
from relcore.examples.problems import common_failure, problems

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


def _from_knowledge() -> Iterator[Case]:
    yield Case("Exact bound", "normal, 2 tests", coverage_trials.complete("normal", 2), 40, 4000, _EXACT)
    for bound, kind, n, exact in (
        ("Known deviation", "known_std", 3, ("normal",)),
        ("Known c.o.v.", "known_cov", 1, ("normal", "lognormal", "weibull")),
        (f"{knowledge_trials.EARLIER_TESTS} earlier tests", "earlier_std", 3, ("normal",)),
        ("From a summary", "summary", 5, ("normal",)),
    ):
        for name, family in FAMILIES.items():
            setting = f"{family.label}, {wording.plural(n, 'test')}"
            trial = knowledge_trials.informed(name, n, kind)
            yield Case(
                bound, setting, trial, 60 if name == "normal" else 0, 3000, _EXACT if name in exact else _APPROXIMATE
            )
    trial = knowledge_trials.informed("weibull", 3, "known_shape", 0.5)
    yield Case("Known shape", "Weibull, 3 tests", trial, 60, 3000, _EXACT)
    trial = knowledge_trials.stopped("weibull", 10, "known_shape", 0.27, 0.5)
    yield Case("Known shape", "Weibull, 10 tests, 73% run out, and at times all", trial, 60, 3000, _CAUTIOUS)
    trial = knowledge_trials.stopped("normal", 5, "known_std", 0.8, 0.1)
    yield Case("Known deviation", "normal, 5 tests, 20% run out", trial, 0, 3000, _CAUTIOUS)
    setting = "normal, 2 batches of 3, 90% of the variance between them"
    yield Case("Known deviation", setting, knowledge_trials.in_batches(2, 3, 0.9), 0, 3000, _CAUTIOUS)
    for name, kind, known, count in (
        ("normal", "known_std", "a known deviation", 3000),
        ("normal", "earlier_std", "earlier tests", 3000),
        ("weibull", "known_shape", "a known Weibull shape", 500),
    ):
        trial = knowledge_trials.in_a_model(name, 3, kind, 10)
        yield Case(
            "Conservative Pf", f"3 tests of strength with {known}, 10 of load", trial, 0, count, (_TIGHT[0], 1.0)
        )


def _margins_and_allowables() -> Iterator[Case]:
    for name, family in FAMILIES.items():
        for n, above, where in ((5, 1e-3, "centred"), (30, 1e-6, "off centre")):
            trial = allowable_trials.two_limits(name, n, 1e-3, above)
            quick = 40 if name == "normal" else 0
            yield Case("Two limits", f"{family.label}, {n} tests, {where}", trial, quick, 3000, _CAUTIOUS)
    for name in ("normal", "weibull"):
        setting = f"no family named, 10 {FAMILIES[name].label} tests"
        yield Case("Margin of safety", setting, allowable_trials.margin_of_safety(name, 10), 10, 2000, _CAUTIOUS)
    yield Case("50-year load", "Gumbel, 20 years", allowable_trials.design_load(20, 50), 30, 3000, _EXACT)
    for setting, trial, claimed in (
        ("pooled deviation", allowable_trials.pooled("std", 6), _EXACT),
        ("pooled c.o.v.", allowable_trials.pooled("cov", 6), _APPROXIMATE),
        ("pooled, modified c.o.v.", allowable_trials.pooled("cov", 6, modified=True), _CAUTIOUS),
    ):
        yield Case("B-basis", f"{setting}, 3 conditions of 6", trial, 60, 4000, claimed)


def _with_a_figure_of_their_own() -> Iterator[Case]:
    """These promise no 95%, and are held to the figure that their answer states."""
    for n, is_known in ((3, False), (5, False), (10, False), (30, False), (3, True)):
        stated = annex_d.confidence(n, is_known)
        setting = f"lognormal, {n} tests" + (", c.o.v. known" if is_known else "")
        yield Case("EN 1990", setting, allowable_trials.characteristic(n, is_known), 100, 10_000, (stated, stated))
    stated = 1 - lot_limits.share_rejected(9, 18, *lot_limits.lot_factors(9, 0.05))
    setting = "a good lot of 9, after 18 qualification tests"
    yield Case("Lot acceptance", setting, allowable_trials.good_lot(9, 18, 0.05), 1000, 20_000, (stated, stated))


def cases(full: bool) -> list[Case]:
    """The quick form leaves out those that it could not run often enough to fail."""
    every = (
        *_from_test_data(),
        *_basis_values(),
        *_from_models(full),
        *_from_marked_cells(),
        *_from_knowledge(),
        *_margins_and_allowables(),
        *_with_a_figure_of_their_own(),
    )
    return [each for each in every if full or each.quick]

"""The verdict from the results of a sampling plan. It rests on counting alone."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from relcore.analyses.assess import run as assess
from relcore.analyses.assess.request import AssessRequest
from relcore.analyses.assess.result import Assessment
from relcore.analyses.collect.plan import MOST_RUNS, Plan
from relcore.analyses.common.result import Diagnostic, Judged
from relcore.analyses.simulate import evidence
from relcore.analyses.simulate.result import model_assumptions
from relcore.concerns import on_formulas, on_sampling
from relcore.core import checks, wording
from relcore.core.arrays import Array
from relcore.core.errors import InputError
from relcore.core.roots import first_count
from relcore.core.tables import Table
from relcore.core.verdict import Acceptance, Concern, Doubt, Doubtable, Verdict, checksum, decide, doubts_from
from relcore.estimation.sample import Limit, Sample
from relcore.models.space import UNDEFINED, Space
from relcore.probability.pf_and_beta import binomial_lower, binomial_upper


@dataclass(frozen=True)
class CollectRequest(Doubtable):
    """`results` holds each run's outputs in the order of the ids, or None; `failed` names those that crashed."""

    plan: Plan
    results: tuple[tuple[float, ...] | None, ...]
    failed: tuple[int, ...] = ()
    confidence: float = 0.95
    target_pf: float | None = None
    accepted: tuple[Acceptance, ...] = ()

    def __post_init__(self) -> None:
        if len(self.results) != self.plan.samples or any(
            len(row) != len(self.plan._outputs) for row in self.results if row is not None
        ):
            raise InputError("The results do not match the plan's runs and outputs.")
        checks.settle(self, confidence=checks.confidence(self.confidence), target_pf=checks.target_pf(self.target_pf))

    def subject(self) -> str:
        return checksum(self.plan.model._checksum(), self.results)


@dataclass(frozen=True)
class ModeFit:
    """A normal fitted to one mode's margins: an estimate with no guarantee. `pf` is None where none can be."""

    failures: int
    pf: float | None
    fit: Diagnostic


@dataclass(frozen=True)
class Collection(Judged):
    """`upper_pf` counts every missing or failed run as a failure. The verdict rests on `governing_pf`, which adds
    the bias of a descriptive plan. `fitted` assesses the margins of the mode that matters most, as an estimate."""

    request: CollectRequest = field(repr=False, compare=False)
    least_pf: float = field(repr=False, compare=False)
    planned: int
    finished: int
    failures: int
    missing: list[int]
    failed: list[int]
    pf: float | None
    upper_pf: float
    governing_pf: float
    runs_needed: int | None
    modes: dict[str, ModeFit]
    fitted: Assessment | None
    confidence: float
    target_pf: float | None
    verdict: Verdict | None
    doubts: list[Doubt]
    diagnostics: dict[str, Diagnostic]

    def _finding(self) -> str:
        lost = self.planned - self.finished
        text = f"{self.failures:,} of {self.finished:,} finished runs fail. Counted"
        sure = f"{wording.percent(self.confidence)} confidence"
        if self.verdict == "fails":
            return f"{text}, Pf is at least {wording.beside(self.least_pf, self.target_pf)} ({sure})."
        text += f", with the other {lost:,} as failures" if lost else ""
        return f"{text}, Pf is at most {wording.beside(self.governing_pf, self.target_pf)} ({sure})."

    def _remedy(self) -> str:
        if self.verdict != "not_shown" or self.target_pf is None:
            return ""
        if self.governing_pf <= self.target_pf:
            return "What it would take: settle each open doubt. The bound itself is within the target."
        search = "a search for rare failures, with the solver under relcore simulate"
        if self.runs_needed is not None:
            alike = "if failures stay as rare" if self.failures else "with no failure"
            return f"What it would take: a plan of about {self.runs_needed:,} runs {alike}, or {search}."
        if (self.pf or 0) >= self.target_pf:
            return "What it would take: a wider margin. More runs will not show it if failures stay as common."
        return f"What it would take: {search}. No plan of up to {MOST_RUNS:,} runs can show this target by counting."

    def _assumptions(self) -> list[str]:
        approximate = "The bound treats the plan as a random sample, so for a stratified plan it is approximate."
        return [*model_assumptions(self.request.plan.model), approximate]

    def _tables(self) -> list[Table]:
        rows = [("Counted share", self.pf), ("Counted upper bound", self.upper_pf)]
        if self.governing_pf > self.upper_pf:
            rows.append(("With the bias of descriptive sampling", self.governing_pf))
        counted = Table("Counted", {"Figure": str, "Pf": wording.probability}, rows, self._assumptions()[-1])
        fits = [(name, own.failures, own.pf, own.fit.message) for name, own in self.modes.items()]
        columns = {"Mode": str, "Failed runs": wording.whole, "Pf if normal": wording.probability, "Fit": str}
        note = "Estimates with no guarantee: a few runs cannot show a margin's tail. The verdict does not use them."
        return [counted, Table("A fit to each mode's margin", columns, fits, note)]


def _fitted(name: str, margins: Array, request: CollectRequest) -> tuple[ModeFit, Assessment | None]:
    failures = int(np.sum(margins <= 0))
    try:
        sample = Sample(tuple(margins), f"Margin of {name}")
        found = assess.run(AssessRequest(sample, Limit(0), "normal", request.confidence, None, request.plan.seed))
    except InputError as error:
        return ModeFit(failures, None, Diagnostic("not_run", str(error))), None
    return ModeFit(failures, found.estimates["classical"].pf, found.diagnostics["fit"]), found


def _bias(plan: Plan, runs: int) -> float:
    """A descriptive plan cuts each variable's tails short by 1/(2 runs)."""
    return len(plan.model.variables) / (2 * runs) if plan.method == "descriptive" else 0.0


def _runs_needed(request: CollectRequest, share: float) -> int | None:
    def enough(runs: int) -> bool:
        upper = binomial_upper(round(share * runs), runs, request.confidence)
        return upper + _bias(request.plan, runs) <= (request.target_pf or math.inf)

    return first_count(enough, request.plan.samples, MOST_RUNS)


def _lost(missing: list[int], failed: list[int]) -> Diagnostic:
    lost = [
        f"{label}: {wording.listing([str(i) for i in ids], most=30)}."
        for label, ids in (("Missing", missing), ("Failed", failed))
        if ids
    ]
    if not lost:
        return Diagnostic("passed", "Every run has a result.")
    return Diagnostic("failed", " ".join(lost) + " They may be the very runs that fail, so they count as failures.")


def _concerns(space: Space, runs: Diagnostic, slipped: dict[str, Diagnostic]) -> Iterator[Concern]:
    yield from on_sampling.of_formulas(slipped)
    if space.model._tested:
        yield from evidence.without_a_bound(space.model, space)[0]
        yield on_sampling.of_fits_alone(list(space.model._tested))
    if runs.status == "failed":
        way_out = "Run them again, or enter a failing result for each."
        yield Concern("method", f"Some runs have no result, listed here by id. {runs.message}", way_out)


def run(request: CollectRequest) -> Collection:
    plan, confidence, target = request.plan, request.confidence, request.target_pf
    space = plan._space(np.array([row or [np.nan] * len(plan._outputs) for row in request.results]).T)
    modes = space.evaluate(plan._values)
    margins = space.combine(modes)
    known = margins != UNDEFINED
    finished, failures = int(known.sum()), int(np.sum(margins[known] <= 0))
    if not finished:
        raise InputError(f"No run has a result. Fill in the column {wording.listing(plan._outputs)}.")
    missing = sorted({i for i, row in enumerate(request.results, 1) if row is None} - set(request.failed))
    failed = sorted(set((np.flatnonzero(~known) + 1).tolist()) - set(missing))
    fits = {name: _fitted(name, row[known], request) for name, row in zip(space.mode_names, modes, strict=True)}
    likeliest = max if plan.model.system == "series" else min
    main, fitted = likeliest(fits.values(), key=lambda fit: fit[0].pf or 0)
    runs, slipped = (
        _lost(missing, failed),
        on_formulas.check_formulas(plan.model, space.laws, not space.solver_gives_margin),
    )
    raised = doubts_from(_concerns(space, runs, slipped), request)
    upper = binomial_upper(failures + plan.samples - finished, plan.samples, confidence)
    governing = min(upper + _bias(plan, plan.samples), 1.0)
    least = max(binomial_lower(failures, plan.samples, confidence) - _bias(plan, plan.samples), 0.0)
    verdict = decide(None if plan.model._tested else least, governing, target, raised)
    short = verdict == "not_shown" and governing > (target or 1)
    return Collection(
        request=request,
        least_pf=least,
        planned=plan.samples,
        finished=finished,
        failures=failures,
        missing=missing,
        failed=failed,
        pf=failures / finished if failures else None,
        upper_pf=upper,
        governing_pf=governing,
        runs_needed=_runs_needed(request, failures / finished) if short else None,
        modes={name: own for name, (own, _) in fits.items()},
        fitted=fitted,
        confidence=confidence,
        target_pf=target,
        verdict=verdict,
        doubts=raised,
        diagnostics={"runs": runs, "fit": main.fit, **slipped},
    )

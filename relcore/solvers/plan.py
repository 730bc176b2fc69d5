"""A sampling plan to run by hand, and the verdict from its results."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from relcore import checks, wording, work
from relcore.arrays import Array
from relcore.errors import InputError
from relcore.estimation import assess
from relcore.estimation.assessment import Assessment, AssessRequest
from relcore.estimation.sample import Limit, Sample
from relcore.models.model import Model, require_model
from relcore.models.space import UNDEFINED, Space
from relcore.probability import Verdict, binomial_lower, binomial_upper, verdict_for
from relcore.results import VERDICT_TONES, Diagnostic, Result, Tone
from relcore.simulation import designs
from relcore.simulation.simulation import model_assumptions
from relcore.tables import Table

PLAN_METHODS = ("lhs", "descriptive", "sobol")


@dataclass(frozen=True)
class Plan:
    """The values of every variable for runs 1 to `samples`. The same arguments give the same plan."""

    model: Model
    samples: int
    method: str = "lhs"
    seed: int = checks.DEFAULT_SEED

    def __post_init__(self) -> None:
        require_model(self.model)
        checks.settle(
            self,
            samples=checks.count(self.samples, "The number of runs in a plan", 3, 100_000),
            method=checks.choice(self.method, "method for a plan", PLAN_METHODS),
            seed=checks.seed(self.seed),
        )
        work.allow(self.samples * len(self.model.variables), 1e6, "Runs times variables")
        for name in {"id", *self._outputs} & set(self.model.variables):
            raise InputError(f"A plan has its own column named {name}. Rename that variable.")

    @property
    def _outputs(self) -> tuple[str, ...]:
        return tuple(self.model.outputs) or ("margin",)

    def _space(self, results: Array) -> Space:
        return Space(self.model, solver=lambda columns, outputs: results)

    @cached_property
    def _values(self) -> list[Array]:
        space = self._space(np.zeros(0))
        return space.values(designs.scores(self.method, work.stream(self.seed, 50), space.size, 1, self.samples)[:, 0])

    def _table(self) -> Table:
        rows = [(i, *row, *[None] * len(self._outputs)) for i, row in enumerate(np.transpose(self._values).tolist(), 1)]
        return Table(
            "Sampling plan",
            {"id": wording.whole, **dict.fromkeys([*self.model.variables, *self._outputs], wording.quantity)},
            rows,
        )

    def to_csv(self) -> str:
        """One row a run, with empty columns for its results."""
        return self._table().to_csv()


@dataclass(frozen=True)
class CollectRequest:
    """`results` holds each run's outputs in the order of the ids, or None; `failed` names those that crashed."""

    plan: Plan
    results: tuple[tuple[float, ...] | None, ...]
    failed: tuple[int, ...] = ()
    confidence: float = 0.95
    target_pf: float | None = None

    def __post_init__(self) -> None:
        if len(self.results) != self.plan.samples or any(
            len(row) != len(self.plan._outputs) for row in self.results if row is not None
        ):
            raise InputError("The results do not match the plan's runs and outputs.")
        checks.settle(self, confidence=checks.confidence(self.confidence), target_pf=checks.target_pf(self.target_pf))


@dataclass(frozen=True)
class Collection(Result):
    """`upper_pf` counts every missing or failed run as a failure. `fitted` assesses the margins as test data."""

    request: CollectRequest = field(repr=False, compare=False)
    planned: int
    finished: int
    failures: int
    missing: list[int]
    failed: list[int]
    pf: float | None
    upper_pf: float
    fitted: Assessment | None
    confidence: float
    target_pf: float | None
    verdict: Verdict | None
    diagnostics: dict[str, Diagnostic]

    @property
    def headline(self) -> str:
        lost = self.planned - self.finished
        text = f"{self.failures:,} of {self.finished:,} finished runs fail. Counted"
        text += f", with the other {lost:,} as failures" if lost else ""
        text += f", Pf is at most {wording.probability(self.upper_pf)} ({wording.percent(self.confidence)} confidence)."
        if self.fitted is not None and self.fitted.upper_pf is not None:
            text += (
                f" If the margin is normal, the finished runs give at most "
                f"{wording.beside(self.fitted.upper_pf, self.target_pf)}."
            )
        if self.verdict is None or self.target_pf is None:
            return text
        return f"{wording.verdict_lead(self.target_pf, self.verdict)}. {text}"

    def _tone(self) -> Tone:
        return VERDICT_TONES[self.verdict]

    def _assumptions(self) -> list[str]:
        approximate = "Both bounds treat the plan as a random sample, so for a stratified plan they are approximate."
        return [*model_assumptions(self.request.plan.model), approximate]

    def _tables(self) -> list[Table]:
        rows = [("Counted share", self.pf), ("Counted upper bound", self.upper_pf)]
        counted = Table("Counted", {"Figure": str, "Pf": wording.probability}, rows, self._assumptions()[-1])
        return [counted, *(self.fitted._tables()[:1] if self.fitted else [])]


def run(request: CollectRequest) -> Collection:
    plan, confidence, target = request.plan, request.confidence, request.target_pf
    space = plan._space(np.array([row or [np.nan] * len(plan._outputs) for row in request.results]).T)
    margins = space.combine(space.evaluate(plan._values))
    known = margins != UNDEFINED
    finished, failures = int(known.sum()), int(np.sum(margins[known] <= 0))
    if not finished:
        raise InputError(f"No run has a result. Fill in the column {wording.listing(plan._outputs)}.")
    missing = sorted({i for i, row in enumerate(request.results, 1) if row is None} - set(request.failed))
    failed = sorted(set((np.flatnonzero(~known) + 1).tolist()) - set(missing))
    lost = [
        f"{label}: {wording.listing([str(i) for i in ids], most=30)}."
        for label, ids in (("Missing", missing), ("Failed", failed))
        if ids
    ]
    caution = " They may be the very runs that fail, so the fit cannot show the target without them."
    diagnostics = {
        "runs": Diagnostic("failed", " ".join(lost) + caution)
        if lost
        else Diagnostic("passed", "Every run has a result.")
    }
    upper = binomial_upper(failures + plan.samples - finished, plan.samples, confidence)
    verdict, fitted = verdict_for(binomial_lower(failures, plan.samples, confidence), upper, target), None
    try:
        fitted = assess.run(
            AssessRequest(Sample(tuple(margins[known]), "Margin"), Limit(0), "normal", confidence, target, plan.seed)
        )
        diagnostics["fit"] = fitted.diagnostics["fit"]
        if verdict == "not_shown" and not lost and diagnostics["fit"].status == "passed":
            verdict = fitted.verdict
    except InputError as error:
        diagnostics["fit"] = Diagnostic("not_run", str(error))
    pf = failures / finished if failures else None
    return Collection(
        request,
        plan.samples,
        finished,
        failures,
        missing,
        failed,
        pf,
        upper,
        fitted,
        confidence,
        target,
        verdict,
        diagnostics,
    )

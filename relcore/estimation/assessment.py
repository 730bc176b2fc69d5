"""The request and the result of assessing test data, and how the result reads."""

from dataclasses import dataclass, field

from relcore import checks, wording
from relcore.arrays import Array
from relcore.estimation.diagnostics import p_text
from relcore.estimation.families import FAMILIES, Curve
from relcore.estimation.inference import Inference
from relcore.estimation.sample import Limit, Sample
from relcore.probability import Verdict
from relcore.results import KIND_LABELS, VERDICT_TONES, Diagnostic, Estimate, Result, Tone
from relcore.tables import Table

ESTIMATOR_LABELS = {
    "exact": "Exact bound",
    "bootstrap_cvar": "Bootstrap CVaR",
    "bootstrap_percentile": "Bootstrap percentile",
    "cec": "CEC",
    "cec_ks": "CEC (K-S)",
    "csp": "CSP",
    "csp_ks": "CSP (K-S)",
    "rms_fit": "RMS fit",
    "ks_fit": "K-S fit",
    "classical": "Classical",
}
ESTIMATOR_MEANINGS = {
    "exact": "Keeps its promised conservativeness at any sample size.",
    "bootstrap_cvar": "Mean of the worst estimates from resampled data.",
    "bootstrap_percentile": "A high estimate among those from resampled data.",
    "cec": "Curve kept on the safe side of the whole staircase of data.",
    "cec_ks": "CEC, by the largest gap instead of least squares.",
    "csp": "Curve kept on the safe side of the sample points.",
    "csp_ks": "CSP, by the largest gap instead of least squares.",
    "rms_fit": "Least-squares curve through the data.",
    "ks_fit": "Curve with the smallest largest gap to the data.",
    "classical": "The usual fit. Too low about half the time.",
}


@dataclass(frozen=True)
class AssessRequest:
    sample: Sample
    limit: Limit
    family: str = "normal"
    confidence: float = 0.95
    target_pf: float | None = None
    seed: int = checks.DEFAULT_SEED

    def __post_init__(self) -> None:
        checks.settle(
            self,
            family=checks.choice(self.family, "family", FAMILIES),
            confidence=checks.confidence(self.confidence),
            target_pf=checks.target_pf(self.target_pf),
            seed=checks.seed(self.seed),
        )


@dataclass(frozen=True)
class FamilyBound:
    """The bound under one family. `pf` is the upper bound."""

    pf: float | None
    beta: float | None
    lower_pf: float | None
    verdict: Verdict | None
    fit: Diagnostic


@dataclass(frozen=True)
class Assessment(Result):
    """`upper_pf` and `lower_pf` are the one-sided bounds that the verdict rests on. `bound` says which they are:
    pooled, between_batches where batches differ, or binomial where too few specimens failed to fit a family.
    `mean` and `std` are of the recorded values, run-outs included."""

    request: AssessRequest = field(repr=False, compare=False)
    inference: Inference | None = field(repr=False, compare=False)
    curves: dict[str, Curve] = field(repr=False, compare=False)
    resampled: Array = field(repr=False, compare=False)
    n: int
    runouts: int
    mean: float
    std: float
    family: str
    confidence: float
    target_pf: float | None
    seed: int
    verdict: Verdict | None
    bound: str
    upper_pf: float | None
    lower_pf: float | None
    estimates: dict[str, Estimate]
    diagnostics: dict[str, Diagnostic]
    families: dict[str, FamilyBound]
    limit_for_target: float | None
    tests_needed: int | None

    @property
    def headline(self) -> str:
        return " ".join(
            filter(None, [self._misfit(), self._unpooled(), self._answer(), self._hidden_batches(), self._dissent()])
        )

    def _tone(self) -> Tone:
        doubtful = self._misfit() or self._hidden_batches() or (self.verdict == "meets" and self._dissent())
        return "caution" if doubtful else VERDICT_TONES[self.verdict]

    def _misfit(self) -> str:
        if self.diagnostics["fit"].status != "failed":
            return ""
        fitting = [FAMILIES[name].label for name, other in self.families.items() if other.fit.status == "passed"]
        advice = f"try {wording.listing(fitting, 'or')}" if fitting else "no other family fits either"
        return (
            f"The data do not fit a {FAMILIES[self.family].label} distribution, so do not rely on this "
            f"result ({advice})."
        )

    def _unpooled(self) -> str:
        if self.bound != "between_batches":
            return ""
        pooled = wording.probability(self.estimates["exact"].pf or 0)
        return f"The batches differ, so the pooled bound of {pooled} is overconfident; what follows allows for that."

    def _hidden_batches(self) -> str:
        wider = self.estimates.get("between_batches", Estimate.absent("")).pf
        if self.verdict != "meets" or wider is None or wider <= (self.target_pf or 1):
            return ""
        return (
            "But so few batches can hide a difference between them: allowing for one, the bound is "
            f"{wording.beside(wider, self.target_pf)} and the target is not shown."
        )

    def _answer(self) -> str:
        assert self.upper_pf is not None
        assert self.lower_pf is not None
        shown = (
            f"{self.n:,} tests show, with {wording.percent(self.confidence)} confidence, that the chance of a "
            f"value {self.request.limit} is"
        )
        upper = wording.beside(self.upper_pf, self.target_pf)
        given = f"if the scatter is {FAMILIES[self.family].label}"
        if self.bound == "binomial":
            given = "by counting, as too few failed to fit a family"
        elif self.inference is not None and self.inference.kind != "exact":
            given = f"approximately and {given}"
        if self.target_pf is None:
            return f"{shown} at most {upper}, {given}."
        target = wording.verdict_lead(self.target_pf, self.verdict or "")
        if self.verdict == "meets":
            return f"{target}: {shown} at most {upper}, {given}."
        if self.verdict == "fails":
            return f"{target}: {shown} at least {wording.beside(self.lower_pf, self.target_pf)}, {given}."
        return (
            f"{target}: with {self.n:,} tests, the chance of a value {self.request.limit} could be "
            f"as high as {upper} ({wording.percent(self.confidence)} confidence, {given})."
        )

    def _dissent(self) -> str:
        """What the other families that the data allow would say, where it matters."""
        allowed = {
            FAMILIES[name].label: other
            for name, other in self.families.items()
            if name != self.family and other.fit.status == "passed"
        }
        if self.target_pf is None:
            bounds = {label: other.pf for label, other in allowed.items() if other.pf is not None}
            worst = max(bounds, key=bounds.__getitem__, default=None)
            if worst is None or bounds[worst] < 10 * (self.upper_pf or 1):
                return ""
            return f"A {worst} distribution also fits, and gives {wording.probability(bounds[worst])}."
        changes = [
            f"{outcome} under {wording.listing(labels, 'or')}"
            for verdict, outcome in wording.VERDICTS.items()
            if verdict != self.families[self.family].verdict
            and (labels := [label for label, other in allowed.items() if other.verdict == verdict])
        ]
        if not changes:
            return ""
        return f"The family matters: the target is {wording.listing(changes)}, which the data also allow."

    def _remedy(self) -> str:
        """What it would take."""
        if self.limit_for_target is None:
            return (
                f"What it would take: {self.tests_needed:,} run-outs at or past the limit, with no failure."
                if self.tests_needed
                else ""
            )
        sign = self.request.limit.sign
        value = wording.measured(self.limit_for_target, self.std or abs(self.mean), -sign)
        limit = f"a limit of {value} or {'lower' if sign > 0 else 'higher'}"
        if sign > 0 and self.limit_for_target <= 0 < min(*self.request.sample.values, self.request.limit.value):
            limit = "less scatter, since no positive limit would do under this family"
        if (self.estimates["classical"].pf or 0) > 0.9:
            return f"Nearly all tests lie {self.request.limit}. Check the failing side, and the limit's units."
        if self.verdict == "meets":
            return f"The target stays met for {limit}."
        if self.bound == "between_batches":
            return (
                f"What it would take: {limit}. More batches tighten the bound; more tests from the same ones hardly do."
            )
        if self.tests_needed is None:
            return f"What it would take: {limit}. More tests will not show it if mean and scatter hold."
        return (
            f"What it would take: {limit}, or about {self.tests_needed:,} tests in all "
            f"({self.tests_needed - self.n:,} more) if mean and scatter hold."
        )

    def _assumptions(self) -> list[str]:
        return [
            f"{self.request.sample.name} follows a {FAMILIES[self.family].label} distribution, out to the limit. "
            "The tests cannot confirm the shape of a tail that they do not reach.",
            "The specimens are independent and represent the parts in service.",
            f"The limit is fixed: failure is a value {self.request.limit}.",
        ]

    def _labels(self) -> dict[str, str]:
        """Each estimate's name, the one behind the verdict first."""
        if self.bound == "between_batches":
            return {"between_batches": "Bound between batches", **ESTIMATOR_LABELS, "exact": "Pooled bound"}
        own = "Binomial bound" if self.bound == "binomial" else f"{self.estimates['exact'].kind.capitalize()} bound"
        wider = {"between_batches": "Bound between batches"} if "between_batches" in self.estimates else {}
        return {"exact": own, **wider} | ESTIMATOR_LABELS | {"exact": own}

    def _estimates_table(self) -> Table:
        meanings = {**ESTIMATOR_MEANINGS, "between_batches": "For a part from a new batch."}
        if self.bound == "between_batches":
            meanings["exact"] = "Overconfident here: it takes the batches as alike."
        elif self.estimates["exact"].kind != "exact":
            meanings["exact"] = "Exact only if the tests were stopped at a failure."
        rows = [
            (label, e.pf, e.beta, "does not apply" if e.pf is None else KIND_LABELS[e.kind], e.note or meanings[name])
            for name, label in self._labels().items()
            for e in [self.estimates[name]]
        ]
        columns = {"Estimator": str, "Pf": wording.probability, "β": wording.index, "Kind": str, "About": str}
        note = (
            f"{self.n:,} values{f' ({self.runouts:,} of them run-outs)' * bool(self.runouts)}, mean "
            f"{wording.measured(self.mean, self.std or abs(self.mean))}, "
        )
        return Table("Estimates", columns, rows, f"{note}standard deviation {wording.quantity(self.std, 3)}.")

    def _families_table(self) -> Table:
        rows = [
            (
                wording.capital(FAMILIES[name].label),
                other.lower_pf,
                other.pf,
                other.verdict and wording.VERDICTS[other.verdict],
                other.fit.message
                if other.fit.p_value is None
                else f"{'rejected' if other.fit.status == 'failed' else 'allowed'} ({p_text(other.fit.p_value)})",
            )
            for name, other in self.families.items()
        ]
        columns = {"Family": str, "Lower bound": wording.probability, "Upper bound": wording.probability}
        note = "Choose the family from what is known of the failure mechanism, not from the best fit."
        return Table("The bound under each family", {**columns, "Target": str, "Fit to the data": str}, rows, note)

    def _tables(self) -> list[Table]:
        return [self._estimates_table(), self._families_table()]

"""What a sample says about Pf with no family assumed."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from relcore.analyses.common.result import Diagnostic, Result
from relcore.bounds.chernov import moment_bounds
from relcore.bounds.chernov_estimates import Series, direct_curve, direct_estimates, series_order
from relcore.core import checks, wording, work
from relcore.core.arrays import Array
from relcore.core.errors import InputError
from relcore.core.tables import Table
from relcore.estimation.sample import Limit, Sample
from relcore.probability.pf_and_beta import SMALLEST_PF, binomial_upper
from relcore.probability.true_populations import POPULATIONS

ORDERINGS = {"random": "Random", "printed": "Ordered, as in the paper", "midpoint": "Ordered, at (i − ½)/n"}


def generated_sample(population: str, n: int, pf: float, ordering: str, seed: int = checks.DEFAULT_SEED) -> Sample:
    """Margins with a known Pf. The paper's ordered sample is its eq. 43."""
    source, rank = POPULATIONS[population], np.arange(1, n + 1)
    if ordering == "random":
        margins = source.draw(work.stream(seed), n, pf)
    else:
        levels = (rank + 0.5) / (n + 1) if ordering == "printed" else (rank - 0.5) / n
        margins = source.margins(source.law.tail_quantile(levels, source.fails_high), pf)
    account = f"{n:,} generated margins: {source.label}, true Pf {wording.chosen(pf)}."
    account += " An ordered sample cuts the failing tail short, which is the unsafe side." * (ordering != "random")
    return Sample(tuple(margins), "Margin", source=account)


@dataclass(frozen=True)
class SampledRequest:
    """`true_pf` is known only for a generated sample."""

    sample: Sample
    limit: Limit
    max_cov: float = 0.2
    confidence: float = 0.95
    true_pf: float | None = None

    def __post_init__(self) -> None:
        if self.sample.runouts is not None:
            raise InputError("The Chernov estimates need every value, and do not apply to data with run-outs.")
        checks.settle(
            self,
            max_cov=checks.number(self.max_cov, "The largest coefficient of variation", 0.01, 0.99),
            confidence=checks.confidence(self.confidence),
        )


@dataclass(frozen=True)
class DirectEstimate:
    pf: float
    s: float
    cov: float


@dataclass(frozen=True)
class MomentEstimate:
    pf: float | None
    s: float | None
    order: int


@dataclass(frozen=True)
class SampleBounds(Result):
    """Only `binomial` is a confidence bound. `s` is per standard deviation of the sample."""

    request: SampledRequest = field(repr=False, compare=False)
    margins: Array = field(repr=False, compare=False)
    n: int
    failures: int
    confidence: float
    direct: DirectEstimate
    moments: MomentEstimate
    tchebychev: float
    cantelli: float
    binomial: float
    diagnostics: dict[str, Diagnostic]

    @property
    def headline(self) -> str:
        text = (
            f"With no distribution assumed, {self.n:,} values show only that Pf is at most "
            f"{wording.probability(self.binomial)} ({wording.percent(self.confidence)} confidence). The Chernov "
            f"estimate is {wording.probability(self.direct.pf)}, with no guarantee"
        )
        truth = self.request.true_pf
        if truth is None:
            return f"{text}."
        return f"{text}: here it is {'above' if self.direct.pf >= truth else 'below'} the true {wording.chosen(truth)}."

    def _assumptions(self) -> list[str]:
        return [
            "The values are independent draws from one population.",
            "Estimated from a sample, Chernov, Cantelli and Tchebychev can all lie under the true Pf.",
        ]

    def _rows(self) -> list[tuple[str, str, float | None, str]]:
        binomial = f"bound at {wording.percent(self.confidence)} confidence; {self.failures:,} of {self.n:,} failed"
        plain = "estimate with no guarantee"
        return [
            ("Binomial bound", "binomial", self.binomial, binomial),
            ("Tchebychev", "tchebychev", self.tchebychev, plain),
            ("Cantelli", "cantelli", self.cantelli, plain),
            ("Chernov, direct", "direct", self.direct.pf, f"{plain}; stopped at c.o.v. {self.direct.cov:.2f}"),
            ("Chernov, moments", "moments", self.moments.pf, f"{plain}; order {self.moments.order}"),
        ]

    def _tables(self) -> list[Table]:
        rows = [(label, pf, kind) for label, _, pf, kind in self._rows()]
        return [Table("From the sample", {"Method": str, "Pf": wording.probability, "Kind": str}, rows)]


def run(request: SampledRequest) -> SampleBounds:
    sample, limit = request.sample, request.limit
    sample.require_scatter()
    margins = limit.sign * (sample.array - limit.value) / sample.std
    if not np.abs(margins).max() < 1e12:
        raise InputError("The limit is over 10¹² standard deviations from the values. Check its units.")
    mean, diagnostics = float(margins.mean()), {}
    pf, t = direct_estimates(margins[None], request.max_cov)
    direct = DirectEstimate(max(float(pf[0]), SMALLEST_PF), -float(t[0]), float(direct_curve(margins, t)[1][0]))
    order = series_order(margins)
    if mean <= 0:
        moments = MomentEstimate(1.0, 0.0, order)
        diagnostics["mean"] = Diagnostic("failed", "The mean is on the failing side, so every estimate is 1.")
    elif order == 0:
        moments = MomentEstimate(None, None, 0)
        diagnostics["moments"] = Diagnostic("failed", "Even the first two moments are too uncertain for the series.")
    else:
        least, at = Series(margins, order).minimum()
        moments = MomentEstimate(max(least, SMALLEST_PF), -at, order)
    failures = int(np.sum(margins <= 0))
    binomial = binomial_upper(failures, sample.n, request.confidence)
    tchebychev, cantelli = map(float, moment_bounds(mean))
    return SampleBounds(
        request,
        margins,
        sample.n,
        failures,
        request.confidence,
        direct,
        moments,
        tchebychev,
        cantelli,
        binomial,
        diagnostics,
    )


def sample_bounds(
    values: Any,
    *,
    fails_below: float | None = None,
    fails_above: float | None = None,
    max_cov: float = 0.2,
    confidence: float = 0.95,
) -> SampleBounds:
    """The binomial bound on Pf, and estimates of the Chernov, Cantelli and Tchebychev bounds, from test results.

    The direct Chernov estimate stops where its coefficient of variation reaches `max_cov`.
    """
    return run(SampledRequest(Sample.of(values), Limit.of(fails_below, fails_above), max_cov, confidence))

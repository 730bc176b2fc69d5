"""Basis values, after CMH-17's order of checks."""

from collections.abc import Mapping
from contextlib import nullcontext, suppress
from dataclasses import replace
from typing import Any

from relcore.analyses.basis.checks import checks_of, concerns_of, concerns_of_the_pool, failed_checks
from relcore.analyses.basis.methods import MethodValue, methods_for, recommend, value_by
from relcore.analyses.basis.request import ANNEX_D_METHODS, BasisRequest
from relcore.analyses.basis.result import Allowable, Basis, ReturnValue
from relcore.analyses.common.given_values import informed, sample_and_conditions
from relcore.concerns import on_tests
from relcore.core.diagnostics import Diagnostic
from relcore.core.errors import InputError, located
from relcore.core.verdict import accepting, doubts_from
from relcore.estimation import plausible_families, pooling
from relcore.estimation.annex_d import annex_d
from relcore.estimation.batches import is_batched
from relcore.estimation.inference import infer
from relcore.estimation.known import Known
from relcore.estimation.pf_bounds import allowable
from relcore.estimation.pooling import PooledScatter
from relcore.estimation.sample import Sample

RETURN_PERIODS = (10, 25, 50, 100, 200, 500, 1000)


def _rivals(sample: Sample, request: BasisRequest, method: str, methods: dict[str, MethodValue]) -> dict[str, float]:
    """A code's own method and a known shape leave no choice of family."""
    if not sample.takes_a_family or request.method in ANNEX_D_METHODS or request.pooled_method:
        return {}
    named = sample.known and sample.known.known_shape
    families = [] if named else plausible_families.candidates(sample, request.failing_side)
    tail = 1 - request.content
    rivals = {}
    for family in plausible_families.fitting(sample, families):
        with suppress(InputError):  # as where a known scatter gives this family no bound
            rivals[family] = allowable(sample, family, tail, request.sign, request.confidence, True)
    if sample.known and is_batched(sample):
        rivals["anova"] = allowable(sample, method, tail, request.sign, request.confidence)
    return rivals if methods["anova"].value is None else {**rivals, "anova": methods["anova"].value}


def _at_95(
    content: float, sample: Sample, method: str, asked: BasisRequest, scatter: PooledScatter | None
) -> float | None:
    """An A- or a B-basis, whatever content and confidence are asked for."""
    if method in ANNEX_D_METHODS:
        return None
    return value_by(sample, method, replace(asked, content=content, confidence=0.95, return_period=None), scatter).value


def _allowable(
    sample: Sample, request: BasisRequest, scatter: PooledScatter | None, of_the_pool: Mapping[str, Diagnostic]
) -> Allowable:
    if request.modified_cv and scatter is None:
        scatter = pooling.pooled_scatter([sample], relative=True, modified=True)
    if not (sample.censored or sample.known or request.method in ANNEX_D_METHODS):
        sample.require_scatter()
    methods = {name: value_by(sample, name, request, scatter) for name in methods_for(request)}
    recommended, reason = recommend(sample, request, methods)
    method = request.pooled_method or (recommended if request.method == "auto" else request.method)
    if (value := methods[method].value) is None:
        raise InputError(methods[method].note)
    annex = annex_d(sample, method == "en1990-lognormal", request.sign) if method in ANNEX_D_METHODS else None
    checks = checks_of(sample, method, of_the_pool)
    return Allowable(
        sample=sample,
        rivals=_rivals(sample, request, method, methods),
        annex=annex,
        n=sample.n,
        batches=sample.batch_count or None,
        mean=sample.mean,
        cov=sample.std / sample.mean if sample.is_positive and sample.n > 1 else None,
        value=value,
        a_basis=_at_95(0.99, sample, method, request, scatter),
        b_basis=_at_95(0.9, sample, method, request, scatter),
        design_value=annex.design if annex else None,
        unaided_value=value_by(sample.unaided, method, request).value if sample.known else None,
        method=method,
        recommended=recommended,
        reason=reason,
        methods=methods,
        diagnostics=checks,
        failed_checks=failed_checks(sample, method, checks),
    )


def _pool(parts: dict[str, Sample], request: BasisRequest) -> tuple[PooledScatter | None, dict[str, Diagnostic]]:
    if request.pool is None:
        return None, {}
    for condition, sample in parts.items():
        with located(f"Condition {condition}"):
            pooling.deviation_of(sample, request.modified_cv)
    samples = list(parts.values())
    scatter = pooling.pooled_scatter(samples, request.pool == "cov", request.modified_cv)
    alike = pooling.check_equal_scatter(samples, scatter, request.modified_cv)
    return scatter, {"fit": pooling.check_pooled_normality(samples), "equal_scatter": alike}


def _return_values(own: Allowable, request: BasisRequest) -> list[ReturnValue]:
    if own.method != "gumbel":
        return []
    curve = infer(own.sample, "gumbel").curve
    periods = sorted({*RETURN_PERIODS, request.return_period or RETURN_PERIODS[0]})
    return [
        ReturnValue(
            period,
            float(curve.law.tail_quantile(1 / period, True)),
            allowable(own.sample, "gumbel", 1 / period, -1, request.confidence, True),
        )
        for period in periods
    ]


def run(request: BasisRequest) -> Basis:
    parts = request.sample.by_condition(request.conditions)
    scatter, of_the_pool = _pool(parts, request)
    found = {}
    raised = [*on_tests.of_reading(request.sample), *concerns_of_the_pool(of_the_pool)]
    for condition, sample in parts.items():
        with located(f"Condition {condition}") if request.conditions else nullcontext():
            own = _allowable(sample, request, scatter, of_the_pool)
        found[condition] = own
        concerns = concerns_of(sample, own.method, own.diagnostics, request)
        raised += [each.at(condition) if len(parts) > 1 else each for each in concerns]
    worst = min(found, key=lambda condition: request.sign * found[condition].value)
    own = found[worst]
    designs = [each.design_value for each in found.values() if each.design_value is not None]
    return Basis(
        request=request,
        value=own.value,
        supported=own.supports(own.value, request.sign),
        design_value=min(designs, key=lambda each: request.sign * each) if len(designs) == len(found) else None,
        unaided_value=own.unaided_value,
        method=own.method,
        n=own.n,
        content=request.content,
        confidence=own.annex.confidence if own.annex else request.confidence,
        side=request.side,
        unit=own.sample.unit,
        known=own.sample.known.given() if own.sample.known else {},
        return_values=_return_values(own, request),
        condition=worst,
        diagnostics=own.diagnostics,
        conditions=found,
        doubts=doubts_from(raised, request),
    )


def basis(
    values: Any = None,
    *,
    method: str = "auto",
    content: float = 0.9,
    confidence: float = 0.95,
    side: str = "lower",
    pool: str | None = None,
    modified_cv: bool = False,
    return_period: float | None = None,
    unit: str | None = None,
    summary: tuple[int, float, float] | None = None,
    known_std: float | None = None,
    known_cov: float | None = None,
    known_shape: float | None = None,
    earlier_std: float | None = None,
    earlier_tests: int | None = None,
    runouts: Any = None,
    batches: Any = None,
    conditions: Any = None,
    accept: Mapping[str, str] | None = None,
) -> Basis:
    """The value that a share `content` of parts exceed, at `confidence`: 0.9 is a B-basis and 0.99 an A-basis.

    `method` is normal, lognormal, weibull, gumbel, nonparametric, anova, en1990-normal, en1990-lognormal, or auto for
    the one that the checks recommend. `side` is lower or upper. A `return_period` asks for the upper value of yearly
    maxima that is passed once in that many years. `pool` is std or cov, to pool the scatter across the conditions;
    `modified_cv` raises a small c.o.v. first. `summary`, `unit` and the known scatter are as for `assess`.
    `runouts`, `batches` and `conditions` hold one entry for each value.
    `accept` gives a reason for each doubt to accept, by its name.
    """
    sample, conditions = sample_and_conditions(values, runouts, batches, conditions, summary)
    sample = informed(sample, Known.of(known_std, known_cov, known_shape, earlier_std, earlier_tests), unit)
    request = BasisRequest(sample, method, content, confidence, side, conditions, (), pool, modified_cv, return_period)
    return run(accepting(request, accept))

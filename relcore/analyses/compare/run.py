"""From the request to the result."""

from dataclasses import replace

import numpy as np

from relcore.analyses.compare.request import CompareRequest
from relcore.analyses.compare.result import SamplingStudy
from relcore.core import checks, work
from relcore.core.diagnostics import Diagnostic
from relcore.models.model import Model
from relcore.models.space import Space
from relcore.simulation.outcome import METHOD_LABELS
from relcore.simulation.point_sets import POINT_SETS
from relcore.simulation.repeated_runs import Scatter, paired_bias, reference_pf, repeated


def with_best_bias(descriptive: Scatter, model: Model, per_run: int, seed: int) -> Scatter:
    """From paired draws, where they measure it better than the repetitions."""
    bias = paired_bias(model, per_run, seed)
    if bias.error < descriptive.bias_error:
        return replace(descriptive, bias=float(bias), bias_error=bias.error)
    return descriptive


def run(request: CompareRequest) -> SamplingStudy:
    model, samples = request.model, request.samples
    size = Space(model).size
    work.allow(samples * size, 5e6, "Samples times variables")
    work.allow(samples * size * request.repetitions, 3e9, "Samples times variables times repetitions")
    reference = reference_pf(model)
    estimates = {}
    for done, point_set in enumerate(POINT_SETS):
        with work.stage(done / 4, (done + 1) / 4, METHOD_LABELS[point_set]):
            estimates[point_set] = repeated(model, point_set, samples, request.runs, request.repetitions, request.seed)
    methods = {point_set: Scatter.of(pfs, reference) for point_set, pfs in estimates.items()}
    methods["descriptive"] = with_best_bias(methods["descriptive"], model, samples // request.runs, request.seed)
    varies = np.ptp(estimates["descriptive"]) > 0
    ratio = reference * (1 - reference) / samples / methods["descriptive"].variance if varies else None
    diagnostics = {}
    if reference * samples * request.repetitions < 30:
        diagnostics["failures"] = Diagnostic(
            "failed", "So few failures are expected in all that these figures are mostly noise."
        )
    sizes = samples, request.runs, request.repetitions, request.seed
    return SamplingStudy(request, estimates, *sizes, float(reference), reference.error, ratio, methods, diagnostics)


def compare_sampling(
    model: Model, samples: int, *, runs: int = 1, repetitions: int = 1000, seed: int = checks.DEFAULT_SEED
) -> SamplingStudy:
    """Repeat crude, descriptive, Latin hypercube and Sobol sampling with `samples` draws each.

    Descriptive sampling splits them into `runs`. Gives each method's mean, variance, bias and RMSE.
    """
    return run(CompareRequest(model, samples, runs, repetitions, seed))

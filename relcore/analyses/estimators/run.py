"""From the request to the result."""

from collections.abc import Sequence

from relcore.analyses.estimators.experiment import Experiment, estimator_betas
from relcore.analyses.estimators.laminate import Panel, panel_pf
from relcore.analyses.estimators.request import EstimatorsRequest
from relcore.analyses.estimators.result import EstimatorStudy, Performance
from relcore.core import checks, wording, work
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.estimation.fit_checks import check_fit
from relcore.estimation.sample import Sample

LEVELS = (0.5, 0.7, 0.8, 0.9, 0.95, 0.99, 0.999)


def panel_sample(panel: Panel, seed: int) -> Sample:
    """The study's first 1,000 panels, as many as the paper checks."""
    return Sample.of(Experiment(10, 100, seed, panel).samples(range(1)).ravel())


@memoised
def calibration(request: EstimatorsRequest, pf: float) -> dict[str, list[Performance]]:
    """Each estimator at every one of LEVELS; those that take no level have one entry."""
    betas = estimator_betas(request.experiment, request.criterion, request.resamples, pf, LEVELS)
    return {name: [Performance.of(row, pf) for row in rows] for name, rows in betas.items()}


def run(request: EstimatorsRequest) -> EstimatorStudy:
    work.allow(request.repetitions * request.n, 2e7, "Repetitions times sample size")
    work.allow(request.repetitions * request.resamples, 5e8, "Repetitions times resamples")
    pf = request.pf or 0.0
    diagnostics = {}
    if request.panel is not None:
        pf, error, _ = panel_pf(request.panel)
        if not 1e-15 <= pf <= 0.999 or error > pf / 10:
            raise InputError(
                f"This panel's Pf is about {wording.probability(pf, 1)}, outside what can be studied "
                "(10⁻¹⁵ to 0.999). Change the ply angles or thicknesses."
            )
        diagnostics["normality"] = check_fit(panel_sample(request.panel, request.seed), "normal")
    found = estimator_betas(request.experiment, request.criterion, request.resamples, pf, [request.confidence])
    betas = {name: rows[0] for name, rows in found.items()}
    performance = {name: Performance.of(values, pf) for name, values in betas.items()}
    sizes = request.repetitions, request.resamples, request.seed
    return EstimatorStudy(
        request, betas, request.n, pf, request.confidence, request.population, *sizes, performance, diagnostics
    )


def compare_estimators(
    n: int,
    pf: float | None = None,
    *,
    confidence: float = 0.95,
    population: str = "normal",
    criterion: str = "rms",
    repetitions: int = 5000,
    resamples: int = 5000,
    seed: int = checks.DEFAULT_SEED,
    angles: tuple[float, float] | None = None,
    thicknesses: tuple[float, float] | None = None,
    curves: Sequence[Sequence[float]] | None = None,
) -> EstimatorStudy:
    """Repeat a campaign of `n` tests many times, and count how often each estimator of Pf is conservative.

    `population` is normal, lognormal, weibull, gumbel or student, with true `pf`; a normal is always fitted.
    Or it is "panel", whose ply `angles` (degrees), `thicknesses` (inches) and property `curves` (rows of °F,
    E2 and G12 in psi, and two expansion coefficients per °F) set the true Pf. `criterion` is rms or ks.
    """
    design = {"angles": angles, "thicknesses": thicknesses, "curves": curves}
    given: dict = {name: value for name, value in design.items() if value is not None}
    panel = Panel(**given) if given else None
    return run(EstimatorsRequest(n, pf, confidence, population, criterion, repetitions, resamples, seed, panel))

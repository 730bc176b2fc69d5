"""Goodness of fit and outliers, with null distributions that allow for the estimated parameters."""

import numpy as np
from scipy import special

from relcore.core import wording, work
from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.core.diagnostics import Diagnostic
from relcore.estimation.censored_fits import censored_fits
from relcore.estimation.classical_fits import classical_fits
from relcore.estimation.fitted_families import EVERY_FAMILY, Curve
from relcore.estimation.inference import fitted_curve
from relcore.estimation.sample import FEWEST_VALUES, Sample, plotting_positions
from relcore.probability.normal_and_extreme import SMALLEST, Standard

SIGNIFICANCE = 0.05
_LARGEST_SIMULATED = 200  # the Anderson-Darling null distribution has settled by here
_MOST_OUTLIERS = 10
_MOST_CENSORED = 5000


def _anderson_darling(z: Array, standard: Standard) -> Array:
    n = z.shape[1]
    weights = np.arange(1, 2 * n, 2) / n
    return -n - (standard.log_cdf(z) + standard.log_sf(z[:, ::-1])) @ weights


@memoised
def _null_statistics(n: int, standard: Standard) -> tuple[Array, Array]:
    """Simulated Anderson-Darling values, and the lowest and highest normed residuals."""
    rows = np.sort(standard.quantile(work.stream(0, n).random((20_000 if n <= 30 else 5000, n))))
    location, scale = classical_fits(rows, standard)
    distances = _anderson_darling((rows - location[:, None]) / scale[:, None], standard)
    ends = (rows[:, [0, -1]] - rows.mean(axis=1, keepdims=True)) / rows.std(axis=1, ddof=1, keepdims=True)
    return distances, np.abs(ends)


def p_text(p: float) -> str:
    """A p-value to the digits that it deserves."""
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}" if p < 0.1 else f"p = {p:.2f}"


def _censored_p_value(sample: Sample, curve: Curve) -> float:
    """The fit's weighted distance from the plotting positions, against tests censored in the same order."""
    standard = curve.family.standard
    values, positions = plotting_positions(sample)
    failed = sample.failed[np.lexsort((~sample.failed, sample.array))]
    failed = failed[np.argmax(failed) :]
    spacings = work.stream(0, sample.n).standard_exponential((min(1000, _MOST_CENSORED * 100 // sample.n), len(failed)))
    rows = standard.quantile(-np.expm1(-np.cumsum(spacings * failed / np.arange(len(failed), 0, -1), axis=1)))
    location, scale = censored_fits(rows, np.where(failed, 0, 1), standard)

    def distance(z: Array) -> Array:
        return (standard.cdf(z) - positions) ** 2 @ (1 / (positions * (1 - positions)))

    null = distance((rows[:, failed] - location[:, None]) / scale[:, None])
    return (1 + int(np.sum(null >= distance(curve.standardise(values))))) / (1 + len(null))


def _filled_in(sample: Sample, curve: Curve) -> Sample:
    """With the values under each number spread over the fitted curve's part under it. That favours the fit, so a
    misfit found is real."""
    standard = curve.family.standard
    values = sample.array.copy()
    for number in np.unique(sample.array[sample.sides < 0]):
        places = np.flatnonzero((sample.sides < 0) & (sample.array == number))
        log_shares = standard.log_cdf(curve.standardise(number)) + np.log((np.arange(len(places)) + 0.5) / len(places))
        values[places] = curve.value_at(standard.from_score(special.ndtri_exp(log_shares)))
    return Sample.of(np.maximum(values, 1e-300) if curve.family.on_logs else values, sample.runouts)


def not_checked(sample: Sample) -> Diagnostic:
    """For a sample that cannot be checked."""
    if sample.summary:
        return Diagnostic("not_run", "Only a summary is given, so the values cannot be checked.")
    return Diagnostic("not_run", f"It takes at least {FEWEST_VALUES} tests, of which two failed at different values.")


@memoised
def check_fit(sample: Sample, family: str) -> Diagnostic:
    """Anderson-Darling at the 5% level. Not run with run-outs and too few failures or too many tests. Raises InputError
    where the family cannot be fitted."""
    if not sample.can_be_checked:
        return not_checked(sample)
    curve = fitted_curve(sample, family)
    if sample.under:
        return check_fit(_filled_in(sample, curve), family)
    standard, label = curve.family.standard, curve.family.label
    if sample.runouts:
        if sample.failed.sum() < 4 or sample.n > _MOST_CENSORED:
            return Diagnostic(
                "not_run",
                f"With run-outs, the fit check needs at least 4 failures and at most {_MOST_CENSORED:,} tests.",
            )
        p = _censored_p_value(sample, curve)
        test = f"Anderson-Darling for run-outs, approximate {p_text(p)}"
    else:
        distance = _anderson_darling(np.sort(curve.standardise(sample.array))[None], standard)[0]
        null, _ = _null_statistics(min(sample.n, _LARGEST_SIMULATED), SMALLEST if standard.skew else standard)
        p = (1 + int(np.sum(null >= distance))) / (1 + len(null))
        test = f"Anderson-Darling, {p_text(p)}"
    if p < SIGNIFICANCE:
        return Diagnostic("failed", f"The data do not follow a {label} distribution ({test}).", p)
    weak = " So few values reveal only a gross misfit." if sample.failed.sum() < 20 else ""
    return Diagnostic("passed", f"The data do not contradict a {label} distribution ({test}).{weak}", p)


@memoised
def _critical_residuals(n: int, standard: Standard, level: float) -> Array:
    """How many deviations below and above the mean a value may lie."""
    if standard.skew == 0:
        t = special.stdtrit(n - 2, level / (2 * n))
        return np.full(2, (n - 1) / np.sqrt(n) * np.sqrt(t * t / (n - 2 + t * t)))
    if n <= _LARGEST_SIMULATED:
        return np.quantile(_null_statistics(n, SMALLEST)[1], 1 - level / 2, axis=0)[:: -standard.skew]
    ends = standard.from_score(special.ndtri(level / (2 * n)) * np.array([1, -1]))
    return np.abs(ends - standard.mean) / standard.std


def outlier_places(values: Array, standard: Standard, level: float = SIGNIFICANCE) -> list[int]:
    """Places in `values`, shaped (n,), by the maximum normed residual test, repeated on what is left after each
    find."""
    left = np.arange(len(values))
    found = list[int]()
    while len(left) >= 3 and len(found) < _MOST_OUTLIERS and np.ptp(values[left]) > 0:
        residual = (values[left] - values[left].mean()) / values[left].std(ddof=1)
        low, high = _critical_residuals(len(left), standard, level)
        excess = np.maximum(-residual / low, residual / high)
        if excess.max() <= 1:
            break
        found.append(int(left[excess.argmax()]))
        left = np.delete(left, excess.argmax())
    return found


def outlier_diagnostic(values: list[float], where: str) -> Diagnostic:
    """It fails if there are any `values`. `where` says what they stand out from."""
    if not values:
        return Diagnostic("passed", f"No value stands out {where} (maximum normed residual, 5% level).")
    named = wording.listing([wording.entered(value) for value in values])
    verb, kept = ("stands", "It is") if len(values) == 1 else ("stand", "They are")
    return Diagnostic("failed", f"{named} {verb} out {where}. {kept} kept in the analysis: check the test record.")


@memoised
def outliers_for(sample: Sample, family: str, level: float = SIGNIFICANCE) -> list[float]:
    """None are sought among run-outs. A value under its number stands at that number."""
    if sample.runouts or not sample.can_be_checked:
        return []
    curve = fitted_curve(sample, family)
    return [sample.values[i] for i in outlier_places(curve.standardise(sample.array), curve.family.standard, level)]


def check_outliers(sample: Sample, family: str) -> Diagnostic:
    """On both sides. Not run with run-outs."""
    if sample.runouts:
        return Diagnostic("not_run", "The outlier test does not apply to data with run-outs.")
    if not sample.can_be_checked:
        return not_checked(sample)
    return outlier_diagnostic(outliers_for(sample, family), f"for a {EVERY_FAMILY[family].label} distribution")

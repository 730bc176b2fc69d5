"""Characteristic and design values from tests, after EN 1990 Annex D. They are prediction limits."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.core.errors import InputError
from relcore.estimation.pivots import normal_pivot
from relcore.estimation.sample import Sample

CHARACTERISTIC, DESIGN = 0.95, 0.999
LEAST_COV = 0.10  # where it is estimated from the tests
FEWEST_FOR_CHARACTERISTIC, FEWEST_FOR_DESIGN = 3, 4  # tables D1 and D2 start there, for an unknown c.o.v.


def factor(n: int, content: float, is_known: bool) -> float:
    """The k of tables D1 and D2."""
    quantile = special.ndtri(content) if is_known else special.stdtrit(n - 1, content)
    return float(quantile) * math.sqrt(1 + 1 / n)


def confidence(n: int, is_known: bool) -> float:
    """That the characteristic value is on the safe side of the true 5% fractile."""
    k = factor(n, CHARACTERISTIC, is_known)
    z = special.ndtri(CHARACTERISTIC)
    return float(special.ndtr(math.sqrt(n) * (k - z)) if is_known else normal_pivot(n).chance(-z, -k))


@dataclass(frozen=True)
class AnnexD:
    """`design` is None where its table has no entry. `floored` says that the least c.o.v. replaced the tests' own."""

    characteristic: float
    design: float | None
    confidence: float
    floored: bool


def _require_fit_for_the_tables(sample: Sample, on_logs: bool) -> None:
    known = sample.known
    if sample.censored:
        raise InputError("EN 1990 Annex D needs every value, and some are run-outs or known only to be under a number.")
    if not sample.is_positive:
        raise InputError("EN 1990 Annex D rests on a c.o.v., which needs positive values.")
    if known and not (known.known_cov or known.known_std):
        raise InputError("EN 1990 Annex D takes a known c.o.v. or deviation, and no other knowledge (--known-cov).")
    if on_logs and sample.summary:
        raise InputError("The lognormal of EN 1990 Annex D needs the values themselves. Use its normal method.")
    if known is None and sample.n < FEWEST_FOR_CHARACTERISTIC:
        raise InputError(
            f"EN 1990's table D1 has no entry under {FEWEST_FOR_CHARACTERISTIC} tests unless the c.o.v. is known, and "
            f"there {'is 1' if sample.n == 1 else f'are {sample.n}'}. Test more, or give the c.o.v. (--known-cov)."
        )


def annex_d(sample: Sample, on_logs: bool, sign: int) -> AnnexD:
    """Sign 1 is for a resistance. Raises InputError where the annex does not apply."""
    _require_fit_for_the_tables(sample, on_logs)
    known = sample.known
    cov = known.std_at(sample.mean) / sample.mean if known else LEAST_COV
    given = math.sqrt(math.log1p(cov**2)) if on_logs else cov * sample.mean
    scaled = Sample.of(np.log(sample.array)) if on_logs else sample
    deviation = given if known else max(scaled.std, given)

    def value(content: float) -> float:
        found = scaled.mean - sign * factor(sample.n, content, known is not None) * deviation
        return math.exp(min(found, 700)) if on_logs else found

    design = value(DESIGN) if known or sample.n >= FEWEST_FOR_DESIGN else None
    floored = known is None and scaled.std < given
    return AnnexD(value(CHARACTERISTIC), design, confidence(sample.n, known is not None), floored)

"""Picheny, Kim and Haftka, and the earlier version of their paper."""

import math
from collections.abc import Iterator, Mapping

from scipy import special

from relcore.analyses.common.estimator_labels import ESTIMATOR_LABELS
from relcore.analyses.estimators.laminate import Panel, panel_pf
from relcore.analyses.estimators.published_panels import PANELS
from relcore.analyses.estimators.run import compare_estimators
from relcore.analyses.validate.papers.judging import Erratum, Figure, beyond_reach, judge
from relcore.examples import published

_QUANTITIES = ("Pf at 5%", "Pf at 95%", "mean Pf", "share conservative", "mean β")
_RECOMPUTED_CAMPAIGNS = 5000
# From benchmarks/plain_loop.py, which shares no code with relcore: a row for each estimator, at each true Pf.
_RECOMPUTED = {
    "2": (
        "0.003598 0.02031 0.01047 0.4774 2.351",
        "0.006398 0.03897 0.0201 0.8486 2.1",
        "0.009652 0.05668 0.02858 0.946 1.95",
        "0.008287 0.03643 0.0204 0.9108 2.078",
        "0.00879 0.03792 0.0214 0.9266 2.058",
    ),
    "7": (
        "7.233e-05 0.001556 0.0005664 0.4836 3.355",
        "0.0001902 0.0052 0.001955 0.845 3.019",
        "0.0003857 0.0111 0.003675 0.9414 2.811",
        "0.0003258 0.004314 0.001754 0.9076 2.997",
        "0.0003756 0.004677 0.00193 0.9288 2.965",
    ),
    "earlier 2": (
        "0.01018 0.04067 0.02335 0.477 2.019",
        "0.0163 0.06709 0.03894 0.8512 1.796",
        "0.02245 0.08926 0.0512 0.9478 1.665",
        "0.01968 0.0651 0.04017 0.9114 1.772",
        "0.02069 0.0672 0.04169 0.926 1.754",
    ),
    "earlier 6": (
        "0.0001589 0.002603 0.001004 0.4816 3.176",
        "0.0003848 0.007796 0.003046 0.8456 2.855",
        "0.0007367 0.01534 0.005451 0.9414 2.657",
        "0.0006226 0.00658 0.002837 0.909 2.834",
        "0.0007013 0.007081 0.00309 0.9288 2.804",
    ),
}
_FITS = "The paper's constrained fits differ from those of a general optimiser, and it does not say how it found them."
_OTHERS = "The figure does not follow from the method as the paper states it."
_PANEL = (
    "The panel's curves of E2, G12 and expansion are not published. Ours are constants fitted to results, not measured."
)
_ONE_SAMPLE = "It comes from one sample, which is not published."


def _study(
    table: str, printed: Mapping[str, str], pf: float, key: str, theirs: int, full: bool, seed: int
) -> Iterator[Figure]:
    study = compare_estimators(100, pf, repetitions=20_000 if full else 2000, seed=seed)
    for (name, row), again in zip(printed.items(), _RECOMPUTED[key], strict=True):
        own = study.estimators[name]
        values = (*own.pf_interval, own.mean_pf, own.conservative, own.mean_beta)
        beta_error = float(study.betas[name].std()) / math.sqrt(study.repetitions)
        errors = (*own.pf_interval_errors, own.mean_pf_error, own.conservative_error, beta_error)
        for quantity, text, other, value, error in zip(
            _QUANTITIES, row.split(), again.split(), values, errors, strict=False
        ):
            spread = error * math.sqrt(study.repetitions)
            erratum = Erratum(
                other, _FITS if name in ("csp", "cec") else _OTHERS, spread / math.sqrt(_RECOMPUTED_CAMPAIGNS)
            )
            yield judge(
                table,
                f"{ESTIMATOR_LABELS[name]}, {quantity}",
                text,
                value,
                (error, spread / math.sqrt(theirs)),
                erratum,
            )


def figures(full: bool, seed: int) -> Iterator[Figure]:
    yield beyond_reach("Table 1", "Fits to one sample", _ONE_SAMPLE)
    yield from _study("Table 2", published.ESTIMATORS_TABLE_2, float(special.ndtr(-2.33)), "2", 5000, full, seed)
    # The paper shows the panel's margin to be normal, so a normal with its Pf stands in for the unpublished curves.
    yield from _study("Table 7", published.ESTIMATORS_TABLE_7, 4.4e-4, "7", 5000, full, seed)
    designs = {
        "±27.04°/±27.04°": (PANELS["first"], 4.4e-4),
        "0°/±28.16°": (PANELS["second"], 1.9e-2),
        "±25.16°/±27.31°": (PANELS["third"], 5.9e-4),
        "±25°/±25°": (Panel((25, 25), (0.015, 0.015)), 5.7e-5),
    }
    for label, (panel, pf) in designs.items():
        yield beyond_reach("Panel", f"Pf of {label}", _PANEL, pf, panel_pf(panel)[0])


def earlier_figures(full: bool, seed: int) -> Iterator[Figure]:
    yield beyond_reach("Table 1", "Fits to one sample", _ONE_SAMPLE)
    yield from _study("Table 2", published.EARLIER_TABLE_2, float(special.ndtr(-2)), "earlier 2", 5000, full, seed)
    yield from _study("Table 6", published.EARLIER_TABLE_6, 8.2e-4, "earlier 6", 1000, full, seed)

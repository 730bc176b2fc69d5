"""Park, Kim and Haftka."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import special

from relcore.analyses.input_error.result import SOURCE_LABELS
from relcore.analyses.input_error.run import input_error
from relcore.analyses.system.run import system
from relcore.analyses.validate.papers.judging import Erratum, Figure, judge
from relcore.core import wording
from relcore.examples import published
from relcore.examples.models import TRUSS_OPTIMUM, truss
from relcore.models.altered import at_sizes
from relcore.systems.copulas import COPULA_LABELS, copula_for
from relcore.systems.independence import threshold
from relcore.systems.sizing import Rule, optimise

_FAR_TAIL = "This far into the tail, the paper's figure differs from a calculation in extended precision."
_TRUSS = "The paper's truss figures do not follow exactly from the inputs in its Table 4."
# (copula, the error is in β, its size) -> the cause, and the thresholds from each copula's closed form.
_THRESHOLD_ERRATA = {
    ("gaussian", True, 0.05): ("The printed figure is just over one last digit low.", "- 1.8001 - - -"),
    ("gaussian", False, 0.1): (_FAR_TAIL, "- - - - 1.40e-8"),
    ("gaussian", False, 0.05): (_FAR_TAIL, "- - - - 8.85e-13"),
    ("clayton", True, 0.01): (_FAR_TAIL, "6.641 6.923 7.192 7.451 7.706"),
    ("frank", False, 0.05): (
        "This row contradicts the paper's own Table 3.",
        "3.74e-2 3.08e-2 2.47e-2 1.91e-2 1.35e-2",
    ),
}
# The truss's limit states are linear in normal variables. These come from that closed form, on a million draws.
_INPUT_ERRORS = {
    ("mean", 30): "26.6 20.3 1.86 1.48",
    ("mean", 50): "19.8 15.4 1.43 1.14",
    ("mean", 100): "13.6 10.7 1.01 0.80",
    ("std", 30): "39.3 28.3 2.54 2.01",
    ("std", 50): "28.3 21.2 1.95 1.55",
    ("std", 100): "18.8 14.5 1.36 1.09",
    ("both", 30): "52.1 36.6 3.17 2.51",
    ("both", 50): "36.6 27.0 2.43 1.92",
    ("both", 100): "23.9 18.3 1.70 1.35",
}


def _counts() -> Iterator[Figure]:
    pf = float(special.ndtr(-1.2))
    for label, parallel, printed in (("both fail", True, ("665", "132")), ("either fails", False, ("1637", "2170"))):
        found = system([pf, pf], rho=0.8, parallel=parallel)
        yield judge("Table 1", f"Of 10,000, {label}", printed[0], 1e4 * found.pf)
        erratum = None if parallel else Erratum("2169.0", "The paper adds up counts that it has already rounded.")
        yield judge(
            "Table 1", f"Of 10,000, {label} if independent", printed[1], 1e4 * found.independent_pf, erratum=erratum
        )


def _thresholds() -> Iterator[Figure]:
    for (number, family, in_beta, size), row in published.THRESHOLDS.items():
        cause, again = _THRESHOLD_ERRATA.get((family, in_beta, size), ("", "- - - - -"))
        for rho, text, other in zip(published.THRESHOLD_RHOS, row.split(), again.split(), strict=True):
            if text != "-":
                beta = threshold(copula_for(family, "rho", rho), in_beta, size) or math.inf
                label = f"{COPULA_LABELS[family]} {rho}: {'β' if in_beta else 'Pf'} for a {wording.percent(size)} error"
                erratum = None if other == "-" else Erratum(other, cause)
                ours = beta if in_beta else float(special.ndtr(-beta))
                yield judge(f"Table {number}", label, text, ours, erratum=erratum, truncated=True)


def _truss() -> Iterator[Figure]:
    for target, printed, again in ((1.5, "3.1", "1.79"), (3.5, "0.5", "0.23")):
        best, blind = (optimise(truss(), target, Rule(dependent)) for dependent in (True, False))
        penalty = 100 * (blind.objective / best.objective - 1) if best and blind else math.nan
        yield judge("Truss", f"Weight penalty at β {target}, %", printed, penalty, erratum=Erratum(again, _TRUSS))


def _input_errors(draws: int, seed: int) -> Iterator[Figure]:
    model = at_sizes(truss(), TRUSS_OPTIMUM)
    studies = {n: input_error(model, ("s1", "s2"), n, draws=draws, seed=seed) for n in (30, 50, 100)}
    for (source, n), row in published.INPUT_ERRORS.items():
        ours: list[tuple[Any, Any]] = []
        for errors in 100 * studies[n].drawn[source]:
            rmse = math.sqrt(np.mean(errors**2))
            ours += [(rmse, np.std(errors**2) / (2 * rmse)), (np.mean(np.abs(errors)), np.std(np.abs(errors)))]
        names = ("RMSE of Pf", "MAE of Pf", "RMSE of β", "MAE of β")
        for name, text, again, (value, spread) in zip(
            names, row.split(), _INPUT_ERRORS[source, n].split(), ours, strict=True
        ):
            both = float(spread / math.sqrt(draws)), float(spread / math.sqrt(100_000))
            label = f"{SOURCE_LABELS[source]}, {n} tests: {name}, %"
            yield judge("Table 6", label, text, float(value), both, Erratum(again, _TRUSS, float(spread / 1000)))


def figures(full: bool, seed: int) -> Iterator[Figure]:
    yield from _counts()
    yield from _thresholds()
    yield from _truss()
    yield from _input_errors(100_000 if full else 6000, seed)

"""The β past which dependence may be ignored, as in the paper's tables."""

from collections.abc import Sequence

from scipy import special

from relcore.core import wording
from relcore.core.tables import Table
from relcore.systems.copulas import COPULA_LABELS, copula_for
from relcore.systems.independence import threshold


def thresholds_table(
    rhos: Sequence[float], beta_sizes: Sequence[float], pf_sizes: Sequence[float], freedom: float
) -> Table:
    rows = []
    for family, label in COPULA_LABELS.items():
        for rho in (rho for rho in rhos if rho >= 0 or family != "gumbel"):
            copula = copula_for(family, "rho", rho, freedom)
            betas = [threshold(copula, True, size) for size in beta_sizes]
            pfs = [
                beta and float(special.ndtr(-beta)) for beta in (threshold(copula, False, size) for size in pf_sizes)
            ]
            rows.append((label, rho, copula.theta, *("never" if cell is None else cell for cell in betas + pfs)))
    columns = {"Copula": str, "Correlation": wording.entered, "θ": wording.quantity}
    columns |= {f"β errs under {wording.percent(size)} above β": wording.index for size in beta_sizes}
    columns |= {f"Pf errs under {wording.percent(size)} below Pf": wording.probability for size in pf_sizes}
    return Table(
        "When dependence may be ignored", columns, rows, "Two equal modes in series. “Never” means not up to β = 20."
    )

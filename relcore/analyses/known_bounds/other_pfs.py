"""The bounds for one family at several Pfs, as in the paper's tables."""

from dataclasses import replace

from relcore.analyses.known_bounds.request import KnownBoundsRequest
from relcore.analyses.known_bounds.run import run
from relcore.core import wording
from relcore.core.tables import Table


def at_other_pfs(request: KnownBoundsRequest) -> Table:
    results = [run(replace(request, pf=pf)) for pf in (1e-3, 1e-4, 1e-5, 1e-6)]
    rows = [(each.pf, each.margin, each.chernov, each.cantelli, each.tchebychev) for each in results]
    bounds = dict.fromkeys(["Chernov", "Cantelli", "Tchebychev"], wording.probability)
    note = "For the normal and the uniform, these are Tables 1 and 2 of Rocha and Riera."
    return Table("At other Pfs", {"True Pf": wording.chosen, "Margin": wording.quantity, **bounds}, rows, note)

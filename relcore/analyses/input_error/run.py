"""What matters more: knowing a variable from few tests, or ignoring dependence?"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from relcore.analyses.input_error.request import InputErrorRequest
from relcore.analyses.input_error.result import ErrorSize, InputErrorStudy
from relcore.core import checks, work
from relcore.core.diagnostics import Diagnostic
from relcore.core.errors import InputError
from relcore.models.model import Model
from relcore.models.space import Space
from relcore.simulation.form_variants import design_point_starts, solve_variants
from relcore.simulation.misjudged_laws import misjudged_pfs
from relcore.systems.copulas import independent_pf


def run(request: InputErrorRequest) -> InputErrorStudy:
    space = Space(request.model)
    system = request.model.system
    work.allow(request.draws * space.size**2 * len(space.mode_names), 1e9, "Draws times modes times variables squared")
    starts = design_point_starts(space)
    if starts is None:
        raise InputError("This study needs FORM, which does not converge for this model.")
    true = solve_variants(space, {}, 1, starts)
    pf = true.pfs(system)

    pfs = misjudged_pfs(space, starts, request.variables, request.n, request.draws, request.seed)
    lost = request.draws - min(map(len, pfs.values()))
    if lost > request.draws / 10:
        raise InputError(f"FORM did not converge for {lost:,} of {request.draws:,} draws, so the study has no result.")
    diagnostics = {}
    if lost:
        diagnostics["draws"] = Diagnostic("failed", f"FORM did not converge for {lost:,} draws, which are left out.")

    pfs["independence"] = independent_pf(special.ndtr(-true.betas), system)
    drawn = {name: np.array([own / pf - 1, special.ndtri(own) / special.ndtri(pf) - 1]) for name, own in pfs.items()}
    errors = {name: ErrorSize.of(*own) for name, own in drawn.items()}
    return InputErrorStudy(request, drawn, request.n, float(pf[0]), errors, diagnostics)


def input_error(
    model: Model, variables: Sequence[str], n: int, *, draws: int = 100_000, seed: int = checks.DEFAULT_SEED
) -> InputErrorStudy:
    """The error in the model's Pf and beta when each of `variables` is known from `n` tests of its own."""
    return run(
        InputErrorRequest(model, (variables,) if isinstance(variables, str) else tuple(variables), n, draws, seed)
    )

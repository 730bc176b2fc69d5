"""What matters more: knowing a variable from few tests, or ignoring dependence?"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from relcore.analyses.input_error.request import InputErrorRequest
from relcore.analyses.input_error.result import ErrorSize, InputErrorStudy
from relcore.core import checks, work
from relcore.core.arrays import Array
from relcore.core.diagnostics import Diagnostic
from relcore.core.errors import InputError
from relcore.models.model import Model
from relcore.models.space import Space
from relcore.simulation.form import mode_tangent
from relcore.simulation.form_variants import solve_variants
from relcore.simulation.misjudged_laws import SOURCES, Misjudged
from relcore.systems.copulas import independent_pf


def run(request: InputErrorRequest) -> InputErrorStudy:
    space, system, n = Space(request.model), request.model.system, request.n
    work.allow(request.draws * space.size**2 * len(space.mode_names), 1e9, "Draws times modes times variables squared")
    tangents = [mode_tangent(space, mode) for mode in range(len(space.mode_names))]
    if not all(tangents):
        raise InputError("This study needs FORM, which does not converge for this model.")
    starts = np.array([tangent.point[:, None] for tangent in tangents if tangent])
    true = solve_variants(space, {}, 1, starts)
    pf = true.pfs(system)

    def relative(pfs: Array) -> Array:
        return np.array([pfs / pf - 1, special.ndtri(pfs) / special.ndtri(pf) - 1])

    def block(part: tuple[int, int]) -> list[Array]:
        rng, count, found = work.stream(request.seed, 70, part[0]), part[1], []
        shifts = rng.standard_normal((len(request.variables), count)) / np.sqrt(n)
        stretches = np.sqrt(rng.chisquare(n - 1, shifts.shape) / (n - 1))
        for source in SOURCES:
            pairs = zip(request.variables, shifts * (source != "std"), stretches ** (source != "mean"), strict=True)
            changes = {name: Misjudged(space.laws[name], *errors) for name, *errors in pairs if name in space.laws}
            variants = solve_variants(space, changes, count, starts)
            found.append(relative(variants.pfs(system)[variants.converged]))
        return found

    blocks = work.blocks(request.draws, min(2000, 2**19 // space.size**2 + 16))
    parts = zip(*work.in_order(block, blocks, "Drawing test campaigns", space.threads), strict=True)
    drawn = {source: np.hstack(part) for source, part in zip(SOURCES, parts, strict=True)}
    drawn["independence"] = relative(independent_pf(special.ndtr(-true.betas), system))
    lost = request.draws - min(drawn[source].shape[1] for source in SOURCES)
    if lost > request.draws / 10:
        raise InputError(f"FORM did not converge for {lost:,} of {request.draws:,} draws, so the study has no result.")
    diagnostics = (
        {"draws": Diagnostic("failed", f"FORM did not converge for {lost:,} draws, which are left out.")}
        if lost
        else {}
    )
    return InputErrorStudy(
        request, drawn, n, float(pf[0]), {name: ErrorSize.of(*e) for name, e in drawn.items()}, diagnostics
    )


def input_error(
    model: Model, variables: Sequence[str], n: int, *, draws: int = 100_000, seed: int = checks.DEFAULT_SEED
) -> InputErrorStudy:
    """The error in the model's Pf and beta when each of `variables` is known from `n` tests of its own."""
    return run(
        InputErrorRequest(model, (variables,) if isinstance(variables, str) else tuple(variables), n, draws, seed)
    )

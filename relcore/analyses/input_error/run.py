"""What matters more: knowing a variable from few tests, or ignoring dependence?"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from relcore.analyses.common.result import Diagnostic, Result
from relcore.core import checks, wording, work
from relcore.core.arrays import Array, Numbers
from relcore.core.errors import InputError
from relcore.core.tables import Table
from relcore.models.model import Model, require_model
from relcore.models.space import Space
from relcore.probability import laws
from relcore.simulation.form import mode_tangent
from relcore.simulation.form_variants import solve_variants
from relcore.systems.copulas import independent_pf

SOURCES = {"mean": "Error in the mean", "std": "Error in the deviation", "both": "Both"}


@dataclass(frozen=True)
class _Misjudged(laws.Law):
    """A law with its mean moved by `shift` deviations and its deviation times `stretch`; on logs if it is."""

    true: laws.Law
    shift: Array
    stretch: Array

    def from_normal(self, u: Numbers) -> Array:
        law, on_logs = self.true, isinstance(self.true, laws.LocationScale) and self.true.on_logs
        if isinstance(law, laws.LocationScale):
            law = laws.LocationScale(law.standard, law.location, law.scale)
            mean, std = law.location + law.standard.mean * law.scale, law.standard.std * law.scale
        else:
            mean, std = law.moments
        value = mean + std * self.shift + (law.from_normal(u) - mean) * self.stretch
        return np.exp(value) if on_logs else value


@dataclass(frozen=True)
class InputErrorRequest:
    model: Model
    variables: tuple[str, ...]
    n: int
    draws: int = 100_000
    seed: int = checks.DEFAULT_SEED

    def __post_init__(self) -> None:
        require_model(self.model)
        if not self.variables:
            raise InputError("Choose at least one variable that is known from tests.")
        checks.settle(
            self,
            variables=tuple(checks.choice(name, "variable", self.model.variables) for name in self.variables),
            n=checks.count(self.n, "The number of tests", 3, 1_000_000),
            draws=checks.count(self.draws, "The number of draws", 100, 1_000_000),
            seed=checks.seed(self.seed),
        )


@dataclass(frozen=True)
class ErrorSize:
    """Relative errors, as fractions."""

    rmse_pf: float
    mae_pf: float
    rmse_beta: float
    mae_beta: float

    @classmethod
    def of(cls, in_pf: Array, in_beta: Array) -> "ErrorSize":
        return cls(*(float(size) for e in (in_pf, in_beta) for size in (np.sqrt(np.mean(e**2)), np.mean(np.abs(e)))))


@dataclass(frozen=True)
class InputErrorStudy(Result):
    """`errors` has the sources mean, std and both, and independence for comparison."""

    request: InputErrorRequest = field(repr=False, compare=False)
    drawn: dict[str, Array] = field(repr=False, compare=False)
    n: int
    pf: float
    errors: dict[str, ErrorSize]
    diagnostics: dict[str, Diagnostic]

    @property
    def headline(self) -> str:
        tests, dependence = self.errors["both"].rmse_pf, self.errors["independence"].rmse_pf
        return (
            f"{'The few tests matter' if tests > dependence else 'Dependence matters'} more. Knowing "
            f"{wording.listing(self.request.variables)} from {self.n:,} tests puts Pf off by "
            f"{wording.whole_percent(tests)} (root mean square); ignoring dependence, by "
            f"{wording.whole_percent(dependence)}."
        )

    def _assumptions(self) -> list[str]:
        return [
            "Each variable has its own tests. Their mean and deviation scatter as for a normal sample; Pf is by FORM."
        ]

    def _tables(self) -> list[Table]:
        labels = {**SOURCES, "independence": "Ignoring dependence"}
        rows = [(labels[name], e.rmse_pf, e.mae_pf, e.rmse_beta, e.mae_beta) for name, e in self.errors.items()]
        columns = dict.fromkeys(["Pf: RMSE", "Pf: MAE", "β: RMSE", "β: MAE"], lambda share: wording.percent(share, 1))
        return [
            Table(
                f"Errors with {self.n:,} tests",
                {"Source": str, **columns},
                rows,
                f"{self.request.draws:,} draws. {self._assumptions()[0]}",
            )
        ]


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
            changes = {name: _Misjudged(space.laws[name], *errors) for name, *errors in pairs if name in space.laws}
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

"""The lightest design that meets a target, with dependence and ignoring it."""

import math
from dataclasses import dataclass, field
from typing import Literal

from relcore import checks, wording
from relcore.errors import InputError
from relcore.models.model import Model, require_model
from relcore.models.space import Space
from relcore.probability import beta_from_pf, pf_from_beta
from relcore.results import Diagnostic, Result, Tone
from relcore.simulation import conservative, doubts
from relcore.simulation.conservative import MORE_TESTS
from relcore.simulation.methods import cached_estimate
from relcore.simulation.simulation import model_assumptions
from relcore.systems.sizing import Optimum, Rule, optimise
from relcore.tables import Table

_CHECK_COV = 0.04
_FAMILY_ALLOWANCE = 1.5  # a design sits right on its target, so any other family moves it a little
_FORM_ALLOWANCE = 0.05  # of Pf, beyond the simulation's own error


@dataclass(frozen=True)
class DesignRequest:
    model: Model
    target_beta: float
    conservative: bool = False
    confidence: float = 0.95
    seed: int = checks.DEFAULT_SEED

    def __post_init__(self) -> None:
        require_model(self.model)
        if self.conservative and not self.model._tested:
            raise InputError("Sizing to the conservative Pf needs a variable that is given by its test results.")
        checks.settle(
            self,
            target_beta=checks.number(self.target_beta, "The target β", -3, 12),
            confidence=checks.number(
                self.confidence, "For a design, the conservativeness", 0.5, 0.995 if self.conservative else 0.9999
            ),
            seed=checks.seed(self.seed),
        )

    def rule(self, dependent: bool = True, more_tests: int = 0) -> Rule:
        return Rule(dependent, self.confidence, more_tests, self.seed) if self.conservative else Rule(dependent)


@dataclass(frozen=True)
class Design(Result):
    """`simulated_beta` checks the `dependent` optimum by sampling. `weight_penalty` is the share that ignoring
    dependence adds to the objective. An optimum is None where FORM did not converge."""

    request: DesignRequest = field(repr=False, compare=False)
    target_beta: float
    conservative: bool
    status: Literal["converged", "out_of_reach", "not_converged"]
    dependent: Optimum | None
    independent: Optimum | None
    with_more_tests: Optimum | None
    weight_penalty: float | None
    simulated_pf: float | None
    simulated_beta: float | None
    seed: int
    diagnostics: dict[str, Diagnostic]

    @property
    def headline(self) -> str:
        return doubts.with_doubts(self._finding(), self.diagnostics)

    def _finding(self) -> str:
        best = self.dependent
        target = (
            f"β {wording.index(self.target_beta)} ({'conservative ' * self.conservative}Pf "
            f"{wording.probability(pf_from_beta(self.target_beta))})"
        )
        if best is None:
            return (
                "FORM did not converge for this model, so there is no design. A limit state may be flat, kinked "
                "or unable to fail."
            )
        sizes = wording.listing(
            [f"{name} = {wording.quantity(value)}" for name, value in best.variables.items()], most=5
        )
        if not best.reached:
            return (
                f"No design within the bounds reaches {target}. The best is β {wording.index(best.beta)}, at {sizes}."
            )
        text = (
            f"The lightest design that reaches {target} has {sizes}, for an objective of "
            f"{wording.quantity(best.objective)}."
        )
        if self.diagnostics["simulation"].status != "passed":
            text = f"Simulation does not confirm this optimum, so do not rely on it. {text}"
        if self.weight_penalty is None or len(self.request.model.limit_states) < 2:
            return text
        if self.weight_penalty < -1e-4:
            return (
                f"{text} Ignoring dependence would cut {wording.percent(-self.weight_penalty, 2)} and miss the target."
            )
        return f"{text} Ignoring dependence adds {wording.percent(abs(self.weight_penalty), 2)}."

    def _tone(self) -> Tone:
        if self.status != "converged":
            return "bad"
        return "good" if all(check.status == "passed" for check in self.diagnostics.values()) else "caution"

    def _remedy(self) -> str:
        more, best = self.with_more_tests, self.dependent
        if more is None or best is None or not more.reached:
            return ""
        saved = (
            f"save {wording.percent(1 - more.objective / best.objective, 1)}"
            if best.reached and best.objective > 0
            else "reach it"
        )
        return (
            f"{MORE_TESTS} more tests of each tested variable would {saved} (objective "
            f"{wording.quantity(more.objective)}), if the fits hold."
        )

    def _assumptions(self) -> list[str]:
        return [
            *model_assumptions(self.request.model),
            "The optimum is approximate: it rests on FORM, and on a local search from several starts.",
        ]

    def _tables(self) -> list[Table]:
        optima = {
            "With dependence": self.dependent,
            "Ignoring dependence": self.independent,
            f"With {MORE_TESTS} more tests": self.with_more_tests,
        }
        rows = [
            (
                label,
                each.objective,
                *each.variables.values(),
                each.beta,
                self.simulated_beta if each is self.dependent else None,
            )
            for label, each in optima.items()
            if each is not None
        ]
        sizes = dict.fromkeys(
            ["Objective", *(f"{name} " for name in self.request.model._design_variables)],
            lambda x: wording.quantity(x, 5),
        )
        betas = dict.fromkeys(["β by FORM", "β by simulation"], "{:.3f}".format)
        return [
            Table("Optima", {"Design": str, **sizes, **betas}, rows, "FORM's β is under each row's own assumption.")
        ]


def _simulated(request: DesignRequest, best: Optimum) -> tuple[float | None, dict[str, Diagnostic]]:
    model = request.model._at(best.variables)
    outcome = cached_estimate(model, "auto", None, None, _CHECK_COV, request.seed)
    if not request.conservative:
        return outcome.pf, {"simulation": _against_form(request, best, outcome.pf, outcome.cov or 0.0)}
    spread = conservative.spread(model, request.confidence, request.seed, outcome.pf, outcome.failures)
    pf = spread.pf if spread else None
    families = doubts.family_check(spread, _FAMILY_ALLOWANCE * pf_from_beta(best.beta))
    return pf, {"simulation": _against_form(request, best, pf, _CHECK_COV), **families}


def _against_form(request: DesignRequest, best: Optimum, pf: float | None, cov: float) -> Diagnostic:
    if not pf or pf >= 1:
        return Diagnostic("not_run", "The simulation gave no estimate at this design.")
    beta = beta_from_pf(pf)
    text = f"Sampling gives β {beta:.3f} (Pf {wording.plus_minus(pf, pf * cov)}) against FORM's {best.beta:.3f}."
    excess = math.log(pf / pf_from_beta(best.beta))
    if excess > 3 * cov + _FORM_ALLOWANCE and beta < request.target_beta:
        return Diagnostic(
            "failed",
            f"{text} FORM is optimistic here: ask for β {request.target_beta + best.beta - beta:.2f} to "
            f"make up for it.",
        )
    return Diagnostic("passed", text + " FORM errs on the safe side here." * (excess < -3 * cov - _FORM_ALLOWANCE))


def run(request: DesignRequest) -> Design:
    model, target = request.model, request.target_beta
    best = optimise(model, target, request.rule())
    independent = optimise(model, target, request.rule(dependent=False)) if len(model.limit_states) > 1 else best
    more = optimise(model, target, request.rule(more_tests=MORE_TESTS)) if request.conservative else None
    pf, penalty, diagnostics = (
        None,
        None,
        doubts.model_checks(model, [*Space(model).laws, *model._order(["design.minimise"])]),
    )
    if best is not None:
        pf, checked = _simulated(request, best)
        diagnostics |= checked
        if independent is not None and best.reached and independent.reached and best.objective:
            penalty = (independent.objective - best.objective) / abs(best.objective)
    if model._tested and not request.conservative:
        diagnostics["tests"] = Diagnostic(
            "failed",
            "This takes the fitted distributions as true. Size to the conservative Pf to allow for the few tests.",
        )
    status: Literal["converged", "out_of_reach", "not_converged"] = (
        "not_converged" if best is None else "converged" if best.reached else "out_of_reach"
    )
    return Design(
        request,
        target,
        request.conservative,
        status,
        best,
        independent,
        more,
        penalty,
        pf,
        beta_from_pf(pf) if pf and pf < 1 else None,
        request.seed,
        diagnostics,
    )


def design(
    model: Model,
    target_beta: float,
    *,
    conservative: bool = False,
    confidence: float = 0.95,
    seed: int = checks.DEFAULT_SEED,
) -> Design:
    """Minimise the model's objective over its design variables, with the system's beta at least `target_beta`.

    With `conservative`, the target applies to the conservative Pf at `confidence`.
    """
    return run(DesignRequest(model, target_beta, conservative, confidence, seed))

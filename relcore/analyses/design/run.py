"""The lightest design that meets a target: by FORM, and then confirmed by sampling."""

import math
from collections.abc import Mapping
from dataclasses import replace

from scipy import special

from relcore.analyses import simulate
from relcore.analyses.design.confirming import Confirmed, Trial, aim_for, confirm
from relcore.analyses.design.request import DesignRequest
from relcore.analyses.design.result import Design, Status
from relcore.analyses.simulate.request import SimulateRequest
from relcore.analyses.simulate.result import Simulation
from relcore.concerns import on_formulas, on_tested_variables
from relcore.core import checks, targets, wording
from relcore.core.diagnostics import Diagnostic
from relcore.core.errors import InputError
from relcore.core.verdict import Concern, accepting, decide, doubts_from
from relcore.models.altered import at_sizes
from relcore.models.branches import split
from relcore.models.model import Model
from relcore.models.space import Space
from relcore.probability.pf_and_beta import beta_from_pf
from relcore.simulation import conservative
from relcore.simulation.conservative import MORE_TESTS
from relcore.simulation.dispatch import cached_estimate
from relcore.simulation.family_choice import with_families
from relcore.simulation.possible_laws import tested_in
from relcore.simulation.worst_families import with_pooling, worst_families
from relcore.systems.sizing import Optimum, Rule, Sizing, optimise

_CHECK_COV = 0.04
_FORM_ALLOWANCE = 0.05  # of Pf, beyond the simulation's own error
_BY_HAND = "Try sizes on the Model page, which needs no FORM, or write each way of failing as a limit state of its own."


def _beta(pf: float | None) -> float | None:
    return beta_from_pf(pf) if pf and pf < 1 else None


def _near_the_optimum(request: DesignRequest, model: Model) -> Model:
    """A conservative design lies about one unit of beta past the fitted one, which is quick to find."""
    near = optimise(split(model), request.target_beta + 1, Rule())
    return at_sizes(model, near.variables) if near else model


def _governing_model(request: DesignRequest) -> Model:
    """With the worst plausible families in place."""
    model = with_pooling(request.model) if "batches" in request.reasons() else request.model
    if not request.conservative or not tested_in(Space(model)):
        return model
    worst = worst_families(_near_the_optimum(request, model), request.confidence, request.seed)
    return with_families(model, worst)


def _rule(request: DesignRequest, sized: Model, more_tests: int = 0) -> Rule:
    """For designs near that of `sized`: the quantile at which the conservative Pf stands depends on the design."""
    extra = dict.fromkeys(sized.tested, more_tests) if more_tests else {}
    return Rule(True, conservative.level(sized, request.confidence, request.seed, extra), more_tests, request.seed)


def _by_form(request: DesignRequest, modes: Model) -> tuple[Rule, Optimum | None, Optimum | None]:
    """The rule, the optimum under it, and the optimum with more tests."""
    target = request.target_beta
    if not request.conservative or not tested_in(Space(modes)):
        best = optimise(modes, target, Rule())
        return Rule(), best, best if request.conservative else None
    rule = _rule(request, _near_the_optimum(request, modes))
    if (first := optimise(modes, target, rule)) is None:
        return rule, None, None
    rule, with_more = (_rule(request, at_sizes(modes, first.variables), more) for more in (0, MORE_TESTS))
    return rule, Sizing(modes, rule).resized(first, target), Sizing(modes, with_more).resized(first, target)


def _sampled(request: DesignRequest, model: Model) -> tuple[float | None, float | None]:
    """The Pf that the target applies to, and the c.o.v. that sampling reaches on it."""
    if request.conservative and tested_in(Space(model)):
        return conservative.spread(model, request.confidence, request.seed).pf, None
    outcome = cached_estimate(model, "auto", None, None, _CHECK_COV, request.seed)
    return outcome.pf, outcome.cov


def _against_form(request: DesignRequest, best: Optimum, pf: float | None, cov: float) -> Diagnostic:
    if not pf or pf >= 1:
        return Diagnostic("not_run", "The simulation gave no estimate at FORM's optimum.")
    beta = beta_from_pf(pf)
    text = (
        f"At FORM's optimum, sampling gives β {beta:.3f} (Pf {wording.plus_minus(pf, pf * cov)}) for {best.beta:.3f}."
    )
    excess = math.log(pf) - float(special.log_ndtr(-best.beta))
    if excess > 3 * cov + _FORM_ALLOWANCE and beta < request.target_beta:
        return Diagnostic("failed", f"{text} FORM is optimistic here, so do not build its own sizes.")
    if excess < -3 * cov - _FORM_ALLOWANCE:
        text += " FORM errs on the safe side here."
    return Diagnostic("passed", text)


def on_model_page(request: DesignRequest, sizes: Mapping[str, float]) -> SimulateRequest:
    """The Model page's own question about these sizes, with the same doubts accepted."""
    target = request.target_pf if checks.SMALLEST_TARGET <= request.target_pf <= 0.9999 else None
    asked = SimulateRequest(
        at_sizes(request.model, sizes), confidence=request.confidence, target_pf=target, seed=request.seed
    )
    return accepting(asked, request.reasons())


def _examined(request: DesignRequest, sizing: Sizing, sizes: dict[str, float]) -> Trial:
    found = simulate.ANALYSIS.run(on_model_page(request, sizes))
    return Trial(Confirmed(sizing.objective_at(sizes), sizes, _beta(found.conservative_pf or found.pf)), found)


def _unconfirmed(found: Simulation, best: Optimum, target_pf: float) -> list[Concern]:
    """Out of reach is an answer. A design that FORM reaches and sampling does not is a fault of the search."""
    if best.reached and not any(doubt.name == "method" for doubt in found.doubts):
        bound = wording.beside(found.governing_pf or 1.0, target_pf)
        return [
            Concern(
                "method",
                f"Resizing found no design that sampling confirms: the last has Pf up to {bound}.",
                f"Widen the design variables' bounds. {_BY_HAND}",
            )
        ]
    return []


def run(request: DesignRequest) -> Design:
    model = _governing_model(request)
    target = request.target_beta
    space = Space(request.model)
    modes = split(model)
    rule, best, more = _by_form(request, modes)
    several = len(model.limit_states) > 1
    independent = optimise(modes, target, replace(rule, dependent=False)) if several else best
    slipped = on_formulas.check_formulas(model, [*space.laws, *model.in_objective])
    concerns, diagnostics = on_tested_variables.without_a_bound(model, space)
    concerns = [*concerns, *on_formulas.of_formulas(slipped)]
    diagnostics = slipped | diagnostics
    pf = None
    penalty = None
    confirmed = None
    found = None
    if best is None:
        concerns.append(Concern("method", "FORM did not converge, so there is no design to confirm.", _BY_HAND))
    else:
        pf, cov = _sampled(request, at_sizes(model, best.variables))
        diagnostics["simulation"] = _against_form(request, best, pf, cov or _CHECK_COV)
        if independent is not None and best.reached and independent.reached and best.objective:
            penalty = (independent.objective - best.objective) / abs(best.objective)
    if tested_in(space) and not request.conservative:
        fitted = "This takes the fitted distributions as true, and ignores how few the tests are."
        diagnostics["tests"] = Diagnostic("failed", fitted)
        concerns.append(Concern("method", fitted, "Size to the conservative Pf (--conservative)."))
    elif best is not None:
        sizing = Sizing(modes, rule)
        aim = aim_for(request.target_pf, request.confidence, cov)
        trial, holds = confirm(
            sizing, best, _beta(pf), aim, request.target_pf, lambda sizes: _examined(request, sizing, sizes)
        )
        found = trial.simulation
        confirmed = trial.design if holds else None
        concerns = [*found.concerns, *([] if holds else _unconfirmed(found, best, request.target_pf))]
        diagnostics |= {name: check for name, check in found.diagnostics.items() if name == "families"}
    raised = doubts_from(concerns, request)
    # Only the safest design there is can show that the target is missed.
    least = found.least_pf if found and best and not best.reached and confirmed is None else None
    governing = found.governing_pf if found else None
    status: Status = "not_converged" if best is None else "converged" if best.reached else "out_of_reach"
    return Design(
        request=request,
        sized=modes,
        rule=rule,
        target_beta=target,
        target_pf=request.target_pf,
        conservative=request.conservative,
        confidence=request.confidence,
        status=status,
        verdict=decide(least, governing if confirmed else None, request.target_pf, raised),
        doubts=raised,
        confirmed=confirmed,
        governing_pf=governing,
        unaided_pf=found.unaided_pf if found else None,
        governing_families=found.governing_families if found else {},
        dependent=best,
        independent=independent,
        with_more_tests=more,
        weight_penalty=penalty,
        simulated_pf=pf,
        simulated_beta=_beta(pf),
        seed=request.seed,
        diagnostics=diagnostics,
    )


def design(
    model: Model,
    target_beta: float | None = None,
    *,
    target_pf: float | None = None,
    target: str | None = None,
    conservative: bool = False,
    confidence: float = 0.95,
    seed: int = checks.DEFAULT_SEED,
    accept: Mapping[str, str] | None = None,
) -> Design:
    """Minimise the model's objective over its design variables, with the system's beta at least `target_beta`.

    Or give the target as `target_pf`, or as a code's `target`.
    The design to build is `confirmed`. With `conservative`, the target applies to the conservative Pf at `confidence`.
    `accept` gives a reason for each doubt to accept, by its name.
    """
    targets.require_one(target_pf, target_beta, target)
    if target is not None:
        target_beta = targets.preset(target).beta
    elif (pf := checks.target_pf(target_pf)) is not None:
        target_beta = beta_from_pf(pf)
    if target_beta is None:
        raise InputError("A design needs a target: a β, a Pf or a code's name (--target-beta, --target-pf, --target).")
    return run(accepting(DesignRequest(model, target_beta, conservative, confidence, seed, target_name=target), accept))

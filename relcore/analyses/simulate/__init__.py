"""What is the Pf of a model's limit states?"""

from relcore.analyses.common.description import Analysis, Controls, Page, Saved
from relcore.analyses.common.method_texts import LEE, PICHENY, VERDICT_RULE
from relcore.analyses.simulate import charts, picture, run, surrogate_charts
from relcore.analyses.simulate.request import SimulateRequest
from relcore.analyses.simulate.result import Simulation

PAGE = Page("model", "Decide", "Model", "Does this design meet the target?")


def _controls(result: Simulation) -> Controls:
    asked = result.request
    controls: Controls = {
        "method": asked.method,
        "samples": asked.samples or 0,
        "model_runs": asked.runs or 0,
        "target_cov": asked.target_cov,
        "target_pf": asked.target_pf,
        "confidence": asked.confidence,
        "seed": asked.seed,
        "model_tab": "edit",
    }
    if result.surrogate is not None and asked.recording is not None:
        controls |= {"plan_method": "surrogate", "plan_budget": result.surrogate.budget, "round_files": Saved(asked)}
        if result.surrogate.stage != "done":
            controls["model_tab"] = "your-solver"
    return controls


ANALYSIS = Analysis(
    name="simulate",
    title="Model",
    page=PAGE,
    request=SimulateRequest,
    result=Simulation,
    run=run.run,
    charts={
        "The modes against the target": picture.modes_against_target,
        "Capacity against demand": charts.capacity_and_demand,
        "Pf against the target": charts.overview,
        "The spread of Pf that the tests allow": charts.spread,
        "The surrogate's learning": surrogate_charts.learning,
        "The surrogate against true runs": surrogate_charts.check,
        "What to change": charts.levers,
        "Convergence": charts.convergence,
        "Which variables matter": charts.importance,
        "Each mode's share": charts.mode_shares,
        "Margins": charts.margins,
        "Failure region": charts.failure_region,
    },
    method=(
        "The variables are mapped to standard normal scores (Nataf), and Pf is found by the method in the result's "
        f"table. Its interval covers sampling error alone; a surrogate's rests on the true runs that checked it. "
        f"{VERDICT_RULE} The conservative Pf draws the parameters of "
        "each tested variable from its pivotal distribution, and is a high quantile of the Pfs that follow, "
        "moved after Welch and Peers so that it keeps its confidence without waste."
    ),
    references=[LEE, PICHENY],
    main_figure={"Pf at most": "governing_pf", "Pf about": "pf"},
    controls=_controls,
)

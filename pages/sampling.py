import numpy as np
from streamlit.delta_generator import DeltaGenerator

from relcore.analyses import compare
from relcore.analyses.compare import campaigns, charts
from relcore.analyses.compare.request import CompareRequest
from relcore.analyses.compare.result import SamplingStudy
from relcore.analyses.compare.splits import splits_table
from relcore.core import wording
from relcore.core.arrays import Array
from relcore.examples.models import PAPER_SIZES, PAPER_SPLITS, examples
from relcore.ui import campaign, controls, editor, inputs, show, state
from relcore.ui.compute import analyse, compute, watched

SIZES = [10, 20, 50, 100, 150, 200, 350, 450, 700, 1000, 2000]
QUICK_NUMBERS = 500_000  # for each method, which keeps a slider responsive


def repetitions_for(samples: int, variables: int, full: bool) -> int:
    if full:
        return min(4000, max(200, int(2e8 * state.visit().hosting.allowance) // (samples * variables)))
    return min(1000, max(10, QUICK_NUMBERS // (samples * variables)))


def tell_campaigns(study: SamplingStudy, estimates: dict[str, Array], beside: DeltaGenerator) -> None:
    crude, descriptive = (np.abs(estimates[name] - study.reference_pf) for name in ("crude", "descriptive"))
    wins, losses = (campaign.times(int(np.sum(each))) for each in (descriptive < crude, crude < descriptive))
    first, last = (watched(campaigns.margins, study.request, "descriptive", each) for each in (0, len(crude) - 1))
    finite = first[np.isfinite(first)]
    span = 1.15 * finite.min(initial=0), 1.15 * finite.max(initial=0)
    label = f"Descriptive's last {len(last):,} samples ({np.sum(last <= 0):,} failed)"
    outcome = f"descriptive came nearer the truth {wins}, crude {losses}"
    campaign.tell(beside, len(crude), outcome, last, span, label=label)


with inputs.main():
    help = "The values of each variable in one descriptive run. Every method gets this times the runs."
    per_run = controls.slider("per_run", "Sample size per run", SIZES, 200, help, wording.whole, (2, 1e6))
    help = "How often descriptive sampling reshuffles the same values."
    runs = controls.slider("runs", "Runs", [1, 2, 3, 5, 10, 13, 20, 30, 45], 5, help, wording.whole, (1, 10_000))
with inputs.rest():
    labels = {name: examples()[name].name for name in PAPER_SPLITS} | {"own": "From the Model page"}
    help = "The five examples of Lee, Choi and Cha, or your own."
    name = controls.choice(
        "problem", "Model", labels, help, then=lambda name: state.put(per_run=PAPER_SIZES.get(name, per_run))
    )
    full = controls.full_precision("Up to 4,000 repetitions.")
    with controls.more():
        seed = controls.seed()

model = editor.current() if name == "own" else examples()[name]
total = per_run * runs
variables = len(model.variables)
repetitions = repetitions_for(total, variables, full)
study = analyse(compare.ANALYSIS, CompareRequest(model, total, runs, repetitions, seed))
show.answer(study)
count, beside = campaign.buttons(study.request)
dropped = watched(campaigns.first_estimates, study.request, count) if count else None
if dropped:
    tell_campaigns(study, dropped, beside)
show.chart(
    charts.distributions(study, dropped),
    f"One method a row, over {study.repetitions:,} repetitions. Narrow and centred on the truth is best.",
)

tabs = {
    "table": "The numbers",
    "against-sample-size": "With fewer samples",
    "splits": "One long run or many short",
    "point-sets": "Where the samples fall",
}
with show.tabs(tabs) as tab:
    if tab == "table":
        show.table(*study.tables())
    elif tab == "against-sample-size":
        measures = {"variance": "Variance", "bias": "Bias", "rmse": "Root-mean-square error"}
        measure = controls.choice("measure", "Measure", measures, "The error combines variance and bias.", buttons=True)
        caption = (
            "The runs stay as set; the values in each run change. Bars are one standard error. A variance of zero, "
            "as when no run ever sees a failure, is left out."
        )
        show.chart(charts.against_size(watched(charts.at_other_sizes, study), measure), caption)
    elif tab == "splits":
        splits = PAPER_SPLITS.get(name) or [(total // r, r) for r in sorted({1, 2, 5, 10, runs}) if total % r == 0]
        repetitions = repetitions_for(splits[0][0], variables, full)
        show.table(compute(splits_table, model, splits, repetitions, seed))
        show.note(
            "The split seldom changes the variance much. Few values a run bring bias, which more runs do not cure."
        )
    else:
        caption = (
            "16 points in two variables, on a scale of probability. Crude leaves gaps; descriptive takes the middle of "
            "each row and column; Latin hypercube any place in them; Sobol also fills the square evenly."
        )
        show.chart(charts.side_by_side(seed), caption)

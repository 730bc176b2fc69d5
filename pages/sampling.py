import streamlit as st

from relcore.analyses import compare
from relcore.analyses.compare import charts
from relcore.analyses.compare.request import CompareRequest
from relcore.analyses.compare.splits import splits_table
from relcore.core import wording
from relcore.examples.models import PAPER_SIZES, PAPER_SPLITS, examples
from relcore.ui import controls, editor, show, state
from relcore.ui.compute import analyse, compute, watched

SIZES = [10, 20, 50, 100, 150, 200, 350, 450, 700, 1000, 2000]
QUICK_NUMBERS = 500_000  # for each method, which keeps a slider responsive


def repetitions_for(samples: int, variables: int, full: bool) -> int:
    if full:
        return min(4000, max(200, int(2e8 * state.visit().hosting.allowance) // (samples * variables)))
    return min(1000, max(10, QUICK_NUMBERS // (samples * variables)))


with st.sidebar:
    help = "The values of each variable in one descriptive run. Every method gets this times the runs."
    per_run = controls.slider("per_run", "Sample size per run", SIZES, 200, help, wording.whole, (2, 1e6))
    help = "How often descriptive sampling reshuffles the same values."
    runs = controls.slider("runs", "Runs", [1, 2, 3, 5, 10, 13, 20, 30, 45], 5, help, wording.whole, (1, 10_000))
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
show.chart(
    charts.distributions(study),
    f"Each hill is one method's estimate over {study.repetitions:,} repetitions. Narrow and centred on the "
    f"truth is best.",
)

with show.tabs(["Table", "Against sample size", "Splits", "Point sets"]) as tab:
    if tab == "Table":
        show.table(*study.tables())
    elif tab == "Against sample size":
        measures = {"variance": "Variance", "bias": "Bias", "rmse": "Root-mean-square error"}
        measure = controls.choice("measure", "Measure", measures, "The error combines variance and bias.", buttons=True)
        caption = "The runs stay as set; the values in each run change. Bars are one standard error."
        show.chart(charts.against_size(watched(charts.at_other_sizes, study), measure), caption)
    elif tab == "Splits":
        splits = PAPER_SPLITS.get(name) or [(total // r, r) for r in sorted({1, 2, 5, 10, runs}) if total % r == 0]
        count = repetitions_for(splits[0][0], variables, full)
        show.table(compute(splits_table, model, splits, count, seed))
        show.note("The split hardly changes the variance. Fewer values a run bring bias, which more runs do not cure.")
    else:
        caption = (
            "16 points in two variables, on a scale of probability. Crude leaves gaps; descriptive takes the middle of "
            "each row and column; Latin hypercube any place in them; Sobol also fills the square evenly."
        )
        show.chart(charts.side_by_side(seed), caption)

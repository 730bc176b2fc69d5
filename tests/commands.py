"""One small run of every command that can be saved."""

from pathlib import Path

import relcore
from relcore.examples.datasets import DATASETS, paired_text
from relcore.examples.models import examples
from relcore.models.model_file import model_text

COMMANDS = {
    "assess": "assess batches.csv --fails-below 650 --batch Batch --target-pf 1e-3",
    "basis": "basis fatigue.csv --runout Outcome",
    "lot": "lot strengths.csv lot.csv",
    "simulate": "simulate tested-truss.toml --target-pf 1e-3",
    "sweep": "sweep rod.toml --vary load.mean 40000 70000 --points 8 --target-pf 1e-3",
    "collect": "collect convex.toml results.csv --samples 12 --target-pf 0.1",
    "design": "design truss.toml --target-beta 3",
    "input-error": "input-error truss.toml --variable s1 --n 10 --draws 200",
    "estimators": "estimators --n 8 --population panel --repetitions 100 --resamples 200",
    "specimens": "specimens --pf 1e-5 --target-pf 1e-3",
    "known-bounds": "bounds --strength normal,500,25 --load gumbel,300,20 --pf 1e-4",
    "sample-bounds": "bounds strengths.csv --fails-below 440",
    "compare": "compare convex.toml --samples 200 --runs 2 --repetitions 50",
    "system": "system --pf 1e-3 --pf 1e-4 --pf 1e-5 --copula clayton --tau 0.5",
    "pairs": "pairs pairs.csv",
}


def write_inputs():
    for name, dataset in DATASETS.items():
        Path(f"{name}.csv").write_text(dataset.text() + ("\nMean,1" if name == "strengths" else ""))
    for name, model in examples().items():
        Path(f"{name}.toml").write_text(model_text(model.to_dict()))
    Path("lot.csv").write_text("Strength (MPa)\n503.2\n497.0\n511.4\n489.9\n506.3")
    Path("pairs.csv").write_text("\n".join(paired_text().splitlines()[:41]))
    x1, _ = relcore.Plan(examples()["convex"], 12).values
    Path("results.csv").write_text("id,margin\n" + "\n".join(f"{i},{9 - x:.3f}" for i, x in enumerate(x1, 1)))

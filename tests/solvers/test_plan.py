import csv
import io

import pytest
from scipy import stats

import relcore
from relcore import InputError, Plan
from tests.samples import strength_less_load

PLAN = Plan(strength_less_load(3), 40)


def results(plan=PLAN):
    rows = csv.DictReader(io.StringIO(plan.to_csv()))
    return [{**row, "margin": str(float(row["strength"]) - float(row["load"]))} for row in rows]


def collect(rows, folder, **options):
    lines = [";".join(rows[0]), *(";".join(row.values()).replace(".", ",") for row in rows)]
    (folder / "results.csv").write_text("\r\n".join(lines))
    return relcore.collect(PLAN, folder / "results.csv", **options)


def test_reordered_results_give_the_test_data_pages_bound(tmp_path):
    found = collect(results()[::-1], tmp_path, target_pf=0.05)
    margins = [float(row["margin"]) for row in results()]
    assert found.fitted.upper_pf == pytest.approx(relcore.assess(margins, fails_below=0).upper_pf)
    assert (found.upper_pf, found.verdict) == (pytest.approx(1 - 0.05 ** (1 / 40)), "meets")


def test_lost_runs_are_named_and_never_count_as_safe(tmp_path):
    rows = results()
    rows[2]["margin"], rows[6]["margin"] = "", "crashed"
    found = collect(rows[:-1], tmp_path, target_pf=0.05)
    assert (found.missing, found.failed, found.verdict) == ([3, 40], [7], "not_shown")
    assert found.upper_pf == pytest.approx(stats.beta.ppf(0.95, 4, 37))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [(results() + results()[:1], "Run 1 is on lines"), (results(Plan(PLAN.model, 40, seed=2)), "but the plan has")],
)
def test_results_of_another_plan_are_refused(tmp_path, rows, cause):
    with pytest.raises(InputError, match=cause):
        collect(rows, tmp_path)

import csv
import io

import pytest
from scipy import stats

import relcore
from relcore import InputError, Plan
from tests.samples import STRENGTHS, strength_less_load

PLAN = Plan(strength_less_load(3), 40)


def results(plan=PLAN):
    rows = csv.DictReader(io.StringIO(plan.to_csv()))
    return [{**row, "margin": str(float(row["strength"]) - float(row["load"]))} for row in rows]


def collect(rows, folder, **options):
    lines = [";".join(rows[0]), *(";".join(row.values()).replace(".", ",") for row in rows)]
    (folder / "results.csv").write_text("\r\n".join(lines))
    return relcore.collect(PLAN, folder / "results.csv", **options)


def test_the_counted_bound_decides_and_the_fit_is_an_estimate(tmp_path):
    found = collect(results()[::-1], tmp_path, target_pf=0.05)
    margins = [float(row["margin"]) for row in results()]
    assert found.fitted.upper_pf == pytest.approx(relcore.assess(margins, fails_below=0).upper_pf)
    assert (found.upper_pf, found.verdict) == (pytest.approx(1 - 0.05 ** (1 / 40)), "not_shown")
    assert found.fitted.upper_pf < 0.05 < found.governing_pf
    assert (found.runs_needed, collect(results(), tmp_path, target_pf=0.08).verdict) == (59, "meets")


def test_each_mode_is_fitted_in_its_own_units(tmp_path):
    states = {"yielding": "strength - stress", "sagging": "1e-3 * (1000 - stress)"}
    plan = Plan(strength_less_load(1.5, outputs=["stress"], limit_states=states), 40)
    rows = [f"{i},{load}" for i, load in enumerate(plan.values[1], 1)]
    (tmp_path / "r.csv").write_text("\n".join(["id,stress", *rows]))
    found = relcore.collect(plan, tmp_path / "r.csv")
    assert found.modes["yielding"].pf == pytest.approx(stats.norm.sf(1.5), rel=0.5)
    assert found.fitted.estimates["classical"].pf == found.modes["yielding"].pf > 1e6 * found.modes["sagging"].pf


def test_a_plan_cannot_show_a_target_for_a_variable_known_from_tests(tmp_path):
    plan = Plan(relcore.Model(variables={"strength": {"data": STRENGTHS}}), 40)
    (tmp_path / "r.csv").write_text("\n".join(["id,margin", *(f"{i},{i % 7 + 50}" for i in range(1, 41))]))
    found = relcore.collect(plan, tmp_path / "r.csv", target_pf=0.2)
    assert (found.verdict, [doubt.name for doubt in found.doubts]) == ("not_shown", ["method"])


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

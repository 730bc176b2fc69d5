"""What must hold of every verdict, on generated inputs."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relcore
from relcore import InputError
from relcore.analyses.assess import ruling
from relcore.analyses.assess import run as assess
from relcore.analyses.assess.remedies import limits_for_target
from relcore.analyses.assess.request import AssessRequest
from relcore.core.verdict import accepting
from relcore.estimation.sample import Limit, Sample
from relcore.models.model_file import model_text
from relcore.records.report import report_html
from relcore.records.standing import Standing
from relcore.records.studies import Study
from tests.commands import COMMANDS, write_inputs
from tests.samples import DRIFTING, STRENGTHS, column, strength_less_load

ACCEPTABLE = dict.fromkeys(["fit", "outlier", "order", "reading", "formula"], "A reason.")


@st.composite
def requests(draw):
    rng, n = np.random.default_rng(draw(st.integers(0, 10**6))), draw(st.sampled_from([6, 12, 30]))
    shapes = [rng.standard_normal, rng.standard_exponential, lambda n: rng.standard_t(2, n), rng.random]
    values = draw(st.sampled_from([0, 30])) + draw(st.sampled_from(shapes))(n) * draw(st.sampled_from([-1, 1]))
    values += draw(st.sampled_from([0, 0, 3])) * np.arange(n) / n
    side = draw(st.sampled_from(["below", "above"]))
    distance = draw(st.sampled_from([-1, 1, 2, 4, 8, 20])) * values.std() * (1 if side == "above" else -1)
    batches = draw(st.sampled_from([None, None, [str(i % 3) for i in range(n)]]))
    return AssessRequest(
        Sample.of(values, batches=batches),
        Limit(values.mean() + distance, side),
        draw(st.sampled_from([None, None, "normal", "gumbel"])),
        target_pf=draw(st.sampled_from([0.1, 1e-2, 1e-4])),
        conditions=draw(st.sampled_from([None, None, ("a",) * (n // 2) + ("b",) * (n // 2)])),
    )


@given(requests(), st.booleans())
def test_met_means_every_bound_in_play_is_within_the_target_and_no_doubt_is_open(request, accept):
    found = ruling.rule(accepting(request, ACCEPTABLE if accept else None))
    bounds = [each.families[name].pf for each in found.findings.values() for name in each.in_play]
    holds = max(bounds) <= request.target_pf and all(doubt.accepted for doubt in found.doubts)
    assert (found.verdict == "meets") == holds
    for each in found.findings.values() if holds else ():
        failures = np.sum(request.limit.sign * (each.sample.array - request.limit.value) <= 0)
        assert stats.binom.sf(failures - 1, each.sample.n, request.target_pf) >= 0.05


@given(requests())
def test_leaving_out_a_family_or_a_reason_never_lowers_the_bound(request):
    found = ruling.rule(replace(request, family=None))
    worst = found.findings[found.worst]
    for family in set(worst.in_play) - {"gumbel_min"}:
        named = ruling.rule(AssessRequest(worst.sample, request.limit, family))
        pooled = ruling.rule(accepting(AssessRequest(worst.sample, request.limit, family), {"batches": "Alike."}))
        assert pooled.findings["all"].upper <= named.findings["all"].upper <= worst.upper


@settings(max_examples=25)
@given(requests())
def test_every_face_shows_the_one_verdict_and_an_amber_one_has_a_way_out(request):
    result = assess.run(request)
    study = Study.of(result)
    word, tone = {"meets": ("met", "good"), "not_shown": ("not shown", "caution"), "fails": ("missed", "bad")}[
        result.verdict
    ]
    assert (f" is {word}" in result.headline.partition(":")[0], result.tone()) == (True, tone)
    assert (study.result["verdict"], Standing.of(study).verdict) == (result.verdict, result.verdict)
    assert all(len(doubt.message) > len(doubt.seen) for doubt in result.doubts)
    assert result.verdict != "not_shown" or result.remedy()


@given(requests())
def test_the_limit_that_it_would_take_puts_the_bound_on_the_target(request):
    (limit,) = limits_for_target(ruling.rule(request), request)
    if limit > 0 and request.limit.value > 0 and np.isfinite(limit):  # the same families are in play
        moved = ruling.rule(replace(request, limit=Limit(limit, request.limit.side)))
        assert max(each.upper for each in moved.findings.values()) == pytest.approx(request.target_pf, rel=1e-3)


def test_failures_seen_cannot_be_accepted_away():
    values = np.random.default_rng(2).normal(100, 2, 400)
    values[::100] = 88
    result = relcore.assess(values, fails_below=89, family="normal", target_pf=1e-2, accept=ACCEPTABLE)
    assert (result.verdict, [doubt.name for doubt in result.doubts if not doubt.accepted]) == (
        "not_shown",
        ["observed"],
    )
    model = relcore.Model(variables={"x": {"family": "normal", "data": values}}, limit_states={"g": "x - 89"})
    assert relcore.simulate(model, target_pf=1e-3, accept=ACCEPTABLE).verdict == "fails"


@pytest.mark.parametrize(
    ("accept", "cause"),
    [
        ({"family": "x"}, "Name the family"),
        ({"observed": "x"}, "cannot be accepted"),
        ({"method": "x"}, "cannot be accepted"),
        ({"order": " "}, "takes a reason"),
        ({"ordre": "x"}, "did you mean order"),
        (["order"], "a reason for each name"),
    ],
)
def test_an_acceptance_needs_a_doubt_that_allows_it_and_a_reason(accept, cause):
    with pytest.raises(InputError, match=cause):
        relcore.assess(STRENGTHS, fails_below=400, accept=accept)


def test_a_reason_travels_with_the_study_and_lapses_with_its_data(command, answer):
    Path("a.csv").write_text(column(DRIFTING))
    asked = ("assess", "a.csv", "--fails-below", 300, "--target-pf", 1e-3, "--check", "--save", "open.json")
    assert command(*asked).exit_code == 1
    assert command("run", "open.json", "--check").exit_code == 1
    reason = "sorted by <b>thickness</b> = 3 mm"
    kept = ("--save", "s.json", "--report", "r.html")
    assert command("run", "open.json", "--check", "--accept", f"order={reason}", *kept).exit_code == 0
    assert [doubt["accepted"] for doubt in answer("run", "s.json", "--check")["doubts"]] == [reason]
    assert "sorted by &lt;b&gt;thickness" in Path("r.html").read_text().partition("<h2>")[0]
    study = json.loads(Path("s.json").read_text())
    study["inputs"]["sample"]["values"][3] += 0.1
    Path("s.json").write_text(json.dumps(study))
    (doubt,) = answer("run", "s.json")["doubts"]
    assert (doubt["accepted"], "have changed since" in doubt["message"]) == (None, True)


def test_a_reason_lapses_with_its_model():
    result = relcore.simulate(strength_less_load(limit_states={"g": "load"}), accept={"formula": "A spare."})
    assert "A spare." in report_html(result).partition("<h2>")[0]
    assert replace(result.request, model=strength_less_load(3, limit_states={"g": "load"})).reasons() == {}


@pytest.mark.parametrize("name", ["assess", "simulate", "collect", "design"])
def test_check_exits_zero_exactly_on_meets(name, command):
    write_inputs()
    flag = "--target-beta" if name == "design" else "--target-pf"
    verdicts = []
    for target in (2, 11) if name == "design" else (0.5, 1e-9):
        done = command(*COMMANDS[name].split(), flag, target, "--check", "--json")
        verdicts.append(json.loads(done.stdout)["verdict"])
        assert done.exit_code == (verdicts[-1] != "meets")
    assert verdicts[0] == "meets"


def test_check_is_refused_without_a_verdict(command):
    Path("m.toml").write_text(model_text(strength_less_load().to_dict()))
    assert command("simulate", "m.toml", "--save", "s.json").exit_code == 0
    assert [command(*each, "--check").exit_code for each in (("simulate", "m.toml"), ("run", "s.json"))] == [2, 2]

"""The card and the picture say what the verdict says."""

import re
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relcore
from relcore.analyses.assess import picture
from relcore.analyses.common import odds
from relcore.analyses.common.card import card_html
from relcore.analyses.simulate import charts as model_charts
from relcore.analyses.simulate.picture import mode_pfs
from relcore.core.verdict import decide
from tests.samples import STRENGTHS, column

SIZES = {"": 1, " million": 1e6, " billion": 1e9, " trillion": 1e12}


def counts_in(text):
    found = re.findall(r"1 in ([\d,]+(?:\.\d+)?)( \w+illion)?", text)
    return [float(number.replace(",", "")) * SIZES[size] for number, size in found]


@settings(max_examples=300)
@given(st.floats(-13, -0.7), st.floats(-0.1, 0.1) | st.floats(-25, 8))
def test_the_odds_never_sound_better_than_the_bound_nor_contradict_the_verdict(log_target, log_ratio):
    target = 10**log_target
    bound = min(target * 10**log_ratio, 1)
    result = SimpleNamespace(governing_pf=bound, target_pf=target, doubts=[], verdict=decide(0, bound, target, []))
    counts = counts_in(odds.against_target(result, None))
    assert counts[-1] == pytest.approx(1 / target, rel=0.01, abs=1)
    if len(counts) == 2:
        assert counts[0] <= (1 + 1e-9) / bound
        assert (counts[0] >= counts[1]) == (result.verdict == "meets")
    else:
        assert result.verdict == "not_shown"


@settings(max_examples=25)
@given(st.integers(0, 99), st.integers(4, 40), st.floats(1, 7), st.sampled_from(["below", "above"]), st.booleans())
def test_the_band_crosses_the_limit_at_the_verdicts_bound(seed, n, distance, side, named):
    values = np.random.default_rng(seed).normal(500, 20, n)
    sign = 1 if side == "below" else -1
    limit = {f"fails_{side}": 500 - sign * 20 * distance}
    result = relcore.assess(values, **limit, family="lognormal" if named else None, target_pf=1e-4)
    tail = picture.tail_of(result, result.request.limit)
    drawn = np.interp(sign * result.request.limit.value, sign * tail.cautious[::-1], np.log10(tail.chances[::-1]))
    assert drawn == pytest.approx(np.log10(result.governing_pf), abs=0.05, rel=0.02)


@pytest.mark.parametrize(
    ("arguments", "asked"),
    [
        ({"fails_below": 50}, "31 deviations below"),
        ({"fails_above": 440_000}, "deviations above"),
        ({"fails_below": 440, "target_pf": 0.9999}, "a Pf of 1×10⁻⁴"),
    ],
)
def test_a_likely_slip_is_questioned_and_is_not_green(arguments, asked):
    result = relcore.assess(STRENGTHS, family="normal", **{"target_pf": 1e-4} | arguments)
    assert result.verdict == "meets"
    assert asked in result.questions()[0]
    assert asked in " ".join(str(result).split())
    assert "relcore-card good" not in card_html(result)
    assert "⁻³⁰" not in card_html(result)


def test_an_ordinary_limit_is_not_questioned_and_a_unit_stays_text():
    card = card_html(relcore.assess(STRENGTHS, fails_below=380, family="normal", target_pf=1e-4, unit="<i>"))
    assert ("relcore-card good" in card, "question" in card, "<i>" in card) == (True, False, False)


def test_modes_in_other_units_are_drawn_each_as_it_fails():
    normal = {"stress": (300, 30), "gap": (0.5, 0.05)}
    variables = {name: {"family": "normal", "mean": mean, "std": std} for name, (mean, std) in normal.items()}
    model = relcore.Model(variables=variables, limit_states={"yielding": "360 - stress", "rubbing": "gap - 0.2"})
    result = relcore.simulate(model)
    assert mode_pfs(result) == pytest.approx({"yielding": 0.02275, "rubbing": 9.866e-10}, rel=0.1)
    assert {hill.name: min(hill.x) < 0 for hill in model_charts.margins(result).data} == {
        "yielding": True,
        "rubbing": False,
    }


def test_the_card_names_a_test_left_out_and_a_family_that_decides(tmp_path):
    (tmp_path / "a.csv").write_text(column([*STRENGTHS, 301.5]))
    tests = relcore.read_tests(tmp_path / "a.csv", leave_out={len(STRENGTHS) + 2: "It cracked early"})
    card = card_html(relcore.assess(tests, fails_below=400, family="normal", target_pf=1e-4))
    assert "If the scatter is normal, at worst" in card
    assert "Left out by choice: line 14 (301.5)" in card
    assert "Weibull also fits" in card


@given(st.floats(-9, -1), st.floats(0.001, 9))
def test_a_miss_is_never_said_to_be_commoner_than_its_lower_bound(log_target, log_ratio):
    target = 10**log_target
    least = min(target * 10**log_ratio, 1)
    result = SimpleNamespace(governing_pf=1.0, target_pf=target, doubts=[], verdict="fails")
    said = counts_in(odds.against_target(result, least))[0]
    assert (1 - 1e-9) / least <= said <= 2 / least


@pytest.mark.parametrize(("unit", "radius", "verdict"), [("mm", 50, "meets"), ("m", 0.05, "not_shown")])
def test_metres_beside_millimetres_are_doubted_and_a_huge_factor_questioned(unit, radius, verdict):
    sizes = {"strength": (355, "N/mm²"), "pressure": (20, "MPa"), "wall": (6, "mm"), "radius": (radius, unit)}
    variables = {name: {"family": "normal", "mean": x, "cov": 0.05, "unit": own} for name, (x, own) in sizes.items()}
    model = relcore.Model(variables=variables, limit_states={"g": "strength - pressure * radius / wall"})
    result = relcore.simulate(model, target_pf=1e-4)
    assert (result.verdict, bool(result.questions())) == (verdict, unit == "m")

import pytest
from hypothesis import given
from hypothesis import strategies as st

import relcore
from relcore.concerns.on_formulas import check_formulas
from tests.samples import strength_less_load


@pytest.mark.parametrize(
    ("margin", "doubts"),
    [
        ("strength / load", {"ratio"}),
        ("factor", {"ratio"}),
        ("factor - 1", set()),
        ("gap / load", set()),
        ("load", {"unused"}),
        ("0.9 * factor", {"ratio"}),
        ("factor * 0.9", {"ratio"}),
        ("min(factor, strength / 90)", {"ratio"}),
        ("strength / (load - 5)", {"ratio"}),
        ("log10(factor)", set()),
        ("strength + load", {"sign"}),
        ("abs(gap)", {"sign"}),
        ("gap^2", {"sign"}),
        ("strength - load * cos(30)", {"angle"}),
        ("strength - load * cos(radians(30))", set()),
        ("strength - load * tan(5)", {"angle"}),
        ("(strength - 10) / load", {"ratio"}),
        ("exp(ln(strength) - ln(load))", {"sign"}),
        ("sqrt(load^2 - 20*load + 400) / strength", {"ratio"}),
        ("strength - min(0,9*load, 400)", {"spelling"}),
        ("strength - min(2*load/2,400)", set()),
        ("strength - (load + 10%)", {"spelling"}),
        ("strength - gamma(load/50)*load", set()),
        ("strength - gamma(0.02*load)*load", {"spelling"}),
        ("log(strength*load) - 4", {"logarithm"}),
        ("log(factor)", set()),
    ],
)
def test_likely_slips_raise_a_doubt(margin, doubts):
    model = strength_less_load(
        formulas={"factor": "strength / load", "gap": "strength - load"}, limit_states={"g": margin}
    )
    result = relcore.simulate(model, method="crude", samples=100)
    assert {name for name, check in result.diagnostics.items() if check.status == "failed"} == doubts
    assert [doubt.name for doubt in result.doubts] == (["formula"] if doubts else [])


SIDES = ["{a}", "0.9*{a}", "({a} - 1)", "({a} + {b}/10)", "sqrt({a}^2 - {a}*{b}/10 + 4)", "{a}*cos({b}/200)"]


@given(st.sampled_from(SIDES), st.sampled_from(SIDES), st.floats(1.1, 4), st.sampled_from(["normal", "lognormal"]))
def test_a_factor_is_doubted_however_it_is_spelled_and_its_margins_never_are(capacity, demand, factor, family):
    capacity, demand = capacity.format(a="R", b="c"), demand.format(a="S", b="c")
    means = {"R": 100 * factor, "S": 100, "c": 20}
    variables = {name: {"family": family, "mean": mean, "cov": 0.1} for name, mean in means.items()}

    def is_doubted(form):
        model = relcore.Model(variables=variables, limit_states={"g": form.format(R=f"({capacity})", S=f"({demand})")})
        return bool(check_formulas(model, variables))

    assert all(map(is_doubted, ["{R}/{S}", "{S}/{R}", "{R}*{S}^-1", "({S}/{R})^2"]))
    assert not any(map(is_doubted, ["{R}/{S} - 1", "1 - {S}/{R}", "ln({R}/{S})", "({R} - {S})/{S}", "{R} - {S}"]))


def test_a_constant_named_like_a_function_and_a_cov_in_percent_are_doubted():
    shadowed = strength_less_load(constants={"gamma": 1.35}, limit_states={"g": "strength - load*gamma(2)"})
    assert "write gamma*(…)" in check_formulas(shadowed, shadowed.variables)["spelling"].message
    wide = relcore.Model(variables={"R": {"family": "lognormal", "mean": 3, "cov": 10}}, limit_states={"g": "R - 1"})
    assert "give 0.1" in check_formulas(wide, ["R"])["cov of R"].message

import pytest

import relcore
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
    ],
)
def test_likely_slips_raise_a_doubt(margin, doubts):
    model = strength_less_load(
        formulas={"factor": "strength / load", "gap": "strength - load"}, limit_states={"g": margin}
    )
    result = relcore.simulate(model, method="crude", samples=100)
    assert {name for name, check in result.diagnostics.items() if check.status == "failed"} == doubts
    assert [doubt.name for doubt in result.doubts] == (["formula"] if doubts else [])

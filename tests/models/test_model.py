import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

import relcore
from relcore import InputError, Model
from relcore.examples.models import examples
from relcore.models.draft import Draft
from relcore.models.model_file import model_text, parse_model
from relcore.models.space import Space
from tests.samples import normal, strength_less_load

THREE = {name: normal(0, 1) for name in "abc"}


@pytest.mark.parametrize(
    ("sections", "cause"),
    [
        ({"limit_states": {"g": "strength - laod"}}, "limit_states.g: Unknown name laod: did you mean load"),
        ({"variables": {"strength": normal(1, -1)}}, "variables.strength: .* must be positive"),
        ({"formulas": {"a": "b", "b": "a + 1"}}, "in a circle"),
        ({"constants": {"load": 1}}, "load is defined twice"),
        ({"limit_states": {"g": "strength > load"}}, "not a comparison"),
        (
            {
                "variables": THREE,
                "limit_states": {"g": "a"},
                "correlations": [{"between": list(pair), "rho": -0.9} for pair in ("ab", "bc", "ac")],
            },
            "(?i)correlations",
        ),
    ],
)
def test_a_mistake_gets_its_place_and_mend(sections, cause):
    with pytest.raises(InputError, match=cause):
        strength_less_load(**sections)


def test_nataf_gives_the_variables_their_own_correlation():
    variables = {"a": {"family": "lognormal", "mean": 1, "cov": 0.5}, "b": {"family": "gumbel", "mean": 3, "std": 1}}
    model = Model(variables=variables, limit_states={"g": "a + b"}, correlations=[{"between": ["a", "b"], "rho": -0.6}])
    assert np.corrcoef(Space(model).draw(np.random.default_rng(1), 400_000))[0, 1] == pytest.approx(-0.6, abs=0.004)


@pytest.mark.parametrize("margin", [lambda r, s: r - s, lambda r, s: math.log(r / s) if s > 0 else 1.0])
def test_functions_and_scipy_distributions_match_the_closed_form(margin):
    model = Model(variables={"r": stats.lognorm(0.3, scale=4), "s": stats.lognorm(0.4)}, limit_states={"g": margin})
    assert relcore.simulate(model, method="form").beta == pytest.approx(math.log(4) / 0.5, rel=1e-4)


def test_undefined_draws_are_counted_and_shown():
    with pytest.raises(InputError, match=r"undefined .* for [\d,]+ of .* draws, such as g at a = -"):
        relcore.simulate(Model(variables=THREE, limit_states={"g": "sqrt(a + 2)"}), method="crude")


def test_truncation_matches_the_closed_form():
    model = Model(variables={"a": {**normal(0, 1), "lower": -2}}, limit_states={"g": "a + 1.5"})
    expected = (special.ndtr(-1.5) - special.ndtr(-2)) / special.ndtr(2)
    assert relcore.simulate(model, method="form").pf == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("name", examples())
def test_examples_survive_the_file_and_the_editor(name):
    model = examples()[name]
    assert parse_model(model_text(model.to_dict())) == model
    assert Draft.of(model).model() == model


@given(st.text(st.characters(codec="utf-8", exclude_categories=["Cf"]), max_size=20), st.floats(1e-100, 1e100))
def test_any_name_and_number_survive_the_file(name, std):
    model = Model(name=name, variables={"σ_u": normal(0, std)}, limit_states={name or "g": "σ_u + 1"})
    assert parse_model(model_text(model.to_dict())) == model


@pytest.mark.parametrize(
    ("mean", "line", "cause"),
    [("26,500", "a - b", "'26,500', is not a number"), ("2.4e4", "a = b", r"such as a - \(b\)")],
)
def test_slips_in_the_editor_get_their_mend(mean, line, cause):
    with pytest.raises(InputError, match=cause):
        Draft([{"name": name, "family": "normal", "mean": mean, "std": "1"} for name in "ab"], line).model()

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from relcore import Model
from relcore.models.branches import split
from relcore.models.parser import parse
from relcore.models.space import Space
from tests.samples import normal

VARIABLES = {name: normal(mean, 1) for name, mean in zip("abc", (10, 11, 12), strict=True)}
FORMS = ["min({}, {})", "max({}, {})", "({} - {})", "({} + {})", "(abs({}) - {})", "(-{} / 3 + {}^2)", "hypot({}, {})"]
formulas = st.recursive(
    st.sampled_from(["a", "b", "c", "2.5"]),
    lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner),
    max_leaves=6,
)


def margin(model):
    space = Space(model)
    return space.combine(space.modes(np.random.default_rng(5).standard_normal((space.size, 200))))


@given(formulas)
def test_a_formula_is_written_as_it_was_read(text):
    assert parse(str(parse(text))) == parse(text)


@given(formulas)
def test_a_split_model_has_the_same_margin(text):
    model = Model(variables=VARIABLES, limit_states={"g": f"{text} + a + b - c"})
    assert margin(split(model)) == pytest.approx(margin(model))


@pytest.mark.parametrize(
    ("text", "modes", "system"),
    [
        ("min(a, b, c) - 5", 3, "series"),
        ("1 - max(5 / a, 5 / b)", 2, "series"),
        ("4 - abs(a - b)", 2, "series"),
        ("max(a, b) - 5", 2, "parallel"),
        ("max(a, 0) - 5", 1, "series"),
        ("sin(min(a, b))", 1, "series"),
    ],
)
def test_branches_become_modes_under_a_monotone_wrapper(text, modes, system):
    found = split(Model(variables=VARIABLES, limit_states={"g": text}))
    assert (len(found.limit_states), found.system) == (modes, system)

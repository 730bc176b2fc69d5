import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from relcore import InputError
from relcore.models.parser import DEEPEST, LONGEST, parse

KNOWN = {"x": 1.7, "yield": -0.4, "σ_u": 3.0}
_OPERATIONS = {"+": lambda a, b: a + b, "-": lambda a, b: a - b, "*": lambda a, b: a * b}
_LEAVES = st.sampled_from(list(KNOWN.items())) | st.floats(0, 9).map(lambda value: (repr(value), value))


def _grown(trees):
    return (
        st.builds(
            lambda a, sign, b: (f"({a[0]} {sign} {b[0]})", _OPERATIONS[sign](a[1], b[1])),
            trees,
            st.sampled_from("+-*"),
            trees,
        )
        | trees.map(lambda a: (f"(-{a[0]})", -a[1]))
        | trees.map(lambda a: (f"sin({a[0]})", math.sin(a[1])))
        | st.builds(lambda a, b, c: (f"max({a[0]}, {b[0]},{c[0]})", max(a[1], b[1], c[1])), trees, trees, trees)
    )


@given(st.recursive(_LEAVES, _grown, max_leaves=12))
def test_any_tree_gives_what_python_gives(tree):
    assert parse(tree[0])(KNOWN) == pytest.approx(tree[1], abs=1e-9)


@given(st.text("x1.e+-*/^(),<= minwher_[]'\"", max_size=25))
def test_any_text_is_refused_or_runs(text):
    with suppress(InputError):
        formula = parse(text)
        assert np.size(formula(dict.fromkeys(formula.names, 2.0))) == 1


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-1", 0.5),
        ("8/4/2", 1),
        ("1-2-3", -4),
        ("2*-3", -6),
        ("3² − 2×2", 5),
        ("where(1 < 2, 5, 6)", 5),
    ],
)
def test_precedence(text, value):
    assert parse(text)({}) == value


@pytest.mark.parametrize("text", ["1/0", "log(0)", "sqrt(-1) > 0", "where(sqrt(-1) < 0, 1, 1)", "max(1, sqrt(-1))"])
def test_an_undefined_step_cannot_turn_into_a_margin(text):
    assert np.isnan(parse(text)({}))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x.real", "character 2"),
        ("open(x)", "Unknown function open"),
        ("sqtr(x)", "did you mean sqrt"),
        ("2 x", "character 3"),
        ("(" * (DEEPEST + 1) + "x" + ")" * (DEEPEST + 1), f"limit of {DEEPEST}"),
        ("x+" * LONGEST + "x", "past the limit"),
    ],
    ids=lambda value: value[:20],
)
def test_mistakes_get_their_place(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)

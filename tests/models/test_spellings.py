"""Formulas and files as people type and paste them mean what their plain form means."""

from contextlib import suppress
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from relcore import InputError, Model
from relcore.core.errors import suggestion
from relcore.models.draft import Draft
from relcore.models.model_file import model_text, parse_model
from relcore.models.parser import parse
from relcore.models.typesetting import typeset
from tests.samples import normal

KNOWN = {"x": 1.7, "f_y": 0.4, "pi": np.pi}
# The plain form, and the same as it is typed elsewhere. | stands for the sign between arguments.
LEAVES = [("x", "x"), ("f_y", "f_y"), ("0.25", "25%"), ("1.5", "1.5"), ("pi", "PI()"), ("radians(30)", "30°")]
FORMS = [
    ("({} - {})", "({}\u00a0−\u202f{})"),
    ("({} * {})", "({} × {})"),
    ("({} / (1 + ({})^2))", "({} ÷ (1 + ({})²))"),
    ("(({})^4 + (2 + abs({}))^-1)", "(({})⁴ + (2 + Abs({}))⁻¹)"),
    ("(sqrt(abs({})) + ({})^3)", "(√(ABS({})) + POWER({}| 3))"),
    ("where({} == 1.5, 2, {})", "IF({}=1.5| 2| {})"),
    ("where((({} != 0.25) * ({} > 1)), 1, -1)", "IF(AND({}<>0.25| {}>1)| 1| -1)"),
    ("(log10(1 + abs({})) + {} + 3)", "SUM(LOG(1 + ABS({}))| {}| 3)"),
    ("min({}, {})", "MIN({}| {})"),
]
pairs = st.recursive(
    st.sampled_from(LEAVES),
    lambda inner: st.builds(
        lambda form, a, b: (form[0].format(a[0], b[0]), form[1].format(a[1], b[1])),
        st.sampled_from(FORMS),
        inner,
        inner,
    ),
    max_leaves=6,
)


@given(pairs, st.booleans())
def test_any_spelling_gives_the_value_of_the_plain_form(pair, with_semicolons):
    plain, typed = pair
    typed = typed.replace("|", ";").replace(".", ",") if with_semicolons and "|" in typed else typed.replace("|", ",")
    assert parse(f"={typed}")(KNOWN) == pytest.approx(parse(plain)(KNOWN))


@given(
    st.recursive(
        st.sampled_from(["x", "f_y", "2.5", "1e-7"]),
        lambda inner: st.builds(
            str.format,
            st.sampled_from([f"({{}}) {sign} ({{}})" for sign in "+-*/^<"] + ["-({}) * ({})", "sqrt({}) - abs({})"]),
            inner,
            inner,
        ),
        max_leaves=7,
    )
)
def test_what_is_shown_back_is_what_was_read(text):
    shown = typeset(parse(text))
    assert parse(shown)(KNOWN) == pytest.approx(parse(text)(KNOWN), nan_ok=True)
    assert ElementTree.fromstring(shown.html).tag == "span"


@given(st.text("x1.,;e=%°√²⁻<>-^() IFLOGpi", max_size=20))
def test_any_text_is_refused_or_runs(text):
    with suppress(InputError):
        formula = parse(text)
        assert np.size(formula(dict.fromkeys(formula.names, 2.0))) == 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("=-x^2", "needs brackets"),
        ("=2^x^2", "needs brackets"),
        ("LOG(x)", "log10 or ln"),
        ("ATAN2(x, 1)", r"arctan2\(y, x\)"),
        ("x - 0,9", "decimal point"),
        ("sqrt(0,9)", "decimal point"),
        ("x - 1\u00a0000", "no space"),
        ("Sum(x, 1)", r"write sum\*"),
        ("cosd(x)", r"cos\(radians"),
    ],
)
def test_what_could_mean_two_things_is_asked_back(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text, ["x", "sum"])


def test_a_superscript_in_a_name_that_the_model_defines_stays_a_name():
    assert parse("2*d⁴", ["d⁴", "d"]).names == ["d⁴"]


@pytest.mark.parametrize(
    ("word", "name"),
    [("f_u", "f_y"), ("load2", "load1"), ("cot", "cos"), ("median", "mean"), ("loguniform", "uniform"),
     ("weibull_max", "weibull"), ("maximise", "minimise"), ("sigma_max", "sigma_min")],
)  # fmt: skip
def test_no_hint_offers_a_word_that_means_something_else(word, name):
    assert suggestion(word, [name, "other"]).startswith("choose from")


@pytest.mark.parametrize(
    ("given", "mend"),
    [
        ({"family": "lognormal", "mu": 5.3, "sigma": 0.15}, "log_mean and log_std, of its natural logarithm"),
        ({"family": "gumbel", "mu": 200, "sigma": 18}, r"location \(the mode\)"),
        ({"family": "normal", "mean": 300, "std": "10%"}, "give it as cov"),
        ({"family": "normal", "mean": "R", "std": 1}, "R is neither"),
        ({"family": "gev", "mean": 3, "std": 1}, "SciPy's c with its sign turned"),
    ],
)
def test_a_parameters_mend_says_what_each_key_means(given, mend):
    with pytest.raises(InputError, match=mend):
        Model(variables={"R": normal(1, 1), "S": given}, limit_states={"g": "R - S"})


FILE = """[constants]
k = 0.5
[variables]
R = { family = "lognormal", mean = 300, cov = 0.1, description = "It's 0,5 “thick”" }
S = { family = "normal", mean = -200, std = 20 }
[limit_states]
g = "R + k*S"
"""
HARMLESS = [
    ("0.1", "10%"),
    ("0.5\n", ".5\n"),
    ("300", "300."),
    ('"lognormal"', "Log-Normal"),
    ('"R + k*S"', "“R + k*S”"),
    ("mean = -", "Mean\u00a0=\u00a0−"),
    ("std = 20 }", "SD = 20, }"),
    ("[constants]", "```toml\n[Constants]"),
    ("\n", "\r\n"),
]


@given(st.sets(st.integers(0, len(HARMLESS) - 1)), st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))
def test_a_pasted_file_gives_the_same_model(changes, encoding):
    text = FILE
    for place in sorted(changes):
        text = text.replace(*HARMLESS[place])
    found, plain = parse_model(text.encode(encoding)), parse_model(FILE)
    assert (found.constants, found.limit_states) == (plain.constants, plain.limit_states)
    assert [(each.law, each.labels) for each in found.variables.values()] == [
        (each.law, each.labels) for each in plain.variables.values()
    ]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("0.1", "0,1", "Line 4.*decimal point"),
        ("300", "1 300", "no space"),
        ("300", "300 MPa", "takes no unit"),
        ('"R + k*S"', "R + k*S", "Line 7.*in quotes"),
        ("-200,", "-200,\n", "same line"),
        ("S = {", "R = {", "given twice"),
        ("[variables]\n", "", r"\[variables\] is missing"),
        ("[constants]", "{\\rtf1", "rich text"),
    ],
)
def test_a_file_that_cannot_be_read_gets_its_line_and_cause(old, new, cause):
    with pytest.raises(InputError, match=cause):
        parse_model(FILE.replace(old, new))


def test_every_new_key_survives_the_file_and_the_editor():
    model = Model(
        variables={
            "R": {
                "family": "weibull",
                "shape": 12,
                "scale": "2*b",
                "location": 5,
                "unit": "MPa",
                "description": "a, b",
            },
            "Q": {"family": "gev", "shape": -0.1, "scale": 3, "location": 9, "largest_of": 50, "characteristic": 0.98},
            "t": {"family": "lognormal", "mean": "t0", "cov": "3%"},
            "T": {"data": [1.0, 2.0, 2.5], "unit": "mm"},
        },
        constants={"b": 40},
        limit_states={"bar (left)": "=IF(t=1, R, R*t) - Q", "gap": "T"},
        design={
            "minimise": "t0",
            "targets": {"bar (left)": 3.8},
            "constraints": ["t0 <= b"],
            "variables": {"t0": {"value": 2, "lower": 1, "upper": 3}},
        },
    )
    assert parse_model(model_text(model.to_dict())) == model
    assert Draft.of(model).model() == model

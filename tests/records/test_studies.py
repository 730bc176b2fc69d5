import json
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import relcore
from relcore import InputError
from relcore.analyses import catalogue
from relcore.records.standing import Standing
from relcore.records.studies import Study, parse_study
from tests.commands import COMMANDS, write_inputs
from tests.samples import STRENGTHS

SAVED = Study.of(relcore.assess(STRENGTHS, fails_below=440, target_pf=1e-4)).to_json()


def changed(path, value):
    content = place = json.loads(SAVED)
    *parents, last = path.split(".")
    for key in parents:
        place = place[key]
    place[last] = value
    if value is ...:
        del place[last]
    return json.dumps(content)


def test_every_analysis_is_tried():
    assert {*COMMANDS, "validate"} == set(catalogue.NAMES)


@pytest.mark.parametrize("name", COMMANDS)
def test_the_study_file_alone_gives_the_same_json(name, answer, tmp_path):
    write_inputs()
    first = answer(*COMMANDS[name].split(), "--save", "study.json", "--report", "report.html")
    for path in [*tmp_path.glob("*.csv"), *tmp_path.glob("*.toml")]:
        path.unlink()
    again = answer("run", "study.json")
    assert again.pop("study")["differences"] == []
    assert again == first
    assert Standing.of(parse_study(Path("study.json").read_text())).verdict == first.get(
        "verdict", "meets" if name == "design" else None
    )
    assert 'class="chart"' in Path("report.html").read_text()


def test_another_number_shows_both(command, answer):
    Path("s.json").write_text(changed("result.upper_pf", 0.00123456))
    now = relcore.assess(STRENGTHS, fails_below=440).upper_pf
    assert answer("run", "s.json")["study"]["differences"] == [{"key": "upper_pf", "saved": 0.00123456, "now": now}]
    printed = command("run", "s.json", "--report", "r.html").stdout
    assert all(
        figure in text for figure in ("0.00123456", f"{now:.7g}") for text in (printed, Path("r.html").read_text())
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SAVED[:900], "cut short"),
        ("strength\n1\n2", "not a study file"),
        ("[" * 100_000, "not a study file"),
        (changed("format", 3), "newer relcore"),
        (changed("analysis", "os.system"), "unknown analysis"),
        (changed("inputs.confidence", ...), "confidence is missing"),
        (changed("inputs.limit.side", ...), "limit.side is missing"),
        (changed("inputs.confidence", 95), "between 0.5 and"),
        (changed("inputs.sample.values", [1, "2", 3]), "sample.values.1"),
        (changed("inputs.solver", ["sh"]), "at solver"),
        (changed("result", ...), "at result"),
    ],
    ids=lambda value: value[:18],
)
def test_damage_is_refused_with_its_cause(command, text, cause):
    Path("s.json").write_text(text)
    refused = command("run", "s.json")
    assert refused.exit_code == 2
    assert cause in refused.stderr


_JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=4),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=4), inner, max_size=2),
    max_leaves=5,
)
_PLACES = [
    "format",
    "saved",
    "analysis",
    "inputs",
    "left_out",
    "result",
    "inputs.seed",
    "inputs.sample",
    "inputs.limit",
]


@given(
    st.sampled_from([*_PLACES, *(f"inputs.sample.{key}" for key in ("values", "name", "runouts", "batches"))]), _JSON
)
def test_any_damage_is_refused_or_gives_a_request(path, value):
    with suppress(InputError):
        assert parse_study(changed(path, value)).request().sample.n >= 3


@given(st.text(st.characters(codec="utf-8"), min_size=1, max_size=12))
def test_any_heading_survives(name):
    study = json.loads(changed("inputs.sample.name", f"[\n{name}\n]"))
    assert json.loads(parse_study(json.dumps(study)).to_json()) == study


def test_saving_never_overwrites_the_input(command):
    write_inputs()
    before = Path("strengths.csv").read_text()
    assert command("assess", "strengths.csv", "--fails-below", 440, "--save", "strengths.csv").exit_code == 2
    assert Path("strengths.csv").read_text() == before

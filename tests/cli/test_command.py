from pathlib import Path

import relcore
from tests.samples import STRENGTHS, column


def test_command_and_library_agree(answer):
    Path("a.csv").write_text(column(STRENGTHS))
    printed = answer("assess", "a.csv", "--fails-below", 440, "--family", "weibull", "--target-pf", 1e-3)
    expected = relcore.assess(STRENGTHS, fails_below=440, family="weibull", target_pf=1e-3).to_dict()
    assert (printed["estimates"], printed["verdict"]) == (expected["estimates"], expected["verdict"])


def test_exit_codes(command):
    Path("a.csv").write_text(column(STRENGTHS))
    check = ("assess", "a.csv", "--check", "--target-pf", 1e-3, "--fails-below")
    assert [command(*check, limit).exit_code for limit in (300, 400, 490)] == [0, 1, 1]
    refused = command("assess", "missing.csv", "--fails-below", 1)
    assert refused.exit_code == 2
    assert "missing.csv" in refused.stderr

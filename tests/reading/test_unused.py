import numpy as np
import pytest

import relcore
from relcore.reading.choices import Choices
from relcore.reading.reader import read_content
from tests.samples import STRENGTHS


def unused(heading, cells, values=STRENGTHS, **roles):
    text = "\n".join([f"strength,{heading}", *(f"{value},{cell}" for value, cell in zip(values, cells, strict=True))])
    reading = read_content(text, Choices(column="strength", **roles))
    doubted = "reading" in [doubt.name for doubt in relcore.basis(reading.sample).doubts]
    assert doubted == bool(reading.unused)
    return [each.role for each in reading.unused]


@pytest.mark.parametrize(
    ("heading", "cells", "role"),
    [
        ("Batch", "abc" * 4, "batch"),
        ("Panel No.", "123" * 4, "batch"),
        ("Heat code", "ab" * 6, "batch"),
        ("temperature_f", [70, 180] * 6, "condition"),
        ("Environment", ["RTD"] * 10 + ["ETW"] * 2, "condition"),
        ("Outcome", ["failed"] * 11 + ["runout"], "runout"),
        ("Censored", "0" * 11 + "1", "runout"),
        ("Qty", "131" * 4, "count"),
    ],
)
def test_a_column_that_changes_the_meaning_is_doubted(heading, cells, role):
    assert unused(heading, cells) == [role]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Batch", "a" * 12),
        ("Batch", "abcdefghijkl"),
        ("Status", ["failed"] * 12),
        ("Censored", "0" * 12),
        ("Count", range(1, 13)),
        ("Operator", "ab" * 6),
    ],
)
def test_a_column_that_changes_nothing_is_not(heading, cells):
    assert unused(heading, cells) == []


def test_any_column_that_splits_the_values_is_doubted_until_it_is_used():
    values = np.array(STRENGTHS) + np.tile([0, 80], 6)
    assert unused("Supplier", "ab" * 6, values) == ["groups"]
    assert unused("Supplier", "ab" * 6, values, condition="Supplier") == []

"""The editor's changes to a draft."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from relcore.core.errors import InputError
from relcore.examples.models import examples
from relcore.models import draft_fields, draft_sizes
from relcore.models.draft import Draft
from relcore.models.draft_fields import FIXED, KINDS, TESTS, fields_of, given_as, kind_of, law_of, way_of, ways_of
from relcore.models.draft_rows import CELLS, cells_of
from relcore.models.labels import LABEL_KEYS

BY_MOMENTS = [kind for kind in KINDS if kind not in (FIXED, TESTS, "gev", "exponential", "beta")]
ROW = {"name": "x", "family": "normal", "mean": "250", "std": "20", "unit": "MPa"}


@given(st.lists(st.sampled_from(BY_MOMENTS), max_size=5))
def test_a_change_of_family_keeps_the_mean_the_deviation_and_the_labels(kinds):
    row = ROW
    for kind in kinds:
        row = given_as(row, kind, {})
        assert (kind_of(row), row["unit"]) == (kind, "MPa")
        assert law_of(row, {}).moments == pytest.approx((250, 20), rel=1e-3)


@given(st.sampled_from(KINDS), st.sampled_from(KINDS), st.data())
def test_a_row_shows_the_fields_of_the_way_chosen_and_no_others(first, second, data):
    way = data.draw(st.sampled_from(ways_of(second)))
    row = given_as(given_as(ROW, first, {}), second, {}, way)
    assert (kind_of(row), way_of(row), fields_of(row)) == (second, way, list(way))


@given(st.sampled_from(KINDS[:4] + KINDS[6:]), st.dictionaries(st.sampled_from(CELLS), st.sampled_from(["", "1", "x"])))
def test_nothing_that_counts_is_hidden(family, cells):
    row = {"family": family, **cells}
    assert set(cells_of(row)) - set(LABEL_KEYS) <= set(fields_of(row))


def test_a_cut_off_does_not_become_a_uniforms_end_nor_an_end_a_cut_off():
    uniform = given_as(ROW | {"lower": "240"}, "uniform", {})
    assert float(uniform["lower"]) == pytest.approx(250 - 20 * 3**0.5, rel=1e-5)
    assert "lower" not in given_as(uniform, "normal", {})
    assert given_as(ROW | {"lower": "240"}, "lognormal", {})["lower"] == "240"


def test_a_deviation_in_percent_is_a_cov_unless_the_variable_is_in_percent():
    assert law_of(draft_fields.with_cell(ROW, "std", "4%"), {}).moments == pytest.approx((250, 10))
    assert "cov" not in draft_fields.with_cell(ROW | {"unit": "%"}, "std", "4%")


@given(st.sampled_from(["rod", "truss", "vessel", "bolt", "beam", "fit", "fatigue", "frame"]), st.data())
def test_ticking_sizes_changes_no_distribution(name, data):
    draft = Draft.of(examples()[name])
    before = [each.law.moments for each in draft.model().variables.values()]
    for place in data.draw(st.lists(st.integers(0, len(draft.rows) - 1), max_size=5)):
        was_sized = draft_sizes.size_of(draft, draft.rows[place]) is not None
        draft = (draft_sizes.unsized if was_sized else draft_sizes.sized)(draft, place)
        model = draft.model()
        assert np.allclose([each.law.moments for each in model.variables.values()], before, rtol=1e-12, atol=0)
        assert (draft.rows[place]["mean"] in model.design_variables) != was_sized


def test_an_objective_of_ones_own_outlasts_the_tick():
    draft = replace(draft_sizes.sized(Draft.of(examples()["rod"]), 1), objective="diameter_nominal^2")
    unticked = draft_sizes.unsized(draft, 1)
    assert not unticked.model().design_variables
    assert draft_sizes.sized(unticked, 1) == draft
    with pytest.raises(InputError, match="other than zero"):
        draft_sizes.sized(Draft([ROW | {"mean": "0"}]), 0)

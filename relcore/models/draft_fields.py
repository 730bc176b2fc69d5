"""Which fields a variable's row shows, and what becomes of them when its family or its way changes."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from relcore.core.errors import InputError
from relcore.estimation.fitted_families import FAMILIES
from relcore.models.draft_rows import NOT_SURE, as_number, cells_of, variable_in
from relcore.models.labels import LABEL_KEYS
from relcore.models.stated import Stated
from relcore.models.variables import variable_from
from relcore.probability.laws import Law
from relcore.probability.stated_laws import BOUNDED, MODEL_FAMILIES, PARAMETERS, SHIFTABLE

Row = dict[str, Any]
Way = tuple[str, ...]
FIXED = "fixed"
TESTS = "tests"
KINDS = (*MODEL_FAMILIES[:4], TESTS, FIXED, *MODEL_FAMILIES[4:])
_BY_MOMENTS: list[Way] = [("mean", "std"), ("mean", "cov")]
_WAYS: dict[str, list[Way]] = {
    "lognormal": [*_BY_MOMENTS, ("median", "cov"), ("median", "log_std"), ("log_mean", "log_std")],
    "weibull": [*_BY_MOMENTS, ("shape", "scale")],
    "gamma": [*_BY_MOMENTS, ("shape", "scale")],
    "gumbel": [*_BY_MOMENTS, ("location", "scale")],
    "gumbel_min": [*_BY_MOMENTS, ("location", "scale")],
    "gev": [("shape", "location", "scale")],
    "exponential": [("mean",)],
    "uniform": [("lower", "upper"), *_BY_MOMENTS],
    "triangular": [("lower", "mode", "upper"), *_BY_MOMENTS],
    "beta": [("mean", "std", "lower", "upper"), ("mean", "cov", "lower", "upper")],
    FIXED: [("mean",)],
    TESTS: [(TESTS,)],
}
_HALF_WIDTHS = {"uniform": math.sqrt(3), "triangular": math.sqrt(6)}  # in deviations


def kind_of(row: Row) -> str:
    """A family, or FIXED, or TESTS."""
    if TESTS in row or row.get("family") == NOT_SURE:
        return TESTS
    family = row.get("family") or "normal"
    return FIXED if family == "normal" and row.get("std") == "0" else family


def ways_of(kind: str) -> list[Way]:
    return _WAYS.get(kind, _BY_MOMENTS)


def way_of(row: Row) -> Way:
    """The one that the row's keys cover best. An empty cell counts, so that a way stays while it is being filled in."""
    return max(ways_of(kind_of(row)), key=lambda way: sum(key in row for key in way) / len(way))


def options_of(kind: str, way: Way) -> list[str]:
    """The fields that it takes as well, but does not need."""
    if kind in (FIXED, TESTS):
        return []
    cut_offs = [] if kind in BOUNDED else ["lower", "upper"]
    shift = ["location"] if kind in SHIFTABLE and "median" not in way else []
    return [*cut_offs, *shift, "largest_of"]


def fields_of(row: Row) -> list[str]:
    """Those of its way, and any other that is filled in: nothing that counts is ever hidden."""
    way = way_of(row)
    implied = ["std"] if kind_of(row) == FIXED else []
    return [*way, *(key for key in cells_of(row) if key not in (*way, *implied, *LABEL_KEYS))]


def law_of(row: Row, fixed: Mapping[str, float]) -> Law | None:
    """Of this row alone, where the model has these constants and sizes. None while the row makes no sense."""
    with suppress(InputError):
        variable = variable_from(variable_in(row))
        return (variable.bound_to(fixed) if isinstance(variable, Stated) else variable).law
    return None


def _carried_over(row: Row, kind: str, fixed: Mapping[str, float]) -> dict[str, str]:
    """Values for other fields that keep the row's mean and deviation."""
    plain = {key: text for key, text in row.items() if key not in options_of(kind_of(row), way_of(row))}
    law = law_of(plain, fixed)
    if law is None or not all(map(math.isfinite, law.moments)):
        return {}
    mean, std = law.moments
    found = {"mean": mean}
    if std > 0:
        found |= {"std": std, "cov": std / abs(mean)} if mean else {"std": std}
    if std > 0 and kind in _HALF_WIDTHS:
        found |= {"lower": mean - _HALF_WIDTHS[kind] * std, "mode": mean, "upper": mean + _HALF_WIDTHS[kind] * std}
    return {key: f"{value:.6g}" for key, value in found.items()}


def given_as(row: Row, kind: str, fixed: Mapping[str, float], way: Way | None = None) -> Row:
    """The row as another kind, or in another way. It loses the fields that would no longer count, or mean the same."""
    old_kind = kind_of(row)
    old_way = way_of(row)
    follows_a_name = as_number(row.get("mean") or "0") is None
    if way is None:
        stays = old_way in _BY_MOMENTS and old_way in ways_of(kind) and (kind not in _HALF_WIDTHS or follows_a_name)
        way = old_way if stays else ways_of(kind)[0]
    same_meaning = ["mean"] if old_kind == FIXED else ["mean", "std", "cov"] if "mean" in old_way else []
    carried = _carried_over(row, kind, fixed) | {key: row[key] for key in same_meaning if row.get(key)}
    options = set(options_of(kind, way)) & set(options_of(old_kind, old_way))
    kept = {key: text for key, text in row.items() if key in options or key not in (*PARAMETERS, TESTS)}
    new = kept | {"family": kind} | {key: carried.get(key, "") for key in way}
    if kind == FIXED:
        return new | {"family": "normal", "std": "0"}
    return new | {"family": NOT_SURE} if kind == TESTS else new


def families_for_tests() -> list[str]:
    return [NOT_SURE, *FAMILIES]


def with_cell(row: Row, key: str, text: str) -> Row:
    """A deviation typed as 5% is a c.o.v., unless the variable is itself in percent."""
    in_percent = "%" in row.get("mean", "") or "%" in row.get("unit", "")
    if key == "std" and text.strip().endswith("%") and "mean" in row and not in_percent:
        return {name: cell for name, cell in row.items() if name != "std"} | {"cov": text}
    return row | {key: text}

"""Test results, and the limit they are held against."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, field, replace
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from relcore.core import checks, wording
from relcore.core.arrays import Array
from relcore.core.errors import InputError, located
from relcore.estimation.known import Known, Summary

FEWEST_VALUES = 3  # for any check of them
MOST_VALUES = 250_000
MOST_BATCHES = 300
MOST_CONDITIONS = 50
LONGEST_UNIT = 30


def _numbers(values: Any) -> tuple[float, ...]:
    if isinstance(values, str | bytes | dict | set) or not hasattr(values, "__len__"):
        raise InputError(f"The values must be a list, an array or a Series, not {type(values).__name__}.")
    if len(values) > MOST_VALUES:
        raise InputError(f"There are {len(values):,} values, past the limit of {MOST_VALUES:,}.")
    if np.ma.is_masked(values):
        raise InputError("Some values are masked. Pass only the values to use, as from .compressed().")
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError("The values must be one flat column of numbers.") from None
    if array.ndim != 1:
        raise InputError(f"The values must be one column of numbers, not an array of shape {array.shape}.")
    if array.dtype.kind not in "iuf" or not np.all(np.isfinite(array)):
        return tuple(checks.number(v, f"Value {place}") for place, v in enumerate(list(values), 1))
    return tuple(array.astype(float).tolist())


@dataclass(frozen=True)
class LeftOut:
    """A row of a file that gave no value."""

    line: int
    text: str
    reason: str


@dataclass(frozen=True)
class Sample:
    """Measured values. A run-out is a specimen that had not failed when its test stopped at that value, and one marked
    `under` is known only to lie under it. `unused` holds a sentence on each column of their file that should have been
    used, and `ambiguous` one wherever the file could be read another way. A `summary` stands in the place of
    the values. What is `known` of their scatter enters every bound."""

    values: tuple[float, ...]
    name: str = "value"
    runouts: tuple[bool, ...] | None = None
    batches: tuple[str, ...] | None = None
    source: str = ""
    unused: tuple[str, ...] = ()
    under: tuple[bool, ...] | None = None
    ambiguous: tuple[str, ...] = ()
    left_out: tuple[LeftOut, ...] = field(
        default=(), metadata={"input": False}
    )  # a study holds them under their own key
    unit: str = ""
    known: Known | None = None
    summary: Summary | None = None

    def __post_init__(self) -> None:
        checks.settle(self, values=_numbers(self.values))
        if self.summary and (self.values or any(each is not None for each in (self.runouts, self.batches, self.under))):
            raise InputError("A summary stands in the place of the values, and takes no run-outs or batches.")
        if self.n == 0:
            raise InputError("Too few values: there are none.")
        if not isinstance(self.unit, str) or len(self.unit) > LONGEST_UNIT:
            raise InputError(f"The unit must be a label of at most {LONGEST_UNIT} characters, such as MPa.")
        if self.known and self.known.cov and not self.is_positive:
            raise InputError(
                "A c.o.v. or a Weibull shape needs positive values, and these are not. Give their size without its "
                "sign, or give the scatter as a deviation (--known-std)."
            )
        if np.max(np.abs(self.array), initial=0) > 1e300:
            raise InputError("Values past 1e300 are too large to compute with. Use larger units.")
        for label, column in (
            ("run-out markers", self.runouts),
            ("batch labels", self.batches),
            ("bounds", self.under),
        ):
            if column is not None and len(column) != self.n:
                raise InputError(f"There are {self.n} values but {len(column)} {label}: give one for each.")
        if self.runouts is not None:
            for place, mark in enumerate(self.runouts, 1):
                if not isinstance(mark, int | float | np.number | np.bool_) or mark not in (0, 1):
                    raise InputError(f"Run-out marker {place} is {mark!r}: use True for a run-out, else False.")
            checks.settle(self, runouts=tuple(map(bool, self.runouts)) if any(self.runouts) else None)
        if self.under is not None:
            checks.settle(self, under=tuple(self.under) if any(self.under) else None)
        if self.under and self.runouts and (both := np.flatnonzero(np.logical_and(self.under, self.runouts))).size:
            raise InputError(f"Value {both[0] + 1} is marked both as a run-out and as under its number.")
        if self.batches is not None:
            checks.settle(self, batches=labels_of(self.batches, "Batch"))
            checks.count(len(set(self.batches)), "The number of batches", 1, MOST_BATCHES)

    @classmethod
    def of(cls, values: Any, runouts: Any = None, batches: Any = None) -> "Sample":
        """From a Sample, a list, an array or a Series, which gives its name."""
        if isinstance(values, Sample):
            runouts = values.runouts if runouts is None else runouts
            return replace(values, runouts=runouts, batches=values.batches if batches is None else batches)
        if len(getattr(values, "columns", ())) == 1:
            values = values[values.columns[0]]
        name = getattr(values, "name", None)
        return cls(values, name if isinstance(name, str) else "value", runouts, batches)

    @property
    def n(self) -> int:
        return self.summary.n if self.summary else len(self.values)

    @cached_property
    def array(self) -> Array:
        return np.array(self.values)

    @cached_property
    def sides(self) -> Array:
        """Where each true value lies: 0 at its number, 1 over it, and -1 under it."""
        none = np.zeros(len(self.values), dtype=int)
        return none + np.array(self.runouts or none) - np.array(self.under or none)

    @cached_property
    def failed(self) -> Array:
        """Those that failed at a known value."""
        return self.sides == 0

    @property
    def reading_doubts(self) -> tuple[str, ...]:
        return (*self.ambiguous, *self.unused)

    @property
    def censored(self) -> bool:
        return self.runouts is not None or self.under is not None

    @property
    def mean(self) -> float:
        if self.summary:
            return self.summary.mean
        return float(self.array[0] + np.mean(self.array - self.array[0]))

    @property
    def std(self) -> float:
        """0 for one value."""
        if self.summary:
            return self.summary.std
        span = float(np.ptp(self.array))
        return span * float(np.std((self.array - self.array[0]) / span, ddof=1)) if span else 0.0

    @property
    def median(self) -> float:
        return self.mean if self.summary else float(np.median(self.array))

    @property
    def is_positive(self) -> bool:
        return self.mean > 0 and bool(np.all(self.array > 0))

    @property
    def scatter(self) -> float:
        """A positive size, by which figures are rounded."""
        return (self.known.std_at(self.mean) if self.known else self.std) or abs(self.mean) or 1.0

    def measured(self, value: float, rounding: int = 0) -> str:
        """A figure of the same kind as the values, with their unit. Rounding of -1 or 1 rounds down or up."""
        return wording.with_unit(wording.measured(value, self.scatter, rounding), self.unit)

    @cached_property
    def unaided(self) -> "Sample":
        """The tests alone, without what is known beforehand."""
        return replace(self, known=None) if self.known else self

    @property
    def batch_count(self) -> int:
        return len(set(self.batches or ()))

    @property
    def content(self) -> tuple[Any, ...]:
        """The data, without the names of their column and their file."""
        basic = self.values, self.runouts, self.batches, self.unused
        # Reasons in stored studies are bound to the checksum of the first four alone.
        marks = (self.under, self.ambiguous) if self.under or self.ambiguous else ()
        return *basic, *marks, *(astuple(each) for each in (self.known, self.summary) if each)

    def by_condition(self, conditions: Sequence[str] | None) -> dict[str, "Sample"]:
        """With no conditions, the whole sample under the name "all"."""
        if conditions is None:
            return {"all": self}
        parts = {}
        for name in dict.fromkeys(conditions):
            with located(f"Condition {name}"):
                parts[name] = self.where([each == name for each in conditions])
        return parts

    def where(self, keep: Sequence[bool]) -> "Sample":
        columns = {"values": self.values, "runouts": self.runouts, "batches": self.batches, "under": self.under}
        kept: dict[str, Any] = {name: column and tuple(compress(column, keep)) for name, column in columns.items()}
        return replace(self, **kept)

    @property
    def can_be_fitted(self) -> bool:
        """With run-outs, it takes two different failures to say anything about scatter."""
        return self.n > 1 and (not self.censored or len(np.unique(self.array[self.failed])) >= 2)

    @property
    def has_scatter(self) -> bool:
        """Whether the tests alone give a deviation."""
        if self.summary:
            return True
        return self.can_be_fitted and bool(np.ptp(self.array) > 8 * np.spacing(np.max(np.abs(self.array))))

    @property
    def can_be_checked(self) -> bool:
        """For fit and outliers."""
        return len(self.values) >= FEWEST_VALUES and self.has_scatter

    @property
    def takes_a_family(self) -> bool:
        """Whether its bound rests on one. If not, failures can only be counted."""
        return self.known is not None or not self.censored or self.can_be_fitted

    def require_scatter(self) -> None:
        if self.n == 1:
            raise InputError(
                "Too few values: one says nothing of the scatter. Test at least one more, or give the scatter if it is "
                "known beforehand (--known-std, --known-cov, --known-shape)."
            )
        if not self.can_be_fitted:
            failures = wording.plural(int(self.failed.sum()), "failure")
            raise InputError(f"Fitting a family needs at least 2 different failures, and these tests have {failures}.")
        if not self.has_scatter:
            raise InputError(
                f"All {self.n} values are the same ({wording.entered(self.values[0])}), so there is no "
                "scatter to estimate from. Check the column, or record the values with more digits."
            )


def labels_of(column: Any, what: str) -> tuple[str, ...]:
    """A column as text. Raises InputError on a missing label."""
    labels = tuple(str(label).strip() for label in column)
    for place, label in enumerate(labels, 1):
        if label in ("", "None", "nan", "<NA>"):
            raise InputError(f"{what} label {place} is missing: every value needs one.")
    return labels


def conditions_of(column: Any, sample: Sample) -> tuple[str, ...] | None:
    """One label for each value, or None. Raises InputError on a wrong length or too many conditions."""
    if column is None:
        return None
    if sample.summary:
        raise InputError("A summary is of one condition. Leave the conditions out, and give each its own.")
    labels = labels_of(column, "Condition")
    checks.count(len(set(labels)), "The number of conditions", 1, MOST_CONDITIONS)
    if len(labels) != sample.n:
        raise InputError(f"There are {sample.n} values but {len(labels)} conditions: give one for each.")
    return labels


@dataclass(frozen=True)
class Limit:
    """Failure is a value on `side` of it, or on it."""

    value: float
    side: str = "below"

    def __post_init__(self) -> None:
        checks.choice(self.side, "failing side", ("below", "above"))
        checks.settle(self, value=checks.number(self.value, "The limit", -1e300, 1e300))

    @classmethod
    def one_or_two(cls, fails_below: float | None, fails_above: float | None) -> tuple["Limit", "Limit | None"]:
        """Of two, the lower comes first."""
        if fails_below is None and fails_above is None:
            raise InputError("Give a limit: fails below a value, fails above one, or both.")
        if fails_below is None or fails_above is None:
            return cls.of(fails_below, fails_above), None
        return cls(fails_below, "below"), cls(fails_above, "above")

    @classmethod
    def of(cls, fails_below: float | None, fails_above: float | None) -> "Limit":
        if fails_below is not None and fails_above is None:
            return cls(fails_below, "below")
        if fails_above is not None and fails_below is None:
            return cls(fails_above, "above")
        raise InputError("Give exactly one limit: fails below a value, or fails above one.")

    @property
    def sign(self) -> int:
        """1 when larger values are safer."""
        return 1 if self.side == "below" else -1

    def __str__(self) -> str:
        return f"{self.side} {wording.entered(self.value)}"


def plotting_positions(sample: Sample) -> tuple[Array, Array]:
    """The failures in order, each midway up its Kaplan-Meier step: (i - 1/2)/n without run-outs.

    At a tie, failures come before run-outs, and tied failures take successive steps. One known only to be under its
    number is ranked at that number.
    """
    order = np.lexsort((sample.sides, sample.array))
    failed = sample.sides[order] <= 0
    at_risk = (sample.n - np.arange(len(order)))[failed]
    after = np.cumprod(1 - 1 / at_risk)
    return sample.array[order][failed], 1 - (np.concatenate([[1.0], after[:-1]]) + after) / 2

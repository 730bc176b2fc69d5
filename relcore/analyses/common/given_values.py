"""Test results as the library takes them: plain values, a Reading of a file, or a summary."""

from dataclasses import replace
from typing import Any

from relcore.core import wording
from relcore.core.errors import InputError
from relcore.estimation.known import Known, Summary
from relcore.estimation.sample import LONGEST_UNIT, Sample
from relcore.reading.numbers import unit_in
from relcore.reading.reading import Reading


def sample_and_conditions(
    values: Any, runouts: Any = None, batches: Any = None, conditions: Any = None, summary: Any = None
) -> tuple[Sample, Any]:
    if (values is None) == (summary is None):
        raise InputError("Give either the test results, or their number, mean and deviation (--summary N MEAN STD).")
    if summary is not None:
        return Sample((), runouts=runouts, batches=batches, summary=Summary.of(summary)), conditions
    if isinstance(values, Reading):
        return Sample.of(values.sample, runouts, batches), values.conditions if conditions is None else conditions
    sample = Sample.of(values, runouts, batches)
    unit = sample.unit or unit_in(sample.name)[:LONGEST_UNIT]
    return replace(sample, unit=unit) if unit != sample.unit else sample, conditions


def informed(sample: Sample, known: Known | None, unit: str | None) -> Sample:
    """With what the user adds to the tests. A unit is a label, and converts nothing."""
    changes: dict[str, Any] = {} if known == sample.known else {"known": known}
    unit = unit.strip() if isinstance(unit, str) else unit
    if unit and unit != sample.unit:
        changes["unit"] = unit
        if sample.unit:
            differs = (
                f"The file gives the values in {sample.unit}, but the unit is given as {unit}. Nothing is converted."
            )
            changes["ambiguous"] = (*sample.ambiguous, differs)
        else:
            changes["name"] = wording.titled(sample.name, unit)
    return replace(sample, **changes) if changes else sample

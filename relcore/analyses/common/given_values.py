"""Test results as the library takes them: plain values, or a Reading of a file."""

from typing import Any

from relcore.estimation.sample import Sample
from relcore.reading.reading import Reading


def sample_and_conditions(
    values: Any, runouts: Any = None, batches: Any = None, conditions: Any = None
) -> tuple[Sample, Any]:
    if isinstance(values, Reading):
        return Sample.of(values.sample, runouts, batches), values.conditions if conditions is None else conditions
    return Sample.of(values, runouts, batches), conditions

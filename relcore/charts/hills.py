"""Hills of the Pfs that many campaigns report, on a logarithmic axis."""

from collections.abc import Mapping

import numpy as np

from relcore.charts import parts, theme
from relcore.core.arrays import Array


def pf_hills(
    rows: dict[str, tuple[str, Array]], low: float, high: float, dropped: Mapping[str, Array]
) -> tuple[list[theme.Spec], theme.Spec]:
    """`parts.ridges` for values in decades. Smoothing takes no hill past its last value, where it could show a Pf
    over 1, or unsafe results where there are none."""
    traces, y_axis = parts.ridges(rows, low, high, lambda log: 10.0 ** np.asarray(log), dropped)
    hills = [each for each in traces if each.get("fill")]
    for hill, (_, logs) in zip(hills, rows.values(), strict=True):
        hill["x"] = np.clip(hill["x"], 10 ** logs.min(), 10 ** logs.max()).tolist()
    return traces, y_axis

"""A variable's density, small enough to stand in its row."""

import numpy as np

from relcore.core import wording
from relcore.probability.laws import Law

_STEPS = 28


def density_html(law: Law) -> str:
    """Cut out of a box by CSS, which costs the browser far less than a chart."""
    low, high = map(float, law.from_normal(np.array([-3.1, 3.1])))
    if not high > low:
        outline = "47% 100%,47% 0,53% 0,53% 100%"
        label = f"Always {wording.quantity(low)}"
    else:
        heights = np.diff(law.tail(np.linspace(low, high, _STEPS + 1)))
        tops = 100 * (1 - heights / (heights.max() or 1))
        corners = (f"{100 * (i + 0.5) / _STEPS:.0f}% {top:.0f}%" for i, top in enumerate(tops))
        outline = ",".join(["0 100%", *corners, "100% 100%"])
        label = f"99.8% lie between {wording.quantity(low, 3)} and {wording.quantity(high, 3)}"
    shape = f'<div style="clip-path:polygon({outline})"></div>'
    return f'<div class="relcore-density" role="img" aria-label="{label}" title="{label}">{shape}</div>'

"""The controls for a scatter that is known beforehand. With a prefix, a page keeps its own."""

from typing import NamedTuple

from relcore.analyses.common.description import NOTHING_KNOWN
from relcore.estimation.known import Known
from relcore.ui import controls, show, state


class _Box(NamedTuple):
    label: str
    step: float
    help: str


_KINDS = {
    NOTHING_KNOWN: "Nothing",
    "known_std": "Its deviation",
    "known_cov": "Its c.o.v.",
    "known_shape": "Its Weibull shape",
    "earlier_std": "Earlier tests",
}
_BOXES = {
    "known_std": _Box("Known deviation", 1, "The standard deviation of all parts, in the values' own unit."),
    "known_cov": _Box("Known c.o.v., as in 0.05", 0.01, "The deviation over the mean, as a fraction."),
    "known_shape": _Box("Known Weibull shape", 1, "It names the Weibull family. No test needs to have failed."),
    "earlier_std": _Box("Their deviation", 1, "In the values' own unit. Their mean is not used, and may differ."),
    "earlier_tests": _Box("Their number", 1, "How many earlier tests gave that deviation."),
}


def _keys(prefix: str) -> list[str]:
    kind = state.get(f"{prefix}known", NOTHING_KNOWN)
    if kind == NOTHING_KNOWN:
        return []
    return [kind, "earlier_tests"] if kind == "earlier_std" else [kind]


def choose(prefix: str = "") -> None:
    help = (
        "From long experience with the same material and process. It can lower the bound many times over, and the "
        "bound does not hold if the true scatter is larger."
    )
    controls.choice(f"{prefix}known", "Known of the scatter", _KINDS, help)
    for key in _keys(prefix):
        box = _BOXES[key]
        controls.number(f"{prefix}{key}", box.label, None, box.help, step=float(box.step))


def current(prefix: str = "") -> Known | None:
    """Ends the page with a request while a box is empty. Raises InputError on a wrong number."""
    given = {key: state.get(f"{prefix}{key}") for key in _keys(prefix)}
    for key in (key for key, value in given.items() if value is None):
        show.ask(f"Now fill in “{_BOXES[key].label}”, or set what is known of the scatter to “Nothing”.")
    return Known(**given) if given else None

"""Variables that measure one thing in different units. A unit is only a label, and is easily taken for more."""

from collections.abc import Mapping

_KINDS = [
    {"um", "mm", "cm", "m", "km", "in", "ft"},
    {"mm2", "cm2", "m2", "in2"},
    {"mm3", "cm3", "m3", "in3"},
    {"mm4", "cm4", "m4", "in4"},
    {"n", "kn", "mn", "lbf", "kip", "kgf"},
    {"pa", "kpa", "mpa", "gpa", "bar", "psi", "ksi"},
    {"nmm", "nm", "knm", "knmm"},
]
_SAME = {"n/mm2": "mpa", "n/m2": "pa", "kn/m2": "kpa", "inch": "in", "μm": "um", "µm": "um"}
_PLAIN = str.maketrans("²³⁴", "234", " ^·*-.")


def _spelled(unit: str) -> str:
    plain = unit.lower().translate(_PLAIN)
    return _SAME.get(plain, plain)


def among(units: Mapping[str, str]) -> str:
    """A sentence on the first two variables that clash, or nothing. `units` is by variable."""
    for kind in _KINDS:
        first_in: dict[str, str] = {}
        for name, unit in units.items():
            if _spelled(unit) in kind:
                first_in.setdefault(_spelled(unit), name)
        if len(first_in) > 1:
            one, other, *_ = first_in.values()
            return f"{one} is in {units[one]} and {other} in {units[other]}, and nothing is converted."
    return ""

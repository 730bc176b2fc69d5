"""A target as a Pf, as a beta, or as a code's preset."""

import math
from typing import NamedTuple

from relcore.core import checks, wording
from relcore.core.errors import InputError

LEAST_BETA = 1.0
GREATEST_BETA = 11.4
LAXEST_USUAL = 0.2


class Preset(NamedTuple):
    code: str
    case: str
    period: str
    beta: float

    def __str__(self) -> str:
        return f"{self.code} {self.case}, {self.period}"


# Each is the code's own figure. None is derived from another period's.
PRESETS = {
    "en1990-rc1-1y": Preset("EN 1990", "RC1", "1 year", 4.2),
    "en1990-rc2-1y": Preset("EN 1990", "RC2", "1 year", 4.7),
    "en1990-rc3-1y": Preset("EN 1990", "RC3", "1 year", 5.2),
    "en1990-rc1-50y": Preset("EN 1990", "RC1", "50 years", 3.3),
    "en1990-rc2-50y": Preset("EN 1990", "RC2", "50 years", 3.8),
    "en1990-rc3-50y": Preset("EN 1990", "RC3", "50 years", 4.3),
    "en1990-sls-1y": Preset("EN 1990", "RC2 irreversible serviceability", "1 year", 2.9),
    "en1990-sls-50y": Preset("EN 1990", "RC2 irreversible serviceability", "50 years", 1.5),
    "jcss-minor-1y": Preset("JCSS", "minor consequences", "1 year", 3.7),
    "jcss-moderate-1y": Preset("JCSS", "moderate consequences", "1 year", 4.2),
    "jcss-large-1y": Preset("JCSS", "large consequences", "1 year", 4.4),
}


def pf_at(beta: float) -> float:
    """To 12 digits, so that it is the same on every machine."""
    return float(f"{math.erfc(beta / math.sqrt(2)) / 2:.12g}")


def preset(name: str) -> Preset:
    """A slip gets the whole list: the nearest name may be another class or period."""
    if not isinstance(name, str) or name not in PRESETS:
        raise InputError(
            f"Unknown target {name!r}: choose from {', '.join(PRESETS)}. "
            "A number is a Pf or a β (--target-pf, --target-beta)."
        )
    return PRESETS[name]


def require_one(pf: float | None, beta: float | None, name: str | None) -> None:
    if sum(each is not None for each in (pf, beta, name)) > 1:
        raise InputError("The target is given more than once. Give one of a Pf, a β and a code's name.")


def target_from(pf: float | None, beta: float | None, name: str | None) -> float | None:
    """The target Pf, from whichever of the three is given."""
    require_one(pf, beta, name)
    if name is not None:
        return pf_at(preset(name).beta)
    if beta is None:
        return pf
    if 0 < checks.number(beta, "The target β") < LEAST_BETA:
        raise InputError(
            f"A target β of {beta:g} would allow a Pf of {pf_at(beta):.2g}. β counts standard deviations, as in 3.8; "
            "give a probability as the target Pf (--target-pf)."
        )
    return pf_at(checks.number(beta, "The target β", LEAST_BETA, GREATEST_BETA))


def probably_meant(target: float) -> float:
    """For a target past any usual one: it is a reliability, or else a percentage."""
    return float(f"{1 - target if target > 0.5 else target / 100:.6g}")


def question_on(target: float | None) -> str:
    """Empty for a target that someone might really set."""
    if target is None or target <= LAXEST_USUAL:
        return ""
    kind = "reliability" if target > 0.5 else "percentage"
    return (
        f"A target Pf of {wording.entered(target)} lets {100 * target:.10g}% fail. Is it meant as a {kind}? "
        f"That is a Pf of {wording.chosen(probably_meant(target))}."
    )


def is_preset(name: str | None, pf: float | None) -> bool:
    """Whether this Pf is that preset's."""
    return name in PRESETS and pf is not None and math.isclose(pf, pf_at(PRESETS[name].beta), rel_tol=1e-8)


class Targeted:
    """Base of the requests whose target can come from a code. Subclasses are frozen dataclasses."""

    target_pf: float | None
    target_name: str | None

    @property
    def target_preset(self) -> Preset | None:
        return None if self.target_name is None else PRESETS[self.target_name]

    def check_target_name(self) -> None:
        if self.target_name is not None and not is_preset(self.target_name, self.target_pf):
            named = preset(self.target_name)
            raise InputError(f"The target is named as {named}, but is not its β of {named.beta:g}.")

    def target_assumptions(self) -> list[str]:
        if (named := self.target_preset) is None:
            return []
        cost = ", at a normal cost of safety" if named.code == "JCSS" else ""
        return [
            f"The target is β {named.beta:g} ({named}{cost}). It is for load and resistance together, so the loads "
            f"must be the largest in {named.period}. This tool follows the code and is not certified."
        ]

"""A verdict as people say it: 1 in 590, against 1 in 10,000."""

import math
from collections.abc import Callable

from relcore.analyses.common.result import Judged
from relcore.core import wording
from relcore.core.targets import LAXEST_USUAL
from relcore.core.verdict import still_open
from relcore.probability.pf_and_beta import beta_from_pf

_LARGE_NUMBERS = {10**12: "trillion", 10**9: "billion", 10**6: "million"}


def _one_in(pf: float, digits: int, rounded: Callable[[float], int] = math.floor) -> int:
    """An upper bound is rounded down, so that it never sounds rarer than it is."""
    count = float(f"{1 / pf:.12g}")
    step = 10 ** max(math.floor(math.log10(count)) + 1 - digits, 0)
    return rounded(count / step) * step


def _spoken(count: int) -> str:
    for size, name in _LARGE_NUMBERS.items():
        if size <= count < 1000 * size:
            return f"1 in {count / size:.10g} {name}"
    return f"1 in {count:,}" if count < 10**6 else f"1 in {wording.quantity(count, 6)}"


def _missed(least: float, target: float, fails: str) -> str:
    allowed = _spoken(_one_in(target, 3))
    if least > 0.5:
        return f"More than 1 in 2 {fails}. The target is {allowed}."
    found = _one_in(least, 3 if least < 1.2 * target else 2, math.ceil)
    if found >= _one_in(target, 3):
        return f"At least {_spoken(found)} {fails}: just over what the target allows."
    return f"At least {_spoken(found)} {fails}. The target is {allowed}."


def against_target(result: Judged, least: float | None, fails: str = "fails", fail: str = "fail") -> str:
    """`least` is the lower bound. `fails` and `fail` say what a failure is, as in "is below 440 MPa" and "be below
    440 MPa". Empty where odds would not say it better than the headline."""
    bound = result.governing_pf
    target = result.target_pf
    if bound is None or target is None or target > LAXEST_USUAL:
        return ""
    allowed = _spoken(_one_in(target, 3))
    if result.verdict == "fails":
        return _missed(least or target, target, fails)
    if bound <= target and result.verdict != "meets":
        doubts = wording.plural(len(still_open(result.doubts)), "doubt is", "doubts are")
        return f"The bound is within the target of {allowed}, but {doubts} open."
    if bound > 0.5:
        return f"More than half may {fail}. The target is {allowed}."
    bound = wording.believable(bound, target)
    is_near = 0.9 < bound / target < 1.1
    found = _spoken(_one_in(bound, 3 if is_near else 2))
    if result.verdict == "meets":
        return f"At worst {found} {fails}. The target is {allowed}."
    if found == allowed:
        return f"Just over {allowed} may {fail}: more than the target allows."
    return f"As many as {found} may {fail}. The target is {allowed}."


def in_beta(result: Judged) -> str:
    """The bound and the target as reliability indices. The first is rounded down."""
    bound = result.governing_pf
    target = result.target_pf
    if bound is None or target is None or bound >= 0.5 or target >= 0.5:
        return ""
    if wording.believable(bound, target) > bound:
        return ""
    own = beta_from_pf(bound)
    needed = beta_from_pf(target)
    decimals = 2 if abs(own - needed) > 0.02 else 4
    shown = math.floor(own * 10**decimals + 1e-6) / 10**decimals
    return f"β at least {shown:.{decimals}f} (target {needed:.{decimals}f})."

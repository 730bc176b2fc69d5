"""How numbers and lists read, everywhere."""

import math
import re
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
SMALLEST_SHOWN = 1e-30
SMALLEST_BELIEVED = 1e-12
VERDICTS = {"meets": "met", "not_shown": "not shown", "fails": "missed"}


def _power(value: float, digits: int, trim: bool = False) -> str:
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if trim and "." in mantissa:
        mantissa = mantissa.rstrip("0").rstrip(".")
    return f"{mantissa}×10{str(int(exponent)).translate(_RAISED)}"


def probability(p: float, digits: int = 2) -> str:
    if p == 0:
        return "0"
    if p < SMALLEST_SHOWN:
        return "<10⁻³⁰"
    if 0.995 <= p < 1 and digits == 2:
        return ">0.99"
    return f"{p:#.{digits}g}" if float(f"{p:.{digits}g}") >= 0.01 else _power(p, digits)


def chosen(p: float) -> str:
    """A probability that the user set: no padding zeros."""
    return f"{p:.4g}" if p >= 0.01 else _power(p, 4, trim=True)


def beside(p: float, target: float | None, digits: int = 2) -> str:
    """A probability with enough digits to show which side of the target it is on."""
    digits = max(digits, 3) if p >= 0.995 else digits
    while target is not None and digits < 6 and f"{p:.{digits}g}" == f"{target:.{digits}g}":
        digits += 1
    return probability(p, digits).removeprefix("<")  # it follows "at most"


def believable(bound: float, target: float | None) -> float:
    """An upper bound, raised to what a few tests can speak of. It stays on its side of the target."""
    return max(bound, SMALLEST_BELIEVED if target is None else min(SMALLEST_BELIEVED, target / 10))


def quantity(value: float, digits: int = 4) -> str:
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    if not 1e-4 <= abs(value) < 1e12:
        return _power(value, digits, trim=True)
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}" if abs(value) >= 1e4 else f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def entered(value: float) -> str:
    return quantity(value, 13)


def measured(value: float, scatter: float, rounding: int = 0) -> str:
    """A value to a hundredth of its scatter or so; rounding of -1 or 1 rounds down or up."""
    if not math.isfinite(value) or value == 0:
        return quantity(value)
    place = min(math.floor(math.log10(scatter)) - 1, math.floor(math.log10(abs(value))) - 3)
    place = max(place, math.floor(math.log10(abs(value))) - 14)
    if rounding:
        mode = ROUND_CEILING if rounding > 0 else ROUND_FLOOR
        value = float(Decimal(repr(float(value))).quantize(Decimal(1).scaleb(place), mode))
    return quantity(value, math.floor(math.log10(abs(value))) - place + 1)


def with_unit(figure: str, unit: str) -> str:
    return f"{figure}{unit}" if unit in ("", "%", "°") else f"{figure} {unit}"


def titled(heading: str, unit: str) -> str:
    """A column's or an axis's heading."""
    return f"{heading} ({unit})" if unit else heading


def percent(share: float, decimals: int | None = None) -> str:
    return f"{100 * share:.4g}%" if decimals is None else f"{100 * share:.{decimals}f}%"


def whole_percent(share: float) -> str:
    """Whole percents, but never rounded to all or nothing."""
    return percent(share, 1 if 0.99 < share < 1 or 0 < share < 0.01 else 0)


def factor(ratio: float) -> str:
    if not math.isfinite(ratio):
        return "∞"
    return quantity(float(f"{ratio:.2g}"), 2) if 1e-3 <= ratio < 1e6 or ratio == 0 else _power(ratio, 2)


def index(beta: float) -> str:
    return f"{beta:.2f}" if abs(beta) < 1000 else quantity(beta, 2)


def whole(number: float) -> str:
    return f"{round(number):,}"


def _rounded(figure: float, neutral: float, rounding: int) -> str:
    """A tight tolerance lies near `neutral`, and takes more digits."""
    distance = abs(figure - neutral)
    decimals = 2 if not 1e-9 < distance < 0.01 else min(1 - math.floor(math.log10(distance)), 6)
    steps = math.ceil(rounding * 10**decimals * figure - 1e-9) * rounding
    return f"{steps / 10**decimals:.{decimals}f}"


def times(ratio: float, rounding: int = -1) -> str:
    """A safety factor, rounded down so that a miss never reads as a pass; with 1, a demanded one, rounded up."""
    return _rounded(ratio, 1, rounding) if 0.1 <= ratio < 1000 else factor(ratio)


def plus_or_minus(margin: float) -> str:
    """A margin of safety, rounded down."""
    text = _rounded(margin, 0, -1) if margin < 1000 else factor(margin)
    return text.replace("-", "−") if text.startswith("-") else f"+{text}"


def basis_name(content: float, confidence: float) -> str:
    letter = {0.9: "B", 0.99: "A"}.get(content) if confidence == 0.95 else None
    return f"{letter}-basis value" if letter else "basis value"


def plural(number: int, noun: str, nouns: str = "") -> str:
    return f"{number:,} {noun if number == 1 else nouns or noun + 's'}"


def listing(items: Sequence[str], last: str = "and", most: int = 12) -> str:
    if len(items) > most:
        return f"{', '.join(items[:most])} and {len(items) - most:,} more"
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def power_of_ten(value: float) -> str:
    return _power(value, 2, trim=True).removeprefix("1×")


def plus_minus(value: float, error: float) -> str:
    """A small figure with its standard error, to the digits that the error leaves."""
    if value < SMALLEST_SHOWN or not error > 0:
        return probability(value)
    if error > value / 2:
        return f"about {probability(value, 1)}"
    power = 0 if 0.01 <= value < 1000 else math.floor(math.log10(value))
    decimals = min(max(0, power - math.floor(math.log10(error))), 4)
    both = f"{value / 10**power:.{decimals}f} ± {error / 10**power:.{decimals}f}"
    return f"({both})×10{str(power).translate(_RAISED)}" if power else both


def odds(share: float) -> str:
    """A share as people say it: about three times in four."""
    if not 0.03 < share < 0.97:
        return "almost always" if share > 0.5 else "almost never"
    words = "no one two three four five six seven eight nine ten".split()  # noqa: SIM905
    ratios = [(a, b) for b in (2, 3, 4, 5, 10) for a in range(1, b)] + [(1, 20), (17, 20), (19, 20)]
    a, b = min(ratios, key=lambda ratio: abs(ratio[0] / ratio[1] - share))
    top, bottom = (words[a], words[b]) if b <= 10 else (str(a), str(b))
    return f"about {top} {'times' if a > 1 else 'time'} in {bottom}"


def moment(stamp: str) -> str:
    """A time as it is stored, to the minute."""
    return f"{stamp[:10]} {stamp[11:16]} UTC"


def without_flags(text: str) -> str:
    """The command's flags mean nothing on a page or in a report."""
    return re.sub(r" \(--[a-z][^)]*\)", "", text)

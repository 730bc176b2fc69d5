"""Holding one of our figures against a published one."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

ERRORS = 4  # standard errors: hundreds of figures are checked, and chance alone must not fail one
Status = Literal["agrees", "explained", "not_reproducible", "mismatch"]


@dataclass(frozen=True)
class Figure:
    """An explained figure differs from the published one, and agrees with one `recomputed` by independent means."""

    table: str
    quantity: str
    published: float | None
    ours: float | None
    recomputed: float | None
    tolerance: float | None
    reason: str
    status: Status
    cause: str = ""


@dataclass(frozen=True)
class Erratum:
    """What an independent calculation gives, with its standard error; and why the paper differs."""

    value: str
    cause: str
    error: float = 0.0


def _last_digit(text: str) -> float:
    return 10.0 ** int(Decimal(text).as_tuple().exponent)


def judge(
    table: str,
    quantity: str,
    published: str,
    ours: float,
    errors: tuple[float, float] = (0.0, 0.0),
    erratum: Erratum | None = None,
    truncated: bool = False,
) -> Figure:
    """`errors` are our standard error and the paper's. A paper that truncates may be a whole last digit off."""
    rounding = "last digit" if truncated else "rounding"
    reason = f"{rounding} + {ERRORS} s.e." if any(errors) else rounding
    tolerance = _last_digit(published) * (1 if truncated else 0.5) + ERRORS * math.hypot(*errors)
    agrees = abs(ours - float(published)) <= tolerance
    if agrees or erratum is None:
        return Figure(
            table, quantity, float(published), ours, None, tolerance, reason, "agrees" if agrees else "mismatch"
        )
    tolerance = _last_digit(erratum.value) + ERRORS * math.hypot(errors[0], erratum.error)
    status: Status = "explained" if abs(ours - float(erratum.value)) <= tolerance else "mismatch"
    reason = reason.replace("rounding", "last digit")
    return Figure(
        table, quantity, float(published), ours, float(erratum.value), tolerance, reason, status, erratum.cause
    )


def beyond_reach(
    table: str, quantity: str, cause: str, published: float | None = None, ours: float | None = None
) -> Figure:
    """Shown and not judged: the paper does not give what it would take."""
    return Figure(table, quantity, published, ours, None, None, "", "not_reproducible", cause)

"""Numbers that stand for no result: -999, and the zeros of a template's unused rows."""

import re
import statistics
from collections.abc import Sequence
from itertools import pairwise

from relcore.reading.fates import Fate

_CODE = re.compile(r"-?9{2,}(\.9+|\.0)?|-(1\.0|9\.0|8{3,}\.0|3276[78]\.0)|-?9\.9*e\+\d+|-?1e\+3\d")


def find_codes(usual: Sequence[Fate]) -> None:
    """Settles those among the rows that look like specimens."""
    kept = [each for each in usual if each.value is not None]
    suspects = [each for each in kept if each.value == 0 or _CODE.fullmatch(repr(each.value))]
    suspect = set(map(id, suspects))
    others = [each.value or 0.0 for each in kept if id(each) not in suspect]
    if len(others) < 2 or not suspects:
        return
    low, high = min(others), max(others)
    # Among small numbers, 0 and -1 are likelier results than codes.
    is_small = max(-low, high) < 10 and (all(each.is_integer() for each in others) or high - low > max(-low, high) / 2)
    real = [place for place, each in enumerate(kept) if each.value != 0]
    edge = {id(each) for each in (*kept[: real[0]], *kept[real[-1] + 1 :])}
    sizes = sorted(map(abs, others))
    # The few smallest may be a summary that is not found yet.
    nearest = sizes[min(len(sizes) // 4, 2)] / statistics.median(sizes) if low * high > 0 else 0.0
    in_a_run = {id(each) for pair in pairwise(kept) if pair[0].value == pair[1].value == 0 for each in pair}
    for each in suspects:
        value = each.value or 0.0
        if (each.settled and not each.doubt) or (each.written and each.written.bound):
            continue
        if is_small and abs(value) <= 1:
            if low > 0 and (value < 0 or (id(each) in edge and id(each) in in_a_run)):
                each.settle(doubt="may stand for no result, and is counted as a specimen")
        elif value == 0 and ((id(each) in edge and nearest > 0.1) or (id(each) in in_a_run and nearest > 0.6)):
            each.settle("a zero from an unused row", "looks like an unused row that computes to zero, and is left out")
        elif value == 0 and nearest > 0.4:
            each.settle(doubt="may stand for no result, and is counted as a result of zero")
        elif value and (
            value < 0 < low or not low - 3 * (high - low) <= value <= max(high + 3 * (high - low), 3 * high)
        ):
            each.settle("a code for a missing value", "looks like a code for a missing value, and is left out")

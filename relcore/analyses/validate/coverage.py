"""How often each bound really holds, against the 95% that it promises."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.analyses.validate.coverage_cases import Case
from relcore.analyses.validate.papers.judging import ERRORS, Status
from relcore.core import work
from relcore.probability.pf_and_beta import share_error

_CHANCE = float(special.ndtr(-ERRORS))


@dataclass(frozen=True)
class Coverage:
    """`accepted` widens the claimed range by what chance allows over this many campaigns."""

    bound: str
    setting: str
    campaigns: int
    coverage: float
    error: float
    claimed: tuple[float, float]
    accepted: tuple[float, float]
    status: Status
    cause: str


def measure(case: Case, count: int, seed: int, place: int = 0) -> Coverage:
    held = []
    for campaign in range(count):
        with work.stage(campaign / count, (campaign + 1) / count, case.bound):
            held.append(case.trial(work.stream(seed, 90, place, campaign)))
    hits = held.count(True)
    count = max(len(held) - held.count(None), 1)
    possible = np.arange(count + 1)
    likely = (special.bdtr(possible, count, case.claimed[0]) > _CHANCE) & (
        special.bdtrc(possible - 1, count, case.claimed[1]) > _CHANCE
    )
    accepted = float(possible[likely][0] / count), float(possible[likely][-1] / count)
    status: Status = "mismatch" if not likely[hits] else "explained" if case.cause else "agrees"
    error = share_error(hits, count)
    return Coverage(case.bound, case.setting, count, hits / count, error, case.claimed, accepted, status, case.cause)

"""The one rule for a verdict, the doubts that hold it back, and their acceptance."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeVar

from relcore.core import checks, wording
from relcore.core.errors import InputError
from relcore.core.targets import Preset

Verdict = Literal["meets", "not_shown", "fails"]

DOUBT_TITLES = {
    "reading": "Reading of the file",
    "formula": "Formula",
    "observed": "Failures seen",
    "fit": "Fit",
    "outlier": "Outlier",
    "order": "Drift",
    "batches": "Batches",
    "family": "Family",
    "known": "Known scatter",
    "method": "Method",
}
_NEVER_ACCEPTED = {
    "family": "Name the family instead, if the failure mechanism supports one.",
    "observed": "The tests themselves contradict the bound.",
    "method": "Run the analysis as the doubt says.",
}
LONGEST_REASON = 2000


@dataclass(frozen=True)
class Concern:
    """One finding of a check: what was seen, and what would settle it."""

    name: str
    seen: str
    way_out: str

    def at(self, place: str) -> "Concern":
        return replace(self, seen=f"{place}: {self.seen}")


@dataclass(frozen=True)
class Doubt:
    """A reason why the bound may not hold: all concerns of one name. `accepted` is the user's reason, or None."""

    name: str
    message: str
    accepted: str | None
    seen: str = field(repr=False)

    @property
    def title(self) -> str:
        return DOUBT_TITLES[self.name]

    @property
    def can_be_accepted(self) -> bool:
        return self.name not in _NEVER_ACCEPTED

    def __str__(self) -> str:
        if self.accepted is not None:
            return f"Accepted doubt, {self.name}: {self.seen} Reason: {self.accepted}"
        flag = f" (--accept {self.name}=REASON)" if self.can_be_accepted else ""
        return f"Open doubt, {self.name}: {self.message}{flag}"


@dataclass(frozen=True)
class Acceptance:
    """`subject` is the checksum of the data or the model that the reason was given for."""

    name: str
    reason: str
    subject: str

    def __post_init__(self) -> None:
        checks.choice(self.name, "doubt", DOUBT_TITLES)
        if self.name in _NEVER_ACCEPTED:
            raise InputError(f"The doubt {self.name} cannot be accepted. {_NEVER_ACCEPTED[self.name]}")
        if not isinstance(self.reason, str) or not self.reason.strip():
            raise InputError(f"Accepting the doubt {self.name} takes a reason, in words.")
        checks.count(len(self.reason), "The length of a reason", 1, LONGEST_REASON)
        checks.settle(self, reason=self.reason.strip())


def checksum(*parts: Any) -> str:
    """Of JSON data, so that it is the same on every machine and in every release."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:16]


class Doubtable:
    """Base of the requests whose results can have doubts. Subclasses are frozen dataclasses."""

    accepted: tuple[Acceptance, ...]

    def subject(self) -> str:
        """The checksum of whatever an acceptance must not outlive."""
        raise NotImplementedError

    def reasons(self) -> dict[str, str]:
        """The acceptances that were given for this very subject."""
        subject = self.subject() if self.accepted else ""
        return {each.name: each.reason for each in self.accepted if each.subject == subject}


Asked = TypeVar("Asked", bound=Doubtable)


def accepting(request: Asked, reasons: Mapping[str, str] | None) -> Asked:
    """The request with these doubts accepted as well."""
    if reasons is None:
        return request
    if not isinstance(reasons, Mapping):
        raise InputError('accept takes a reason for each name, as in {"order": "sorted by thickness"}.')
    subject = request.subject()
    kept = [each for each in request.accepted if each.name not in reasons]
    added = [Acceptance(name, reason, subject) for name, reason in reasons.items()]
    return replace(request, accepted=(*kept, *added))  # type: ignore[type-var]


def doubts_from(concerns: Iterable[Concern], request: Doubtable) -> list[Doubt]:
    """One doubt for each name, the most basic first."""
    found = list(concerns)
    reasons = request.reasons()
    lapsed = {each.name for each in request.accepted} - set(reasons)
    doubts = []
    for name in DOUBT_TITLES:
        own = [each for each in found if each.name == name]
        if not own:
            continue
        seen = " ".join(dict.fromkeys(each.seen for each in own))
        parts = [seen, *dict.fromkeys(each.way_out for each in own)]
        if name in lapsed:
            parts.append("It was accepted before, but the data or the model have changed since.")
        doubts.append(Doubt(name, " ".join(parts), reasons.get(name), seen))
    return doubts


def still_open(doubts: Iterable[Doubt]) -> list[Doubt]:
    return [each for each in doubts if each.accepted is None]


def decide(lower: float | None, upper: float | None, target: float | None, doubts: Sequence[Doubt]) -> Verdict | None:
    """`upper` is the highest upper bound under the families in play, and `lower` the lowest lower bound."""
    if target is None:
        return None
    if lower is not None and lower > target:
        return "fails"
    if upper is not None and upper <= target and not still_open(doubts):
        return "meets"
    return "not_shown"


def headline(
    finding: str,
    verdict: Verdict | None,
    target: float | None,
    doubts: Sequence[Doubt],
    code: Preset | None = None,
    subject: str = "",
) -> str:
    """The verdict and its doubts, then `finding`, worded to follow a colon. A `subject` names the target."""
    count = len(still_open(doubts))
    accepted = wording.plural(len(doubts) - count, "doubt")
    if verdict is None or target is None:
        text = wording.capital(finding)
        if count:
            return f"{wording.plural(count, 'doubt is', 'doubts are')} open, so do not rely on this yet. {text}"
        return f"{text} It rests on {accepted} accepted." if doubts else text
    stated = wording.chosen(target) if code is None else f"{wording.probability(target)} (β {code.beta:g}: {code})"
    lead = f"{subject or f'The target of {stated}'} is {wording.VERDICTS[verdict]}"
    if count:
        return f"{lead}, with {wording.plural(count, 'doubt')} open: {finding}"
    return f"{lead}, with {accepted} accepted: {finding}" if doubts else f"{lead}: {finding}"

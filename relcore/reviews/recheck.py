"""Reviews that were met under the earlier, laxer rule, and what today's rule says of them."""

import functools
from dataclasses import replace

from relcore import wording, work
from relcore.errors import InputError
from relcore.files.studies import rerun
from relcore.results import Result
from relcore.reviews.store import Revision, Store
from relcore.verdict import still_open


def why_not_met(result: Result) -> str:
    """Empty if it is met."""
    if getattr(result, "verdict", None) == "meets":
        return ""
    return " ".join([result.headline, *(f"{each.title}: {each.seen}" for each in still_open(result._doubts()))])


@functools.lru_cache(maxsize=50_000)
def _today(store: Store, study: str) -> tuple[str, str]:
    """A stored study never changes, so its digest is the key."""
    try:
        result = rerun(store.study_by_digest(study)).result
    except InputError as error:
        return "not_shown", str(error)
    return getattr(result, "verdict", None) or "not_shown", why_not_met(result)


def rechecked(store: Store, revisions: list[Revision]) -> list[Revision]:
    """The same revisions, with a flag on those that are no longer met. Nothing stored is changed."""
    found = list(revisions)
    due = [place for place, each in enumerate(found) if each.standing.needs_recheck]
    for done, place in enumerate(due):
        label = f"Checking {wording.plural(len(due), 'earlier review')} against today's rule"
        with work.stage(done / len(due), (done + 1) / len(due), label):
            verdict, reason = _today(store, found[place].study)
        if reason:
            found[place] = replace(found[place], standing=replace(found[place].standing, today=verdict, reason=reason))
    return found

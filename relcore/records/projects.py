"""Many reviews at a glance."""

from collections import Counter

from relcore.analyses.common.result import Tone
from relcore.core import wording
from relcore.core.tables import Table
from relcore.records.review_store import DECISIONS, Revision
from relcore.records.standing import signed


def parts(reviews: list[Revision]) -> list[Revision]:
    """For each project and title, the review that was changed last. `reviews` comes in that order."""
    latest: dict[tuple[str, str], Revision] = {}
    for each in reviews:
        if not each.archived:
            latest.setdefault((each.project, each.title.casefold()), each)
    return [latest[key] for key in sorted(latest)]


def summary(found: list[Revision]) -> tuple[str, Tone]:
    counts = Counter(each.standing.today or each.standing.verdict for each in found)
    outcomes = [f"{word} for {counts[verdict]:,}" for verdict, word in wording.VERDICTS.items() if counts[verdict]]
    standings = [each.standing for each in found]
    accepted = sum(own.doubtful and not own.needs_recheck for own in standings if own.verdict == "meets")
    overturned = sum(own.today not in (None, "meets") for own in standings)
    projects = wording.plural(len({each.project for each in found}), "project")
    text = f"{wording.plural(len(found), 'part')} in {projects}"
    text += f": the target is {wording.listing(outcomes)}." if outcomes else "."
    if accepted:
        text += f" Of those met, {wording.plural(accepted, 'rests', 'rest')} on an accepted doubt."
    if overturned:
        text += f" Today's rule overturns {overturned:,} that {'was' if overturned == 1 else 'were'} met when saved."
    if counts["fails"] or counts["not_shown"]:
        return text, "bad" if counts["fails"] else "caution"
    return text, "good" if outcomes else "neutral"


def project_tables(found: list[Revision]) -> list[Table]:
    rows: dict[str, list[tuple]] = {}
    for each in found:
        own = each.standing
        rows.setdefault(each.project, []).append(
            (
                each.title,
                own.outcome(),
                own.figure(),
                own.target_pf,
                own.margin,
                DECISIONS[each.decision],
                each.time[:10],
            )
        )
    columns = {"Part": str, "Verdict": str, "Figure": str, "Target Pf": wording.chosen, "Margin in β": signed}
    return [Table(f"Project {name}", {**columns, "Decision": str, "Date": str}, own) for name, own in rows.items()]

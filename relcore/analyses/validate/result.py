"""The result, and how it reads."""

from collections import Counter
from dataclasses import dataclass, field

from relcore.analyses.common.result import Checked, Tone
from relcore.analyses.validate import audit
from relcore.analyses.validate.audit import Audit
from relcore.analyses.validate.coverage import Coverage
from relcore.analyses.validate.papers.index import PAPERS
from relcore.analyses.validate.papers.judging import ERRORS, Figure
from relcore.analyses.validate.request import ValidateRequest
from relcore.core import wording
from relcore.core.diagnostics import Diagnostic
from relcore.core.tables import Table
from relcore.core.uncertain import Uncertain

STATUS_LABELS = {
    "agrees": "Agrees",
    "explained": "Explained",
    "not_reproducible": "Not reproducible",
    "mismatch": "Mismatch",
}


def _number(value: float, digits: int = 5) -> str:
    return wording.chosen(float(f"{value:.{digits}g}")) if 0 < value < 0.01 else wording.quantity(value, digits)


def _span(ends: tuple[float, float]) -> str:
    low, high = (wording.percent(round(end, 3)) for end in ends)
    return low if low == high else f"≥\u00a0{low}" if ends[1] == 1 else f"{low} to {high}"


@dataclass(frozen=True)
class Validation(Checked):
    """`passed` is false on any mismatch that is not explained."""

    request: ValidateRequest = field(repr=False, compare=False)
    passed: bool
    full: bool
    seed: int
    papers: dict[str, list[Figure]]
    coverage: list[Coverage]
    audit: list[Audit]
    diagnostics: dict[str, Diagnostic]

    @property
    def headline(self) -> str:
        counts = Counter(each.status for figures in self.papers.values() for each in figures)
        missed = sum(each.status == "mismatch" for each in self.coverage)
        unsound = sum(each.status == "mismatch" for each in self.audit)
        if not self.passed:
            return (
                f"Validation failed, so do not rely on this installation: "
                f"{wording.plural(counts['mismatch'], 'figure')}, {wording.plural(missed, 'coverage')} and "
                f"{wording.plural(unsound, 'path')} to a verdict are outside their tolerance with no explanation."
            )
        short = sum(each.status == "explained" for each in self.coverage)
        return (
            f"Validation passed. {counts['agrees']:,} published figures are reproduced; for {counts['explained']:,} "
            f"an independent calculation sides with relcore; {counts['not_reproducible']:,} rest on unpublished "
            f"inputs. Of {len(self.coverage)} measured coverages, {wording.plural(short, 'is', 'are')} known to miss "
            f"the aim. All {len(self.audit)} audited paths to a verdict keep their promise."
        )

    def tone(self) -> Tone:
        return "good" if self.passed else "bad"

    def remedy(self) -> str:
        if self.full:
            return "This is the full form."
        return "This is the quick form, whose few campaigns catch only gross faults in coverage. File the full form."

    def assumptions(self) -> list[str]:
        return [
            "Every figure of ours is computed by this run, with the code that the pages and commands use.",
            f"A tolerance is the published rounding, plus {ERRORS} standard errors (s.e.) of both simulations where "
            f"there are any.",
            "A coverage is measured where the method's assumptions hold.",
            "The audit of verdicts also covers data that break them.",
        ]

    def summary_table(self) -> Table:
        groups: dict[str, list] = {PAPERS[key][0]: figures for key, figures in self.papers.items()}
        groups |= {"Coverage": self.coverage, "Verdicts": self.audit}
        rows = [
            (name, *(sum(each.status == status for each in found) for status in STATUS_LABELS))
            for name, found in groups.items()
        ]
        return Table("Summary", {"Source": str, **dict.fromkeys(STATUS_LABELS.values(), wording.whole)}, rows)

    def paper_tables(self, key: str) -> list[Table]:
        tables = []
        for table in dict.fromkeys(each.table for each in self.papers[key]):
            figures = [each for each in self.papers[key] if each.table == table]
            causes = list(dict.fromkeys(each.cause for each in figures if each.cause))
            rows = [
                (
                    each.quantity,
                    each.published,
                    each.ours,
                    each.recomputed,
                    each.tolerance,
                    each.reason,
                    STATUS_LABELS[each.status] + (f" ({causes.index(each.cause) + 1})" if each.cause else ""),
                )
                for each in figures
            ]
            columns = {
                "Figure": str,
                "Published": lambda value: _number(value, 6),
                "Ours": _number,
                "Independent": _number,
            }
            columns |= {"Tolerance": lambda value: _number(value, 2), "For": str, "Outcome": str}
            note = " ".join(f"({place}) {cause}" for place, cause in enumerate(causes, 1))
            tables.append(Table(f"{PAPERS[key][0]}: {table}", columns, rows, note))
        return tables

    def coverage_table(self) -> Table:
        rows = [
            (
                each.bound,
                each.setting,
                each.campaigns,
                Uncertain(each.coverage, each.error),
                _span(each.claimed),
                _span(each.accepted),
                STATUS_LABELS[each.status],
            )
            for each in self.coverage
        ]
        columns = {"Bound": str, "Setting": str, "Campaigns": wording.whole}
        columns |= {
            "Held": lambda share: f"{100 * share:.1f} ± {100 * share.error:.1f}%",
            "Claimed": str,
            "Accepted": str,
        }
        causes = " ".join(
            f"{each.bound}, {each.setting.partition(',')[0]}: {each.cause}" for each in self.coverage if each.cause
        )
        note = (
            "Each is asked for 95%, but EN 1990 and lot acceptance, which are held to the figure that their answer "
            f"states. “Accepted” adds what chance allows over this many campaigns. {causes}"
        )
        return Table("Measured coverage", {**columns, "Outcome": str}, rows, note)

    def audit_table(self) -> Table:
        rows = [
            (each.path, each.setting, each.campaigns, each.unsafe_met, each.sound_met, STATUS_LABELS[each.status])
            for each in self.audit
        ]
        shares = dict.fromkeys(["Unsafe: met", "Sound: met"], lambda share: wording.percent(share, 1))
        note = (
            f"An unsafe design has {audit.UNSAFE} times the target Pf, and at most "
            f"{wording.percent(audit.FALSE_MEETS[1])} may be met. A sound one has a wide margin, and at least "
            f"{wording.percent(audit.SOUND_MET[0])} must be. The outcome allows for chance over this many campaigns."
        )
        columns = {"Path": str, "Setting": str, "Campaigns": wording.whole, **shares, "Outcome": str}
        return Table("Audit of verdicts", columns, rows, note)

    def tables(self) -> list[Table]:
        return [
            self.summary_table(),
            self.coverage_table(),
            self.audit_table(),
            *(t for key in self.papers for t in self.paper_tables(key)),
        ]

"""Recomputing the papers' tables, measuring the coverage of every bound, and auditing the verdicts."""

from collections import Counter
from dataclasses import dataclass, field

from relcore.analyses.common.result import Diagnostic, Result, Tone
from relcore.analyses.validate import audit, coverage
from relcore.analyses.validate.audit import Audit
from relcore.analyses.validate.coverage import Coverage
from relcore.analyses.validate.papers import lee, park, picheny, rocha
from relcore.analyses.validate.papers.judging import ERRORS, Figure
from relcore.core import checks, wording, work
from relcore.core.tables import Table, Uncertain

PAPERS = {
    "picheny": ("Picheny, Kim and Haftka", picheny.figures),
    "picheny_earlier": ("Picheny, Kim and Haftka (earlier version)", picheny.earlier_figures),
    "rocha": ("Rocha and Riera", rocha.figures),
    "lee": ("Lee, Choi and Cha", lee.figures),
    "park": ("Park, Kim and Haftka", park.figures),
}
STATUS_LABELS = {
    "agrees": "Agrees",
    "explained": "Explained",
    "not_reproducible": "Not reproducible",
    "mismatch": "Mismatch",
}


@dataclass(frozen=True)
class ValidateRequest:
    full: bool = False
    seed: int = checks.DEFAULT_SEED

    def __post_init__(self) -> None:
        checks.settle(self, full=bool(self.full), seed=checks.seed(self.seed))


def _number(value: float, digits: int = 5) -> str:
    return wording.chosen(float(f"{value:.{digits}g}")) if 0 < value < 0.01 else wording.quantity(value, digits)


def _span(ends: tuple[float, float]) -> str:
    low, high = (wording.percent(round(end, 3)) for end in ends)
    return low if low == high else f"≥\u00a0{low}" if ends[1] == 1 else f"{low} to {high}"


@dataclass(frozen=True)
class Validation(Result):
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

    def _tone(self) -> Tone:
        return "good" if self.passed else "bad"

    def _remedy(self) -> str:
        if self.full:
            return "This is the full form."
        return "This is the quick form, whose few campaigns catch only gross faults in coverage. File the full form."

    def _assumptions(self) -> list[str]:
        return [
            "Every figure of ours is computed by this run, with the code that the pages and commands use.",
            f"A tolerance is the published rounding, plus {ERRORS} standard errors (s.e.) of both simulations where "
            f"there are any.",
            "A coverage is measured where the method's assumptions hold.",
            "The audit of verdicts also covers data that break them.",
        ]

    def _summary_table(self) -> Table:
        groups: dict[str, list] = {PAPERS[key][0]: figures for key, figures in self.papers.items()}
        groups |= {"Coverage": self.coverage, "Verdicts": self.audit}
        rows = [
            (name, *(sum(each.status == status for each in found) for status in STATUS_LABELS))
            for name, found in groups.items()
        ]
        return Table("Summary", {"Source": str, **dict.fromkeys(STATUS_LABELS.values(), wording.whole)}, rows)

    def _paper_tables(self, key: str) -> list[Table]:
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

    def _coverage_table(self) -> Table:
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
        note = f"Each is asked for 95%. “Accepted” adds what chance allows over this many campaigns. {causes}"
        return Table("Measured coverage", {**columns, "Outcome": str}, rows, note)

    def _audit_table(self) -> Table:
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

    def _tables(self) -> list[Table]:
        return [
            self._summary_table(),
            self._coverage_table(),
            self._audit_table(),
            *(t for key in self.papers for t in self._paper_tables(key)),
        ]


def run(request: ValidateRequest) -> Validation:
    papers, measured, cases = {}, [], coverage.cases(request.full)
    for done, (key, (authors, figures)) in enumerate(PAPERS.items()):
        with work.stage(0.3 * done / len(PAPERS), 0.3 * (done + 1) / len(PAPERS), f"Recomputing {authors}"):
            papers[key] = list(figures(request.full, request.seed))
    for done, case in enumerate(cases):
        with work.stage(0.3 + 0.35 * done / len(cases), 0.3 + 0.35 * (done + 1) / len(cases), "Measuring coverage"):
            measured.append(coverage.measure(case, case.full if request.full else case.quick, request.seed, done))
    with work.stage(0.65, 1, "Auditing verdicts"):
        audited = audit.run(request.full, request.seed)
    wrong = [
        f"{PAPERS[key][0]}, {each.table}, {each.quantity}"
        for key, figures in papers.items()
        for each in figures
        if each.status == "mismatch"
    ]
    wrong += [f"{each.bound}, {each.setting}" for each in measured if each.status == "mismatch"]
    wrong += [f"{each.path}, {each.setting}" for each in audited if each.status == "mismatch"]
    diagnostics = {"mismatches": Diagnostic("failed", "; ".join(wrong[:10]) + ".")} if wrong else {}
    return Validation(request, not wrong, request.full, request.seed, papers, measured, audited, diagnostics)


def validate(*, full: bool = False, seed: int = checks.DEFAULT_SEED) -> Validation:
    """Recompute the five papers' tables, measure each bound's coverage, and audit the verdicts.

    The full form takes over an hour.
    """
    return run(ValidateRequest(full, seed))

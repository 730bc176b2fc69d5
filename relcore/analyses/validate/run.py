"""From the request to the result."""

from relcore.analyses.validate import audit, coverage, coverage_cases
from relcore.analyses.validate.papers.index import PAPERS
from relcore.analyses.validate.request import ValidateRequest
from relcore.analyses.validate.result import Validation
from relcore.core import checks, work
from relcore.core.diagnostics import Diagnostic


def run(request: ValidateRequest) -> Validation:
    papers = {}
    measured = []
    cases = coverage_cases.cases(request.full)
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

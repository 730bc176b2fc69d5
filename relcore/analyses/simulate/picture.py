"""The picture of the user's own problem: capacity against demand, or the modes against the target."""

from relcore.analyses.simulate import charts
from relcore.analyses.simulate.result import Simulation
from relcore.charts import parts, theme
from relcore.charts.theme import Figure
from relcore.probability.pf_and_beta import pf_from_beta

_MOST_MODES = 8
_LEAST_SHARE = 0.02  # of the sampled failures. Under it, the few draws of a mode say less than FORM does.
Row = tuple[str, str, float, float | None, float | None]


def _verdict_row(result: Simulation, label: str) -> list[Row]:
    if result.governing_pf is not None:
        lower = result.tests.lower if result.tests else result.lower_pf
        return [(f"<b>{label}, at most</b>", "exact", result.governing_pf, lower, result.governing_pf)]
    return [(f"<b>{label}, about</b>", "exact", result.pf, None, None)] if result.pf else []


def mode_pfs(result: Simulation) -> dict[str, float]:
    """An estimate for each mode alone, the likeliest first. One that nothing is known of is left out."""
    by_form = {name: pf_from_beta(own.beta) for name, own in result.review.modes.items() if own}
    found = {name: pf for name, pf in by_form.items() if name in result.request.model.limit_states}
    if result.request.model.system == "series" and result.pf:
        found = {name: min(pf, result.pf) for name, pf in found.items()}
        for name, share in result.mode_shares.items():
            if share >= _LEAST_SHARE or (share > 0 and name not in found):
                found[name] = share * result.pf
    return dict(sorted(found.items(), key=lambda item: -item[1]))


def modes_against_target(result: Simulation) -> Figure | None:
    model = result.request.model
    if len(model.limit_states) < 2:
        return None
    rows = _verdict_row(result, "Any mode" if model.system == "series" else "All modes at once")
    if not rows:
        return None
    for name, pf in list(mode_pfs(result).items())[:_MOST_MODES]:
        is_tested = not model.tested.keys().isdisjoint(model.programs.order([f"limit_states.{name}"]))
        rows.append((theme.text(f"{name}, by the fit" if is_tested else name), "data", pf, None, None))
    return parts.estimate_rows(rows, result.target_pf, narrow=True)


def against_target(result: Simulation) -> Figure | None:
    rows = _verdict_row(result, "Pf")
    if rows and result.pf and result.governing_pf is not None:
        rows.append(("By the fits alone" if result.tests else "Best estimate", "data", result.pf, None, None))
    return parts.estimate_rows(rows, result.target_pf, narrow=True) if rows else None


def own_problem(result: Simulation) -> tuple[Figure | None, str]:
    """With its caption."""
    fits = " A fit ignores how few the tests are; the verdict allows for that." if result.tests else ""
    if figure := modes_against_target(result):
        return figure, f"The verdict rests on the top row. Under it is an estimate for each mode alone.{fits}"
    if len(result.review.modes) == 1 and (figure := charts.capacity_and_demand(result)):
        return figure, f"It fails where the demand passes the capacity: the tails decide, not the means.{fits}"
    return against_target(result), "The verdict rests on the top row. Its bar runs from the lower to the upper bound."

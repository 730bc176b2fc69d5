"""Commands that study the estimators and the bounds."""

from typing import Any

import click

import relcore
from relcore.cli import options
from relcore.cli.output import answer
from relcore.core.targets import require_one


@click.command()
@click.option("--n", type=int, required=True, help="Specimens in each campaign.")
@click.option("--pf", type=float, help="The true Pf. The panel takes none.")
@options.confidence
@click.option("--population", default="normal", help="normal, lognormal, weibull, gumbel, student or panel.")
@click.option("--criterion", default="rms", help="What CSP and CEC minimise: rms or ks.")
@click.option("--repetitions", type=int, default=5000, help="Campaigns to simulate.")
@click.option("--resamples", type=int, default=5000, help="Bootstrap resamples in each.")
@click.option("--angles", type=float, nargs=2, help="The panel's two ply angles, in degrees.")
@click.option("--thicknesses", type=float, nargs=2, help="The panel's two ply thicknesses, in inches.")
@click.option("--curves", help="A file of the panel's temperature, E2, G12, alpha1 and alpha2.")
@options.seed
@options.output
def estimators(curves: str | None, **given: Any) -> None:
    """How often is each estimator of Pf safe, and at what price?"""
    rows = None
    if curves is not None:
        from relcore.analyses.estimators.laminate import CURVE_COLUMNS
        from relcore.reading.several_columns import read_rows

        rows = read_rows(options.table_in(curves, given)[0], CURVE_COLUMNS)
    answer(relcore.compare_estimators, given, curves=rows)


@click.command()
@click.option("--pf", type=float, required=True, help="The Pf that the design is believed to have.")
@options.target
@click.option("--factor", type=float, default=10.0, help="The largest overestimate to accept.")
@click.option("--chance", type=float, default=0.9, help="The wanted chance of showing the target.")
@options.confidence
@options.known
@options.output
def specimens(**given: Any) -> None:
    """How many specimens should be tested?"""
    answer(relcore.plan_tests, given)


@click.command()
@click.argument("file", required=False)
@options.limit
@click.option("--max-cov", type=float, default=0.2, help="Where the direct estimate stops.")
@options.confidence
@options.table
@click.option("--family", help="A known family, instead of a file.")
@click.option("--pf", type=float, help="The family's true Pf, or the target for strengths and loads.")
@options.target_by_code
@click.option("--cov", type=float, default=0.1, help="The c.o.v. of a lognormal, Weibull, gamma or beta.")
@click.option("--side", default="below", help="The side on which the family fails: below or above.")
@click.option("--strength", multiple=True, help="FAMILY,MEAN,STD of a strength. Repeat to add more.")
@click.option("--load", multiple=True, help="FAMILY,MEAN,STD of a load. Repeat to add more.")
@options.output
def bounds(file: str | None, strength: tuple[str, ...], load: tuple[str, ...], **given: Any) -> None:
    """Chernov, Tchebychev and Cantelli: for a known distribution, or estimated from the results in FILE."""
    has_pf = any(given[name] is not None for name in ("pf", "target_beta", "target"))
    if file is not None:
        if given["family"] or has_pf or strength or load:
            raise relcore.InputError("Give either a file of results or a known distribution, not both.")
        answer(relcore.sample_bounds, given, values=options.read(file, given))
        return
    if not (strength or load) and (given["family"] is None or not has_pf):
        raise relcore.InputError("Give a file of results, or --family with --pf, or --strength and --load.")
    from relcore.probability.law_from_moments import parse_terms

    require_one(given["pf"], given["target_beta"], given["target"])
    answer(relcore.known_bounds, given, strengths=parse_terms(strength), loads=parse_terms(load))

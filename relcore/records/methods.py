"""What a report says of each analysis's method, and whom it credits."""

_PICHENY = "V. Picheny, N.-H. Kim and R. T. Haftka, Conservative Estimations of Reliability with Limited Sampling."
_ROCHA = "M. M. Rocha and J. D. Riera, Model-Free Reliability Estimation by means of Chernov Bound."
_LEE = "Y.-K. Lee, D.-H. Choi and K.-J. Cha, Choosing a suitable sample size in descriptive sampling."
_PARK = (
    "C. Y. Park, N. H. Kim and R. T. Haftka, Ignoring Dependence between Failure Modes is Reasonable for Low "
    "Probabilities of Failure."
)
_HANDBOOK = "Composite Materials Handbook (CMH-17), for the order of checks and the ANOVA method."
_EXACT = (
    "The exact bound inverts the one-sided tolerance limit of the chosen family (Lawless's conditional method for "
    "Weibull and Gumbel), so it is on the safe side as often as promised at any sample size, if the family is right."
)
_VERDICT = (
    "The target is met when the upper bound is at or under it and no doubt is open, and missed when the lower bound is "
    "over it. Where no family is named, the worst plausible one decides."
)

# Analysis -> its method, and its references.
METHODS = {
    "assess": (
        f"{_EXACT} {_VERDICT} The bootstrap and the fits to the empirical CDF carry no guarantee. With run-outs at a "
        "set time, or batches, the bound is approximate.",
        [_PICHENY],
    ),
    "basis": (
        "A basis value is a one-sided tolerance limit. Outliers, pooling of batches, equal variances and fit are "
        "checked in that order, and lead to the recommended method.",
        [_HANDBOOK],
    ),
    "simulate": (
        "The variables are mapped to standard normal scores (Nataf), and Pf is found by the method in the result's "
        f"table. Its interval covers sampling error alone. {_VERDICT} The conservative Pf draws the parameters of "
        "each tested variable from its pivotal distribution, and is a high quantile of the Pfs that follow, "
        "moved after Welch and Peers so that it keeps its confidence without waste.",
        [_LEE, _PICHENY],
    ),
    "collect": (
        "Failures are counted, and the verdict rests on their Clopper-Pearson bound. A normal fitted to each mode's "
        "margin gives an estimate with no guarantee.",
        [_LEE, _PICHENY],
    ),
    "design": (
        "The objective is minimised with the system's β, by FORM for each mode, at or over the target. That "
        "optimum is then resized until sampling shows the target, and rounded to the safe side.",
        [_PARK],
    ),
    "input-error": (
        "Test campaigns are simulated. Each one's mean and deviation take the place of the true ones, and FORM gives "
        "the Pf that they would lead to.",
        [_PARK],
    ),
    "estimators": (
        f"A test campaign is simulated many times, and each estimator is held against the true Pf. {_EXACT}",
        [_PICHENY],
    ),
    "specimens": (f"{_EXACT} Its distribution gives the counts with no simulation.", [_PICHENY]),
    "known-bounds": (
        "Chernov's bound is the least value of the margin's moment generating function. Tchebychev's and Cantelli's "
        "use only the mean and the deviation.",
        [_ROCHA],
    ),
    "sample-bounds": (
        "The binomial (Clopper-Pearson) bound holds for any distribution. The moment generating function is estimated "
        "directly and by its series; from a sample, its minimum is an estimate and no longer a bound.",
        [_ROCHA],
    ),
    "compare": ("Each sampling method is repeated many times and held against a computed reference Pf.", [_LEE]),
    "system": ("A copula joins the modes' Pfs, and the result is set beside that for independent modes.", [_PARK]),
    "pairs": ("Each copula is fitted to the ranks by maximum pseudo-likelihood, and ranked by AIC.", [_PARK]),
    "validate": (
        "Each published figure is computed afresh and held to a tolerance from its rounding and from the standard "
        "error of both simulations. Coverage is counted over simulated campaigns whose true Pf is known, and "
        "verdicts are counted over campaigns that should and should not be met.",
        [_PICHENY, _ROCHA, _LEE, _PARK, _HANDBOOK],
    ),
}

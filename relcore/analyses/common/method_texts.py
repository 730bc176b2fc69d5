"""The references, and the sentences on method, that the reports of several analyses share."""

PICHENY = "V. Picheny, N.-H. Kim and R. T. Haftka, Conservative Estimations of Reliability with Limited Sampling."
ROCHA = "M. M. Rocha and J. D. Riera, Model-Free Reliability Estimation by means of Chernov Bound."
LEE = "Y.-K. Lee, D.-H. Choi and K.-J. Cha, Choosing a suitable sample size in descriptive sampling."
PARK = (
    "C. Y. Park, N. H. Kim and R. T. Haftka, Ignoring Dependence between Failure Modes is Reasonable for Low "
    "Probabilities of Failure."
)
HANDBOOK = (
    "Composite Materials Handbook (CMH-17), for the order of checks, the ANOVA method, pooling and lot acceptance."
)
EUROCODE = "EN 1990, Eurocode: Basis of structural design, Annex D, for characteristic and design values."
EXACT_BOUND = (
    "The exact bound inverts the one-sided tolerance limit of the chosen family (Lawless's conditional method for "
    "Weibull and Gumbel), so it is on the safe side as often as promised at any sample size, if the family is right."
)
VERDICT_RULE = (
    "The target is met when the upper bound is at or under it and no doubt is open, and missed when the lower bound is "
    "over it. Where no family is named, the worst plausible one decides."
)

"""The three deterministic optima of Qu et al., as Picheny, Kim and Haftka list them in Table 4."""

from relcore.analyses.estimators.laminate import Panel

PANELS = {
    "first": Panel((27.04, 27.04), (0.010, 0.015)),
    "second": Panel((0.0, 28.16), (0.005, 0.020)),
    "third": Panel((25.16, 27.31), (0.005, 0.020)),
}

"""Figures as the papers print them. They are only ever compared with ours, never used in a result."""

# Picheny, Kim and Haftka. For each estimator: Pf at 5%, Pf at 95%, mean Pf, share conservative.
ESTIMATORS_TABLE_2 = {
    "classical": (0.37e-2, 2.1e-2, 1.05e-2, 0.48),
    "csp": (0.63e-2, 3.6e-2, 1.86e-2, 0.82),
    "cec": (0.95e-2, 5.5e-2, 2.97e-2, 0.94),
    "bootstrap_percentile": (0.83e-2, 3.7e-2, 2.06e-2, 0.92),
    "bootstrap_cvar": (0.88e-2, 3.8e-2, 2.15e-2, 0.93),
}
ESTIMATORS_TABLE_7 = {
    "classical": (0.7e-4, 15.4e-4, 5.7e-4, 0.48),
    "csp": (2.1e-4, 47.5e-4, 17.3e-4, 0.85),
    "cec": (4.3e-4, 78.5e-4, 29.6e-4, 0.95),
    "bootstrap_percentile": (3.2e-4, 43.9e-4, 17.6e-4, 0.92),
    "bootstrap_cvar": (3.5e-4, 45.2e-4, 18.5e-4, 0.93),
}

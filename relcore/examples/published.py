"""Figures as the papers print them. They are only ever compared with ours, never used in a result.

They are kept as text, since the last digit printed sets the rounding.
"""

# Picheny, Kim and Haftka. For each estimator: Pf at 5%, Pf at 95%, mean Pf, share conservative, mean β.
ESTIMATORS_TABLE_2 = {
    "classical": "0.37e-2 2.1e-2 1.05e-2 0.48 2.34",
    "csp": "0.63e-2 3.6e-2 1.86e-2 0.82 2.12",
    "cec": "0.95e-2 5.5e-2 2.97e-2 0.94 1.96",
    "bootstrap_percentile": "0.83e-2 3.7e-2 2.06e-2 0.92 2.07",
    "bootstrap_cvar": "0.88e-2 3.8e-2 2.15e-2 0.93 2.05",
}
ESTIMATORS_TABLE_7 = {
    "classical": "0.7e-4 15.4e-4 5.7e-4 0.48 3.36",
    "csp": "2.1e-4 47.5e-4 17.3e-4 0.85 3.03",
    "cec": "4.3e-4 78.5e-4 29.6e-4 0.95 2.85",
    "bootstrap_percentile": "3.2e-4 43.9e-4 17.6e-4 0.92 2.99",
    "bootstrap_cvar": "3.5e-4 45.2e-4 18.5e-4 0.93 2.98",
}
# Its earlier version, which calls CSP and CEC RSPC and RECC.
EARLIER_TABLE_2 = {
    "classical": "0.0101 0.0404 0.0210",
    "csp": "0.0153 0.0786 0.0364",
    "cec": "0.0217 0.1230 0.0507",
    "bootstrap_percentile": "0.0206 0.0657 0.0400",
    "bootstrap_cvar": "0.0214 0.0676 0.0413",
}
EARLIER_TABLE_6 = {
    "classical": "2.1e-4 26.5e-4 6.9e-4",
    "csp": "5.2e-4 82.7e-4 23.1e-4",
    "cec": "8.1e-4 140e-4 40.9e-4",
    "bootstrap_percentile": "7.7e-4 67.5e-4 29.8e-4",
    "bootstrap_cvar": "8.5e-4 72.7e-4 32.2e-4",
}

# Rocha and Riera. For each true Pf: Chernov, Tchebychev and, for the normal, β.
BOUNDS_TABLE_1 = {
    1e-3: "8.4e-3 105e-3 3.090",
    1e-4: "9.9e-4 723e-4 3.719",
    1e-5: "11.2e-5 5497e-5 4.265",
    1e-6: "12.4e-6 44265e-6 4.753",
}
BOUNDS_TABLE_2 = {1e-3: "2.7e-3 335e-3", 1e-4: "2.7e-4 3335e-4", 1e-5: "2.7e-5 33335e-5", 1e-6: "2.7e-6 333335e-6"}

# Lee, Choi and Cha. For each example: its table, its Pf, then the mean and variance of crude Monte Carlo and of
# each split in models.PAPER_SPLITS. Table 5's Pfs are printed under a heading of 10⁻³ that does not apply to them.
SAMPLING_TABLES = {
    "convex": (2, "9.20e-3", "9.24e-3 9.21e-3 9.21e-3 9.20e-3 7.86e-3", "8.992e-6 7.016e-6 4.854e-6 4.000e-6 3.778e-6"),
    "concave": (
        3,
        "5.70e-3",
        "5.85e-3 5.70e-3 5.70e-3 5.48e-3 5.44e-3",
        "5.699e-6 5.460e-6 4.562e-6 4.350e-6 4.275e-6",
    ),
    "neither": (
        4,
        "3.63e-3",
        "3.52e-3 3.63e-3 3.66e-3 3.62e-3 2.94e-3",
        "0.592e-6 0.482e-6 0.324e-6 0.290e-6 0.268e-6",
    ),
    "noisy": (5, "0.0121", "0.0123 0.0121 0.0122 0.0121 0.0114", "0.898e-6 0.530e-6 0.520e-6 0.495e-6 0.550e-6"),
    "frame": (6, "4.85e-3", "4.94e-3 4.85e-3 4.87e-3 4.85e-3 4.68e-3", "0.297e-6 0.081e-6 0.073e-6 0.060e-6 0.059e-6"),
}

# Park, Kim and Haftka: (table, copula, the error is in β, its size) -> the threshold at each of THRESHOLD_RHOS.
THRESHOLD_RHOS = (0.7, 0.75, 0.8, 0.85, 0.9)
THRESHOLDS = {
    ("2", "gaussian", True, 0.05): "1.68 1.79 1.93 2.10 2.31",
    ("2", "gaussian", True, 0.01): "2.82 3.03 3.28 3.60 4.04",
    ("2", "gaussian", False, 0.1): "3.4e-3 9.4e-4 1.4e-4 6.4e-6 1.6e-8",
    ("2", "gaussian", False, 0.05): "1.7e-4 2.4e-5 1.4e-6 1.1e-8 1.5e-11",
    ("3", "gaussian", True, 0.05): "- - 1.93 - -",
    ("3", "gaussian", True, 0.01): "- - 3.28 - -",
    ("3", "gaussian", False, 0.1): "- - 1.4e-4 - -",
    ("3", "gaussian", False, 0.05): "- - 1.3e-6 - -",
    ("3", "clayton", True, 0.05): "- - 3.13 - -",
    ("3", "clayton", True, 0.01): "- - 6.92 - -",
    ("3", "frank", True, 0.05): "- - 1.44 - -",
    ("3", "frank", True, 0.01): "- - 1.98 - -",
    ("3", "frank", False, 0.1): "- - 5.0e-2 - -",
    ("3", "frank", False, 0.05): "- - 2.5e-2 - -",
    ("B1", "clayton", True, 0.05): "2.88 3.01 3.14 3.26 3.38",
    ("B1", "clayton", True, 0.01): "6.50 6.72 6.92 7.10 7.27",
    ("B1", "frank", True, 0.05): "1.30 1.37 1.44 1.53 1.63",
    ("B1", "frank", True, 0.01): "1.86 1.92 1.98 2.06 2.17",
    ("B2", "frank", False, 0.1): "7.7e-2 6.3e-2 5.0e-2 3.9e-2 2.7e-2",
    ("B2", "frank", False, 0.05): "7.3e-3 6.0e-3 4.9e-3 3.8e-3 2.7e-3",
}
# Table 6: (source of error, tests) -> RMSE and MAE of Pf, then of β, in percent.
INPUT_ERRORS = {
    ("mean", 30): "23.0 17.8 1.6 1.3",
    ("mean", 50): "17.6 13.6 1.2 1.0",
    ("mean", 100): "12.3 9.7 0.9 0.7",
    ("std", 30): "30.3 22.1 2.0 1.6",
    ("std", 50): "22.5 16.9 1.5 1.2",
    ("std", 100): "14.9 11.6 1.0 0.8",
    ("both", 30): "41.0 29.8 2.6 2.1",
    ("both", 50): "30.2 22.7 2.0 1.6",
    ("both", 100): "20.5 15.8 1.4 1.1",
}

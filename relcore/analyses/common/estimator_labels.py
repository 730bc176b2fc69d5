"""What the estimators of Pf are called."""

ESTIMATOR_LABELS = {
    "exact": "Exact bound",
    "bootstrap_cvar": "Bootstrap CVaR",
    "bootstrap_percentile": "Bootstrap percentile",
    "cec": "CEC",
    "cec_ks": "CEC (K-S)",
    "csp": "CSP",
    "csp_ks": "CSP (K-S)",
    "rms_fit": "RMS fit",
    "ks_fit": "K-S fit",
    "classical": "Classical",
}

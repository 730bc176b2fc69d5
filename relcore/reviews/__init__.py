"""The report, and the store of reviews."""

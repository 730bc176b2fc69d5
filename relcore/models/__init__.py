"""Variables, formulas and limit states."""

"""The papers' problems and published tables, and generated example data."""

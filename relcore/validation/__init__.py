"""The papers' tables recomputed, and the coverage of every bound measured."""

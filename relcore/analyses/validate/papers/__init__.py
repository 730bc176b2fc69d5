"""The papers' tables, recomputed: one module for each first author."""

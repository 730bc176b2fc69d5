"""Bounds on Pf that use less than the whole distribution."""

"""Limit states that an outside program computes."""

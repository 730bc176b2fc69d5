"""Pf and beta, probability laws, and joint tails."""

"""Hosting the dashboard: who gets in, whose turn it is, and where its files are."""

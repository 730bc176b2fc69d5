"""From a model to its Pf."""

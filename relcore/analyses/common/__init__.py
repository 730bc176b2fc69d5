"""What analyses have in common: the bases of a request, a result and a description."""

"""What gives reason to doubt a bound, and the way out, in words. Several analyses share each."""

"""From a file's bytes to a table, and from a table to a sample."""

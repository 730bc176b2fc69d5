"""Several failure modes together, and designs sized against them."""

"""One folder for each question that a user asks. `catalogue` is the one list of them."""

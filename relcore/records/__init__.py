"""What outlives a run: study files, the report, and the store of reviews."""

"""What every layer uses: errors, checks on input, the verdict, wording, tables, the cache and progress."""

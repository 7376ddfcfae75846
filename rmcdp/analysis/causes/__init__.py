"""Why sites wait, what holds the day up, and what would help."""

"""Working the day as it happens: what has left, what changed, whom to call, and quotes for callers."""

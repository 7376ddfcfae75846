"""Solving on lists of start minutes, for format 1 alone. It goes when its last caller has moved to `Schedule`."""

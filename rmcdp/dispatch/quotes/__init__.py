"""Times to offer a caller."""

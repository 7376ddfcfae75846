"""Taking an order from a caller."""

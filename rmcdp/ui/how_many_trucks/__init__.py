"""The pieces of the How many trucks page."""

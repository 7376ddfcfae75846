"""The pieces of the What if and How many trucks pages."""

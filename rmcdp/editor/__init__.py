"""The day as it is typed: drafts, and the ways to change, merge and read them."""

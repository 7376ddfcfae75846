"""Afterwards: what was promised against what happened, and in `learning/` the times that follow from it."""

"""Solvers that build one plan on a `Schedule`, and the pieces that others build their first plan with."""

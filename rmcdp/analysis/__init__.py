"""Figures about plans: causes, remedies, what-ifs, sweeps, comparison and simulation."""

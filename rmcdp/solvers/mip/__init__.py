"""The paper's MIP, time-indexed and widened to every rule, for CBC. It needs nothing compiled by Numba."""

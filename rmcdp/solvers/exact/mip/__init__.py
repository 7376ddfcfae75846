"""The paper's MIP, time-indexed and widened to every rule, for CBC. It needs nothing compiled by Numba."""

from rmcdp.model.features import YARD_FEATURES, Scope

SCOPE = Scope(supports=YARD_FEATURES)

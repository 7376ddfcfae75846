"""Calling every kernel once, so that compiling is never part of a solve."""

import math

from rmcdp.model.problem import Problem
from rmcdp.solvers.bounds.kernels.lone_pours import plan_alone
from rmcdp.solvers.bounds.run import Bounds

KERNELS = (plan_alone,)


def warm_up(tiny: Problem) -> None:
    Bounds(tiny).work(math.inf, 10**6)

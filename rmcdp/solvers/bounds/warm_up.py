"""Calling every kernel once, so that compiling is never part of a solve."""

import math

from rmcdp.model.problem import Problem
from rmcdp.solvers.bounds.fitting import Fitting
from rmcdp.solvers.bounds.kernels.lone_pours import plan_alone
from rmcdp.solvers.bounds.kernels.tours import try_tours
from rmcdp.solvers.bounds.run import Bounds
from rmcdp.solvers.bounds.trucks import Trucks

KERNELS = plan_alone, try_tours


def warm_up(tiny: Problem) -> None:
    Bounds(tiny).work(math.inf, 10**6)
    list(Fitting(Trucks(tiny), [0]).fits([0], 1))

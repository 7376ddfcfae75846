"""Calling every kernel once, so that compiling is never part of a solve."""

import math
from dataclasses import replace

from rmcdp.model.problem import Problem
from rmcdp.solvers.bounds.fitting import Fitting
from rmcdp.solvers.bounds.kernels.lone_pours import plan_alone
from rmcdp.solvers.bounds.kernels.shifts import plan_shifts
from rmcdp.solvers.bounds.kernels.tours import try_tours
from rmcdp.solvers.bounds.run import Bounds
from rmcdp.solvers.bounds.trucks import Trucks

KERNELS = plan_alone, plan_shifts, try_tours


def warm_up(tiny: Problem) -> None:
    Bounds(replace(tiny, costs=replace(tiny.costs, per_paid_minute=1))).work(math.inf, 10**6)
    list(Fitting(Trucks(tiny), [0]).fits([0], 1))

"""Will it hold? What is likely, and what a bad day brings, when `model/road/` plays a plan many times over."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rmcdp.analysis.plan_trips import problem_and_trips
from rmcdp.dayfile.day import Day
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Delivery, Plan
from rmcdp.model.road.draws import ByRun, Spread
from rmcdp.model.road.result import RoadResult
from rmcdp.model.road.simulator import Simulator

RUNS = 400


class Likely(NamedTuple):
    mean: int
    bad_day: int
    """The 90th percentile: one run in ten is worse."""


@dataclass(frozen=True)
class SiteOutlook:
    site: str
    planned: int
    waiting: Likely
    queueing: Likely
    """Planned standing included."""
    cold_joint_chance: float


@dataclass(frozen=True)
class Outlook:
    cost: Likely
    waiting: Likely
    queueing: Likely
    overtime: Likely
    cold_joint_chance: float
    """Of one at any site."""
    sites: tuple[SiteOutlook, ...]


def simulate(day: Day, plan: Plan, travel_spread: int, unload_spread: int, seed: int = 0, runs: int = RUNS) -> Outlook:
    """Plays the plan many times, to see how it holds. The spreads are standard deviations, in percent."""
    if not (0 <= travel_spread <= 100 and 0 <= unload_spread <= 100):
        raise InputError("A spread must be from 0 to 100 percent.")
    problem, trips = problem_and_trips(day, plan)
    result = Simulator(problem, Spread(travel_spread, unload_spread), runs, seed).play(trips)
    rows = {problem.orders[index].name: rows for index, rows in result.rows.items()}
    return Outlook(
        cost=_likely(result.cost),
        waiting=_likely(result.waiting.sum(axis=0)),
        queueing=_likely(result.standing.sum(axis=0)),
        overtime=_likely(result.overtime),
        cold_joint_chance=float(result.cold_joints.any(axis=0).mean()),
        sites=tuple(_site_outlook(delivery, result, rows[delivery.site]) for delivery in plan.deliveries),
    )


def _site_outlook(delivery: Delivery, result: RoadResult, rows: slice) -> SiteOutlook:
    return SiteOutlook(
        site=delivery.site,
        planned=delivery.waiting_minutes,
        waiting=_likely(result.waiting[rows].sum(axis=0)),
        queueing=_likely(result.standing[rows].sum(axis=0)),
        cold_joint_chance=float(result.cold_joints[rows].any(axis=0).mean()),
    )


def _likely(by_run: ByRun) -> Likely:
    return Likely(round(float(by_run.mean())), round(float(np.percentile(by_run, 90))))

"""Will it hold? What is likely, and what a bad day brings, when `model/road/` plays a plan many times over."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rmcdp.analysis.plan_trips import problem_and_trips
from rmcdp.dayfile.day import Day
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Delivery, Plan
from rmcdp.model.road.draws import ByRun, Spread
from rmcdp.model.road.result import RoadResult
from rmcdp.model.road.simulator import JUDGING_RUNS, JUDGING_SEED, Simulator

RUNS = 400
RISKY_CHANCE = 0.05
RISKY_MINUTES = 20
"""A pour is at risk with that chance of a cold joint, or if on a bad day it waits so much longer than planned."""
_MOST_AT_RISK = 3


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
    is_over: bool
    """All its loads have left, so no plan can change what becomes of it."""

    @property
    def risk(self) -> tuple[float, int]:
        """More is worse. A slight chance of a cold joint does not outweigh a long wait."""
        chance = self.cold_joint_chance if self.cold_joint_chance >= RISKY_CHANCE else 0
        return chance, self.waiting.bad_day - self.planned

    @property
    def is_at_risk(self) -> bool:
        return not self.is_over and self.risk >= (0, RISKY_MINUTES)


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


@lru_cache(maxsize=8)
def outlook_of(day: Day, plan: Plan) -> Outlook | None:
    """Plays the plan with the day's own spread, on the draws that gave its expected figures. None if it has none."""
    if day.spread is None or not plan.deliveries:
        return None
    return simulate(day, plan, day.spread.travel, day.spread.unload, JUDGING_SEED, JUDGING_RUNS)


def most_at_risk(day: Day, plan: Plan) -> list[SiteOutlook]:
    """Lists the few pours that delays would hit hardest: by the chance of a cold joint, and then by waiting."""
    outlook = outlook_of(day, plan)
    at_risk = (site for site in outlook.sites if site.is_at_risk) if outlook else ()
    return sorted(at_risk, key=lambda site: site.risk, reverse=True)[:_MOST_AT_RISK]


def _site_outlook(delivery: Delivery, result: RoadResult, rows: slice) -> SiteOutlook:
    return SiteOutlook(
        site=delivery.site,
        planned=delivery.waiting_minutes,
        waiting=_likely(result.waiting[rows].sum(axis=0)),
        queueing=_likely(result.standing[rows].sum(axis=0)),
        cold_joint_chance=float(result.cold_joints[rows].any(axis=0).mean()),
        is_over=delivery.loads[-1].dispatched,
    )


def _likely(by_run: ByRun) -> Likely:
    return Likely(round(float(by_run.mean())), round(float(np.percentile(by_run, 90))))

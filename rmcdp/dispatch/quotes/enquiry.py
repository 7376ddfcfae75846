"""The search for one caller's offers: where the pour fits as things stand, and where others must give way."""

import time
from dataclasses import replace
from itertools import islice

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.pours import requested_minute
from rmcdp.dispatch.quotes.offers import Offer, make_offer, people_know
from rmcdp.dispatch.quotes.openings import (
    first_of,
    firsts_to_try,
    fit_by_shifting,
    fits_as_it_stands,
    new_order,
    without_breaks,
)
from rmcdp.dispatch.replanning.announced import announced_schedule, problem_for
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.replan import pushed_plan
from rmcdp.dispatch.replanning.weighing import call_price
from rmcdp.model.clock import clock
from rmcdp.model.plan import Plan
from rmcdp.model.problem import Problem
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.api import plan_of, solve_problem
from rmcdp.solvers.bounds.carried_bound import with_carried_bound
from rmcdp.solvers.construct.placement import repair
from rmcdp.solvers.hints import hint_of, trips_of
from rmcdp.solvers.job import Job
from rmcdp.solvers.obstacles import find_obstacle
from rmcdp.solvers.registry import DEFAULT_SOLVER
from rmcdp.solvers.under_way import with_order, with_urgent_fitted
from rmcdp.solvers.warm_start import keep_announced_times

MOST_OFFERS = 3
_ROUND_MINUTES = 10
_COMPROMISE_MINUTES = 90
_URGENT_BUDGET = 300
_MOST_FIRSTS = 120


def time_share(job: Job, share: float) -> Job:
    """Returns the job with this share of the time that is left."""
    return replace(job, deadline=time.monotonic() + share * max(job.seconds_left, 0.02))


def with_room_for_one_more(wished: Day, base: Plan) -> Schedule | None:
    """Returns the base plan, in a problem whose last order may begin at any time.

    No cold joint is conceded to win it.
    """
    problem = problem_for(wished, base)
    index, order = new_order(problem), problem.orders[-1]
    in_force = announced_schedule(with_order(problem, index, replace(order, left=0)), base)
    if in_force is None:
        return None
    at_any_time = replace(order, requested=0, release=order.paused_until)
    return Schedule(with_order(in_force.problem, index, at_any_time), in_force.trips)


class Enquiry:
    """One caller's order against one plan. A "first" is a time for the order's first unloading."""

    def __init__(self, wished: Day, base: Plan, in_force: Schedule, job: Job, told: Told | None = None) -> None:
        self.told = told
        self.day, self.job, self.wish = wished, job, requested_minute(wished, wished.sites[-1])
        self.problem, self.index = in_force.problem, new_order(in_force.problem)
        self.firsts = sorted(firsts_to_try(self.problem, self.wish), key=self._nearness)
        self._stand_on(base, in_force)
        self.squeezed = self._squeeze_in()

    def _nearness(self, first: int) -> tuple[int, bool]:
        """Of two times equally near, the later: the site may not be ready sooner."""
        return abs(first - self.wish), first < self.wish

    def _nearer_than(self, schedule: Schedule | None) -> list[int]:
        return self.firsts[: self.firsts.index(first_of(schedule))] if schedule else self.firsts

    def _stand_on(self, base: Plan, in_force: Schedule) -> None:
        self.base, self.announced = base, tuple(in_force.pours)
        self.unbroken = Schedule(without_breaks(self.problem), in_force.trips)
        self.clean = self._nearest_harmless(self.unbroken, self.firsts, 0.25)
        self.gappy = self._nearest_harmless(in_force, self._nearer_than(self.clean), 0.1)

    def _nearest_harmless(self, in_force: Schedule, firsts: list[int], share: float) -> Schedule | None:
        easy = next(fits_as_it_stands(in_force, firsts), None)
        nearer = firsts[: firsts.index(first_of(easy))] if easy else firsts
        return fit_by_shifting(in_force, nearer, time_share(self.job, share).must_stop) or easy

    def _squeeze_in(self) -> list[Schedule]:
        """Plans in which others give way: as near the wish as can be, and at a time that is kinder to them."""
        firsts = self._nearer_than(self.clean)
        for alone in islice(fits_as_it_stands(Schedule(self.problem), firsts), _MOST_FIRSTS):
            if nearest := self._solve_at(first_of(alone), 0.55):
                further = firsts[firsts.index(first_of(alone)) :]
                kinder = None if self.job.must_stop() else self._kinder_first(further)
                compromise = None if kinder is None else self._solve_at(kinder, 0.9)
                return [nearest, compromise] if compromise else [nearest]
            if self.job.must_stop():
                break
        return []

    def _kinder_first(self, firsts: list[int]) -> int | None:
        """The round time at which a quick repair of the plan costs least, counting distance from the wish too."""
        scores: dict[int, int] = {}
        tried = {firsts[0] // _ROUND_MINUTES}
        must_stop = time_share(self.job, 0.3).must_stop
        for first in sorted(firsts, key=lambda first: (first % _ROUND_MINUTES, self._nearness(first))):
            if first // _ROUND_MINUTES in tried or not _ROUND_MINUTES <= abs(first - firsts[0]) <= _COMPROMISE_MINUTES:
                continue
            if scores and must_stop():
                break
            tried.add(first // _ROUND_MINUTES)
            if schedule := repair(self._promised_for(first), self.announced):
                scores[first] = schedule.cost + self.problem.costs.per_waiting_minute * abs(first - self.wish)
        return min(scores, key=scores.__getitem__, default=None)

    def _requested_for(self, first: int) -> Problem:
        order = self.problem.orders[-1]
        return with_order(self.problem, self.index, replace(order, requested=first, release=max(first, order.release)))

    def _promised_for(self, first: int) -> Problem:
        """The first truck comes at exactly that time, and no order that has loads is declined to make room."""
        *others, added = self._requested_for(first).orders
        kept = (
            replace(order, decline_cost=None) if pour else order
            for order, pour in zip(others, self.announced, strict=False)
        )
        return replace(self.problem, orders=(*kept, replace(added, deadline=first)))

    def _solve_at(self, first: int, share: float) -> Schedule | None:
        """Once people know the plan, pushing their times along is tried too, and the calls count."""
        found = [self._searched_at(first, share)]
        if not people_know(self.day):
            return found[0]
        problem = self._promised_for(first)
        if pushed := pushed_plan(problem, self.base, (self.told or Told.of(self.base)).on(self.day), self.base.solver):
            found.insert(0, Schedule(problem, trips_of(hint_of(problem, pushed.loads))))

        def weight(schedule: Schedule) -> int:
            offer = self._offer(schedule)
            return offer.added_cost + call_price(problem) * len(offer.calls)

        return min(filter(None, found), key=weight, default=None)

    def _searched_at(self, first: int, share: float) -> Schedule | None:
        problem = with_urgent_fitted(self._promised_for(first), self.announced, _URGENT_BUDGET)
        if problem is None:
            return None
        plan = solve_problem(problem, DEFAULT_SOLVER, time_share(self.job, share), self.base)
        if not plan.found:
            return None
        schedule = Schedule(problem, trips_of(hint_of(problem, plan.loads)))
        if self.base.status == "optimal":
            return schedule
        # Gains that have nothing to do with the order would hide its cost, and mean needless calls.
        return keep_announced_times(schedule, self.announced, any_cost=True)

    def settle_base(self, day: Day) -> None:
        """Nobody has been told the base plan, so a better one that turned up on the way takes its place."""
        while True:
            found = (self._offer(schedule).plan for schedule in (self.clean, self.gappy, *self.squeezed) if schedule)
            others = filter(None, (announced_schedule(problem_for(day, plan), plan) for plan in found))
            best = min(others, key=lambda schedule: schedule.cost, default=None)
            if best is None or best.cost >= self.base.cost:
                return
            base = with_carried_bound(day, self.base, day, plan_of(best, self.base.solver))
            if (in_force := with_room_for_one_more(self.day, base)) is None:
                return
            self._stand_on(base, in_force)

    def offers(self) -> tuple[Offer, ...]:
        """Offers up to three times.

        They are the nearest that delays nobody, the nearest of all, and a cheaper compromise or the other side's.
        """
        harmless = self.clean or self.gappy
        chosen = [self._offer(harmless)] if harmless else []
        others = [self._offer(schedule) for schedule in (self.gappy, *self.squeezed) if schedule]
        others.sort(key=lambda offer: (self._rank(offer), offer.added_cost, len(offer.delayed)))
        for offer in (*others, *self._with_fewer_trucks(), *self._from_the_other_side()):
            rank = self._rank(offer)
            is_new = all(kept.time != offer.time for kept in chosen)
            is_better = all(rank < self._rank(kept) or offer.added_cost < kept.added_cost for kept in chosen)
            if is_new and (is_better or offer not in others):
                chosen.append(offer)
        return tuple(sorted(chosen[:MOST_OFFERS], key=self._rank))

    def _with_fewer_trucks(self) -> list[Offer]:
        """Where trucks cost: the nearest round time that delays nobody and calls in fewer of them."""
        used = self.clean.fleet.trucks_used if self.clean and self.problem.costs.per_truck else 0
        if used <= self.unbroken.fleet.trucks_used:
            return []
        near = [
            time for time in self.firsts if not time % _ROUND_MINUTES and abs(time - self.wish) <= _COMPROMISE_MINUTES
        ]
        fewer = (schedule for schedule in fits_as_it_stands(self.unbroken, near) if schedule.fleet.trucks_used < used)
        return [self._offer(schedule) for schedule in islice(fewer, 1)]

    def _from_the_other_side(self) -> list[Offer]:
        """A caller who cannot take it earlier may take it later, and the other way round."""
        if self.clean is None or (first := first_of(self.clean)) == self.firsts[0]:
            return []
        beyond = [other for other in self.firsts if (other < self.wish) != (first < self.wish)]
        return [self._offer(schedule) for schedule in islice(fits_as_it_stands(self.unbroken, beyond), 1)]

    def _rank(self, offer: Offer) -> tuple[int, bool]:
        return self._nearness(offer.time)

    def _offer(self, schedule: Schedule) -> Offer:
        first = first_of(schedule)
        site = self.day.sites[-1].model_copy(update={"requested": clock(first)})
        day = self.day.model_copy(update={"sites": (*self.day.sites[:-1], site)})
        return make_offer(day, self._requested_for(first), schedule, self.base, self.told)

    def why_not(self) -> str:
        return find_obstacle(self._requested_for(self.wish)) or (
            f"No time was found at which {self.problem.orders[-1].name} fits beside the other orders. "
            "Close later, add trucks or take a smaller volume."
        )

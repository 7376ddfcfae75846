"""Can we take this order? Up to three first-arrival times near the caller's wish."""

import time
from dataclasses import replace
from typing import Any

from rmcdp.dispatch.events import add_order
from rmcdp.dispatch.offers import Offer, Quote, make_offer
from rmcdp.dispatch.openings import fit_by_shuffling, fits_as_it_stands, pinned
from rmcdp.model.clock import END_OF_TIME, clock, minute
from rmcdp.model.day import Day
from rmcdp.model.plan import Plan
from rmcdp.model.starts.assemble import plan_from_starts, starts_of
from rmcdp.model.starts.problem import Problem, Starts, derive
from rmcdp.solvers.registry import DEFAULT_SOLVER
from rmcdp.solvers.starts.api import make_job, prepare, solve_problem
from rmcdp.solvers.starts.job import Job
from rmcdp.solvers.starts.obstacles import find_obstacle
from rmcdp.solvers.starts.placement import repair
from rmcdp.solvers.starts.under_way import with_footholds
from rmcdp.solvers.starts.warm_start import keep_announced_times
from rmcdp.solvers.starts.yard import Yard

QUOTE_SECONDS = 1.5
MOST_OFFERS = 3
_ROUND_MINUTES = 10
_COMPROMISE_MINUTES = 90
_FOOTHOLD_BUDGET = 1000
_MOST_PINS = 120


def quote(
    day: Day,
    order: dict[str, Any],
    standing: Plan | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    *,
    iterations: int | None = None,
) -> Quote:
    """Offers for `order`, one `sites[]` entry whose `requested` is the wish. Raises `InputError`.

    standing: the plan of `day` that sites and drivers know; without one, the day is solved first.
    iterations: a budget for each search in place of the time limit, which makes the answer repeatable.
    """
    wished = add_order(day, order | {"on_hold": False})
    name, wish = wished.sites[-1].name, minute(wished.sites[-1].requested)
    if time_limit is None and iterations is None:
        time_limit = QUOTE_SECONDS
    job = make_job(DEFAULT_SOLVER, time_limit, seed, iterations=iterations)
    base = standing or solve_problem(prepare(day), DEFAULT_SOLVER, _share(job, 0.4))
    if not base.found:
        return Quote(name, wish, base, reason=f"The day has no plan even without this order. {base.reason}")
    enquiry = _Enquiry(wished, base, job)
    if standing is None:
        enquiry.settle_base(prepare(day, base))
    offers = enquiry.offers()
    return Quote(name, wish, enquiry.base, offers, None if offers else enquiry.why_not())


def _share(job: Job, share: float) -> Job:
    """The job with this share of the time that is left."""
    return replace(job, deadline=time.monotonic() + share * max(job.seconds_left, 0.02))


class _Enquiry:
    """One caller's order against one plan. A "first" is a start for the order's first load."""

    def __init__(self, wished: Day, base: Plan, job: Job) -> None:
        self.day, self.job = wished, job
        prepared, self.pour = prepare(wished, base), derive(wished).pours[-1]
        # No cold joint is conceded to win an order.
        self.problem = replace(prepared, pours=(*prepared.pours[:-1], self.pour))
        self.lead = self.pour.order.timing.lead
        self.ideal = self.pour.order.requested - self.lead
        slots = (slot for slot in self.problem.slots if slot + self.lead < END_OF_TIME)
        self.firsts = sorted(slots, key=self._nearness)
        self._stand_on(base)
        self.squeezed = self._squeeze_in()

    def _nearness(self, first: int) -> tuple[int, bool]:
        """Of two times equally near, the later: the site may not be ready sooner."""
        return abs(first - self.ideal), first < self.ideal

    def _nearer_than(self, starts: Starts | None) -> list[int]:
        return self.firsts[: self.firsts.index(starts[-1][0])] if starts else self.firsts

    def _stand_on(self, base: Plan) -> None:
        self.base, self.standing = base, starts_of(self.problem, base)[:-1]
        self.clean = self._nearest_harmless(self.firsts, unbroken=True)
        self.gappy = self._nearest_harmless(self._nearer_than(self.clean), unbroken=False)

    def _nearest_harmless(self, firsts: list[int], *, unbroken: bool) -> Starts | None:
        easy = next(fits_as_it_stands(self.problem, self.standing, firsts, unbroken=unbroken), None)
        nearer = firsts[: firsts.index(easy[-1][0])] if easy else firsts
        must_stop = _share(self.job, 0.25 if unbroken else 0.1).must_stop
        return fit_by_shuffling(self.problem, self.standing, nearer, unbroken=unbroken, must_stop=must_stop) or easy

    def _squeeze_in(self) -> list[Starts]:
        """Plans in which others give way: as near the wish as can be, and at a time that is kinder to them."""
        empty = Yard.empty(self.problem)
        firsts = [first for first in self._nearer_than(self.clean) if empty.place(pinned(self.pour, first))]
        for place, first in enumerate(firsts[:_MOST_PINS]):
            if nearest := self._solve_at(first, 0.55):
                kinder = self._kinder_first(firsts[place:])
                compromise = None if kinder is None else self._solve_at(kinder, 0.9)
                return [nearest, compromise] if compromise else [nearest]
            if self.job.must_stop():
                break
        return []

    def _kinder_first(self, firsts: list[int]) -> int | None:
        """The round time at which a quick repair of the plan promises most, counting distance from the wish too."""
        scores: dict[int, int] = {}
        tried = {(firsts[0] + self.lead) // _ROUND_MINUTES}
        must_stop = _share(self.job, 0.3).must_stop
        for first in sorted(firsts, key=lambda first: ((first + self.lead) % _ROUND_MINUTES, self._nearness(first))):
            round_time = (first + self.lead) // _ROUND_MINUTES
            if round_time in tried or not _ROUND_MINUTES <= abs(first - firsts[0]) <= _COMPROMISE_MINUTES:
                continue
            if scores and must_stop():
                break
            tried.add(round_time)
            problem = self._pinned_at(first)
            if starts := repair(problem, (*self.standing, ())):
                scores[first] = problem.cost(starts) + abs(first - self.ideal)
        return min(scores, key=scores.__getitem__, default=None)

    def _asked_for(self, first: int) -> tuple[Day, Problem]:
        """The day and the problem with the order requested for this start."""
        site = self.day.sites[-1].model_copy(update={"requested": clock(first + self.lead)})
        day = self.day.model_copy(update={"sites": (*self.day.sites[:-1], site)})
        pour = derive(day).pours[-1]
        problem = self.problem
        return day, replace(problem, orders=(*problem.orders[:-1], pour.order), pours=(*problem.pours[:-1], pour))

    def _pinned_at(self, first: int) -> Problem:
        problem = self._asked_for(first)[1]
        return replace(problem, pours=(*problem.pours[:-1], pinned(problem.pours[-1], first)))

    def _solve_at(self, first: int, share: float) -> Starts | None:
        announced = (*self.standing, ())
        problem = with_footholds(self._pinned_at(first), announced, _FOOTHOLD_BUDGET)
        if problem is None:
            return None
        plan = solve_problem(problem, DEFAULT_SOLVER, _share(self.job, share), self.base)
        if not plan.found:
            return None
        starts = starts_of(problem, plan)
        if self.base.status == "optimal":
            return starts
        # Gains that have nothing to do with the order would hide its cost, and mean needless calls.
        return keep_announced_times(problem, starts, announced, any_cost=True)

    def settle_base(self, without: Problem) -> None:
        """Nobody has been told the base plan, so a better one that turned up on the way takes its place."""
        while found := [starts[:-1] for starts in (self.clean, self.gappy, *self.squeezed) if starts]:
            best = min(found, key=without.cost)
            if without.cost(best) >= self.base.cost:
                return
            self._stand_on(plan_from_starts(without, best, self.base.solver, self.base.lower_bound))

    def offers(self) -> tuple[Offer, ...]:
        """The nearest that delays nobody, the nearest of all, then a cheaper compromise or the other side's."""
        harmless = self.clean or self.gappy
        chosen = [self._offer(harmless)] if harmless else []
        others = [self._offer(starts) for starts in (self.gappy, *self.squeezed) if starts]
        others.sort(key=lambda offer: (self._rank(offer), offer.added_cost, len(offer.delayed)))
        for offer in (*others, *self._from_the_other_side()):
            rank = self._rank(offer)
            is_new = all(kept.time != offer.time for kept in chosen)
            is_better = all(rank < self._rank(kept) or offer.added_cost < kept.added_cost for kept in chosen)
            if is_new and (is_better or offer not in others):
                chosen.append(offer)
        return tuple(sorted(chosen[:MOST_OFFERS], key=self._rank))

    def _from_the_other_side(self) -> list[Offer]:
        """A caller who cannot take it earlier may take it later, and the other way round."""
        if self.clean is None or (first := self.clean[-1][0]) == self.firsts[0]:
            return []
        beyond = [other for other in self.firsts if (other < self.ideal) != (first < self.ideal)]
        starts = next(fits_as_it_stands(self.problem, self.standing, beyond, unbroken=True), None)
        return [self._offer(starts)] if starts else []

    def _rank(self, offer: Offer) -> tuple[int, bool]:
        return self._nearness(offer.time - self.lead)

    def _offer(self, starts: Starts) -> Offer:
        return make_offer(*self._asked_for(starts[-1][0]), starts, self.base)

    def why_not(self) -> str:
        return find_obstacle(self.problem) or (
            f"No time was found at which {self.pour.name} fits beside the other orders. "
            "Close later, add trucks or take a smaller volume."
        )

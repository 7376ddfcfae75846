"""The search on any problem: a first plan, and then a chain of annealing on each core."""

import math
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from rmcdp.model.checker import broken_rules
from rmcdp.model.cost import CostEvaluator
from rmcdp.model.problem import Order, Problem, Trip
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.construct.placement import repair, settled_cost
from rmcdp.solvers.hints import trips_of
from rmcdp.solvers.job import Job
from rmcdp.solvers.search.arrays import Arrays
from rmcdp.solvers.search.budget import Budget
from rmcdp.solvers.search.chain import Chain, Rank
from rmcdp.solvers.search.cooling import Cooling, Prices, Round, Variation
from rmcdp.solvers.search.expectations import NO_EXPECTATIONS, Expectations
from rmcdp.solvers.search.nodes import read_trips
from rmcdp.solvers.search.settings import SETTINGS, Settings
from rmcdp.solvers.search.workers import cores


class Annealing:
    """`stages` does the work, a few hundredths of a second at a time; `best` may be read between them."""

    def __init__(
        self,
        problem: Problem,
        job: Job,
        settings: Settings = SETTINGS,
        *,
        expected: Expectations = NO_EXPECTATIONS,
        only_fits: bool = False,
    ) -> None:
        if not problem.costs.per_waiting_minute:
            settings = settings.where_waiting_is_free()
        self.problem, self.job, self.settings, self._only_fits = problem, job, settings, only_fits
        self.bound = 0
        """No plan costs less. Once the best plan meets it, the search only breaks ties, briefly."""
        self._chance = np.random.default_rng(abs(job.seed))
        self._arrays = Arrays(problem, settings, expected)
        self._cooling = Cooling(self._arrays.data, settings)
        self._facts_cost = settled_cost(problem)
        first = self._first_plan()
        if job.changed and self._is_warm and not first.rank.faults:
            mended = read_trips(self._arrays, first.state.best)
            self._arrays.focus_on(_near_changes(job, mended, settings.focus_minutes))
            self._cooling = Cooling(self._arrays.data, settings)
        count = min(cores(), settings.most_chains) if job.iterations is None else 1
        self.chains = [first, *(Chain(self._arrays, self._chance) for _ in range(1, count))]
        self._keep_best()
        self._built: tuple[Rank | None, Schedule | None] = None, None
        self._budget, self._stage_bound, self._building_seconds = Budget(job, settings), 0, 0.0

    def _first_plan(self) -> Chain:
        hint, urgent = trips_of(self.job.hint or ()), self.problem.urgent_trips
        tried = [self._build(hint)]
        if tried[0].rank.faults and urgent:
            orders = {trip.order for trip in urgent}
            tried.append(self._build(urgent, [trip for trip in hint if trip.order not in orders]))
        if tried[-1].rank.faults and hint:
            tried.append(self._build(urgent))
        chain = min(tried, key=lambda chain: chain.rank.faults)
        self._is_warm = chain is tried[0] and bool(hint)
        return chain

    def _build(self, *plans: Sequence[Trip]) -> Chain:
        chain = Chain(self._arrays, self._chance)
        chain.begin(*plans)
        prices = self._cooling.prices(chain.state.best_totals, 1)
        patience = time.monotonic() + self.settings.first_seconds
        while chain.is_building and not (time.monotonic() > patience and self.job.must_stop()):
            chain.run(prices, self.settings.work_a_call)
        return chain

    def _keep_best(self) -> None:
        leader = min(self.chains, key=lambda chain: chain.rank)
        self.rank, self._nodes, self._totals = leader.rank, leader.state.best.copy(), leader.state.best_totals.copy()

    @property
    def cost(self) -> float:
        """Of the best plan, without its risks; infinite while there is none."""
        return self._cost_of(self.rank) - float(self._totals["risks"])

    def _cost_of(self, rank: Rank) -> float:
        return math.inf if rank.faults else self._facts_cost + rank.cost

    def best(self) -> Schedule | None:
        if not self.rank.faults and self._built[0] != self.rank:
            began = time.monotonic()
            problem, trips = self.problem, read_trips(self._arrays, self._nodes)
            if self._arrays.is_exact or not broken_rules(problem, trips):
                self._built = self.rank, Schedule(problem, trips)
            else:
                pours = (tuple(trip for trip in trips if trip.order == index) for index in range(len(problem.orders)))
                self._built = self.rank, repair(problem, tuple(pours))
            self._building_seconds = time.monotonic() - began
        return self._built[1]

    def stages(self) -> Generator[None, None, None]:
        """Yields while the chains work, so that the caller can report without holding them up."""
        if self.chains[0].is_building:
            return
        # Turning the result into a checked plan takes about three times as long as building its schedule did.
        self._budget.deadline -= min(3 * self._building_seconds, max(0.0, self.job.seconds_left) / 4)
        with ThreadPoolExecutor(len(self.chains), "rmcdp-search") as pool:
            if self.rank.faults and not self._only_fits:
                yield from self._find_a_plan(pool)
            work = self._budget.restart(self.chains)
            for stage in self._cooling.rounds(work, self._is_warm):
                if self._budget.progress(self.chains[0]) < stage.end and (
                    self.problem.spread or self.cost > self.bound
                ):
                    yield from self._cool(pool, stage, work)
            if not self._only_fits:
                yield from self._break_ties(pool, work * self.settings.tie_share)

    def _find_a_plan(self, pool: ThreadPoolExecutor) -> Iterator[None]:
        """Briefly as usual, which stays near an earlier plan; then by a search that minds only what is left out."""
        settings, budget = self.settings, self._budget
        work = budget.restart(self.chains)
        brief = Round(0, min(0.1, settings.mending_work / (work + 1)), settings.warm_heat)
        yield from self._cool(pool, brief, work)
        self._is_warm = bool(self.job.hint) and not self.rank.faults
        if self.rank.faults and (problem := _only_fitting(self.problem)).open_orders:
            fitting = Annealing(problem, budget.share(self.job, settings.fitting_share), settings, only_fits=True)
            yield from fitting.stages()
            budget.spend(fitting.chains[0].work)
            chain = self._build(read_trips(fitting._arrays, fitting._nodes))
            if chain.rank < self.rank:
                self.chains[0] = chain
                self._keep_best()

    def _meets_bound(self, chain: Chain) -> bool:
        """With risks to lower, the least cost on paper is no reason to stop."""
        return not self.problem.spread and min(self.cost, self._cost_of(chain.rank)) <= self._stage_bound

    def _cool(self, pool: ThreadPoolExecutor, stage: Round, work: float) -> Iterator[None]:
        variations = {}
        for chain in self.chains:
            chain.go_to(self._nodes, self._totals)
            variations[chain] = self._cooling.variation(self._chance) if stage.explores else Variation()
            if stage.explores:
                chain.reweight(variations[chain].weights)

        def prices_for(chain: Chain) -> Prices | None:
            progress = max(0, (self._budget.progress(chain) - stage.begin) / (stage.end - stage.begin))
            if progress >= 1 or self._meets_bound(chain):
                return None
            if chain.is_reweighted and progress >= self.settings.reweighted_share:
                chain.reweight(None)
            heat, truck, _ = variations[chain]
            return self._cooling.prices(self._totals, progress, stage.heat * heat, stage.truck * truck)

        return self._run(pool, prices_for, work * (stage.end - stage.begin))

    def _break_ties(self, pool: ThreadPoolExecutor, work: float) -> Iterator[None]:
        prices, brief = self._cooling.tie_prices(), self.settings.tie_work * len(self._nodes)
        ends = {chain: chain.work + brief for chain in self.chains}

        def prices_for(chain: Chain) -> Prices | None:
            is_over = self._budget.progress(chain) >= 1 or (chain.work >= ends[chain] and self._meets_bound(chain))
            return None if is_over else prices

        for chain in self.chains:
            chain.go_to(self._nodes, self._totals)
        return self._run(pool, prices_for, min(work, 10 * brief))

    def _run(
        self, pool: ThreadPoolExecutor, prices_for: Callable[[Chain], Prices | None], work: float
    ) -> Iterator[None]:
        """Until a chain has no prices."""
        settings, is_timed = self.settings, self.job.iterations is None
        work_a_call = int(min(settings.work_a_call, work / 15 + 1))

        def stage(chain: Chain) -> bool:
            until, last_work = time.monotonic() + settings.stage_seconds, chain.work + 15 * work_a_call
            while time.monotonic() < until if is_timed else chain.work < last_work:
                if (prices := prices_for(chain)) is None:
                    return False
                chain.run(prices, work_a_call)
            return True

        goes_on = True
        while goes_on:
            # The bound may rise while the chains work. Were they to see that, runs would not repeat.
            self._stage_bound = self.bound
            running = [pool.submit(stage, chain) for chain in self.chains]
            yield
            goes_on = all([future.result() for future in running])  # noqa: C419
            self._keep_best()


def _near_changes(job: Job, mended: list[Trip], minutes: int) -> set[int]:
    """The changed orders, those that had to give way, and those that load at the same plants at about those times."""
    earlier = trips_of(job.hint or ())
    moved = {*set(earlier).symmetric_difference(mended), *(trip for trip in mended if trip.order in job.changed)}
    near = {(trip.plant, trip.load_start + shift) for trip in moved for shift in range(-minutes, minutes + 1)}
    return {*job.changed, *(trip.order for trip in mended if (trip.plant, trip.load_start) in near)}


def _only_fitting(problem: Problem) -> Problem:
    """Its cost is 0 exactly when every order that must be served is. A long pour costs more, being harder to fit."""

    def relaxed(order: Order) -> Order:
        if order.decline_cost is not None or not order.left:
            return replace(order, left=0, decline_cost=None)
        return replace(order, decline_cost=10 + 10 * order.left // problem.load_sizes(order)[-1])

    costs = CostEvaluator(
        per_waiting_minute=0,
        per_truck_minute=0,
        per_truck=0,
        per_declined_volume=1,
        gap_weight=problem.costs.gap_weight,
    )
    return replace(problem, orders=tuple(map(relaxed, problem.orders)), costs=costs, urgent_trips=(), spread=None)

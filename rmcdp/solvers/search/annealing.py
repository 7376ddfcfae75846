"""The search on any problem: a first plan, and then a chain of annealing on each core."""

import math
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

from rmcdp.model.checker import broken_rules
from rmcdp.model.problem import Problem, Trip
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.hints import trips_of
from rmcdp.solvers.job import Job
from rmcdp.solvers.placement import repair
from rmcdp.solvers.search.arrays import Arrays
from rmcdp.solvers.search.chain import Chain
from rmcdp.solvers.search.cooling import Cooling
from rmcdp.solvers.search.settings import Settings
from rmcdp.solvers.search.workers import cores

WORK_AN_ITERATION = 500
_WORK_A_CALL = 100_000
_STAGE_SECONDS = 0.04
_FIRST_PLAN_SECONDS = 1.0


class Annealing:
    """`stages` does the work, a few hundredths of a second at a time; `best` may be read between them."""

    def __init__(self, problem: Problem, job: Job, settings: Settings = Settings()) -> None:  # noqa: B008
        self.problem, self.job, self.settings = problem, job, settings
        self.bound = 0
        """No plan costs less. Once the best plan meets it, the search only breaks ties, briefly."""
        self._began = time.monotonic()
        self._arrays = Arrays(problem, settings)
        self._cooling = Cooling(self._arrays, settings)
        declined = sum(order.decline_cost or 0 for order in problem.orders)
        self._facts_cost = Schedule(problem).cost - declined
        first = self._first_plan()
        count = cores() if job.iterations is None else 1
        self.chains = [first, *(Chain(self._arrays, job.seed, number) for number in range(1, count))]
        self._keep_best()
        self._built: tuple[object, Schedule | None] = None, None

    def _first_plan(self) -> Chain:
        hint, urgent = trips_of(self.job.hint or ()), self.problem.urgent_trips
        tried = [self._build(hint)]
        if tried[0].rank[0] and urgent:
            orders = {trip.order for trip in urgent}
            tried.append(self._build(urgent, [trip for trip in hint if trip.order not in orders]))
        if tried[-1].rank[0] and hint:
            tried.append(self._build(urgent))
        return min(tried, key=lambda chain: chain.rank[0])

    def _build(self, *plans: Sequence[Trip]) -> Chain:
        chain = Chain(self._arrays, self.job.seed, 0)
        chain.begin(*plans)
        prices = self._cooling.prices(self._cooling.heat(chain.state.best_totals), 1)
        # Even the shortest time limit gives a plan, unless the day is so full that finding one takes long.
        while chain.is_building and not (time.monotonic() > self._began + _FIRST_PLAN_SECONDS and self.job.must_stop()):
            chain.run(prices, _WORK_A_CALL)
        return chain

    def _keep_best(self) -> None:
        leader = min(self.chains, key=lambda chain: chain.rank)
        self.rank, self._nodes, self._totals = leader.rank, leader.state.best.copy(), leader.state.best_totals.copy()

    @property
    def cost(self) -> float:
        """Of the best plan; infinite while there is none."""
        return math.inf if self.rank[0] else self._facts_cost + self.rank[1]

    def best(self) -> Schedule | None:
        if not self.rank[0] and self._built[0] != self.rank:
            problem, trips = self.problem, self._arrays.trips(self._nodes)
            if self._arrays.is_exact or not broken_rules(problem, trips):
                self._built = self.rank, Schedule(problem, trips)
            else:
                pours = tuple(
                    tuple(trip for trip in trips if trip.order == index) for index in range(len(problem.orders))
                )
                self._built = self.rank, repair(problem, pours)
        return self._built[1]

    def _progress(self, chain: Chain) -> float:
        """From 0 to 1. With a budget of work, the clock only counts when it is about to cut the search short."""
        job, now = self.job, time.monotonic()
        elapsed = (now - self._began) / (job.deadline - self._began) if now < job.deadline else 1
        if job.iterations is None:
            return elapsed
        return max((chain.work - self._first_work) / (job.iterations * WORK_AN_ITERATION), 4 * elapsed - 3)

    def stages(self) -> Generator[None, None, None]:
        """Yields while the chains work, so that the caller can report without holding them up."""
        if self.chains[0].is_building:
            return
        settings, cooling, self._first_work = self.settings, self._cooling, self.chains[0].work
        with ThreadPoolExecutor(len(self.chains), "rmcdp-search") as pool:
            begin, end = self._progress(self.chains[0]), 1 - settings.polish

            def annealing_prices(chain: Chain) -> tuple[float, ...] | None:
                progress = self._progress(chain)
                if progress >= end or self._meets_bound(chain):
                    return None
                heat = cooling.heat(chain.state.best_totals)
                return cooling.prices(heat, (progress - begin) / (end - begin))

            yield from self._round(pool, annealing_prices)
            ties, work = cooling.tie_prices(), 4000 * len(self._nodes)
            ends = {chain: chain.work + work for chain in self.chains}

            def tie_prices(chain: Chain) -> tuple[float, ...] | None:
                is_over = self._progress(chain) >= 1 or (chain.work >= ends[chain] and self._meets_bound(chain))
                return None if is_over else ties

            yield from self._round(pool, tie_prices)

    def _meets_bound(self, chain: Chain) -> bool:
        bound = self._stage_bound
        return self.cost <= bound or (not chain.rank[0] and self._facts_cost + chain.rank[1] <= bound)

    def _round(
        self, pool: ThreadPoolExecutor, prices_for: Callable[[Chain], tuple[float, ...] | None]
    ) -> Iterator[None]:
        """All chains start from the best plan, and go on until one has no prices."""
        budget = self.job.iterations and self.job.iterations * WORK_AN_ITERATION
        work = min(_WORK_A_CALL, budget // 40 + 1) if budget else _WORK_A_CALL

        def stage(chain: Chain) -> bool:
            until = time.monotonic() + _STAGE_SECONDS
            for _ in range(15):
                if (prices := prices_for(chain)) is None:
                    return False
                chain.run(prices, work)
                if not budget and time.monotonic() > until:
                    break
            return True

        for chain in self.chains:
            chain.go_to(self._nodes, self._totals)
        goes_on = True
        while goes_on:
            # The bound may rise while the chains work. Were they to see that, runs would not repeat.
            self._stage_bound = self.bound
            running = [pool.submit(stage, chain) for chain in self.chains]
            yield
            goes_on = all([future.result() for future in running])  # noqa: C419
            self._keep_best()

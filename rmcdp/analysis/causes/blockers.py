"""What, in a given plan, keeps a load from beginning to unload at a given minute.

The load keeps its plant and its volume, and every other load stays where the plan has it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from rmcdp.analysis.causes.kinds import Blocker, BlockerKind
from rmcdp.analysis.causes.loading import LoadingCheck
from rmcdp.analysis.causes.timelines import Timelines
from rmcdp.analysis.fleet.usage import count_spans
from rmcdp.model.problem import Trip
from rmcdp.model.timelines import span

_OF_THE_PLANT = (
    BlockerKind.NOT_OPEN,
    BlockerKind.STOPPED,
    BlockerKind.NO_TRUCK,
    BlockerKind.TRUCK_RESERVED,
    BlockerKind.BAY,
)


class Blockers:
    """Of one load, numbered from 1 among its order's."""

    def __init__(self, plan: Timelines, order: int, number: int, without_the_mix: Sequence[int] = ()) -> None:
        """without_the_mix: the plants that could serve the order if they made its mix."""
        problem = plan.problem
        self.plan, self.problem, self.order = plan, problem, problem.orders[order]
        mixes = problem.whole_pours[order]
        self.mixes_before, mixes_after = mixes[: mixes.index(order)], mixes[mixes.index(order) + 1 :]
        self.rest = [*plan.pours[order][number - 1 :], *(trip for mix in mixes_after for trip in plan.pours[mix])]
        self.trip = trip = self.rest[0]
        self.begins_pour = number == 1 and not self.mixes_before
        self.pin = next((pin for pin in self.order.pins if pin.number == number), None)
        later_pins = [pin for pin in self.order.pins if pin.number > number]
        later_pins += (pin for mix in mixes_after for pin in problem.orders[mix].pins)
        self.later_is_pinned = any(pin.unload_start is not None for pin in later_pins)
        self.here = self._check(plan, trip.plant)
        self.elsewhere = [self._check(plan, plant) for plant in without_the_mix if plant != trip.plant]

    def _check(self, plan: Timelines, plant: int) -> LoadingCheck:
        return LoadingCheck(plan, self.trip, plant, has_its_truck=self.pin is not None and self.pin.truck is not None)

    @cached_property
    def _without_traffic(self) -> LoadingCheck:
        return self._check(self.plan.without_traffic, self.trip.plant)

    @cached_property
    def _later_checks(self) -> list[LoadingCheck]:
        return [LoadingCheck(self.plan, trip, trip.plant) for trip in self.rest[1:]]

    def minutes(self, waited: int) -> Iterator[Blocker]:
        """Yields the cause of each minute of the wait.

        A minute between two steps is lost for the same reason as the step before it.
        """
        trip, plant, paused_until = self.trip, self.here.plant, self.order.paused_until
        blocker = self.here.blocker(BlockerKind.STEP)
        # A load that has left may have been recorded as slower or faster than the day's figures.
        delay = trip.arrive - self.here.shape.arrival(trip.load_start)
        for begin in range(trip.unload_start - waited, trip.unload_start):
            start = self.here.shape.last_start(begin - delay)
            if begin < paused_until <= trip.unload_start:
                yield self.here.blocker(BlockerKind.PAUSED, until=paused_until)
            elif self.pin and self.pin.unload_start is not None:
                yield self.here.blocker(BlockerKind.PINNED, until=self.pin.unload_start)
            elif no_pump := self._why_no_pump(begin):
                yield no_pump
            else:
                if start < plant.opens or start >= trip.load_start or (start - plant.opens) % plant.step == 0:
                    blocker = self._at(start, begin - delay)
                yield blocker

    def _why_no_pump(self, begin: int) -> Blocker | None:
        """Looks for a pump that would be free for the whole pour, if that began at this minute."""
        if not (self.begins_pour and self.order.pumps):
            return None
        jobs = {first: job for first, job in self.plan.pump_jobs.items() if first != self.trip.order}
        end = begin + max(trip.unload_end for trip in self.rest) - self.trip.unload_start
        in_way: list[str] = []
        for index in self.order.pumps:
            pump = self.problem.pumps[index]
            if any(window.begin <= begin and end <= window.end for window in pump.windows(index, jobs.values())):
                return None
            for first, job in jobs.items():
                if job.pump == index and job.start < end + pump.move and begin - pump.set_up < job.end:
                    in_way.append(self.problem.orders[first].name)
        names = tuple(self.problem.pumps[index].name for index in self.order.pumps)
        return Blocker(BlockerKind.PUMP, tuple(in_way), until=begin + 1, names=names)

    def _at(self, start: int, arrival: int) -> Blocker:
        """`start` is the last loading that gets the truck to the site by `arrival`."""
        problem, trip, here = self.problem, self.trip, self.here
        # From its planned start on, the load is there and could unload.
        blocked = here.at(start) if start < trip.load_start else None
        if blocked:
            earlier = range(max(here.plant.opens, problem.now or 0, here.shape.starts_for(arrival)[0]), start)
            if all((sooner - here.plant.opens) % here.plant.step or here.at(sooner) for sooner in earlier):
                return self._behind(blocked, start, arrival)
        if problem.traffic and start < trip.load_start and here.shape.starts_for(arrival)[0] > start:
            # It would set on the way, or no loading gets it there at just this minute.
            return here.blocker(BlockerKind.RUSH)
        if self._rest_is_blocked(trip.unload_start - trip.arrive + here.shape.arrival(trip.load_start) - arrival):
            return here.blocker(BlockerKind.HELD)
        if start < (problem.now or 0):
            return here.blocker(BlockerKind.REJECTED if self._replaces_a_rejected_load() else BlockerKind.LEFT_LATE)
        return here.blocker(self._why_not_chosen(start, must_stand=blocked is not None))

    def _behind(self, blocked: Blocker, start: int, arrival: int) -> Blocker:
        """Names the rush hour or the mix where that is what makes `blocked` matter."""
        if self.problem.traffic and _could_arrive(self._without_traffic, arrival):
            return self.here.blocker(BlockerKind.RUSH)
        elsewhere = self.elsewhere if blocked.kind in _OF_THE_PLANT else []
        if able := [check.plant.name for check in elsewhere if _could_arrive(check, arrival)]:
            return replace(self.here.blocker(BlockerKind.ONLY_PLANT), names=tuple(able))
        if in_way := self._earlier_mixes_in_way(blocked, start):
            return self.here.blocker(BlockerKind.MIX_BEFORE, in_way, until=blocked.until)
        return blocked

    def _earlier_mixes_in_way(self, blocked: Blocker, start: int) -> list[Trip]:
        earlier = [trip for mix in self.mixes_before for trip in self.plan.pours[mix]]
        if blocked.kind is BlockerKind.NO_TRUCK:
            out = (trip for trip in earlier if trip.truck in self.here.trucks)
            return [trip for trip in out if self.problem.free_at(trip.truck, trip, self.trip.plant) == blocked.until]
        if blocked.kind is BlockerKind.BAY:
            loading = (trip for trip in earlier if trip.plant == self.trip.plant)
            in_bay = [trip for trip in loading if trip.load_start < start + self.here.loading and start < trip.load_end]
            return in_bay if len(in_bay) == len(blocked.sites) else []
        return []

    def _why_not_chosen(self, start: int, *, must_stand: bool) -> BlockerKind:
        """No rule is in the way, so this says which cost is, if any."""
        costs, here, trip = self.problem.costs, self.here, self.trip
        drives_more = costs.per_truck_minute and (must_stand or not here.has_working_truck(start, anyway=True))
        needs_a_truck = costs.per_truck and not here.has_working_truck(start, anyway=False)
        if drives_more or needs_a_truck or not costs.per_waiting_minute:
            return BlockerKind.CHEAPER
        if start >= trip.load_start:
            return BlockerKind.SLACK
        if costs.counts_trucks and here.shape.arrival(start) - start > trip.arrive - trip.load_start:
            return BlockerKind.RUSH_IS_DEARER
        is_dearer = (must_stand and costs.per_paid_minute) or here.costs_more_pay(start)
        return BlockerKind.PAID_TIME if is_dearer else BlockerKind.SLACK

    def _replaces_a_rejected_load(self) -> bool:
        trip, pour = self.trip, self.plan.pours[self.trip.order]
        before = max((other.load_start for other in pour if other.load_start < trip.load_start), default=-1)
        return any(
            rejected.order == trip.order and before < rejected.load_start < trip.load_start
            for rejected in self.problem.rejected
        )

    def _rest_is_blocked(self, sooner: int) -> bool:
        """Whether the later loads would run into something if the pour from here on went so many minutes sooner."""
        problem, later = self.problem, self.rest[1:]
        if not later or self.later_is_pinned:
            return bool(later)
        own_bay = [0] * len(problem.plants)
        for trip in self.rest:
            own_bay[trip.plant] |= span(trip.load_start, trip.load_end)
        starts = {trip: self._start_if_sooner(trip, sooner) for trip in self.rest}
        if any(starts[trip] < problem.plants[trip.plant].opens for trip in later):
            return True
        moved = [(trip, span(starts[trip], starts[trip] + trip.load_end - trip.load_start)) for trip in later]
        if any(minutes & span(*stop) for trip, minutes in moved for stop in problem.plants[trip.plant].stops):
            return True
        if any(minutes & self.plan.bays[trip.plant] & ~own_bay[trip.plant] for trip, minutes in moved):
            return True
        if any(self._is_short_of_trucks(plant, starts, sooner) for plant in {trip.plant for trip in self.rest}):
            return True
        return self.plan.limits_hours and any(check.why_no_driver(starts[check.trip]) for check in self._later_checks)

    def _start_if_sooner(self, trip: Trip, sooner: int) -> int:
        traffic, haul = self.problem.traffic, self.problem.orders[trip.order].haul(trip.plant)
        leaves = traffic.last_departure(traffic.arrival(trip.load_end, haul) - sooner, haul)
        return trip.load_start + leaves - trip.load_end

    def _is_short_of_trucks(self, plant: int, starts: dict[Trip, int], sooner: int) -> bool:
        backs = {trip: self.problem.back_at_own_plant(trip) for trip in self.rest if trip.plant == plant}
        needed = count_spans((starts[trip], back - sooner) for trip, back in backs.items())
        away = count_spans((trip.load_start, back) for trip, back in backs.items())
        there = list(backs)
        check = self.here if there[0] is self.trip else self._later_checks[self.rest.index(there[0]) - 1]
        free = self.plan.free.at(plant, check.able(min(trip.volume for trip in there[:-1] or there)))
        return bool(((free + away < needed) & (needed > 0)).any())


def _could_arrive(check: LoadingCheck, arrival: int) -> bool:
    """Whether the last loading on the plant's step that gets the truck there by then is free."""
    start = check.shape.last_start(arrival)
    start -= (start - check.plant.opens) % check.plant.step
    return check.shape.spare >= 0 and check.at(start) is None

"""The day in whole minutes and whole units of volume: what every solver works on. `derive.derive` makes one.

Plants, trucks and orders refer to each other by their places in the problem's lists.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from rmcdp.model.amounts import as_number
from rmcdp.model.clock import NO_LIMIT
from rmcdp.model.cost import CostEvaluator
from rmcdp.model.features import Feature, features_of
from rmcdp.model.hours.pumps import Pump
from rmcdp.model.hours.shifts import NO_RULES, ShiftRules
from rmcdp.model.hours.traffic import FREE_FLOWING, Traffic
from rmcdp.model.road.draws import Spread
from rmcdp.model.timing import LoadShape
from rmcdp.model.trip import Trip


class Leg(NamedTuple):
    """A truck's way to a plant."""

    arrive: int
    driving: int
    transfer: int
    """The part of `driving` that is from one plant to another."""


@dataclass(frozen=True)
class Plant:
    name: str
    opens: int
    closes: int
    step: int
    stops: tuple[tuple[int, int], ...]
    output: Fraction | None
    """Units of volume a minute."""
    min_loading: int
    travel: tuple[int | None, ...]
    """Minutes to each plant; None where there is no figure."""

    def loading(self, volume: int) -> int:
        return max(self.min_loading, _minutes(volume, self.output))


@dataclass(frozen=True)
class Truck:
    number: int
    capacity: int
    home: int
    start: int
    """It leaves home no earlier."""
    until: int
    """It is home no later."""
    out_until: int
    """It takes no new load before this; `NO_LIMIT` if it is out for the day."""
    unload: int
    stays_home: bool
    transfer: tuple[int, int] | None = None
    """The plant for which it has set out empty, and when."""
    shift: ShiftRules = NO_RULES
    stated_shift: ShiftRules = NO_RULES
    """As the day has them. `shift` lacks the rules that the loads that have left make impossible to keep."""
    called_for: int | None = None
    """The start that its driver was given. The shift runs from then, and is paid even if it has no load."""

    @property
    def ready(self) -> int:
        return max(self.start, self.out_until)

    @property
    def in_service(self) -> bool:
        """Whether it can take another load today."""
        return self.out_until < NO_LIMIT


class Pin(NamedTuple):
    number: int
    """Among the order's loads, from 1, those that have left included."""
    truck: int | None
    unload_start: int | None


class Limits(NamedTuple):
    max_gap: int
    """From the start of one unloading to the start of the next."""
    max_idle: int
    finish_by: int


@dataclass(frozen=True)
class Order:
    """A site that has loads in the plan, gone or to come. Its times are starts of unloading."""

    name: str
    requested: int
    """For a follower, when its first load is due; or while that is not settled, a time before which it cannot be."""
    priority: int
    made: tuple[Trip, ...]
    """The loads that have left, in the order of their unloading."""
    left: int
    """The volume still to plan."""
    hauls: tuple[int | None, ...]
    """By plant; None where there is no figure."""
    plants: tuple[int, ...]
    """Those that may load for it, the nearest first."""
    trucks: frozenset[int] | None
    """Those that may serve it; None is all."""
    split: bool
    load_size: int
    unload: int
    pour_rate: Fraction | None
    """Units of volume a minute."""
    spacing: int | None
    stand: int
    setting: int
    release: int
    """The earliest time for its next load."""
    deadline: int
    """The latest time for its next load: a pour under way must go on. The limits hold between the loads after that."""
    limits: Limits
    stated_limits: Limits
    """As the day has them. `limits` are wider where the facts force a cold joint."""
    pins: tuple[Pin, ...]
    """Of loads still to plan, by rising number."""
    decline_cost: int | None
    """None if it may not be declined."""
    paused_until: int = 0
    """It holds for a new load that would unload before one that has left, which `release` says nothing of."""
    follows: int | None = None
    """The order that it is poured straight after."""
    before: Trip | None = None
    """That order's last load, once all of them have left. Its `next_due` is set."""
    pumps: tuple[int, ...] = ()
    """Its pour needs one of these, if there are any. Once a load has left, only the pump in use is listed."""

    def volume(self, truck: Truck, left: int) -> int:
        return min(truck.capacity, self.load_size, left)

    def unloading(self, truck: Truck, volume: int) -> int:
        return max(truck.unload, self.shortest_unloading(volume))

    def shortest_unloading(self, volume: int) -> int:
        """Whatever the truck."""
        return max(self.unload, _minutes(volume, self.pour_rate))

    @property
    def last_made(self) -> Trip | None:
        """The load that has left and that its next load comes after. A follower's may be of another order."""
        return self.made[-1] if self.made else self.before

    def due_after(self, trip: Trip | None) -> int:
        """Returns when the site wants the load after this one, or with None its first."""
        if trip is None:
            return self.requested
        return trip.next_due or (trip.unload_start + self.spacing if self.spacing else trip.unload_end)

    def handed_on(self, last: Trip) -> Trip:
        """Returns its last load as its follower's methods take it, with the time at which the next one is due."""
        return last._replace(next_due=self.due_after(last))

    def latest_after(self, trip: Trip) -> int:
        """Returns the latest time for the load after this one, by the gap and idle limits."""
        return min(trip.unload_start + self.limits.max_gap, self.due_after(trip) + self.limits.max_idle)

    @property
    def next_due(self) -> int:
        """When the site wants the first load that has not left."""
        return self.due_after(self.last_made)

    def wait_for(self, before: Trip | None, trip: Trip) -> int:
        """Returns the minutes that the site waits for `trip`. A load that left too early counts as no waiting."""
        return max(0, trip.unload_start - self.due_after(before))

    @property
    def least_pace(self) -> int:
        """No two of its loads begin to unload closer together than this."""
        return self.spacing or max(1, self.unload)

    @property
    def least_unloading(self) -> int:
        """From the start of its next load's unloading to the end of its last, at the least."""
        loads = -(-self.left // self.load_size)
        if self.spacing:
            return (loads - 1) * self.spacing + max(1, self.unload)
        return max(loads * self.least_pace, _minutes(self.left, self.pour_rate))

    @property
    def least_until_follower(self) -> int:
        """From the start of its next load's unloading until its follower is due, at the least."""
        return -(-self.left // self.load_size) * self.spacing if self.spacing else self.least_unloading

    @property
    def shortest_haul(self) -> int:
        """From any plant that may load for it."""
        return self.haul(self.plants[0])

    @property
    def shortest_way_back(self) -> int:
        """To any plant at all."""
        return min(haul for haul in self.hauls if haul is not None)

    def haul(self, plant: int) -> int:
        minutes = self.hauls[plant]
        assert minutes is not None, "only plants that serve the order load for it"
        return minutes


@dataclass(frozen=True)
class Problem:
    plants: tuple[Plant, ...]
    trucks: tuple[Truck, ...]
    """By rising number. Of a very large or unlimited group, only as many as could be used."""
    orders: tuple[Order, ...]
    costs: CostEvaluator
    washout: int
    unit: Fraction
    """The volume of one unit, in the day's own measure."""
    now: int | None
    fleet: int | None
    """The number of trucks as the day gives it; None is unlimited."""
    rejected: tuple[Trip, ...] = ()
    """Loads that left and count for nothing."""
    urgent_trips: tuple[Trip, ...] = field(default=(), compare=False)
    """Trips known to fit together, for the orders that have a deadline or a pin."""
    pumps: tuple[Pump, ...] = ()
    traffic: Traffic = FREE_FLOWING
    spread: Spread | None = None
    """With it, plans are also judged on the road. It changes no rule and no cost."""

    @cached_property
    def features(self) -> frozenset[Feature]:
        return features_of(self)

    @cached_property
    def open_orders(self) -> tuple[int, ...]:
        """Those with volume still to plan. A follower comes straight after the order that it waits for."""
        return tuple(index for first in self.open_pours for index in self.in_turn[first])

    def waits_for(self, index: int) -> int | None:
        """Returns the order whose last load, which has not left, this order's first load comes after."""
        order = self.orders[index]
        is_waiting = order.follows is not None and order.left and self.orders[order.follows].left and not order.made
        return order.follows if is_waiting else None

    @cached_property
    def open_pours(self) -> tuple[int, ...]:
        """The first open order of each pour. Solvers place and decline whole pours, and name each by this order."""
        return tuple(index for index, order in enumerate(self.orders) if order.left and self.waits_for(index) is None)

    @cached_property
    def in_turn(self) -> list[tuple[int, ...]]:
        """For each order, the open orders of its pour in turn."""
        follower = {self.waits_for(index): index for index in range(len(self.orders))}
        turns: list[tuple[int, ...]] = [(index,) for index in range(len(self.orders))]
        for first in self.open_pours:
            orders = [first]
            while orders[-1] in follower:
                orders.append(follower[orders[-1]])
            for index in orders:
                turns[index] = tuple(orders)
        return turns

    @cached_property
    def whole_pours(self) -> list[tuple[int, ...]]:
        """For each order, all the orders of its pour in turn, the finished ones too."""
        follower = {order.follows: index for index, order in enumerate(self.orders)}
        pours: list[tuple[int, ...]] = [()] * len(self.orders)
        for orders in ([index] for index, order in enumerate(self.orders) if order.follows is None):
            while orders[-1] in follower:
                orders.append(follower[orders[-1]])
            for index in orders:
                pours[index] = tuple(orders)
        return pours

    def least_unloading(self, index: int) -> int:
        """Returns the least time from this order's next unloading to the end of its pour."""
        orders = self.in_turn[index]
        *earlier, last = (self.orders[other] for other in orders[orders.index(index) :])
        return sum(order.least_until_follower for order in earlier) + last.least_unloading

    def decline_cost(self, index: int) -> int | None:
        """Returns the cost of declining this order's whole pour, or None if it may not be declined."""
        costs = [self.orders[other].decline_cost for other in self.in_turn[index]]
        return None if None in costs else sum(filter(None, costs))

    @cached_property
    def facts(self) -> tuple[Trip, ...]:
        """Every load that has left, in loading order."""
        made = (trip for order in self.orders for trip in order.made)
        return tuple(sorted((*made, *self.rejected), key=lambda trip: trip.load_start))

    @cached_property
    def last_facts(self) -> dict[int, Trip]:
        """By truck."""
        return {trip.truck: trip for trip in self.facts}

    @cached_property
    def facts_by_truck(self) -> dict[int, tuple[Trip, ...]]:
        tours: dict[int, tuple[Trip, ...]] = {}
        for trip in self.facts:
            tours[trip.truck] = (*tours.get(trip.truck, ()), trip)
        return tours

    @cached_property
    def trucks_at_work(self) -> frozenset[int]:
        """Those that are paid for whatever the plan: they have taken a load, or their drivers were called in."""
        called = (index for index, truck in enumerate(self.trucks) if truck.called_for is not None)
        return frozenset((*self.last_facts, *called))

    @cached_property
    def has_shifts(self) -> bool:
        """Whether it matters when a truck's day begins and ends."""
        is_paid = self.costs.per_paid_minute or self.costs.per_overtime_minute
        return bool(is_paid) or any(truck.shift != NO_RULES or truck.called_for is not None for truck in self.trucks)

    @cached_property
    def pooled_trucks(self) -> frozenset[int]:
        """Those that can hand any trip to an alike truck that is free, and the cost stays the same."""
        if self.has_shifts or self.traffic:
            return frozenset()
        return frozenset(index for index, truck in enumerate(self.trucks) if truck.stays_home)

    @cached_property
    def pinned_trucks(self) -> frozenset[int]:
        return frozenset(pin.truck for order in self.orders for pin in order.pins if pin.truck is not None)

    @cached_property
    def truck_kinds(self) -> tuple[tuple[int, ...], ...]:
        """Groups of trucks that any plan could swap but for where and when they start; the soonest ready first."""
        wanted_by: dict[int, list[int]] = defaultdict(list)
        for place, allowed in enumerate({order.trucks for order in self.orders if order.trucks}):
            for index in allowed:
                wanted_by[index].append(place)
        kinds = defaultdict(list)
        for index, truck in sorted(enumerate(self.trucks), key=lambda pair: pair[1].ready):
            hours = truck.start, truck.out_until, truck.until, truck.transfer, truck.shift, truck.called_for
            hours_key = truck.until if index in self.pooled_trucks else (*hours, truck.stays_home)
            pinned = index if index in self.pinned_trucks else None
            kinds[truck.capacity, truck.home, truck.unload, hours_key, pinned, *wanted_by[index]].append(index)
        return tuple(map(tuple, kinds.values()))

    @cached_property
    def kind_of(self) -> dict[int, int]:
        return {truck: kind for kind, trucks in enumerate(self.truck_kinds) for truck in trucks}

    @cached_property
    def kinds_near(self) -> list[list[int]]:
        """For each plant the kinds of truck, the nearest homes first."""
        homes = [self.plants[self.trucks[kind[0]].home].travel for kind in self.truck_kinds]
        drives = (
            [NO_LIMIT if home[plant] is None else home[plant] or 0 for home in homes]
            for plant in range(len(self.plants))
        )
        return [sorted(range(len(homes)), key=minutes.__getitem__) for minutes in drives]

    def load_sizes(self, order: Order) -> tuple[int, ...]:
        """Lists the full loads that the order's allowed trucks would bring, the smallest first."""
        key = order.trucks, order.load_size
        if key not in self._load_sizes:
            allowed = (kind[0] for kind in self.truck_kinds if order.trucks is None or kind[0] in order.trucks)
            sizes = {min(self.trucks[truck].capacity, order.load_size) for truck in allowed}
            self._load_sizes[key] = tuple(sorted(sizes))
        return self._load_sizes[key]

    @cached_property
    def _load_sizes(self) -> dict[object, tuple[int, ...]]:
        return {}

    def fewest_loads(self, order: Order) -> int:
        """Counts the loads that the order still needs on its largest trucks."""
        return -(-order.left // self.load_sizes(order)[-1])

    def most_loads(self, order: Order) -> int:
        """Counts the loads that the order still needs on its smallest trucks."""
        return -(-order.left // self.load_sizes(order)[0])

    def amount(self, volume: int) -> float:
        """Converts units of volume to the day's own measure."""
        return as_number(volume * self.unit)

    def may_carry(self, order: Order, index: int, plant: int) -> bool:
        """Whether the truck with this index may bring the order a load from this plant."""
        truck = self.trucks[index]
        return (order.trucks is None or index in order.trucks) and (not truck.stays_home or plant == truck.home)

    def shape(self, order: Order, plant: int, truck: Truck, left: int) -> LoadShape:
        """Times the order's next load from this plant on this truck, when the order still needs `left`."""
        volume = order.volume(truck, left)
        loading, haul, unloading = self.plants[plant].loading(volume), order.haul(plant), order.unloading(truck, volume)
        spare, on_site = order.setting - loading - haul - unloading, unloading + self.washout
        stand = min(order.stand, spare)
        pace = order.spacing or unloading
        slack = min(order.limits.max_idle, order.limits.max_gap - pace)
        return LoadShape(volume, loading, haul, unloading, on_site, stand, pace, slack, spare, self.traffic)

    def trip(
        self,
        order: int,
        plant: int,
        truck: int,
        volume: int,
        load_start: int,
        unload_start: int,
        pump: int | None = None,
    ) -> Trip:
        """Makes the trip with the times that follow from these."""
        shape = self.shape(self.orders[order], plant, self.trucks[truck], volume)
        return shape.trip(order, plant, truck, load_start, unload_start, pump)

    def leaves_site(self, trip: Trip) -> int:
        """Returns when the truck has been washed out and drives off."""
        return trip.unload_end + self.washout

    def back_at_own_plant(self, trip: Trip) -> int:
        """Returns when the truck could be back where it loaded, or else when it was recorded as back."""
        return trip.back or self.traffic.arrival(self.leaves_site(trip), self.orders[trip.order].haul(trip.plant))

    def loaded_driving(self, trip: Trip) -> int:
        """Returns the minutes of the drive to the site as a plan counts them, whatever arrival was recorded."""
        return self.traffic.driven(trip.load_end, self.orders[trip.order].haul(trip.plant))

    def way_back(self, trip: Trip, plant: int) -> int | None:
        return self.drive_from(trip.order, trip.plant, plant)

    def drive_from(self, index: int, loaded_at: int, plant: int) -> int | None:
        """Returns the minutes from the order's site to this plant.

        With no figure, it goes by way of the plant that loaded it.
        """
        order, onward = self.orders[index], self.plants[loaded_at].travel[plant]
        direct = order.hauls[plant]
        return direct if direct is not None or onward is None else order.haul(loaded_at) + onward

    def leg(
        self, truck: int, after: Trip | None, plant: int, *, past: bool = False, by: int | None = None
    ) -> Leg | None:
        """Times the truck's way to this plant after that trip, or with None from home. It is None if there is no way.

        past: the way to a load that has left, which need not wait for `now`.
        by: when it loads there. A truck leaves home as late as that allows.
        """
        if after is None:
            at, ready, driving = self.trucks[truck].home, self.trucks[truck].start, 0
        else:
            at = plant if after.returns_to is None else after.returns_to
            if (minutes := self.way_back(after, at)) is None:
                return None
            driving = self.traffic.driven(self.leaves_site(after), minutes)
            ready = after.back or self.leaves_site(after) + driving
        transfer = self.plants[at].travel[plant]
        if transfer is None:
            return None
        now, under_way = self.now or 0, self.trucks[truck].transfer
        if under_way and not past and (after is None or after.dispatched):
            target, left_at = under_way
            # For any other plant it first drives back as far as it has come.
            turned_back = now + min(now - left_at, self.plants[at].travel[target] or 0)
            leaves = max(ready, left_at if plant == target else turned_back)
        else:
            leaves = max(ready, now) if transfer and not past else ready
            if after is None and by is not None:
                leaves = max(leaves, self.traffic.last_departure(by, transfer))
        transfer = self.traffic.driven(leaves, transfer)
        return Leg(leaves + transfer, driving + transfer, transfer)

    def shift_start(self, index: int, first: Trip) -> int:
        """Returns when the driver's shift begins, if this is the truck's first trip."""
        truck = self.trucks[index]
        leaves = self.traffic.last_departure(first.load_start, self.plants[truck.home].travel[first.plant] or 0)
        if truck.transfer and not first.dispatched:
            leaves = min(leaves, truck.transfer[1])
        return leaves if truck.called_for is None else min(leaves, truck.called_for)

    def free_at(self, truck: int, after: Trip | None, plant: int) -> int:
        """Returns when the truck can load at this plant after that trip, or `NO_LIMIT` if it never can."""
        leg = self.leg(truck, after, plant)
        return max(leg.arrive, self.trucks[truck].out_until) if leg else NO_LIMIT

    def first_free_at(self, truck: int, plant: int) -> int:
        """Returns `free_at` for the truck's first load that has not left."""
        return self.free_at(truck, self.last_facts.get(truck), plant)

    def empty_driving(self, truck: int, after: Trip | None, plant: int) -> int:
        """Returns the minutes of `leg` as a plan counts them: after a fact, a drive with no figure counts as none."""
        if leg := self.leg(truck, after, plant):
            return leg.driving
        if after is None:
            return 0
        minutes = self.way_back(after, after.plant if after.returns_to is None else after.returns_to) or 0
        return self.traffic.driven(self.leaves_site(after), minutes)


def _minutes(volume: int, rate: Fraction | None) -> int:
    return -(-volume * rate.denominator // rate.numerator) if rate else 0

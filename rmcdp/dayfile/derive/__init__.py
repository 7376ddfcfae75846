"""From a day to its problem. Everything is rounded up, in exact arithmetic."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import count, islice
from math import ceil, gcd, lcm

from rmcdp.dayfile.day import Day, Dispatched2, Plant2, Site2, TruckGroup
from rmcdp.dayfile.derive.hours import called_starts, pump_of, shift_rules, traffic_of, with_missed_breaks_waived
from rmcdp.dayfile.derive.pumps_in_use import with_pumps_in_use
from rmcdp.dayfile.pours import pours_in, requested_minute, sent_orders, unsent_orders
from rmcdp.model.amounts import exact
from rmcdp.model.clock import END_OF_TIME, minute
from rmcdp.model.cost import CostEvaluator
from rmcdp.model.problem import NO_LIMIT, Limits, Order, Pin, Plant, Problem, Trip, Truck
from rmcdp.model.road.draws import Spread


def present_minute(day: Day) -> int | None:
    """Give `now`. A file that lists dispatched loads without it is taken to stand at the latest of them."""
    if day.now is not None:
        return minute(day.now)
    return max((minute(fact.load_start) for fact in day.dispatched), default=None)


def haul_minutes(day: Day, site: Site2, plant: str) -> int | None:
    """Give the drive from the plant to the site, or None where the site has no figure for it."""
    minutes, distance = (site.travel_minutes or {}).get(plant), (site.distance or {}).get(plant)
    if minutes is not None or distance is None:
        return minutes
    speed = site.speed or day.speed
    assert speed is not None, "parse_day refuses a distance without a speed"
    return ceil(60 * exact(distance) / exact(speed))


def minutes_between(plant: Plant2, other: Plant2) -> int | None:
    """Give the empty drive between two plants, or None where neither has a figure. One direction serves for both."""
    back = (other.travel_minutes or {}).get(plant.name)
    return (plant.travel_minutes or {}).get(other.name, back)


def makes_mix(plant: Plant2, site: Site2) -> bool:
    return not site.mix or plant.mixes is None or site.mix in plant.mixes


def load_sizes(day: Day, site: Site2) -> list[float]:
    """Give the full loads that the trucks allowed at this site would bring, the smallest first."""
    groups = day.groups_of(site.trucks).values() if site.trucks else day.trucks
    sizes, most = {group.capacity for group in groups}, site.load_size
    return sorted({min(size, most) for size in sizes} if most else sizes)


@lru_cache(maxsize=16)
def derive(day: Day, numbers: frozenset[int] = frozenset()) -> Problem:
    """Make the day's problem. The trucks with these `numbers` are in it wherever the fleet can have them."""
    deriver = _Deriver(day.as_format_2(numbers), numbers)
    orders = tuple(deriver.orders())
    problem = Problem(
        plants=deriver.plants,
        trucks=deriver.trucks,
        orders=orders,
        costs=deriver.costs,
        washout=day.washout_minutes,
        unit=deriver.unit,
        now=present_minute(day),
        fleet=day.fleet_size,
        rejected=tuple(deriver.rejected),
        pumps=tuple(map(pump_of, day.pumps)),
        traffic=deriver.traffic,
        spread=Spread(day.spread.travel, day.spread.unload) if day.spread else None,
    )
    return with_missed_breaks_waived(with_pumps_in_use(day, problem)) if day.dispatched else problem


def _unit(day: Day) -> Fraction:
    """The greatest volume of which all the day's volumes are multiples."""
    typed = {group.capacity for group in day.trucks} | {fact.volume for fact in day.dispatched}
    typed |= {volume for site in day.sites for volume in (site.demand, site.load_size)}
    volumes = [exact(volume) for volume in typed if volume]
    return Fraction(gcd(*(volume.numerator for volume in volumes)), lcm(*(volume.denominator for volume in volumes)))


def _time(text: str | None, default: int) -> int:
    return default if text is None else minute(text)


class _Deriver:
    def __init__(self, day: Day, numbers: frozenset[int]) -> None:
        self.day, self.unit = day, _unit(day)
        self.traffic, self.unsent = traffic_of(day), unsent_orders(day)
        self.costs = CostEvaluator(
            per_waiting_minute=day.weights.waiting,
            per_truck_minute=day.weights.truck_minute,
            per_truck=day.weights.truck,
            per_declined_volume=day.weights.declined,
            gap_weight=day.gap_weight,
            per_paid_minute=day.weights.paid_minute,
            per_overtime_minute=day.weights.overtime_minute,
        )
        self.plant_index = {plant.name: index for index, plant in enumerate(day.plants)}
        self.plants = tuple(self._plant(plant) for plant in day.plants)
        self.trucks = tuple(sorted(self._trucks(numbers), key=lambda truck: truck.number))
        self.truck_index = {truck.number: index for index, truck in enumerate(self.trucks)}
        self.rejected: list[Trip] = []

    def _units(self, volume: float) -> int:
        return int(exact(volume) / self.unit)

    def _rate(self, per_hour: float | None) -> Fraction | None:
        return exact(per_hour) / self.unit / 60 if per_hour else None

    def _plant(self, plant: Plant2) -> Plant:
        def between(other: Plant2) -> int | None:
            return 0 if other is plant else minutes_between(plant, other)

        return Plant(
            name=plant.name,
            opens=minute(plant.opens),
            closes=minute(plant.closes),
            step=plant.step_minutes,
            stops=tuple(sorted((minute(stop.start), minute(stop.end)) for stop in plant.stops)),
            output=self._rate(plant.output_per_hour),
            min_loading=plant.min_loading_minutes,
            travel=tuple(between(other) for other in self.day.plants),
        )

    def _trucks(self, numbers: frozenset[int]) -> Iterator[Truck]:
        day = self.day
        out: dict[int, int] = {}
        for entry in day.trucks_out:
            until = _time(entry.until, END_OF_TIME)
            out[entry.truck] = max(out.get(entry.truck, 0), until if until < END_OF_TIME else NO_LIMIT)
        transfers = {
            transfer.truck: (self.plant_index[transfer.plant], minute(transfer.leaves)) for transfer in day.transfers
        }
        called, at_work = called_starts(day), {*transfers, *(fact.truck for fact in day.dispatched)}
        now = present_minute(day)
        after_notice = now + day.call_in.notice_minutes if day.call_in and now is not None else 0
        named = {*numbers, *out, *called, *at_work}
        named |= {pin.truck for pin in day.pins if pin.truck} | {number for site in day.sites for number in site.trucks}
        most_loads = sum(ceil(exact(site.demand) / exact(load_sizes(day, site)[0])) for site in sent_orders(day))
        for group in day.trucks:
            shift = shift_rules(day, group)
            for number in _numbers(group, named, most_loads + len(day.dispatched)):
                may_start = 0 if number in at_work else called.get(number, after_notice)
                yield Truck(
                    number=number,
                    capacity=self._units(group.capacity),
                    home=self.plant_index[group.home],
                    start=max(_time(group.start, 0), may_start),
                    until=_time(group.until, NO_LIMIT),
                    out_until=out.get(number, 0),
                    unload=group.unload_minutes,
                    stays_home=group.stays_home or len(day.plants) == 1,
                    transfer=transfers.get(number),
                    shift=shift,
                    stated_shift=shift,
                    called_for=called.get(number),
                )

    def orders(self) -> list[Order]:
        facts = defaultdict(list)
        pins: dict[str, list[Pin]] = defaultdict(list)
        for fact in self.day.dispatched:
            facts[fact.site].append(fact)
        for pin in sorted(self.day.pins, key=lambda pin: pin.number):
            truck = self.truck_index[pin.truck] if pin.truck else None
            time, of_the_site = minute(pin.unload_start) if pin.unload_start else None, pins[pin.site]
            if of_the_site and of_the_site[-1].number == pin.number:
                _, other_truck, other_time = of_the_site.pop()
                truck, time = other_truck if truck is None else truck, other_time if time is None else time
            of_the_site.append(Pin(pin.number, truck, time))
        names = (site.name for site in self.day.sites if facts[site.name] or site.name not in self.unsent)
        indexes = {name: index for index, name in enumerate(names)}
        pump_index = {pump.name: index for index, pump in enumerate(self.day.pumps)}
        orders: dict[int, Order] = {}
        for pour in pours_in(self.day):
            sites = [site for site in pour if site.name in indexes]
            may_decline = all(site.may_decline and not pins[site.name] and not facts[site.name] for site in sites)
            pumps, leader = tuple(dict.fromkeys(pump_index[name] for name in pour[0].pumps)), None
            for site in sites:
                index, order = indexes[site.name], self._order(site, tuple(pins[site.name]), pumps, may_decline)
                if leader is not None:
                    order = _as_follower(order, leader, orders[leader])
                if facts[site.name]:
                    order = self._after_facts(index, order, facts[site.name])
                if leader is not None and order.made and orders[leader].left:
                    orders[leader], order = _out_of_turn(orders[leader], order)
                orders[index], leader = order, index
        return [orders[index] for index in range(len(orders))]

    def _order(self, site: Site2, pins: tuple[Pin, ...], pumps: tuple[int, ...], may_decline: bool) -> Order:
        day, demand = self.day, self._units(site.demand)
        setting = site.setting_minutes or day.setting_minutes
        hauls = tuple(haul_minutes(day, site, plant.name) for plant in day.plants)
        named = (self.plant_index[name] for name in site.plants or self.plant_index)
        allowed = [plant for plant in named if makes_mix(day.plants[plant], site)]
        idle = NO_LIMIT if site.max_idle_minutes is None else site.max_idle_minutes
        limits = Limits(min(site.max_gap_minutes or setting, setting), idle, _time(site.finish_by, NO_LIMIT))
        requested = requested_minute(day, site)
        return Order(
            name=site.name,
            requested=requested,
            priority=site.priority,
            made=(),
            left=demand,
            hauls=hauls,
            plants=tuple(
                sorted(
                    {plant for plant in allowed if hauls[plant] is not None}, key=lambda plant: (hauls[plant], plant)
                )
            ),
            trucks=self._allowed_trucks(site),
            split=site.split,
            load_size=self._units(site.load_size) if site.load_size else max(truck.capacity for truck in self.trucks),
            unload=site.unload_minutes,
            pour_rate=self._rate(site.pour_rate),
            spacing=site.spacing_minutes,
            stand=day.stand_minutes if site.stand_minutes is None else site.stand_minutes,
            setting=setting,
            release=max(requested, _time(site.paused_until, 0)),
            deadline=NO_LIMIT,
            limits=limits,
            stated_limits=limits,
            pins=pins,
            decline_cost=self.costs.of_declining(site.priority, ceil(exact(site.demand))) if may_decline else None,
            paused_until=_time(site.paused_until, 0),
            pumps=pumps,
        )

    def _allowed_trucks(self, site: Site2) -> frozenset[int] | None:
        numbers = list(site.trucks)
        return frozenset(self.truck_index[number] for number in numbers) or None

    def _after_facts(self, index: int, order: Order, facts: list[Dispatched2]) -> Order:
        made: list[Trip] = []
        left = order.left
        for fact in sorted(facts, key=lambda fact: self._turn(order, fact)):
            trip = self._fact(index, order, fact, made, left)
            if fact.rejected:
                self.rejected.append(trip)
            else:
                made.append(trip)
                left -= trip.volume
        left = 0 if order.name in self.unsent else max(0, left)
        order = replace(order, made=tuple(made), left=left)
        order = replace(order, pins=tuple(pin for pin in order.pins if left and pin.number > len(made)))
        if not made:
            return order
        last, due = made[-1], order.due_after(made[-1])
        # A plant that was ruled out after loads left it, as when it breaks down, hands the pour to another.
        goes_on = not order.split and last.plant in order.plants
        return replace(
            order,
            plants=(last.plant,) if goes_on else order.plants,
            release=max(due, order.paused_until),
            deadline=order.latest_after(last),
        )

    def _plant_of(self, fact: Dispatched2) -> int:
        return self.plant_index[fact.plant] if fact.plant else 0

    def _turn(self, order: Order, fact: Dispatched2) -> int:
        plant = self._plant_of(fact)
        full = order.volume(self.trucks[self.truck_index[fact.truck]], order.left)
        leaves = minute(fact.load_start) + self.plants[plant].loading(full)
        return _time(fact.unload_start, self.traffic.arrival(leaves, order.haul(plant)))

    def _fact(self, index: int, order: Order, fact: Dispatched2, made: list[Trip], left: int) -> Trip:
        """With what the file leaves out filled in: it stands until it is due, as far as it may."""
        plant, truck = self._plant_of(fact), self.truck_index[fact.truck]
        vehicle = self.trucks[truck]
        volume = (
            self._units(fact.volume) if fact.volume else order.volume(vehicle, left if left > 0 else vehicle.capacity)
        )
        load_start = minute(fact.load_start)
        load_end = _time(fact.load_end, load_start + self.plants[plant].loading(volume))
        arrive = _time(fact.arrive, self.traffic.arrival(load_end, order.haul(plant)))
        pinned = (pin.unload_start or 0 for pin in order.pins if pin.number == len(made) + 1)
        due = max([order.due_after(made[-1] if made else None), *pinned])
        begin = _time(fact.unload_start, max(arrive, min(due, arrive + order.stand)))
        end = _time(fact.unload_end, begin + order.unloading(vehicle, volume))
        # A recorded return is to the plant that loaded it, unless another is named.
        returns_to = self.plant_index[fact.returns_to] if fact.returns_to else plant if fact.back else None
        times = load_start, min(load_end, arrive, begin), min(arrive, begin), begin, end
        back, next_due = (minute(text) if text else None for text in (fact.back, fact.next_due))
        return Trip(index, plant, truck, volume, *times, True, returns_to, back, next_due)


def _as_follower(order: Order, index: int, leader: Order) -> Order:
    """Gives an order with no facts yet the times that follow from its leader, which has this index."""
    if leader.left or not leader.made:
        due = leader.release + leader.least_until_follower
        return replace(order, follows=index, requested=due, release=max(due, order.paused_until))
    before = leader.handed_on(leader.made[-1])
    due, deadline = order.due_after(before), order.latest_after(before)
    release = max(due, order.paused_until)
    return replace(order, follows=index, before=before, requested=due, release=release, deadline=deadline)


def _out_of_turn(leader: Order, follower: Order) -> tuple[Order, Order]:
    """A follower's load has left before its leader's last. Each goes on by itself, and the leader must end in time."""
    begins = follower.made[0].unload_start
    limits = leader.limits._replace(finish_by=min(leader.limits.finish_by, begins))
    return replace(leader, limits=limits), replace(follower, requested=begins)


def _numbers(group: TruckGroup, named: set[int], most_needed: int) -> list[int]:
    """The group's named trucks, and as many others as could be needed."""
    numbers = count(group.number) if group.count == "unlimited" else range(group.number, group.number + group.count)
    others = islice((number for number in numbers if number not in named), max(1, most_needed))
    return [*filter(group.has, named), *others]

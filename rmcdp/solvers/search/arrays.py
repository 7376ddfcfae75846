"""A problem as the kernels' arrays, and their nodes as trips."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from fractions import Fraction
from itertools import groupby

import numpy as np

from rmcdp.model.problem import NO_LIMIT, Order, Problem, Trip, Truck
from rmcdp.solvers.placement import is_urgent
from rmcdp.solvers.search.moves import data as layout
from rmcdp.solvers.search.moves.data import CLOSED, NEVER, NONE, Data, Rates, Record
from rmcdp.solvers.search.settings import Settings

_VOLUME_BITS = 61


class Arrays:
    """Holds the orders with volume left, in `orders`, and the trucks, in `trucks`, by the kernels' numbers."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem, self.orders, self._settings = problem, problem.open_orders, settings
        self._kinds = _kinds(problem)
        self.trucks = [truck for kind in self._kinds for truck in kind]
        self._open = [problem.orders[index] for index in self.orders]
        self._samples = [problem.trucks[kind[0]] for kind in self._kinds]
        # Volumes with many decimals can pass 64 bits. They are then rounded so that exact multiples stay multiples.
        self._most = max(order.left for order in self._open)
        self._shift = max(0, self._most.bit_length() - _VOLUME_BITS)
        self._routes = [(place, plant) for place, order in enumerate(self._open) for plant in order.plants]
        allowed = np.ones((len(self._open), len(self._kinds)), bool)
        for place, order in enumerate(self._open):
            if order.trucks is not None:
                allowed[place] = [kind[0] in order.trucks for kind in self._kinds]
        sizes, kinds = self._sizes_and_kinds()
        orders = self._order_records(allowed, sizes["capacity"][kinds["size"]])
        next_start, self.bays = self._plant_hours()
        self.data = Data(
            orders=orders,
            routes=np.array([(plant, self._open[place].haul(plant)) for place, plant in self._routes], layout.ROUTE),
            plants=np.array([(min(plant.min_loading, NO_LIMIT),) for plant in problem.plants], layout.PLANT),
            sizes=sizes,
            kinds=kinds,
            kind_of=np.repeat(np.arange(len(kinds), dtype=np.int64), kinds["end"] - kinds["first"]),
            allowed=allowed,
            ways=self._ways(),
            next_start=next_start,
            rates=self._rates(),
            washout=problem.washout,
            minute_cost=float(problem.weights.truck_minute),
            truck_cost=float(problem.weights.truck),
            settings=_record(settings),
        )
        self.nodes = self._empty_nodes()

    @property
    def is_exact(self) -> bool:
        return not self._shift

    def _rounded_up(self, volume: int) -> int:
        return -(-min(volume, self._most) >> self._shift)

    def _sizes_and_kinds(self) -> tuple[np.ndarray, np.ndarray]:
        sizes: list[tuple[int, ...]] = []
        kinds: list[tuple[int, ...]] = []
        end = 0
        pairs = zip(self._samples, self._kinds, strict=True)
        for (capacity, unload), alike in groupby(pairs, lambda pair: (pair[0].capacity, pair[0].unload)):
            first_kind = len(kinds)
            for truck, kind in alike:
                only_plant, end = truck.home if truck.stays_home else NONE, end + len(kind)
                kinds.append((len(sizes), end - len(kind), end, only_plant, kind[0] not in self.problem.last_facts))
            sizes.append((self._rounded_up(capacity), unload, first_kind, len(kinds)))
        return np.array(sizes, layout.SIZE), np.array(kinds, layout.KIND)

    def _order_records(self, allowed: np.ndarray, capacities: np.ndarray) -> np.ndarray:
        problem = self.problem
        rows, first, first_route = [], 2 * len(self.trucks), 0
        for order, own in zip(self._open, allowed, strict=True):
            left, load_size = max(1, order.left >> self._shift), self._rounded_up(order.load_size)
            smallest, largest = (min(int(pick(capacities[own])), load_size) for pick in (np.min, np.max))
            count, rate = -(-left // smallest), float(problem.weights.waiting * order.priority)
            last_pinned = first + order.pins[-1].number - len(order.made) - 1 if order.pins else NONE
            nearest = order.haul(order.plants[0]) if order.plants else 0
            rows.append(
                (
                    *(
                        first,
                        first + count,
                        first_route,
                        first_route + len(order.plants),
                        last_pinned,
                        is_urgent(order),
                    ),
                    *(left, load_size, largest, order.split, order.unload, order.spacing or 0),
                    *(min(order.stand, NO_LIMIT), order.setting),
                    *(order.due_after(order.made[-1] if order.made else None), order.release, order.deadline),
                    *order.limits,
                    *(rate * (problem.gap_weight if order.made else 1), rate * problem.gap_weight),
                    np.inf if order.decline_cost is None else float(order.decline_cost),
                    2 * nearest * -(-left // largest) / left * self._settings.drive,
                )
            )
            first, first_route = first + count, first_route + len(order.plants)
        return np.array(rows, layout.ORDER)

    def _plant_hours(self) -> tuple[np.ndarray, np.ndarray]:
        problem = self.problem
        minutes = np.arange(max(plant.closes for plant in problem.plants) + 1, dtype=np.int32)
        opens = [max(plant.opens, problem.now or 0) for plant in problem.plants]
        for trip in problem.facts:
            opens[trip.plant] = max(opens[trip.plant], trip.load_end)
        next_start = np.empty((len(opens), len(minutes)), np.int64)
        bays = np.full(next_start.shape, NONE, np.int64)
        for index, plant in enumerate(problem.plants):
            may_start = (minutes >= opens[index]) & (minutes <= plant.closes)
            may_start &= (minutes - plant.opens) % min(plant.step, NEVER) == 0
            bays[index, plant.closes :] = CLOSED
            for start, end in plant.stops:
                bays[index, start:end], may_start[start + 1 : end] = CLOSED, False
            next_start[index] = np.minimum.accumulate(np.where(may_start, minutes, NEVER)[::-1])[::-1]
        return next_start, bays

    def _ways(self) -> np.ndarray:
        problem, plants = self.problem, len(self.problem.plants)
        hauls = np.array([_or_never(order.hauls) for order in self._open])
        travel = np.array([_or_never(plant.travel) for plant in problem.plants])
        places, loaded_at = np.array(self._routes, int).reshape(-1, 2).T
        by_plant = np.minimum(hauls[places, loaded_at, None] + travel[loaded_at], NEVER)
        from_sites = np.tile(np.where(hauls[places] < NEVER, hauls[places], by_plant), 2)
        ways = np.zeros((len(self._routes) + len(self._kinds), 2 * plants), layout.WAY)
        ways["driving"][: len(from_sites)] = from_sites
        ways["minutes"][: len(from_sites)] = np.where(from_sites < NEVER, from_sites, 2 * NEVER)
        for row, truck, kind in zip(ways[len(from_sites) :], self._samples, self._kinds, strict=True):
            fact = problem.last_facts.get(kind[0])
            legs = [problem.leg(kind[0], fact, plant) for plant in range(plants)]
            row[:plants] = [(max(leg.arrive, truck.out_until), leg.driving) if leg else (NEVER, NEVER) for leg in legs]
            # A truck that takes no more loads is not judged on its way home.
            row[plants + truck.home] = -NEVER, _way_home(problem, fact) if fact else 0
        return ways

    def _rates(self) -> Rates:
        rates = [*(plant.output for plant in self.problem.plants), *(order.pour_rate for order in self._open)]
        largest = min(self._most, max(truck.capacity for truck in self._samples))
        slowest = max((int(largest / rate) for rate in set(rates) if rate), default=0)
        # Whatever takes longer than the setting time cannot be delivered, however long it takes.
        columns = min(slowest, max(order.setting for order in self._open), NO_LIMIT) + 2

        def row(rate: Fraction | None) -> np.ndarray:
            most = [minutes * rate.numerator // rate.denominator if rate else self._most for minutes in range(columns)]
            return np.array([self._rounded_up(volume) for volume in most], np.int64)

        rows = {rate: row(rate) for rate in set(rates)}
        minutes_a_unit = [float(2**self._shift / rate) if rate else 0.0 for rate in rates]
        return Rates(np.array(minutes_a_unit), np.array([rows[rate] for rate in rates]))

    def _empty_nodes(self) -> np.ndarray:
        data, tours, plants = self.data, 2 * len(self.trucks), len(self.problem.plants)
        nodes = np.zeros(data.orders["end"][-1], layout.NODE)
        nodes["truck"] = nodes["order"] = nodes["pinned_truck"] = NONE
        nodes["pinned_time"] = NEVER
        starts, ends, loads = nodes[0:tours:2], nodes[1:tours:2], nodes[tours:]
        starts["truck"] = ends["truck"] = np.arange(len(self.trucks))
        ends["before"], starts["after"] = np.arange(0, tours, 2), np.arange(1, tours, 2)
        starts["origin"] = len(self._routes) + data.kind_of
        ends["plant"] = np.array([plants + truck.home for truck in self._samples])[data.kind_of]
        until = [truck.until for truck in self._samples]
        ends["load_start"] = np.array(until)[data.kind_of]
        ends["load_end"] = NONE
        starts["link"] = data.ways["driving"][starts["origin"], ends["plant"]]
        loads["order"] = np.repeat(np.arange(len(data.orders)), data.orders["end"] - data.orders["first"])
        loads["origin"], loads["rate"] = (data.orders[name][loads["order"]] for name in ("first_route", "idle_rate"))
        nodes["rate"][data.orders["first"]] = data.orders["first_rate"]
        numbers = {truck: number for number, truck in enumerate(self.trucks)}
        for order, first, end in zip(self._open, data.orders["first"], data.orders["end"], strict=True):
            for pin in order.pins:
                if (index := first + pin.number - len(order.made) - 1) < end:
                    nodes["pinned_truck"][index] = NONE if pin.truck is None else numbers[pin.truck]
                    nodes["pinned_time"][index] = NEVER if pin.unload_start is None else pin.unload_start
        return nodes

    def write(self, nodes: np.ndarray, trips: Iterable[Trip]) -> list[int]:
        """Fills in the nodes of those trips that break no rule on their own, for `restore`, and lists them."""
        problem, pours = self.problem, defaultdict(list)
        for trip in sorted(trips, key=lambda trip: trip.unload_start):
            pours[trip.order].append(trip)
        numbers = {truck: number for number, truck in enumerate(self.trucks)}
        written, rows = [], []
        for order, own, record in zip(self.orders, self._open, self.data.orders, strict=True):
            first, left, pins = int(record["first"]), own.left, {pin.number: pin for pin in own.pins}
            for place, old in enumerate(pours[order][: record["end"] - first]):
                if not left or old.truck not in numbers:
                    break
                volume = own.volume(problem.trucks[old.truck], left)
                left -= volume
                if old.plant not in own.plants or not (own.split or old.plant == pours[order][0].plant):
                    continue
                trip = problem.trip(order, old.plant, old.truck, volume, old.load_start, old.unload_start)
                pin = pins.get(len(own.made) + place + 1)
                if pin and (pin.truck not in (None, trip.truck) or pin.unload_start not in (None, trip.unload_start)):
                    continue
                if self._is_lawful(own, trip):
                    unloading, route = trip.unload_end - trip.unload_start, own.plants.index(trip.plant)
                    written.append(first + place)
                    rows.append(
                        (
                            *(numbers[trip.truck], record["first_route"] + route, trip.plant, self._rounded_up(volume)),
                            *(trip.load_start, trip.load_end, trip.unload_start, unloading, trip.standing),
                            *(own.due_after(trip), trip.unload_end + problem.washout, NO_LIMIT),
                        )
                    )
        names = "before origin plant volume load_start load_end unload_start unloading standing due free wait"
        for name, column in zip(names.split(), zip(*rows, strict=True), strict=False):
            nodes[name][written] = column
        return sorted(written, key=nodes["load_start"].tolist().__getitem__)

    def _is_lawful(self, order: Order, trip: Trip) -> bool:
        is_fresh = 0 <= trip.standing <= order.stand and trip.unload_end - trip.load_start <= order.setting
        is_in_time = trip.load_start >= 0 and trip.unload_end <= order.limits.finish_by
        return is_fresh and is_in_time and self.problem.may_carry(order, trip.truck, trip.plant)

    def trips(self, nodes: np.ndarray) -> list[Trip]:
        problem, trips = self.problem, []
        left = [order.left for order in self._open]
        loads = nodes[(nodes["truck"] != NONE) & (nodes["order"] != NONE)]
        names = "order", "plant", "truck", "load_start", "load_end", "standing", "unload_start", "unloading"
        for place, plant, number, start, end, standing, begin, unloading in loads[list(names)].tolist():
            truck = self.trucks[number]
            volume = self._open[place].volume(problem.trucks[truck], left[place])
            left[place] -= volume
            times = start, end, begin - standing, begin, begin + unloading
            trips.append(Trip(self.orders[place], plant, truck, volume, *times))
        return trips


def _kinds(problem: Problem) -> list[list[int]]:
    """The trucks in groups that differ in nothing but their numbers, by rising size."""
    wanted_by = defaultdict(list)
    for place, allowed in enumerate({order.trucks for order in problem.orders if order.trucks}):
        for index in allowed:
            wanted_by[index].append(place)
    own = {*problem.last_facts, *(pin.truck for order in problem.orders for pin in order.pins)}
    kinds: dict[tuple[Truck, tuple[int, ...]], list[int]] = defaultdict(list)
    for index, truck in enumerate(problem.trucks):
        kinds[replace(truck, number=index + 1 if index in own else 0), tuple(wanted_by[index])].append(index)
    return [kinds[key] for key in sorted(kinds, key=lambda key: (key[0].capacity, key[0].unload))]


def _or_never(minutes: Sequence[int | None]) -> list[int]:
    return [NEVER if own is None else min(own, NEVER) for own in minutes]


def _way_home(problem: Problem, fact: Trip) -> int:
    """As the plan counts it: a drive with no figure counts for nothing."""
    if leg := problem.leg(fact.truck, fact, problem.trucks[fact.truck].home):
        return leg.driving
    return problem.way_back(fact, fact.plant if fact.returns_to is None else fact.returns_to) or 0


def _record(settings: Settings) -> Record:
    values = asdict(settings)
    fields = [(name, np.int64 if isinstance(value, int) else np.float64) for name, value in values.items()]
    return np.array([tuple(values.values())], fields)[0]

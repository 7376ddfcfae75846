"""A problem as the kernels' arrays."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import asdict, replace
from fractions import Fraction
from itertools import groupby

import numpy as np

from rmcdp.model.problem import NO_LIMIT, Order, Problem, Truck
from rmcdp.solvers.construct.placement import is_urgent
from rmcdp.solvers.search.expectations import NO_EXPECTATIONS, Expectations, told_arrays
from rmcdp.solvers.search.hours import PumpArrays, shift_fields
from rmcdp.solvers.search.kernels import data as layout
from rmcdp.solvers.search.kernels.data import CLOSED, NEVER, NONE, ArrayRecord, Data, Focus, VolumeTimes
from rmcdp.solvers.search.road.risks import risks_of
from rmcdp.solvers.search.settings import Settings
from rmcdp.solvers.traffic_tables import traffic_tables

_VOLUME_BITS = 61


class Arrays:
    """`orders` (those with volume left) and `trucks` give the problem's index for each of the kernels' numbers."""

    def __init__(self, problem: Problem, settings: Settings, expected: Expectations = NO_EXPECTATIONS) -> None:
        self.problem, self.orders = problem, problem.open_orders
        self._kinds, self._driving_share = _kinds(problem, expected.trips), settings.driving_share
        self.trucks = [truck for kind in self._kinds for truck in kind]
        self._open = [problem.orders[index] for index in self.orders]
        self._samples = [problem.trucks[kind[0]] for kind in self._kinds]
        # Volumes with many decimals can pass 64 bits. They are then rounded so that exact multiples stay multiples.
        self._most = max(order.left for order in self._open)
        self._shift = max(0, self._most.bit_length() - _VOLUME_BITS)
        self.is_exact = not self._shift
        routes = [(place, plant, order.haul(plant)) for place, order in enumerate(self._open) for plant in order.plants]
        allowed = np.ones((len(self._open), len(self._kinds)), bool)
        for place, order in enumerate(self._open):
            if order.trucks is not None:
                allowed[place] = [kind[0] in order.trucks for kind in self._kinds]
        sizes, kinds = self._sizes_and_kinds()
        next_start, self.bays = _plant_hours(problem)
        pumps, route_records = PumpArrays(problem), np.array(routes, layout.ROUTE)
        orders = self._orders([sizes[kinds["size"][allowed_kinds]] for allowed_kinds in allowed], pumps.job_of)
        ways = np.concatenate([self._ways_from_sites(route_records), self._ways_from_starts()])
        drives = np.unique(ways["driving"]).tolist() if problem.traffic else []
        delays_by_start, delays_by_end = traffic_tables(problem.traffic, (drive for drive in drives if drive < NEVER))
        self.risks = risks_of(problem, problem.spread, orders, settings) if problem.spread else None
        self.data = Data(
            orders=orders,
            routes=route_records,
            min_loading=np.array([min(plant.min_loading, NO_LIMIT) for plant in problem.plants], np.int64),
            sizes=sizes,
            kinds=kinds,
            kind_of=np.repeat(np.arange(len(kinds), dtype=np.int64), kinds["end"] - kinds["first"]),
            allowed=allowed,
            ways=ways,
            next_start=next_start,
            rates=self._rates(),
            washout=problem.washout,
            minute_cost=float(problem.costs.per_truck_minute),
            truck_cost=float(problem.costs.per_truck),
            has_shifts=problem.has_shifts,
            paid_cost=float(problem.costs.per_paid_minute),
            overtime_cost=float(problem.costs.per_overtime_minute),
            pumps=pumps.pumps,
            jobs=pumps.jobs,
            allowed_pumps=pumps.allowed,
            delays_by_start=delays_by_start,
            delays_by_end=delays_by_end,
            standing_risks=self.risks.standing if self.risks else np.zeros((0, 0)),
            settings=_record(settings),
            focus=_focus(orders, np.arange(len(orders))),
            told=told_arrays(expected, problem, self.trucks, orders),
        )

    def focus_on(self, orders: Collection[int]) -> None:
        """Makes moves start from these of the problem's orders. Chains take it up when they next go to a plan."""
        if places := [place for place, index in enumerate(self.orders) if index in orders]:
            self.data = self.data._replace(focus=_focus(self.data.orders, np.array(places)))

    def volume(self, units: int) -> int:
        """Converts a volume to the kernels' units, rounded up."""
        return -(-min(units, self._most) >> self._shift)

    def _minutes_a_unit(self, rate: Fraction | None) -> float:
        return float(2**self._shift / rate) if rate else 0.0

    def _sizes_and_kinds(self) -> tuple[np.ndarray, np.ndarray]:
        sizes: list[tuple[int, ...]] = []
        kinds: list[dict[str, float]] = []
        end, pairs = 0, zip(self._samples, self._kinds, strict=True)
        for (capacity, unload), alike in groupby(pairs, lambda pair: (pair[0].capacity, pair[0].unload)):
            first_kind = len(kinds)
            for truck, kind in alike:
                first, end = end, end + len(kind)
                fields = {
                    "size": len(sizes),
                    "first": first,
                    "end": end,
                    "only_plant": truck.home if truck.stays_home else NONE,
                    "fresh": kind[0] not in self.problem.trucks_at_work,
                }
                kinds.append(shift_fields(self.problem, kind[0]) | fields)
            sizes.append((self.volume(capacity), unload, first_kind, len(kinds)))
        return np.array(sizes, layout.SIZE), _records(kinds, layout.KIND)

    def _orders(self, sizes: list[np.ndarray], job_of: dict[int, int]) -> np.ndarray:
        rows, first, first_route = [], 2 * len(self.trucks), 0
        for order, order_sizes in zip(self._open, sizes, strict=True):
            rows.append(self._order(order, order_sizes, first, first_route))
            first, first_route = int(rows[-1]["end"]), int(rows[-1]["end_route"])
        problem, place = self.problem, 0
        for index in problem.open_pours:
            pour, decline_cost = rows[place : place + len(problem.in_turn[index])], problem.decline_cost(index)
            of_the_pour = {
                "pour": place,
                "pour_end": pour[-1]["end"],
                "job": job_of.get(index, NONE),
                "least_unloading": problem.least_unloading(index),
                "is_urgent": is_urgent(problem, index),
                "decline_cost": np.inf if decline_cost is None else float(decline_cost),
                "pour_driving": sum(row["left"] * row["driving"] for row in pour),
            }
            for row in pour:
                row |= of_the_pour
            place += len(pour)
        return _records(rows, layout.ORDER)

    def _order(self, order: Order, sizes: np.ndarray, first: int, first_route: int) -> dict[str, float]:
        left, load_size = max(1, order.left >> self._shift), self.volume(order.load_size)
        volumes = np.minimum(sizes["capacity"], load_size)
        smallest, largest = int(volumes.min()), int(volumes.max())
        first_rate, idle_rate = map(float, self.problem.costs.wait_prices(order))
        pace = max((np.maximum(sizes["unload"], order.unload) / volumes).min(), self._minutes_a_unit(order.pour_rate))
        return order.limits._asdict() | {
            "first": first,
            "end": first - (-left // smallest),
            "first_route": first_route,
            "end_route": first_route + len(order.plants),
            "last_pinned": first + order.pins[-1].number - len(order.made) - 1 if order.pins else NONE,
            "left": left,
            "load_size": load_size,
            "smallest": smallest,
            "largest": largest,
            "split": order.split,
            "unload": order.unload,
            "spacing": order.spacing or 0,
            "stand": min(order.stand, NO_LIMIT),
            "setting": order.setting,
            "due": order.next_due,
            "release": order.release,
            "deadline": order.deadline,
            "first_rate": first_rate,
            "idle_rate": idle_rate,
            "driving": self._driving_share
            * 2
            * min(map(order.haul, order.plants), default=0)
            * -(-left // largest)
            / left,
            "pace": 0 if order.spacing else pace * (1 - 1e-9),
        }

    def _ways_from_sites(self, routes: np.ndarray) -> np.ndarray:
        """As `Problem.way_back`."""
        hauls = np.array([_or_never(order.hauls) for order in self._open])[routes["order"]]
        travel = np.array([_or_never(plant.travel) for plant in self.problem.plants])[routes["plant"]]
        driving = np.tile(np.where(hauls < NEVER, hauls, np.minimum(routes["haul"][:, None] + travel, NEVER)), 2)
        ways = np.empty(driving.shape, layout.WAY)
        ways["minutes"] = ways["driving"] = driving
        return ways

    def _ways_from_starts(self) -> np.ndarray:
        problem, plants = self.problem, len(self.problem.plants)
        ways = np.zeros((len(self._kinds), 2 * plants), layout.WAY)
        for row, truck, (index, *_) in zip(ways, self._samples, self._kinds, strict=True):
            fact = problem.last_facts.get(index)
            legs = [problem.leg(index, fact, plant) for plant in range(plants)]
            row[:plants] = [
                (problem.first_free_at(index, plant), leg.driving) if leg else (NEVER, NEVER)
                for plant, leg in enumerate(legs)
            ]
            if not fact and not truck.transfer:
                # The kernels add the rush hours, since they depend on when it sets out.
                row["driving"][:plants] = _or_never(problem.plants[truck.home].travel)
            # A truck that takes no more loads is not judged on its way home.
            row[plants + truck.home] = -NEVER, problem.empty_driving(index, fact, truck.home)
        return ways

    def _rates(self) -> VolumeTimes:
        rates = [*(plant.output for plant in self.problem.plants), *(order.pour_rate for order in self._open)]
        largest = min(self._most, max(truck.capacity for truck in self._samples))
        slowest = max((int(largest / rate) for rate in set(rates) if rate), default=0)
        # Whatever takes longer than the setting time cannot be delivered, however long it takes.
        columns = min(slowest, max(order.setting for order in self._open), NO_LIMIT) + 2

        def row(rate: Fraction | None) -> np.ndarray:
            most = (minutes * rate.numerator // rate.denominator if rate else self._most for minutes in range(columns))
            return np.array([self.volume(units) for units in most], np.int64)

        rows = {rate: row(rate) for rate in set(rates)}
        return VolumeTimes(np.array([*map(self._minutes_a_unit, rates)]), np.array([rows[rate] for rate in rates]))


def _records(rows: Sequence[dict[str, float]], kind: np.dtype) -> np.ndarray:
    return np.array([tuple(row[name] for name in kind.names or ()) for row in rows], kind)


def _focus(orders: np.ndarray, places: np.ndarray) -> Focus:
    nodes = np.concatenate([np.arange(first, end) for first, end in orders[["first", "end"]][places].tolist()])
    return Focus(places.astype(np.int64), nodes.astype(np.int64))


def _plant_hours(problem: Problem) -> tuple[np.ndarray, np.ndarray]:
    """`Data.next_start`, and the empty bays."""
    minutes = np.arange(max(plant.closes for plant in problem.plants) + 1)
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


def _kinds(problem: Problem, told: Collection[int]) -> list[list[int]]:
    """The trucks in groups that differ in nothing but their numbers, by rising size."""
    wanted_by = defaultdict(list)
    for place, allowed in enumerate({order.trucks for order in problem.orders if order.trucks}):
        for index in allowed:
            wanted_by[index].append(place)
    singled_out = {*problem.last_facts, *problem.pinned_trucks, *told}
    kinds: dict[tuple[Truck, tuple[int, ...]], list[int]] = defaultdict(list)
    for index, truck in enumerate(problem.trucks):
        kinds[replace(truck, number=index + 1 if index in singled_out else 0), tuple(wanted_by[index])].append(index)
    return [kinds[key] for key in sorted(kinds, key=lambda key: (key[0].capacity, key[0].unload))]


def _or_never(minutes: Sequence[int | None]) -> list[int]:
    return [NEVER if time is None else min(time, NEVER) for time in minutes]


def _record(settings: Settings) -> ArrayRecord:
    values = asdict(settings)
    fields = [(name, np.int64 if isinstance(value, int) else np.float64) for name, value in values.items()]
    return np.array([tuple(values.values())], fields)[0]

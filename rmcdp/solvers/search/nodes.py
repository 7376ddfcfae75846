"""Trips as the kernels' nodes, and back."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from rmcdp.model.problem import NO_LIMIT, Order, Problem, Trip
from rmcdp.solvers.search.arrays import Arrays
from rmcdp.solvers.search.kernels.data import NEVER, NODE, NONE


def empty_nodes(arrays: Arrays) -> np.ndarray:
    """Makes every truck's tour with no loads, and for each order as many nodes as it could need."""
    problem, data, tours = arrays.problem, arrays.data, 2 * len(arrays.trucks)
    nodes = np.zeros(data.orders["end"][-1], NODE)
    nodes["truck"] = nodes["order"] = nodes["pinned_truck"] = nodes["pump"] = NONE
    nodes["pinned_time"] = nodes["due_by"] = NEVER
    starts, ends, loads = nodes[0:tours:2], nodes[1:tours:2], nodes[tours:]
    starts["truck"] = ends["truck"] = np.arange(len(arrays.trucks))
    ends["before"], starts["after"] = np.arange(0, tours, 2), np.arange(1, tours, 2)
    starts["origin"] = len(data.routes) + data.kind_of
    ends["plant"] = [len(problem.plants) + problem.trucks[truck].home for truck in arrays.trucks]
    ends["load_start"] = [problem.trucks[truck].until for truck in arrays.trucks]
    starts["link"] = data.ways["driving"][starts["origin"], ends["plant"]]
    loads["order"] = np.repeat(np.arange(len(data.orders)), data.orders["end"] - data.orders["first"])
    loads["origin"], loads["rate"] = (data.orders[name][loads["order"]] for name in ("first_route", "idle_rate"))
    nodes["rate"][data.orders["first"]] = data.orders["first_rate"]
    if risks := arrays.risks:
        loads["buffer"], loads["margin"] = risks.buffers[tours:], risks.margins[tours:]
        loads["late_price"] = risks.late_prices[tours:]
    numbers = {truck: number for number, truck in enumerate(arrays.trucks)}
    for index, (first, end) in zip(arrays.orders, data.orders[["first", "end"]].tolist(), strict=True):
        order = problem.orders[index]
        for pin in order.pins:
            if (node := first + pin.number - len(order.made) - 1) < end:
                nodes["pinned_truck"][node] = NONE if pin.truck is None else numbers[pin.truck]
                nodes["pinned_time"][node] = NEVER if pin.unload_start is None else pin.unload_start
        due_by, shortest = NEVER, order.least_pace
        for node in range(end - 1, first, -1) if order.pins else ():
            nodes["due_by"][node - 1] = due_by = min(nodes["pinned_time"][node], due_by - shortest)
    return nodes


def write_trips(arrays: Arrays, nodes: np.ndarray, trips: Iterable[Trip]) -> list[int]:
    """Fills in the nodes of the trips that break no rule on their own, for `restore`. Lists them by load start."""
    problem, pours = arrays.problem, defaultdict(list)
    for trip in sorted(trips, key=lambda trip: trip.unload_start):
        pours[trip.order].append(trip)
    numbers, rows = {truck: number for number, truck in enumerate(arrays.trucks)}, {}
    ends = defaultdict(int, {index: pour[-1].unload_end for index, pour in pours.items()})
    records = arrays.data.orders[["first", "first_route"]].tolist()
    for index, (first, first_route) in zip(arrays.orders, records, strict=True):
        order = problem.orders[index]
        for place, trip in _lawful_alone(problem, order, pours[index]):
            rows[first + place] = {
                "before": numbers[trip.truck],
                "origin": first_route + order.plants.index(trip.plant),
                "plant": trip.plant,
                "volume": arrays.volume(trip.volume),
                "load_start": trip.load_start,
                "load_end": trip.load_end,
                "standing": trip.standing,
                "unload_start": trip.unload_start,
                "unloading": trip.unload_end - trip.unload_start,
                "due": order.due_after(trip),
                "free": problem.leaves_site(trip),
                # `recreate` keeps a load whose wait has not grown, and then corrects this.
                "wait": NO_LIMIT,
                "pump": trip.pump if trip.pump in order.pumps else next(iter(order.pumps), NONE),
                "pour_ends": max(ends[other] for other in problem.in_turn[index]),
            }
    for name in next(iter(rows.values()), ()):
        nodes[name][list(rows)] = [row[name] for row in rows.values()]
    return sorted(rows, key=lambda node: rows[node]["load_start"])


def _lawful_alone(problem: Problem, order: Order, pour: Sequence[Trip]) -> Iterator[tuple[int, Trip]]:
    """With their places in the pour, and the volumes and times that follow from this problem."""
    left, pins = order.left, {pin.number - len(order.made) - 1: pin for pin in order.pins}
    for place, old in enumerate(pour):
        if not left:
            return
        volume = order.volume(problem.trucks[old.truck], left)
        left -= volume
        if old.plant not in order.plants or not (order.split or old.plant == pour[0].plant):
            continue
        trip, pin = problem.trip(*old[:3], volume, old.load_start, old.unload_start, old.pump), pins.get(place)
        if (
            (not pin or (pin.truck in (None, trip.truck) and pin.unload_start in (None, trip.unload_start)))
            and problem.may_carry(order, trip.truck, trip.plant)
            and 0 <= trip.standing <= order.stand
            and trip.load_start >= max(0, trip.unload_end - order.setting)
            and trip.unload_end <= order.limits.finish_by
        ):
            yield place, trip


def read_trips(arrays: Arrays, nodes: np.ndarray) -> list[Trip]:
    problem, trips = arrays.problem, []
    left = [order.left for order in problem.orders]
    loads = nodes[(nodes["truck"] != NONE) & (nodes["order"] != NONE)]
    orders = arrays.data.orders
    pumps = [None if pump == NONE else pump for pump in nodes["pump"][orders["first"][orders["pour"]]].tolist()]
    names = ["order", "plant", "truck", "load_start", "load_end", "standing", "unload_start", "unloading"]
    for place, plant, number, start, end, standing, begin, unloading in loads[names].tolist():
        order, truck = arrays.orders[place], arrays.trucks[number]
        volume = problem.orders[order].volume(problem.trucks[truck], left[order])
        left[order] -= volume
        times = start, end, begin - standing, begin, begin + unloading
        trips.append(Trip(order, plant, truck, volume, *times, pump=pumps[place]))
    return trips

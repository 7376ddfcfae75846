"""Plans as data for the player in the browser: where each place is drawn, and each truck's movements."""

from collections.abc import Mapping
from math import cos, radians, tau
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rmcdp.charts.style import ACCENT, NEUTRAL, WAITING, clock_window, site_colours
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.model.plan import Plan
from rmcdp.model.problem import Problem

_Points = NDArray[np.float64]
_DIRECTIONS = 120


def playback(day: Day, plans: Mapping[str, Plan]) -> dict[str, Any]:
    """Lay out `plans`, which are by their titles. Places are the plants and then the sites; y points down."""
    problem = derive(day, frozenset(load.truck for plan in plans.values() for load in plan.all_loads))
    on_map = _positions(day, problem)
    points = _sketch(problem) if on_map is None else on_map
    colours = site_colours(day)
    places = [{"name": plant.name, "plant": True} for plant in problem.plants]
    places += [{"name": order.name, "colour": colours[order.name]} for order in problem.orders]
    return {
        "onMap": on_map is not None,
        "window": clock_window(*plans.values()),
        "colours": {"waiting": WAITING, "empty": NEUTRAL, "plant": ACCENT},
        "places": [place | {"x": x, "y": y} for place, (x, y) in zip(places, points.round(5).tolist(), strict=True)],
        "days": [_movements(problem, plan) | {"title": title} for title, plan in plans.items()],
    }


def _movements(problem: Problem, plan: Plan) -> dict[str, Any]:
    """Moves are [from, to, start, end, the site served or None]; waits and pours are [site, start, end]."""
    plants = {plant.name: index for index, plant in enumerate(problem.plants)}
    sites = {order.name: index for index, order in enumerate(problem.orders, len(plants))}
    at = {truck.number: truck.home for truck in problem.trucks}
    moves: list[list[int | None]] = []
    for load in plan.all_loads:
        plant, site, onward = plants[load.plant], sites[load.site], plants[load.returns_to]
        if load.transfer_minutes:
            moves.append([at[load.truck], plant, load.load_start - load.transfer_minutes, load.load_start, None])
        moves += [
            [plant, plant, load.load_start, load.load_end, site],
            [plant, site, load.load_end, load.arrive, site],
            [site, site, load.arrive, load.wash_end, site],
            [site, onward, load.wash_end, load.back, None],
        ]
        at[load.truck] = onward
    return {
        "moves": moves,
        "waits": [
            [sites[load.site], load.unload_start - load.waited, load.unload_start] for load in plan.loads if load.waited
        ],
        "pours": [
            [sites[delivery.site], delivery.loads[0].unload_start, delivery.loads[-1].unload_end]
            for delivery in plan.deliveries
        ],
        "declined": [sites[name] for name in plan.declined],
    }


def _positions(day: Day, problem: Problem) -> _Points | None:
    """None unless every place has a position."""
    sites = {site.name: site.position for site in day.sites}
    positions = [*(plant.position for plant in day.plants), *(sites[order.name] for order in problem.orders)]
    if None in positions:
        return None
    latitude, longitude = np.array(positions, float).T
    east = (longitude - longitude[0] + 180) % 360 - 180
    return np.column_stack([east * cos(radians(latitude.mean())), -latitude])


def _sketch(problem: Problem) -> _Points:
    """Places about as far apart as their travel times: the plants by classical scaling, each site around its own."""
    known = [minutes for plant in problem.plants for minutes in plant.travel if minutes]
    apart = np.array(
        [
            [max(known, default=60) if minutes is None else minutes for minutes in plant.travel]
            for plant in problem.plants
        ]
    )
    centring = np.eye(len(apart)) - 1 / len(apart)
    values, vectors = np.linalg.eigh(-centring @ apart**2 @ centring / 2)
    axes = (vectors * np.sqrt(values.clip(0)))[:, ::-1]
    points = np.pad(axes, ((0, 0), (0, 1)))[:, :2]
    plants = points.copy()
    circle = np.column_stack([turn(np.arange(_DIRECTIONS) * tau / _DIRECTIONS) for turn in (np.cos, np.sin)])
    for index, order in enumerate(problem.orders):
        hauls = {plant: max(3, haul) for plant, haul in enumerate(order.hauls) if haul is not None}
        nearest = min(hauls, key=hauls.__getitem__)
        # One travel time says nothing of the direction, so such sites stand evenly around their plant.
        ways = circle if len(hauls) > 1 else circle[[index * _DIRECTIONS // len(problem.orders)]]
        spots = plants[nearest] + hauls[nearest] * ways
        misfit = sum(abs(np.linalg.norm(spots - plants[plant], axis=1) - haul) for plant, haul in hauls.items())
        crowding = (20 / (np.linalg.norm(spots[:, None] - points[None], axis=2) + 1)).sum(axis=1)
        points = np.vstack([points, spots[np.argmin(misfit / len(hauls) + crowding)]])
    return points

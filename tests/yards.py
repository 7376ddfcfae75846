"""Format 2 days for tests."""

import random
from functools import cache

from rmcdp.dayfile.validate import parse_day
from rmcdp.model.clock import clock

LEAST_WAITING = {"waiting": 1, "truck_minute": 0, "truck": 0, "declined": 0}
BALANCED = {"waiting": 3, "truck_minute": 1, "truck": 120, "declined": 0}
NORTH = {"name": "North", "opens": "07:00", "output_per_hour": 120, "travel_minutes": {"South": 20}}
SOUTH = {"name": "South", "opens": "07:00", "output_per_hour": 120}
TRUCKS = [
    {"number": 1, "count": 3, "capacity": 10, "home": "North"},
    {"number": 11, "count": 2, "capacity": 6, "home": "South"},
]


def order(name="A", **fields):
    travel = {"North": 10, "South": 25}
    return {"name": name, "demand": 20, "travel_minutes": travel, "unload_minutes": 15, "requested": "08:00"} | fields


def yard_data(*sites, **fields):
    return {
        "format": 2,
        "weights": LEAST_WAITING,
        "plants": [NORTH, SOUTH],
        "trucks": TRUCKS,
        "sites": list(sites),
    } | fields


def make_yard(*sites, **fields):
    return parse_day(yard_data(*sites, **fields))


def pumped_yard(**fields):
    """A pour of three mixes, an order that shares its pump, and a will-call pour of two."""
    return make_yard(
        order("Grout", demand=2, mix="Grout", pumps=["Boom"], customer="Harker", phone="0113 1", reference="SO-1"),
        order("Slab", demand=30, mix="C30", follows="Grout", requested=None, plus=True),
        order("Top", demand=6, mix="Fibre", follows="Slab", requested=None),
        order("Wall", requested="10:30", pumps=["Boom"]),
        order("Pit", demand=5, requested="09:00", will_call=True, pumps=["Line"]),
        order("Lid", demand=5, follows="Pit", requested=None, will_call=True),
        plants=[NORTH, SOUTH | {"mixes": ["C30"]}],
        trucks=[TRUCKS[0], TRUCKS[1] | {"shift": {"max_minutes": 480}}],
        pumps=[{"name": "Boom", "set_up_minutes": 20, "move_minutes": 30}, {"name": "Line"}],
        shift={"max_minutes": 660, "break_minutes": 30, "break_from": "11:00", "break_by": "13:30"},
        traffic=[{"from": "07:30", "to": "09:00", "percent": 50}],
        **fields,
    )


@cache
def busy_yard(seed):
    """Too large for a brute force: up to three plants and twelve orders, with limits that bind."""
    rng = random.Random(seed)

    def sometimes(share, **fields):
        return {name: value for name, value in fields.items() if rng.random() < share}

    names = ["North", "South", "Quay"][: rng.randint(1, 3)]
    plants = [
        {"name": name, "opens": "06:30", "output_per_hour": rng.choice([70, 120])}
        | {"travel_minutes": {other: rng.randint(10, 30) for other in names[:place]}}
        | sometimes(0.3, min_loading_minutes=4, step_minutes=5, stops=[{"from": "09:00", "to": "09:10"}])
        for place, name in enumerate(names)
    ]
    trucks = [
        {"number": 10 * row + 1, "count": rng.randint(3, 5), "capacity": size, "home": names[row % len(names)]}
        | sometimes(0.2, stays_home=True, unload_minutes=12, until="20:00", **{"from": "07:00"})
        for row, size in enumerate([8, 12, 7.5])
    ]
    sites = [
        {"name": f"Site {number}", "demand": rng.choice([4, 9.5, 20, 33, 48]), "unload_minutes": rng.randint(6, 15)}
        | {
            "requested": clock(420 + 15 * rng.randint(0, 16)),
            "travel_minutes": {own: rng.randint(5, 30) for own in names},
        }
        | sometimes(0.3, pour_rate=rng.choice([30, 45]), split=True, priority=2, max_idle_minutes=25, load_size=7)
        | sometimes(0.1, spacing_minutes=rng.randint(8, 20), may_decline=True, stand_minutes=20)
        for number in range(rng.randint(6, 12))
    ]
    weights = rng.choice([LEAST_WAITING, BALANCED]) | {"declined": 30}
    settings = sometimes(0.6, stand_minutes=10, washout_minutes=8, gap_weight=3)
    return make_yard(*sites, plants=plants, trucks=trucks, weights=weights, **settings)

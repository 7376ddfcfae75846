"""Small days with several plants and truck sizes."""

from tests.yards import make_yard


def order(name, north=10, south=30, **fields):
    travel = {"North": north, "South": south}
    return {"name": name, "demand": 8, "requested": "08:00", "unload_minutes": 15, "travel_minutes": travel} | fields


def trucks(number, count, capacity=8, home="North", **fields):
    return {"number": number, "count": count, "capacity": capacity, "home": home} | fields


def two_plants(*sites, fleet=None, **fields):
    plants = [
        {"name": "North", "opens": "07:00", "output_per_hour": 96, "travel_minutes": {"South": 25}},
        {"name": "South", "opens": "07:00", "output_per_hour": 48},
    ]
    fleet = fleet or [trucks(1, 2), trucks(3, 1, 12), trucks(4, 2, home="South")]
    return make_yard(*sites, plants=plants, trucks=fleet, **fields)

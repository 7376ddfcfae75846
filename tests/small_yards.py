"""Format 2 days whose times are easy to work out. Loading takes 5 min, and North is 10 min from every site."""

from rmcdp.dayfile.validate import parse_day
from tests.yards import LEAST_WAITING


def yard_plant(name="North", **fields):
    return {"name": name, "opens": "07:00", "min_loading_minutes": 5} | fields


def yard_trucks(number=1, count=1, **fields):
    return {"number": number, "count": count, "capacity": 10, "home": "North"} | fields


def yard_site(name="A", **fields):
    order = {"name": name, "demand": 10, "travel_minutes": {"North": 10}, "unload_minutes": 15, "requested": "08:00"}
    return order | fields


def yard(*sites, **fields):
    day = {"format": 2, "weights": LEAST_WAITING, "plants": [yard_plant()], "trucks": [yard_trucks(count=4)]}
    return parse_day(day | {"sites": list(sites)} | fields)


def two_plants(*sites, **fields):
    """South is 20 min from North. Unless sites are given: two for North, two for South and one that is declined."""
    near_north, near_south = {"North": 10, "South": 25}, {"North": 25, "South": 10}
    usual = (
        yard_site("Mill Lane", demand=30, travel_minutes=near_north),
        yard_site("Quay", demand=20, travel_minutes=near_north),
        yard_site("School", demand=24, travel_minutes=near_south, requested="09:00"),
        yard_site("Barn", demand=8, travel_minutes={"South": 15}, requested="11:00"),
        yard_site("Too tight", may_decline=True, finish_by="08:05"),
    )
    settings = {
        "plants": [yard_plant(travel_minutes={"South": 20}), yard_plant("South")],
        "trucks": [yard_trucks(count=5), yard_trucks(11, 3, capacity=8, home="South", name="Mini", driver="Ann")],
        "stand_minutes": 10,
    }
    return yard(*(sites or usual), **settings | fields)

"""Days for tests."""

from rmcdp.dayfile.bundled import SAMPLES
from rmcdp.dayfile.files import read_day
from rmcdp.dayfile.validate import parse_day


def sample(name):
    return read_day(SAMPLES / f"{name}.json")


def site(name="A", **fields):
    return {"name": name, "demand": 20, "travel_minutes": 10, "unload_minutes": 15, "requested": "08:00"} | fields


def day_data(*sites, plant=None, **fields):
    settings = {"opens": "07:00", "output_per_hour": 120, "truck_capacity": 10} | (plant or {})
    return {"format": 1, "plant": settings, "sites": list(sites), **fields}


def make_day(*sites, plant=None, **fields):
    return parse_day(day_data(*sites, plant=plant, **fields))


def with_plant(day, **fields):
    data = day.to_json()
    return parse_day(data | {"plant": data["plant"] | fields})

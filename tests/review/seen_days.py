"""Days on which times were observed."""

from rmcdp import solve
from rmcdp.dayfile.validate import edited
from rmcdp.model.clock import clock
from rmcdp.review.learning.seen_loads import SeenLoad
from tests.days import make_day, site

STAMPS = ("loading", "left", "on_site", "unloading", "unloaded", "back")


def two_pours(**fields):
    """As booked, A gets its two loads at 08:00 and 08:15, and B its one at 10:00. Loading takes 5 minutes."""
    return make_day(site("A"), site("B", demand=10, requested="10:00"), **{"date": "2026-06-01"} | fields)


def ticket(site, truck, *times, **fields):
    """A load with nothing but its stamps, in the order of `STAMPS`."""
    observed = {name: time for name, time in zip(STAMPS, times, strict=False) if time}
    return {"site": site, "truck": truck, "load_start": times[0], "observed": observed} | fields


SLOW_DAY = [
    ticket("A", 1, "07:45", "07:50", "08:14", "08:14", "08:34", "08:50"),
    ticket("A", 2, "08:00", "08:05", "08:29", "08:34", "08:54", "09:10"),
    ticket("B", 1, "09:45", "09:50", "10:02", "10:02", "10:17", "10:27"),
]


def with_loads(day, loads, now="18:00"):
    return edited(day.as_format_2(), dispatched=loads, now=now)


def just_as_planned(day, plan):
    times = ("load_start", "load_end", "arrive", "unload_start", "unload_end", "back")
    loads = [
        ticket(load.site, load.truck, *(clock(getattr(load, time)) for time in times))
        | {"plant": load.plant, "returns_to": load.returns_to, "volume": load.volume, "pump": load.pump}
        for load in plan.loads
    ]
    return with_loads(day, loads, clock(plan.last_back))


def save_slow_day(days, **fields):
    """Opens `two_pours`, plans it and records `SLOW_DAY`."""
    day = two_pours(**fields)
    days.add(day)
    days.current.accept(day, solve(day, "booked"))
    days.current.set_day(over := with_loads(day, SLOW_DAY), solve(over, "booked"))


def timed(site, drive=None, unloading=None, *, leaves=600, date="2026-05-04", plant="Plant", volume=10):
    arrives = leaves + (drive or 20)
    stamps = {"left": leaves, "on_site": arrives} if drive else {}
    stamps |= {"unloading": arrives, "unloaded": arrives + unloading} if unloading else {}
    return SeenLoad(date, site, plant, volume, stamps)

"""Days with mixes in turn, pumps, drivers' hours and rush hours."""

import random
from functools import cache

from rmcdp.dayfile.validate import edited
from tests.yards import NORTH, busy_yard, make_yard

PUMP = {"name": "Boom", "set_up_minutes": 20, "move_minutes": 30}
RUSH = {"from": "07:00", "to": "09:00", "percent": 50}
LUNCH = {"break_minutes": 30, "break_from": "10:00", "break_by": "11:00"}
PAID = {"waiting": 6, "truck_minute": 1, "truck": 0, "declined": 30, "paid_minute": 1, "overtime_minute": 1}


def job(name, requested="08:00", haul=10, **fields):
    """One load of ten, which takes 5 min to load and 15 to unload."""
    times = {"travel_minutes": {"North": haul}, "unload_minutes": 15, "requested": requested}
    return {"name": name, "demand": 10} | times | fields


def one_plant(*sites, trucks=3, **fields):
    fleet = [{"number": 1, "count": trucks, "capacity": 10, "home": "North"}]
    return make_yard(*sites, plants=[NORTH | {"opens": "05:00", "travel_minutes": None}], trucks=fleet, **fields)


@cache
def full_yard(seed):
    rng, day = random.Random(seed), busy_yard(seed)
    sites = [site.to_json() | {"max_idle_minutes": None, "may_decline": False} for site in day.sites[:7]]
    sites[1] |= {"follows": sites[0]["name"], "travel_minutes": sites[0]["travel_minutes"]}
    for site in rng.sample([sites[0], *sites[2:]], 3):
        site["pumps"] = rng.choice([["Boom"], ["Boom", "Line"]])
    return edited(
        day,
        sites=sites,
        setting_minutes=150,
        pumps=[PUMP, {"name": "Line", "move_minutes": 15}],
        traffic=[RUSH],
        shift=LUNCH | {"max_minutes": rng.choice([420, 600]), "min_paid_minutes": 120, "overtime_after_minutes": 240},
        weights=rng.choice([PAID, day.weights.to_json()]),
    )

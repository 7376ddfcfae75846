"""A small day with mixes in turn, a pump, shifts, a rush hour and will-calls, whose plan can be worked out by hand."""

import random
from functools import cache
from itertools import pairwise

from rmcdp import solve
from rmcdp.dayfile.validate import parse_day
from rmcdp.dispatch.call_in import send_call_in
from tests.yards import BALANCED, NORTH, SOUTH, busy_yard, make_yard, order

CONTACT = {"customer": "Ann's Floors", "phone": "07700 900123", "reference": "SO-1"}
ORDERS = (
    order("Mill", demand=2, mix="Grout", pumps=["Boom"], **CONTACT),
    order("Mill (2)", follows="Mill", requested=None, mix="C30", plus=True),
    order("Quay", demand=10, requested="13:00"),
    order("Barn", demand=14, requested="10:00", mix="C20", will_call=True, plus=True, pumps=["Boom"]),
    order("Barn (2)", demand=10, follows="Barn", requested=None, mix="C30"),
    order("Weir", demand=5, on_hold=True),
)
SETTINGS = {
    "weights": BALANCED | {"paid_minute": 1, "overtime_minute": 2},
    "plants": [NORTH | {"mixes": ["Grout", "C30"]}, SOUTH | {"mixes": ["C20"]}],
    "trucks": [{"number": 1, "count": 3, "capacity": 10, "home": "North"}],
    "pumps": [{"name": "Boom", "set_up_minutes": 30, "move_minutes": 40}, {"name": "Spare"}],
    "shift": {"break_minutes": 30, "break_from": "11:00", "break_by": "12:00", "overtime_after_minutes": 300},
    "traffic": [{"from": "08:00", "to": "09:00", "percent": 50}],
    "pins": [{"site": "Mill", "number": 1, "truck": 1}, {"site": "Quay", "number": 1, "truck": 1}],
}


def full_day(*orders, **fields):
    return make_yard(*orders or ORDERS, **SETTINGS | fields)


@cache
def planned_full_day():
    """Truck 1 loads at 07:49 and at 12:45, and is home at 13:25. Mill is poured from 08:00 to 08:45."""
    day = full_day()
    return day, solve(day, "booked")


@cache
def busy_full_day(seed):
    """`busy_yard` with mixes in turn, pumps, shifts and rush hours, and its plan. Odd seeds have sent their call-in."""
    rng, data = random.Random(seed), busy_yard(seed).to_json()
    for leader, follower in pairwise(data["sites"]):
        if rng.random() < 0.3:
            follower |= {"follows": leader["name"], "travel_minutes": leader["travel_minutes"]}
    for site in data["sites"]:
        site |= {"may_decline": None, "max_idle_minutes": None}
        if "follows" not in site and rng.random() < 0.4:
            site["pumps"] = rng.choice([["Boom"], ["Boom", "Line"]])
    data["pumps"] = [{"name": "Boom", "set_up_minutes": 20, "move_minutes": 25}, {"name": "Line", "move_minutes": 10}]
    data["shift"] = {"max_minutes": 720, "break_minutes": 30, "break_from": "10:00", "break_by": "12:00"}
    data["traffic"] = [{"from": "07:30", "to": "09:00", "percent": 40}]
    data["weights"] = BALANCED | {"paid_minute": 1}
    day = parse_day(data)
    plan = solve(day, iterations=300)
    return send_call_in(day, plan) if seed % 2 else (day, plan)

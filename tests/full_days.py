"""A small day with mixes in turn, a pump, shifts, a rush hour and will-calls, whose plan can be worked out by hand."""

from functools import cache

from rmcdp import solve
from tests.yards import BALANCED, NORTH, SOUTH, make_yard, order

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

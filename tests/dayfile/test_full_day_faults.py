"""Bad input in the fields of a full day is named, and a day under way that has broken a rule still gets a plan."""

import pytest

from rmcdp import InputError, check, solve
from tests.yards import NORTH, make_yard, order

BREAK = {"break_minutes": 30, "break_from": "07:30", "break_by": "08:00"}
ONE_TRUCK = [{"number": 1, "capacity": 10, "home": "North"}]


def spell(start, end):
    return {"from": start, "to": end, "percent": 50}


@pytest.mark.parametrize(
    ("orders", "fields", "message"),
    [
        ([order("A", follows="B"), order("B", follows="A")], {}, "in a circle: A follows B follows A"),
        ([order("A", follows="A")], {}, "cannot follow itself"),
        ([order("A", follows="Gone")], {}, 'it follows "Gone", but no order has that name'),
        ([order("A"), order("B", follows="A"), order("C", follows="A")], {}, "C: it follows A, and so does B"),
        ([order("A", pumps=["Boom"])], {"pumps": [{"name": "Line"}]}, 'no pump "Boom". The pumps are: Line'),
        (
            [order("A", pumps=["Boom"])],
            {"pumps": [{"name": "Boom", "from": "08:00", "until": "08:05"}]},
            "but Boom works for 5 min",
        ),
        ([order("A")], {"pumps": [{"name": "Boom"}, {"name": "Boom"}]}, "two pumps have this name"),
        ([order("A")], {"shift": {"max_minutes": 15}}, "no shift may be longer than 15 min"),
        ([order("A")], {"shift": {"break_minutes": 30}}, "a break needs the earliest and the latest time"),
        ([order("A")], {"shift": BREAK | {"break_by": "07:00"}}, "cannot begin by 07:00 if it begins from 07:30"),
        (
            [order("A")],
            {"traffic": [spell("08:30", "10:00"), spell("07:00", "09:00")]},
            "from 07:00 to 09:00 and from 08:30 to 10:00 overlap",
        ),
        ([order("A")], {"traffic": [spell("09:00", "07:00")]}, "must end after it starts"),
        (
            [order("A", mix="C50", travel_minutes={"North": 10})],
            {"plants": [NORTH | {"mixes": ["C30"]}, {"name": "South", "opens": "07:00"}]},
            'no plant in reach makes the mix "C50"; only South does',
        ),
    ],
)
def test_the_cause_is_named(orders, fields, message):
    with pytest.raises(InputError) as refused:
        make_yard(*orders, **fields)
    assert message in str(refused.value)


def test_rush_hours_may_touch():
    assert len(make_yard(order(), traffic=[spell("07:00", "09:00"), spell("09:00", "10:00")]).traffic) == 2


@pytest.mark.parametrize("solver", ["search", "priority", "booked"])
@pytest.mark.parametrize(
    ("shift", "warning"),
    [(BREAK, "with no break of 30 min that begins between 07:30 and 08:00"), ({"max_minutes": 90}, "(limit 90)")],
)
def test_a_shift_that_is_already_broken_gets_a_plan_with_a_warning(solver, shift, warning):
    left = [{"site": "A", "truck": 1, "plant": "North", "load_start": start} for start in ("07:00", "07:40", "08:20")]
    trucks = [*ONE_TRUCK, {"number": 2, "capacity": 10, "home": "North"}]
    orders = order("A", demand=30, requested="07:15"), order("B", demand=10, requested="10:00")
    day = make_yard(*orders, trucks=trucks, shift=shift, now="08:40", dispatched=left)
    plan = solve(day, solver, iterations=200)
    assert [load.site for load in plan.loads if not load.dispatched] == ["B"] and check(day, plan) == []
    assert any(text.startswith("Truck 1 works") and warning in text for text in plan.warnings)

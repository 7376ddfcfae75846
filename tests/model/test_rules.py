"""Each rule is broken once, in a plan that keeps all the others."""

import pytest

from rmcdp import check
from rmcdp.model.clock import clock, minute
from tests.days import make_day, site

# Loading takes 5 min, a truck arrives 15 min after its start, and is back after 40.
SITES = site("A", demand=15, max_gap_minutes=30), site("B", demand=10)


def trip(name, truck, start, volume=10):
    times = {"load_start": start, "arrive": clock(minute(start) + 15), "back": clock(minute(start) + 40)}
    return {"site": name, "truck": truck, "volume": volume, **times}


A1, A2, B1 = trip("A", 1, "07:45"), trip("A", 2, "08:00", 5), trip("B", 3, "07:50")


def broken(plant, trips, **stated):
    return check(make_day(*SITES, plant=plant), {"loads": trips, **stated})


@pytest.mark.parametrize(
    ("plant", "trips"),
    [
        ({"trucks": 3, "opens": "07:45", "closes": "08:05", "step_minutes": 5}, [A1, A2, B1]),
        ({"stops": [{"from": "07:55", "to": "08:00"}]}, [A1, A2, B1]),
        ({"trucks": 2}, [A1, trip("A", 2, "08:15", 5), trip("B", 1, "08:25")]),
    ],
)
def test_a_plan_at_the_very_edge_of_the_rules_is_lawful(plant, trips):
    assert broken(plant, trips) == []


@pytest.mark.parametrize(
    ("plant", "trips", "fault"),
    [
        ({}, [A1, B1], "R1 A needs 2 loads, but gets 1."),
        ({}, [A1, A2, B1, trip("B", 4, "08:10")], "R1 B needs 1 load, but gets 2."),
        ({}, [A1, A2, B1, trip("C", 4, "08:10")], "R1 C has no loads to plan"),
        ({}, [A1 | {"volume": 5}, A2 | {"volume": 10}, B1], "R1 A must get full loads, and 5 in the last."),
        ({}, [A1, A2, trip("B", 3, "07:49")], "R2 A and B share the bay at 07:49."),
        ({"opens": "07:46"}, [A1, A2, B1], "R2 A: the 07:45 load is outside the opening hours."),
        ({"closes": "08:04"}, [A1, A2, B1], "R2 A: the 08:00 load is outside the opening hours."),
        ({"step_minutes": 3}, [A1, A2, B1], "R2 B: the 07:50 load is not on the 3-minute step."),
        ({"stops": [{"from": "07:54", "to": "07:56"}]}, [A1, A2, B1], "R2 B: the 07:50 load falls in a plant stop."),
        ({}, [trip("A", 1, "07:44"), A2, B1], "R3 A: the first truck arrives 1 min early."),
        ({}, [A1, trip("A", 2, "07:59", 5), B1], "R4 A: the truck at 08:14 queues for 1 min."),
        ({}, [A1, trip("A", 2, "08:16", 5), B1], "R4 A: a cold joint, 31 min between trucks"),
        ({"trucks": 2}, [A1, A2, B1], "R6 The plan needs 3 trucks, but the fleet has 2."),
        ({}, [A1, A2, trip("B", 1, "08:24")], "R6 Truck 1 is not free for B at 08:24."),
        ({}, [A1, A2, B1 | {"back": "08:29"}], "R6 B: the 07:50 load is back at 08:30, not 08:29."),
        ({"trucks_out": [{"truck": 3, "until": "07:51"}]}, [A1, A2, B1], "R6 Truck 3 is not free for B at 07:50."),
        ({"trucks_out": [{"truck": 3}]}, [A1, A2, B1], "R6 Truck 3 is not free for B at 07:50."),
    ],
)
def test_each_broken_rule_is_caught(plant, trips, fault):
    (found,) = broken(plant, trips)
    assert found.startswith(fault)


def test_any_number_may_name_a_truck_in_format_1():
    assert broken({"trucks": 3}, [A1 | {"truck": 0}, A2 | {"truck": 70}, B1 | {"truck": 1}]) == []


def test_a_plan_is_optimal_exactly_when_its_bound_is_its_cost():
    low, same, high = (broken({}, [A1, A2, B1], status="optimal", lower_bound=bound) for bound in (4, 5, 6))
    assert ("called optimal" in low[0], same, "lower bound" in high[0]) == (True, [], True)

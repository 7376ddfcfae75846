import copy
import random

import pytest

from rmcdp import InputError, solve
from rmcdp.dayfile.validate import parse_day
from tests.dayfile.test_validate import faults_of, places
from tests.tiny_days2 import tiny_day2
from tests.yards import NORTH, SOUTH, TRUCKS, make_yard, order, yard_data


@pytest.mark.parametrize(
    ("fields", "field", "words"),
    [
        ({"travel_minutes": {"Nort": 10}}, "travel_minutes", 'there is no plant "Nort". The plants are: North, South'),
        ({"plants": ["East"]}, "plants", 'there is no plant "East"'),
        ({"travel_minutes": 10}, "travel_minutes", "must be a table by plant"),
        ({"travel_minutes": {"North": None}}, "distance", "distance is missing"),
        ({"travel_minutes": {"North": 9}, "plants": ["South"]}, "plants", "only be served from South, but has no"),
        ({"travel_minutes": {"North": 80, "South": 75}}, "travel_minutes", "every plant, even South: 3 + 75 + 15"),
        ({"trucks": [4]}, "trucks", "there is no truck 4 in the fleet"),
        ({"unload_minutes": 0}, "unload_minutes", "unloading takes no time"),
        ({"pour_rate": 10, "max_gap_minutes": 30}, "pour_rate", "trucks must come 36 min apart"),
        ({"finish_by": "07:00"}, "finish_by", "02:00 is 26:00"),
        ({"position": [200, 10]}, "position", "[latitude, longitude]"),
    ],
)
def test_a_bad_order_is_named_with_its_field(fields, field, words):
    (fault,) = faults_of(yard_data(order("Mill"), order("Quay", **fields)))
    assert (fault.order, fault.field) == (1, field)
    assert fault.message.startswith("Quay") and words in fault.message


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"plants": [NORTH, SOUTH, SOUTH]}, "South: two plants have this name"),
        ({"plants": []}, "The day has no plants"),
        ({"trucks": []}, "The day has no trucks"),
        ({"trucks": [TRUCKS[0], TRUCKS[1] | {"number": 3}]}, "Truck 3 is listed twice"),
        ({"trucks": [TRUCKS[0] | {"count": "unlimited"}, TRUCKS[1]]}, "a group with no limit takes every later number"),
        ({"trucks": [TRUCKS[0] | {"home": "East"}]}, 'Truck 1: there is no plant "East"'),
        ({"trucks": [TRUCKS[0] | {"from": "09:00", "until": "08:00"}]}, "until (08:00) must be after from"),
        ({"trucks": [TRUCKS[0] | {"capacty": 3}]}, 'Trucks, row 1: "capacty" is not a known field. Did you mean'),
        ({"trucks_out": [{"truck": 9}]}, "Truck 9 is out of service, but is not in the fleet"),
        ({"weights": {"waiting": 1, "truck": 0, "declined": 0}}, "weights truck_minute is missing"),
        ({"pins": [{"site": "B", "number": 1, "truck": 1}]}, "The pin on load 1 for B has no order of that name"),
        ({"pins": [{"site": "A", "number": 1, "truck": 9}]}, "for A names truck 9, which is not in the fleet"),
        ({"pins": [{"site": "A", "number": 1}]}, "for A pins nothing"),
        ({"pins": [{"site": "A", "number": 1, "truck": 1}] * 2}, "for A is given twice"),
        ({"dispatched": [{"site": "A", "truck": 1, "load_start": "07:45"}]}, "must say which plant loaded it"),
    ],
)
def test_what_refers_to_nothing_or_clashes_is_named(fields, words):
    (fault,) = faults_of(yard_data(order(), **fields))
    assert words in fault.message


def test_a_site_out_of_reach_is_declined_where_it_may_be():
    plan = solve(make_yard(order("Far", travel_minutes={"North": 200}, may_decline=True), order()), "booked")
    assert plan.declined == ("Far",) and plan.to_json()["declined"] == ["Far"]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        (lambda more: {"plants": [NORTH, SOUTH, *(SOUTH | {"name": str(n)} for n in range(28 + more))]}, "30 plants"),
        (lambda more: {"trucks": [TRUCKS[0] | {"count": 1000 + more}]}, "at most 1,000"),
        (lambda more: {"sites": [order(str(n)) for n in range(600 + more)]}, "600 orders"),
        (lambda more: {"sites": [order(demand=40_000 + more)]}, "limit of 4,000 loads"),
    ],
)
def test_each_limit_is_taken_and_one_more_is_refused(fields, words):
    assert make_yard(order(), **fields(0))
    (fault,) = faults_of(yard_data(order(), **fields(1)))
    assert fault.kind == "limit" and words in fault.message


def test_a_damaged_day_is_either_refused_in_words_or_planned():
    junk = [
        None,
        True,
        0,
        -1,
        1,
        2,
        1e-300,
        10**9,
        10**30,
        float("inf"),
        "",
        "x",
        "\ud800",
        "00:00",
        "47:59",
        [],
        {},
        [1],
    ]
    rng, refused = random.Random(0), 0
    for attempt in range(2000):
        data = copy.deepcopy(tiny_day2(attempt % 100).to_json())
        group, key = rng.choice(list(places(data)))
        group[key] = rng.choice(junk)
        try:
            plan = solve(parse_day(data), rng.choice(["booked", "greedy"]))
        except InputError as error:
            refused += 1
            assert str(error).encode()
        else:
            assert plan.found or plan.reason
    assert 800 < refused < 1850

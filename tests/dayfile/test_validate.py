import copy
import random

import pytest

from rmcdp import InputError, solve
from rmcdp.dayfile.validate import parse_day
from tests.brute_force import tiny_day
from tests.days import day_data, make_day, site


def faults_of(data):
    with pytest.raises(InputError) as caught:
        parse_day(data)
    return caught.value.faults


@pytest.mark.parametrize(
    ("fields", "field", "words"),
    [
        ({"demand": 0}, "demand", "must be a number above 0, not 0"),
        ({"demand": "20"}, "demand", 'must be a number above 0, not "20"'),
        ({"demand": True}, "demand", "not true"),
        ({"demand": float("nan")}, "demand", "not NaN"),
        ({"demand": 10**400}, "demand", "must be at most"),
        ({"demand": None}, "demand", "demand is missing. Fill it in."),
        ({"unload_minutes": 12.5}, "unload_minutes", "whole number"),
        ({"priority": 0}, "priority", "from 1 to 1,000"),
        ({"requested": "8 am"}, "requested", 'a time such as "07:30"'),
        ({"requested": "48:00"}, "requested", "hours 24 to 47 are the next day"),
        ({"requested": 800}, "requested", 'a time such as "07:30"'),
        ({"on_hold": "yes"}, "on_hold", "true or false"),
        ({"note": 7}, "note", "must be text"),
        ({"priorty": 2}, "priorty", 'Did you mean "priority"?'),
        ({"colour": None}, "colour", "not a known field. Remove it."),
        ({"travel_minutes": None}, "distance", "distance is missing. Give it, or travel_minutes."),
        ({"travel_minutes": None, "distance": 5}, "speed", "a distance needs a speed"),
        ({"travel_minutes": 80, "unload_minutes": 25}, "travel_minutes", "5 + 80 + 25 = 110 min, concrete sets in 90"),
        ({"travel_minutes": None, "distance": 99, "speed": 1, "on_hold": True}, "distance", "more than a day"),
        ({"setting_minutes": 29}, "travel_minutes", "5 + 10 + 15 = 30 min, concrete sets in 29"),
        ({"max_gap_minutes": 14}, "unload_minutes", "the longest gap allowed is 14 min"),
        ({"spacing_minutes": 91}, "spacing_minutes", "the longest gap allowed is 90 min"),
    ],
)
def test_a_bad_order_is_named_with_its_field_and_the_mend(fields, field, words):
    (fault,) = faults_of(day_data(site("Mill"), site("*Quay* <b>", **fields)))
    assert (fault.order, fault.field) == (1, field)
    assert fault.message.startswith("*Quay* <b>")
    assert words in fault.message


@pytest.mark.parametrize(
    ("plant", "words"),
    [
        ({"opens": None}, "opens is missing"),
        ({"trucks": 0}, "trucks must be a whole number from 1"),
        ({"output_per_hour": -5}, "output_per_hour must be a number above 0"),
        ({"closes": "02:00"}, "02:00 is 26:00"),
        ({"stops": [{"from": "12:00", "to": "12:00"}]}, "the stop from 12:00 must end after it starts"),
        ({"stops": [{"from": "12:00"}]}, "stops no. 1, to is missing"),
        ({"stops": "noon"}, "stops must be a list"),
        ({"truks": 3}, 'Did you mean "trucks"?'),
    ],
)
def test_a_bad_plant_setting_is_named(plant, words):
    (fault,) = faults_of(day_data(site(), plant=plant))
    assert fault.message.startswith("Plant: ")
    assert words in fault.message


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ([], 'not a day file: it must be one group in { } with "format", the plants, and "sites"'),
        ({}, 'must say "format": 1'),
        (day_data(format=True), 'must say "format": 1'),
        ({"format": 3, "plants": []}, "is format 3; this rmcdp reads up to format 2"),
        (day_data(units="imperial"), "units must be 'metric' or 'us'"),
        (day_data(date="2026-02-30"), "must be a date"),
        (day_data(gap_weight=1.5), "gap_weight must be a whole number"),
        (day_data("Mill"), "Order 1: the order must be a group of fields"),
        (day_data(site(" ")), "Order 1: name must have a letter or a digit"),
        (day_data(site("Mill"), site("Mill")), "Mill: two orders have this name"),
    ],
)
def test_a_bad_file_is_refused_in_words(data, words):
    (fault,) = faults_of(data)
    assert words in fault.message


def test_all_bad_fields_are_listed_at_once():
    faults = faults_of(day_data(site("A", demand=-1, priority=0), site("B"), site("C", requested="soon")))
    assert [(fault.order, fault.field) for fault in faults] == [(0, "demand"), (0, "priority"), (2, "requested")]


def test_more_than_600_orders_are_refused_naming_the_first_too_many():
    sites = [site(f"Job {number}") for number in range(1, 603)]
    assert len(make_day(*sites[:600]).sites) == 600
    (fault,) = faults_of(day_data(*sites))
    assert fault.message.startswith("Job 601 is order 601 of 602; a day can have at most 600 orders")


@pytest.mark.parametrize("demand", [10.5, 10**9])
def test_more_than_4000_loads_are_refused_naming_the_order_that_passes_the_limit(demand):
    assert make_day(site("A", demand=39_990), site("B", demand=10))
    (fault,) = faults_of(day_data(site("A", demand=39_990), site("B", demand=demand), site("C")))
    assert (fault.order, fault.field) == (1, "demand")
    assert "limit of 4,000 loads" in fault.message


def test_what_cannot_matter_is_not_held_against_an_order():
    day = make_day(site("Held", travel_minutes=200, on_hold=True), site("One load", demand=5, spacing_minutes=200))
    assert [load.site for load in solve(day, "booked").loads] == ["One load"]


def test_null_is_the_same_as_absent():
    nulls = make_day(site(priority=None, on_hold=None), plant={"closes": None, "stops": None}, units=None, now=None)
    assert nulls == make_day(site())


def test_a_day_survives_its_own_json():
    assert all(parse_day(tiny_day(seed).to_json()) == tiny_day(seed) for seed in range(100))


def places(data):
    for key in data if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], dict | list):
            yield from places(data[key])


def test_a_damaged_day_is_either_refused_in_words_or_planned():
    junk = [None, True, 0, -1, 1, 1e-300, 10**9, 10**30, float("inf"), "", "x", "\ud800", "00:00", "47:59", [], {}, [1]]
    rng = random.Random(0)
    refused = 0
    for attempt in range(1500):
        data = copy.deepcopy(tiny_day(attempt % 100).to_json())
        group, key = rng.choice(list(places(data)))
        group[key] = rng.choice(junk)
        try:
            plan = solve(parse_day(data), "booked")
        except InputError as error:
            refused += 1
            assert str(error).encode()
        else:
            assert plan.found or plan.reason
    assert 500 < refused < 1400

import random
from contextlib import suppress

import pytest

from rmcdp import InputError, solve
from rmcdp.dayfile.validate import parse_day
from rmcdp.solvers.registry import SOLVERS
from tests.brute_force2 import TooLargeError, brute_force2
from tests.days import make_day, site
from tests.tiny_days2 import tiny_day2
from tests.yards import make_yard, order

FIVE = [site(name, demand=10) for name in "ABCDE"]


@pytest.mark.parametrize(
    ("sites", "plant", "mend", "words"),
    [
        (
            [site("Mill", demand=50, max_gap_minutes=15)],
            {"trucks": 2},
            {"trucks": 3},
            "Too few trucks to keep the pour at Mill going: a round trip takes 40 min and trucks may be at most "
            "15 min apart, which needs 3 trucks. The fleet has 2.",
        ),
        (
            [site("Mill")],
            {"closes": "08:04"},
            {"closes": "08:05"},
            "Mill cannot be loaded before the plant closes at 08:04",
        ),
        (
            [site("Mill", max_gap_minutes=16)],
            {"step_minutes": 10},
            {"step_minutes": 8},
            "Mill allows at most 16 min between trucks, but the plant can only load for it every 20 min",
        ),
        (
            [site("Mill", max_gap_minutes=20)],
            {"closes": "08:30", "stops": [{"from": "07:55", "to": "08:20"}]},
            {"closes": "08:40"},
            "Mill does not fit even with the plant to itself",
        ),
        (FIVE, {"closes": "08:09"}, {"closes": "08:10"}, "5 loads are wanted from 07:45 on"),
        (FIVE, {"trucks": 1, "closes": "10:29"}, {"closes": "10:30"}, "Too few trucks: 5 trips"),
        (FIVE, {"trucks": 1, "trucks_out": [{"truck": 1}]}, {"trucks": 2}, "Every truck is out"),
    ],
)
def test_an_impossible_day_names_its_cause_and_the_least_mend_lifts_it(sites, plant, mend, words):
    for solver in SOLVERS:
        plan = solve(make_day(*sites, plant=plant), solver)
        assert (plan.status, plan.loads) == ("infeasible", ())
        assert words in plan.reason
    assert solve(make_day(*sites, plant=plant | mend), "booked").found


def one_plant(site_fields, **plant_fields):
    """Trucks may stand at another order, so the day is not one for the single-bay method."""
    plant = {"name": "North", "opens": "06:47", "output_per_hour": 120} | plant_fields
    travel = {"travel_minutes": {"North": 26}}
    deck = order("Deck", demand=30, unload_minutes=8, load_size=5, max_idle_minutes=0, **travel) | site_fields
    trucks = [{"number": 1, "count": 13, "capacity": 10.5, "home": "North"}]
    return make_yard(order("Other", stand_minutes=5, demand=4, **travel), deck, plants=[plant], trucks=trucks)


STOP = {"closes": "08:40", "stops": [{"from": "07:50", "to": "08:10"}]}


@pytest.mark.parametrize(
    ("site_fields", "plant", "mend", "words"),
    [
        (
            {},
            {"step_minutes": 5},
            {"step_minutes": 4},
            "exactly 8 min apart, but North only starts loads on a step of 5",
        ),
        ({"stand_minutes": 2}, {"step_minutes": 5}, {"step_minutes": 1}, "on a step of 5 min"),
        ({"max_idle_minutes": 1}, {"step_minutes": 5}, {"step_minutes": 3}, "8 to 9 min apart"),
        ({}, STOP, {"closes": "09:00"}, "neither before nor after the stops at North (07:50 to 08:10)"),
        ({}, {"min_loading_minutes": 9}, {"min_loading_minutes": 8}, "North takes at least 9 min to load one"),
    ],
)
def test_a_pour_that_the_plant_cannot_pace_names_the_cause(site_fields, plant, mend, words):
    for solver in SOLVERS:
        plan = solve(one_plant(site_fields, **plant), solver)
        assert plan.status == "infeasible" and words in plan.reason
    assert solve(one_plant(site_fields, **plant | mend), "booked").found


def test_the_plants_hours_are_blamed_only_on_days_with_no_plan():
    blamed = 0
    for seed in range(300):
        rng, data = random.Random(seed), tiny_day2(seed).to_json()
        for plant in data["plants"]:
            plant["step_minutes"] = rng.randint(2, 6)
        for site_data in data["sites"]:
            site_data["max_idle_minutes"] = rng.randint(0, 1)
        with suppress(InputError, TooLargeError):
            day = parse_day(data)
            if "needs its trucks" in (solve(day, "booked").reason or ""):
                assert brute_force2(day) is None, seed
                blamed += 1
    assert blamed > 10

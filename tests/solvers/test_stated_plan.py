import pytest

from rmcdp import InputError, check, solve
from rmcdp.solvers.stated_plan import plan_from_json
from tests.days import sample, with_plant

DAY = sample("paper-example")


@pytest.fixture
def stated():
    return solve(DAY, "priority").to_json()


def test_a_plan_reads_back_from_its_json(stated):
    assert plan_from_json(DAY, stated).to_json() == stated


def test_loads_may_be_listed_in_any_order_and_totals_left_out(stated):
    assert check(DAY, {"loads": stated["loads"][::-1]}) == []


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"cost": 59}, "The cost is 60, not 59."),
        ({"waiting_minutes": 0}, "The waiting is 60 min, not 0."),
        ({"lower_bound": 61}, "The lower bound, 61, is above the cost, 60."),
        (
            {"status": "optimal", "lower_bound": 59},
            "The plan is called optimal, but its lower bound is below its cost.",
        ),
        ({"status": "unknown"}, "There is no plan to judge: its status is unknown."),
    ],
)
def test_a_misstated_total_is_caught(stated, change, fault):
    assert check(DAY, stated | change) == [fault]


def test_a_plant_that_the_day_lacks_is_named_as_such(stated):
    stated["loads"][0]["plant"] = "Nowhere"
    assert check(DAY, stated) == ["R7 Site 1: the 08:00 load comes from Nowhere, but the day has no such plant."]


def test_a_misstated_arrival_is_caught(stated):
    stated["loads"][0]["arrive"] = "08:00"
    (fault,) = check(DAY, stated)
    assert "the 08:00 load arrives at" in fault


def test_a_plan_is_judged_by_the_day_as_it_is_now(stated):
    assert check(with_plant(DAY, trucks=3), stated) == ["R6 The plan needs 4 trucks, but the fleet has 3."]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ([], "it cannot be read"),
        ({}, "loads is missing"),
        ({"loads": [{"site": "A"}]}, "loads no. 1, truck is missing"),
    ],
)
def test_what_is_no_plan_is_bad_input(data, words):
    with pytest.raises(InputError, match=words):
        check(DAY, data)

import pytest

from rmcdp import Day, check, parse_day, solve
from rmcdp.dayfile.formats import lowest_format, upgrade
from rmcdp.dayfile.validate import edited
from tests.brute_force import tiny_day
from tests.days import make_day, sample, site
from tests.tiny_days2 import tiny_day2
from tests.yards import BALANCED, make_yard, order


def test_a_format_1_day_has_the_same_plans_as_format_2_and_is_written_back_as_it_was():
    planned = 0
    for seed in range(100):
        day = tiny_day(seed)
        general = parse_day(upgrade(day).to_json())
        assert (general.format, parse_day(lowest_format(general.to_json())), edited(day)) == (2, day, day)
        plan, same = solve(day, "booked"), solve(general, "booked")
        assert (same.status, same.loads, same.lower_bound) == (plan.status, plan.loads, plan.lower_bound), seed
        planned += plan.found and check(general, plan) == []
    assert planned > 50


def test_the_proofs_apply_to_a_single_bay_in_either_format():
    plan = solve(parse_day(upgrade(sample("paper-1")).to_json()), time_limit=3600)
    assert (plan.status, plan.cost) == ("optimal", 195)


@pytest.mark.parametrize(
    "change",
    [
        {"stand_minutes": 5},
        {"weights": BALANCED},
        {"pins": [{"site": "A", "number": 1, "truck": 2}]},
        {"trucks": [{"number": 1, "capacity": 10, "home": "Plant", "driver": "Kim"}]},
        {"plants": [{"name": "Plant", "opens": "07:00", "output_per_hour": 120}]},
    ],
)
def test_what_format_1_cannot_say_makes_a_day_format_2_until_it_is_taken_back(change):
    day = make_day(site(), plant={"trucks": 3})
    changed = edited(day, **change)
    assert changed.format == 2 and changed.to_json().items() >= change.items()
    assert edited(changed, **{field: upgrade(day).to_json().get(field) for field in change}) == day


def test_a_format_2_day_survives_its_own_json_and_can_be_a_key():
    days = [tiny_day2(seed) for seed in range(100)]
    assert {parse_day(day.to_json()) for day in days} == {edited(day) for day in days if day.format == 2} == set(days)


def test_programs_for_format_1_can_still_ask_a_format_2_day_for_its_plant():
    day = make_yard(order())
    assert isinstance(day, Day) and Day.model_validate(day.to_json()) == Day(**day.to_json()) == day
    assert (day.plant.opens, day.plant.trucks, day.plant.truck_capacity) == ("07:00", 5, 10)

import json

import pytest

import rmcdp
from rmcdp import check, solve
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.formats import lowest_format
from rmcdp.dayfile.validate import edited, parse_day
from rmcdp.store.accepted import Accepted
from tests.brute_force import tiny_day
from tests.days import day_data, make_day, sample, site
from tests.tiny_days2 import tiny_day2
from tests.yards import BALANCED, make_yard, order


def test_a_format_1_day_has_the_same_plans_as_format_2_and_is_written_back_as_it_was():
    planned = 0
    for seed in range(100):
        day = tiny_day(seed)
        general = parse_day(day.as_format_2().to_json())
        assert (general.file_format, parse_day(lowest_format(general.to_json())), edited(day)) == (2, day, day)
        plan, same = solve(day, "booked"), solve(general, "booked")
        assert (same.status, same.loads, same.lower_bound) == (plan.status, plan.loads, plan.lower_bound), seed
        planned += plan.found and check(general, plan) == []
    assert planned > 50


def test_the_proofs_apply_to_a_single_bay_in_either_format():
    plan = solve(parse_day(sample("paper-1").as_format_2().to_json()), time_limit=3600)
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
    assert changed.file_format == 2 and changed.to_json().items() >= change.items()
    assert edited(changed, **{field: day.as_format_2().to_json().get(field) for field in change}) == day


def test_a_format_2_day_survives_its_own_json_and_can_be_a_key():
    days = [tiny_day2(seed) for seed in range(100)]
    assert (
        {parse_day(day.to_json()) for day in days} == {edited(day) for day in days if day.file_format == 2} == set(days)
    )


def test_programs_for_format_1_can_still_ask_a_format_2_day_for_its_plant():
    day = make_yard(order())
    assert isinstance(day, rmcdp.Day) and rmcdp.Day.model_validate(day.to_json()) == rmcdp.Day(**day.to_json()) == day
    assert (day.plant.opens, day.plant.trucks, day.plant.truck_capacity) == ("07:00", 5, 10)


MORE_TRUCKS_NAMED_THAN_OWNED = day_data(
    site(distance=4.5, speed=30),
    plant={"trucks": 1, "trucks_out": [{"truck": 40, "until": "09:00"}]},
    now="08:00",
    dispatched=[{"site": "A", "truck": 17, "load_start": "07:45"}],
)


def test_a_format_1_day_is_format_2_inside_and_format_1_for_programs():
    inside, public = parse_day(MORE_TRUCKS_NAMED_THAN_OWNED), rmcdp.parse_day(MORE_TRUCKS_NAMED_THAN_OWNED)
    assert (inside.format, inside.sites[0].distance, inside.plants[0].min_loading_minutes) == (2, {"Plant": 4.5}, 5)
    assert (public.format, public.sites[0].distance, public.plant.trucks) == (1, 4.5, 1)
    assert inside.to_json() == public.to_json() == MORE_TRUCKS_NAMED_THAN_OWNED
    assert Day.model_validate(public) == inside and inside.fleet_size == 1


def test_a_format_1_day_stays_one_in_a_stored_record():
    day = parse_day(MORE_TRUCKS_NAMED_THAN_OWNED)
    stored = Accepted(day=day, plan={}).model_dump_json(exclude_defaults=True)
    assert json.loads(stored)["day"] == MORE_TRUCKS_NAMED_THAN_OWNED
    assert Accepted.model_validate_json(stored).day == day


def test_a_copy_is_written_as_format_1_only_if_that_can_hold_the_change():
    day = make_day(site())
    assert day.model_copy(update={"name": "Monday"}).to_json() == day.to_json() | {"name": "Monday"}
    assert day.model_copy(update={"stand_minutes": 5}).to_json() == day.as_format_2().to_json() | {"stand_minutes": 5}


def test_a_format_1_fleet_takes_the_numbers_of_a_plan_as_far_as_it_has_trucks():
    numbered = make_day(site(), plant={"trucks": 3}).as_format_2(frozenset({7, 8, 20, 30}))
    assert [(group.number, group.count) for group in numbered.trucks] == [(7, 2), (20, 1)]

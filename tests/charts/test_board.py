import json

import pytest

from rmcdp import solve
from rmcdp.charts.gantt.board import board_data
from rmcdp.dispatch.replanning.pins import Move
from tests.days import make_day, site
from tests.small_yards import two_plants
from tests.tiny_days2 import tiny_day2


def labels(day, view, **options):
    return [row["label"] for row in board_data(day, solve(day, "booked"), view, **options)["rows"]]


@pytest.mark.parametrize("view", ["site", "truck", "plant"])
def test_every_bar_has_a_row_and_its_own_id_and_only_loads_still_to_leave_move(view):
    plans = [(day, plan) for day in map(tiny_day2, range(60)) if (plan := solve(day, "booked")).found]
    assert len(plans) > 30
    for day, plan in plans:
        data = json.loads(json.dumps(board_data(day, plan, view)))
        assert {bar["row"] for bar in data["bars"]} <= {row["id"] for row in data["rows"]}
        assert len({bar["id"] for bar in data["bars"]}) == len(data["bars"])
        movable = {(bar["move"]["site"], bar["move"]["number"]) for bar in data["bars"] if "move" in bar}
        loads = {(load.site, load.number) for load in plan.loads if not load.dispatched}
        assert movable == {(name, None) for name, _ in loads} if view == "plant" else loads <= movable
        assert {own for own in movable if own[1]} <= loads


def test_trucks_with_no_load_are_offered_but_not_without_end():
    assert len(labels(make_day(site(), plant={"trucks": 5}), "truck")) == 5
    assert len(labels(make_day(site(), plant={"trucks": 500}), "truck")) == 2 + 10
    assert len(labels(make_day(site()), "truck")) == 2 + 1


def test_narrowed_to_a_plant_the_others_stay_as_places_to_drop_an_order():
    assert labels(two_plants(), "site", plant="South") == ["South: bay", "School", "Barn"]
    assert labels(two_plants(), "plant", plant="South") == ["North", "South"]


def test_a_pin_is_marked_on_its_load_and_a_declined_order_has_a_row():
    day = two_plants()
    data = board_data(day, solve(day, "booked"), "site", [Move("Quay", 2, truck=3)])
    assert [bar["id"] for bar in data["bars"] if bar.get("pins")] == ["load Quay 2"]
    assert (data["rows"][-1]["label"], data["rows"][-1]["warning"]) == ("Too tight", "declined")

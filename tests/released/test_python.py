import inspect
import json
from pathlib import Path

import pytest

import rmcdp
from rmcdp import Day, InputError, Plan, check, parse_day, read_day, solve

pytestmark = pytest.mark.usefixtures("files")


def stored(name):
    return json.loads(Path(f"{name}.json").read_text("utf-8"))


def values(thing, names):
    return tuple(getattr(thing, name) for name in names.split())


def test_the_public_names():
    assert set(rmcdp.__all__) >= {"Day", "InputError", "Plan", "check", "parse_day", "read_day", "solve"}


def test_the_arguments_of_solve():
    parameters = inspect.signature(solve).parameters
    assert list(parameters)[:4] == ["day", "solver", "time_limit", "seed"]
    defaults = {"solver": "search", "time_limit": None, "seed": 0, "iterations": None, "beta": 1}
    defaults |= dict.fromkeys(["start_from", "on_progress", "should_stop"])
    assert {name: parameters[name].default for name in defaults} == defaults


def test_the_attributes_of_a_day():
    day = read_day(path=Path("under-way.json"))
    assert values(day, "format name date units gap_weight now") == (
        1,
        "Quay Street",
        "2026-06-01",
        "metric",
        2,
        "08:05",
    )
    assert values(day, "volume_unit distance_unit") == ("m³", "km")
    assert values(day.plant, "opens closes output_per_hour truck_capacity trucks") == ("07:00", "17:00", 96, 8, 5)
    assert values(day.plant, "speed setting_minutes washout_minutes step_minutes") == (40, 90, 5, 1)
    assert [values(stop, "start end") for stop in day.plant.stops] == [("12:00", "12:30"), ("08:05", "09:45")]
    assert [values(out, "truck until") for out in day.plant.trucks_out] == [(2, None)]
    assert values(day.dispatched[0], "site truck load_start volume back") == ("Quay", 1, "07:40", 8, None)
    quay, zwirki, mill, barn = day.sites
    assert values(quay, "name demand distance travel_minutes unload_minutes") == ("Quay", 40, None, 15, 15)
    assert values(quay, "requested spacing_minutes speed max_gap_minutes") == ("08:00", None, None, 45)
    assert values(quay, "setting_minutes priority on_hold note") == (None, 1, False, "C30/37, pump")
    assert (zwirki.distance, zwirki.priority, mill.setting_minutes, barn.on_hold) == (12, 2, 80, True)
    assert values(read_day("night.json"), "volume_unit distance_unit") == ("yd³", "miles")


@pytest.mark.parametrize("name", ["morning", "night", "under-way"])
def test_a_day_is_a_value_that_goes_back_to_its_file(name):
    day = read_day(f"{name}.json")
    same = [parse_day(data=stored(name)), Day.model_validate(stored(name)), Day(**stored(name))]
    assert day.to_json() == stored(name)
    assert same == [day] * 3
    assert len({day, *same, day.model_copy(update={"name": "Another"})}) == 2
    with pytest.raises(ValueError, match="frozen"):
        day.name = "Another"


def test_a_day_changed_by_copying_is_solved_as_changed():
    day = read_day("morning.json")
    late = day.model_copy(update={"plant": day.plant.model_copy(update={"opens": "09:00"})})
    assert [solve(own, "priority").loads[0].load_start for own in (day, late)] == [7 * 60 + 40, 9 * 60]


def test_the_attributes_of_a_plan():
    data = stored("morning")
    day = parse_day(data | {"sites": [data["sites"][0] | {"demand": 12.5, "requested": "07:10"}]})
    plan = solve(day, "priority")
    assert isinstance(plan, Plan)
    assert values(plan, "solver status found reason warnings") == ("priority", "optimal", True, None, ())
    assert values(plan, "cost lower_bound waiting_minutes delay_minutes idle_minutes") == (10, 10, 10, 10, 0)
    assert values(plan, "sites_on_time trucks_used last_back") == (0, 2, 490)
    assert plan.seconds >= 0
    assert plan.note is None or isinstance(plan.note, str)
    (delivery,) = plan.deliveries
    assert values(delivery, "site requested cost loads") == ("Quay", 430, 10, plan.loads)
    assert values(delivery, "delay_minutes idle_minutes waiting_minutes") == (10, 0, 10)
    first, last = plan.loads
    assert values(first, "site number truck volume waited dispatched") == ("Quay", 1, 1, 8, 10, False)
    assert values(first, "load_start load_end arrive unload_end wash_end back") == (420, 425, 440, 455, 460, 475)
    assert values(last, "number volume arrive") == (2, 4.5, 455)
    assert first.to_json().items() >= {"site": "Quay", "load_start": "07:00", "back": "07:55"}.items()
    assert delivery.to_json().items() >= {"requested": "07:10", "first_arrival": "07:20", "cost": 10}.items()
    assert check(day=day, plan=plan) == check(day, plan.to_json()) == []


@pytest.mark.parametrize("solver", ["search", "priority", "greedy", "mip", "booked"])
def test_every_solver_takes_every_argument(solver):
    day, seen = read_day("night.json"), []
    earlier = solve(day, "booked")
    plan = solve(
        day,
        solver,
        20,
        1,
        iterations=50,
        beta=1,
        start_from=earlier,
        on_progress=seen.append,
        should_stop=lambda: False,
    )
    assert (plan.solver, plan.found, check(day, plan)) == (solver, True, [])
    assert all(check(day, shown) == [] for shown in seen)


def test_the_search_reports_progress_and_repeats_itself():
    day, seen = read_day("morning.json"), []
    plan = solve(day, iterations=100, seed=4, on_progress=seen.append)
    assert seen[-1].cost == plan.cost
    assert solve(day, iterations=100, seed=4).loads == plan.loads


def test_a_day_with_no_plan_is_a_result():
    plan = solve(read_day("impossible.json"))
    assert values(plan, "status found loads deliveries last_back") == ("infeasible", False, (), (), None)
    assert "Far" in plan.reason


def test_check_names_what_a_plan_breaks():
    plan = stored("morning.plan")
    faults = check(read_day("morning.json"), plan | {"loads": plan["loads"][:-1]})
    assert any("Mill" in fault for fault in faults)


def test_bad_input_raises_with_every_fault_located():
    data = stored("morning")
    data["sites"][1]["demand"] = -1
    data["sites"][2]["requested"] = "soon"
    with pytest.raises(InputError) as refusal:
        parse_day(data)
    faults = refusal.value.faults
    assert isinstance(refusal.value, ValueError)
    assert [values(fault, "order field") for fault in faults] == [(1, "demand"), (2, "requested")]
    assert all(fault.message in str(refusal.value) for fault in faults)
    assert [fault.message for fault in InputError("Mine").faults] == ["Mine"]

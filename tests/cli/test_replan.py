import json

import pytest

from rmcdp import check, solve
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.departures import advance
from rmcdp.dispatch.replanning.calls import announcements
from rmcdp.dispatch.replanning.saved_plan import told_of_saved
from rmcdp.model.clock import minute
from rmcdp.solvers.earlier_plan import read_earlier_plan
from tests.cli.command import rmcdp
from tests.days import make_day, site
from tests.yards import pumped_yard

DAY = make_day(site("[red]Quay", demand=30))
PLAN = solve(DAY, "booked")
UNDER_WAY = advance(DAY, PLAN, minute("07:50"))


@pytest.fixture
def run(tmp_path):
    def replan(day, plan, *options):
        (tmp_path / "day.json").write_text(json.dumps(day.to_json()))
        (tmp_path / "plan.json").write_text(json.dumps(plan))
        return rmcdp("replan", tmp_path / "day.json", "--from", tmp_path / "plan.json", *options)

    return replan


def stopped_until(time):
    return day_changes.stop_plant(UNDER_WAY, minute("08:10"), minute(time))


def test_the_json_is_that_of_solve_with_the_calls(run):
    status, out, _ = run(stopped_until("08:30"), PLAN.to_json(), "--json")
    answer = json.loads(out)
    assert (status, check(stopped_until("08:30"), answer), set(answer)) == (0, [], {*PLAN.to_json(), "calls"})
    assert answer["calls"] == [
        {"site": "[red]Quay", "loads": [{"site": "[red]Quay", "number": 3, "old": "08:30", "new": "08:45"}]},
        {"truck": 3, "start": {"old": "08:15", "new": "08:30"}, "next_plant": None},
    ]
    again = json.loads(run(stopped_until("08:30"), answer, "--json")[1])
    assert (again["loads"], again["calls"]) == (answer["loads"], [])


def test_the_text_says_whom_to_call_past_the_tolerance(run):
    assert "Call nobody." in run(stopped_until("08:18"), PLAN.to_json())[1]
    out = run(stopped_until("08:18"), PLAN.to_json(), "--tolerance", 2)[1]
    assert "Call 1 site and 1 driver.\n  [red]Quay: Load 3 at 08:33 (was 08:30)\n  Truck 3: Start at 08:18" in out


def test_a_reshuffle_is_given_beside_the_calm_plan_when_it_is_asked_for(run):
    late = solve(day_changes.stop_plant(DAY, minute("07:00"), minute("09:00")), "booked")
    answer = json.loads(run(DAY, late.to_json(), "--json", "--reshuffle")[1])
    offer = answer["reshuffle"]
    assert (answer["cost"], answer["calls"], offer["gain"], offer["plan"]["cost"]) == (75, [], 75, 0)
    assert offer["calls"][0]["site"] == "[red]Quay"


def test_no_plan_is_status_1_and_no_earlier_plan_is_status_2(run):
    status, out, _ = run(make_day(site(demand=200), plant={"closes": "08:30"}), PLAN.to_json(), "--json")
    assert (status, json.loads(out)["calls"]) == (1, []) and "08:30" in json.loads(out)["reason"]
    assert run(DAY, DAY.to_json())[0] == 2
    assert "Use `rmcdp solve`" in run(DAY, {"loads": []})[2]


def test_a_plan_in_a_file_tells_people_what_the_plan_itself_does(tmp_path):
    day = pumped_yard()
    plan = solve(day, "booked")
    (tmp_path / "plan.json").write_text(json.dumps(plan.to_json()))
    told = told_of_saved(day, read_earlier_plan(tmp_path / "plan.json", day), 5)
    assert sorted(told.sites) == sorted(announcements(plan))

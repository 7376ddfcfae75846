import json

import pytest

from rmcdp import solve
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.departures import Correction, advance
from rmcdp.dispatch.events.journal import Journal
from rmcdp.model.clock import minute
from tests.days import make_day, site
from tests.full_days import ORDERS, full_day, planned_full_day
from tests.under_way import at, replanned


@pytest.fixture
def morning():
    day, plan = at(make_day(site("Quay", demand=30), site("Mill", demand=10, requested="11:00")), "07:50")
    return Journal.resume(None, day, plan), day, plan


def step(state, change):
    """Through JSON, as after a restart."""
    journal, day, plan = state
    changed = change(day)
    new = replanned(day, plan, changed)
    saved = json.loads(json.dumps(journal.record(changed, new).to_json()))
    return Journal.resume(saved, changed, new), changed, new


def calls(state, tolerance=0):
    journal, day, plan = state
    return {call.who: call.lines() for group in journal.calls(day, plan, tolerance) for call in group}


def stop(day):
    return day_changes.stop_plant(day, minute("08:10"), minute("08:30"))


def test_only_those_whose_times_changed_are_called(morning):
    assert calls(morning) == {}
    assert calls(step(morning, stop)) == {
        "Quay": [("Load 3", "08:30", "08:45")],
        3: [("Start", "08:15", "08:30")],
    }


def test_added_and_cancelled_loads_are_called_out(morning):
    assert calls(step(morning, lambda day: day_changes.cancel_order(day, "Mill"))) == {
        "Mill": [("First truck", "11:00", "")],
    }
    assert calls(step(morning, lambda day: day_changes.enlarge_order(day, "Mill", 2)))["Mill"] == [
        ("Load 2", "", "11:15")
    ]


def test_a_load_that_left_late_concerns_its_site_but_not_its_driver(morning):
    plan = morning[2]
    late = step(morning, lambda day: advance(day, plan, minute("07:50"), [Correction(plan.loads[0], True, 467)]))
    assert calls(late)["Quay"][0] == ("First truck", "08:00", "08:02")
    assert 1 not in calls(late)


def test_calls_stay_listed_as_time_passes_until_each_is_made(morning):
    stopped = step(morning, stop)
    journal, day, plan = later = step(stopped, lambda day: advance(day, stopped[2], minute("08:12")))
    assert calls(later) == calls(stopped)
    assert list(calls((journal.called(plan, "Quay"), day, plan))) == [3]
    assert calls((journal.called(plan, "Quay", 3), day, plan)) == {}


def test_changes_on_other_pages_are_called_out(morning):
    _, day, plan = step(morning, stop)
    assert "Quay" in calls((Journal.resume(morning[0].to_json(), day, plan), day, plan))


@pytest.mark.parametrize("saved", [7, {}, {"present": [], "sites_told": [], "drivers_told": []}])
def test_a_damaged_journal_starts_afresh(morning, saved):
    assert Journal.resume(saved, *morning[1:]) == morning[0]


def test_a_pour_of_two_mixes_is_one_call():
    day, plan = planned_full_day()
    later = full_day(ORDERS[0] | {"requested": "08:30"}, *ORDERS[1:])
    [call], _ = Journal.resume(None, day, plan).calls(later, solve(later, "booked"))
    subjects = [subject for subject, _, _ in call.lines()]
    assert (call.who, subjects) == ("Mill", ["First truck of Grout", "First truck of C30", "Load 2 of C30"])

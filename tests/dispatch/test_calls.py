import json

import pytest

from rmcdp import solve
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.call_in import send_call_in
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.departures import Correction, advance
from rmcdp.dispatch.events.journal import Journal
from rmcdp.dispatch.observed import with_stamps
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.model.clock import minute
from tests.days import make_day, site
from tests.full_days import ORDERS, full_day, planned_full_day
from tests.under_way import at, replanned
from tests.yards import make_yard, order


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


def two_plants():
    """One truck has three loads from North, and has left with the first."""
    orders = (
        order(name, demand=10, requested=time, plants=["North"], travel_minutes={"North": 10, "South": 10})
        for name, time in (("A", "08:00"), ("B", "09:30"), ("C", "11:00"))
    )
    day, plan = at(make_yard(*orders, trucks=[{"number": 1, "capacity": 10, "home": "North"}]), "07:50")
    return Journal.resume(None, day, plan), day, plan


def test_a_driver_at_work_is_called_when_his_next_plant_changes():
    moved = step(two_plants(), lambda day: day_changes.change_order(day, "B", plants=["South"]))
    assert calls(moved) == {1: [("Next stop", "North", "South")]}
    journal, day, plan = moved
    assert calls((journal.called(plan, 1), day, plan)) == {}


def test_a_driver_learns_a_later_plant_from_his_ticket():
    moved = step(two_plants(), lambda day: day_changes.change_order(day, "C", plants=["South"]))
    later = step(moved, lambda day: advance(day, moved[2], minute("09:20")))
    assert calls(moved) == calls(later) == {}
    back_again = step(later, lambda day: day_changes.change_order(day, "C", plants=["North"]))
    assert calls(back_again) == {1: [("Next stop", "South", "North")]}


def test_a_driver_with_a_start_from_the_call_in_is_not_called_for_a_later_first_load():
    day, plan = send_call_in(*at(make_day(site(demand=10)), "07:00"))
    moved = step((Journal.resume(None, day, plan), day, plan), lambda day: day_changes.move_order(day, "A", 540))
    assert list(calls(moved)) == ["A"]


def test_a_journal_that_has_only_times_still_lists_its_calls(morning):
    journal, day, plan = step(morning, stop)
    saved = journal.to_json()
    saved |= {name: [load[:5] for load in morning[0].to_json()[name]] for name in ("sites_told", "drivers_told")}
    assert calls((Journal.resume(saved, day, plan), day, plan)) == calls((journal, day, plan)) != {}


def test_a_site_is_not_called_about_a_truck_that_is_there():
    day, plan = at(make_day(site("Quay", demand=20)), "08:16")
    late = with_stamps(day, plan.loads[0], {"on_site": minute("08:14")})
    paused = day_changes.pause_site(late, "Quay", minute("08:40"))
    new = replanned(day, plan, paused)
    assert new.loads[1].unload_start == minute("08:40") and Told.of(plan).call_list(paused, new) == ([], [])


def test_a_driver_who_has_finished_at_another_plant_is_not_sent_there():
    day, plan = at(make_yard(order(demand=10)), "09:00")
    elsewhere = edited(day, dispatched=[day.dispatched[0].to_json() | {"returns_to": "South", "back": "08:40"}])
    told = Told.of(plan)
    assert told.call_list(elsewhere, replanned(day, plan, elsewhere)) == ([], [])

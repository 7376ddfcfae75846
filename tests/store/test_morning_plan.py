"""The plan with which the day began is kept, whatever is planned after it."""

import pytest

from rmcdp import solve
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events.departures import advance, rewind
from rmcdp.model.clock import minute
from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import Folder
from rmcdp.support.backup import backup_from_bytes, backup_of, backup_to_bytes
from rmcdp.support.restoring import restore
from tests.days import make_day, site


def step(current, day):
    current.set_day(day, solve(day, "booked"), label="a step")


def sites_of(day):
    return [order.to_json() for order in day.as_format_2().sites]


@pytest.fixture
def begun(new_tab):
    """A day at 08:00, and the plan that it had in the morning."""
    days = new_tab()
    day = make_day(site("A"), site("B", requested="10:00"), date="2026-06-01")
    days.add(day)
    plan = solve(day, "booked")
    days.current.accept(day, plan)
    step(days.current, advance(day, plan, minute("08:00")))
    return days, plan.to_json()


def test_it_outlasts_later_plans_a_restart_and_a_restore(begun, new_tab, tmp_path):
    days, morning = begun
    step(days.current, advance(*days.current.accepted(), minute("12:00")))
    assert days.current.work.accepted.plan != morning
    restore(backup_from_bytes(backup_to_bytes(backup_of(days.folder)), "backup"), Folder(tmp_path))
    for tab in (days, new_tab(days.current.key), Workspace(Folder(tmp_path), days.current.key)):
        assert tab.current.work.accepted.morning.plan == morning


def test_an_order_that_is_booked_or_moved_later_keeps_the_time_that_it_was_first_given(begun):
    current = begun[0].current
    day = current.work.day
    a, b = sites_of(day)
    step(current, edited(day, sites=[a, b | {"requested": "11:00"}, b | {"name": "C", "requested": "13:00"}]))
    day = current.work.day
    step(current, edited(day, plants=[day.plants[0].to_json() | {"stops": [{"from": "10:00", "to": "14:00"}]}]))
    assert current.accepted()[1].deliveries[2].loads[0].unload_start > minute("14:00")
    promised = {name: promise.begins for name, promise in current.work.accepted.later_promises.items()}
    assert promised == {"B": minute("11:00"), "C": minute("13:00")}


def test_it_follows_a_new_name(begun):
    current = begun[0].current
    a, b = current.draft.rows
    current.type(current.draft.but(rows=(a, b.with_cells({"name": "Bridge"}))))
    assert [entry["site"] for entry in current.work.accepted.morning.plan["sites"]] == ["A", "Bridge"]


def test_putting_the_time_back_keeps_it_and_beginning_anew_does_not(begun):
    days, morning = begun
    current = days.current
    step(current, edited(current.work.day, now="06:00", dispatched=None))
    assert current.work.accepted.morning.plan == morning
    step(current, rewind(current.work.day))
    assert current.work.accepted.morning is None
    current.undo()
    assert current.work.accepted.morning.plan == morning

import pytest

from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.journal import Journal
from rmcdp.model.clock import minute
from rmcdp.store.journal import JOURNAL
from tests.days import make_day, site
from tests.drafts import with_cells
from tests.under_way import at, replanned


@pytest.fixture
def current(workspace):
    """A plant stop has moved Quay's third load, and nobody has been called yet."""
    day, plan = at(make_day(site("Quay", demand=30), site("Mill", demand=10, requested="11:00")), "07:50")
    stopped = day_changes.stop_plant(day, minute("08:10"), minute("08:30"))
    new = replanned(day, plan, stopped)
    workspace.current.set_day(day, plan)
    journal = Journal.resume(None, day, plan).record(stopped, new)
    workspace.current.set_day(stopped, new, {JOURNAL: journal.to_json()}, label="stop")
    return workspace.current


def resumed(current):
    return Journal.resume(current.work.memory[JOURNAL], *current.accepted()), *current.accepted()


def calls(journal, day, plan):
    return {call.who: call.lines() for group in journal.calls(day, plan) for call in group}


def test_a_renamed_order_keeps_the_calls_that_are_due_and_gets_no_others(current):
    before = calls(*resumed(current))
    current.type(with_cells(with_cells(current.draft, 0, name="Quay St"), 1, name="Mill Lane"))
    assert calls(*resumed(current)) == {
        "Quay St": [("Load 3", "08:30", "08:45")],
        3: [("Start", "08:15", "08:30")],
    }
    current.undo()
    assert calls(*resumed(current)) == before


def test_undoing_a_new_name_and_the_step_before_leaves_nobody_to_call(current):
    current.type(with_cells(current.draft, 0, name="Quay St"))
    current.undo()
    assert current.last_step.label == "stop"
    current.undo()
    assert ([order.name for order in current.work.day.sites], calls(*resumed(current))) == (["Quay", "Mill"], {})


def test_those_who_were_told_of_a_step_are_called_again_when_it_is_undone(current):
    journal, _, plan = resumed(current)
    current.remember(JOURNAL, journal.called(plan, "Quay").to_json())
    current.undo()
    assert calls(*resumed(current)) == {"Quay": [("Load 3", "08:45", "08:30")]}


def test_an_order_typed_over_by_another_is_called_off(current):
    current.type(with_cells(current.draft, 1, name="School", demand="5"))
    assert calls(*resumed(current))["Mill"] == [("First truck", "11:00", "")]


def test_a_call_made_in_another_tab_does_not_clash_with_a_new_name(current, new_tab):
    other, key = new_tab(current.key).current, current.key
    journal, _, plan = resumed(other)
    other.remember(JOURNAL, journal.called(plan, "Quay", 3).to_json())
    current.type(with_cells(current.draft, 0, name="Quay St"))
    assert (current.key, calls(*resumed(current))) == (key, {})


@pytest.mark.parametrize("damage", [7, {"present": []}, {"present": {"day": {}, "plan": {}}}])
def test_a_damaged_journal_does_not_stop_a_new_name(current, damage):
    current.remember(JOURNAL, current.work.memory[JOURNAL] | damage if isinstance(damage, dict) else damage)
    current.type(with_cells(current.draft, 0, name="Quay St"))
    assert current.reading.day.sites[0].name == "Quay St"

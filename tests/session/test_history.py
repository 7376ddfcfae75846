"""One history of steps for each day, whatever the page or the tab."""

import errno
import json
import shutil
from pathlib import Path

import pytest

from rmcdp import solve
from rmcdp.dayfile.files import day_to_text
from rmcdp.session.view import View
from rmcdp.store.history import MOST_STEPS
from rmcdp.store.journal import JOURNAL
from rmcdp.store.memory import PRINTED, SCENARIOS
from tests.days import sample, with_plant
from tests.drafts import GOOD_CELLS, with_cells, with_row

RELEASED = Path(__file__).parents[1] / "released" / "format_2" / "data"
UNDER_WAY = "2026-09-14-two-yards-c4179b"


def set_demand(current, row, demand):
    current.type(with_cells(current.draft, row, demand=str(demand)))


def demands(current):
    return [order.demand for order in current.work.day.sites]


def undo_all(current):
    """Give the labels of the steps, the latest first."""
    labels = []
    while current.last_step:
        labels.append(current.last_step.label)
        current.undo()
    return labels


def test_steps_of_every_kind_are_taken_back_one_by_one_after_a_restart(workspace, day, new_tab):
    current, smaller = workspace.current, with_plant(day, trucks=2)
    current.accept(day, solve(day, "priority"))
    steps = {
        "deletion": lambda: current.change_memory("deletion", "scenario", {SCENARIOS: []}),
        "new plan": lambda: current.accept(day, solve(day, "booked"), label="new plan"),
        "applied": lambda: current.set_day(smaller, solve(smaller, "booked"), label="applied"),
        "import": lambda: current.type(with_row(current.draft, name="Half typed"), label="import"),
    }
    before = {}
    for label, take in steps.items():
        before[label] = current.work
        take()
    for label in reversed(steps):
        restarted = new_tab().current
        assert restarted.last_step.label == label
        restarted.undo()
        assert new_tab().current.work == before[label]
    assert new_tab().current.last_step is None


@pytest.mark.parametrize(
    ("edit", "label"),
    [
        (lambda draft: with_cells(draft, 1, demand="5"), "change to B"),
        (lambda draft: with_cells(with_cells(draft, 0, demand="5"), 1, demand="5"), "change to 2 orders"),
        (lambda draft: with_row(draft, **GOOD_CELLS), "entry of New"),
        (lambda draft: draft.but(rows=draft.rows[1:]), "removal of A"),
        (lambda draft: with_cells(draft, 0, "trucks", count="3"), "change to the trucks"),
        (lambda draft: with_cells(draft, 0, "plants", opens="05:00"), "change to the plants"),
        (lambda draft: draft.but(date="2026-06-02"), "change of date"),
    ],
)
def test_an_edit_is_named_after_what_it_changed(workspace, edit, label):
    workspace.current.type(edit(workspace.current.draft))
    assert workspace.current.last_step.label == label


def test_an_edit_that_changes_nothing_is_no_step(workspace, day):
    workspace.current.type(workspace.current.draft)
    workspace.current.set_day(day)
    assert workspace.current.last_step is None


def test_the_edits_of_two_tabs_are_taken_back_in_the_order_in_which_they_were_saved(workspace, new_tab):
    first, second = workspace.current, new_tab().current
    set_demand(first, 0, 55)
    set_demand(second, 1, 66)
    first.undo()
    assert (demands(first), first.last_step.label) == ([55, 20], "change to A")
    second.undo()
    assert (demands(second), second.last_step) == ([20, 20], None)


def test_a_button_takes_back_no_step_but_the_one_that_it_named(workspace, day, new_tab):
    set_demand(workspace.current, 0, 55)
    view, named = View(workspace), workspace.current.last_step
    other = new_tab().current
    other.accept(other.work.day, solve(other.work.day, "booked"), label="new plan")
    assert not view.undo(named) and view.refused
    assert new_tab().current.work == other.work


def test_undoing_a_note_keeps_a_plan_that_was_made_and_printed_since(workspace):
    current = workspace.current
    current.type(with_cells(current.draft, 0, note="Gate 2"))
    plan = solve(current.work.day, "booked")
    current.accept(current.work.day, plan)
    current.remember(PRINTED, True)
    current.undo()
    assert (current.work.day.sites[0].note, current.accepted()[1], current.work.memory) == (None, plan, {PRINTED: True})


def test_a_change_to_the_day_file_is_a_step_of_its_own(workspace, new_tab):
    current = workspace.current
    set_demand(current, 0, 55)
    workspace.folder.day_file(current.key).write_text(day_to_text(with_plant(current.work.day, trucks=2)), "utf-8")
    current = new_tab().current
    assert current.last_step.label == "changes made to the day file"
    current.undo()
    assert (current.work.day.plant.trucks, demands(current)) == (7, [55, 20])
    assert undo_all(new_tab().current) == ["change to A"]


@pytest.mark.parametrize("other_tab_saves", [False, True])
def test_steps_taken_on_a_full_disk_are_saved_later(workspace, new_tab, monkeypatch, other_tab_saves):
    def full_disk(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    current = workspace.current
    with monkeypatch.context() as full:
        full.setattr(workspace.folder, "write", full_disk)
        for demand in (30, 40, 50):
            set_demand(current, 0, demand)
        current.undo()
    if other_tab_saves:
        set_demand(new_tab().current, 1, 66)
    current.sync()
    restarted = new_tab().current
    assert demands(restarted)[0] == 40
    assert undo_all(restarted) == (["several changes", "change to B"] if other_tab_saves else ["change to A"] * 2)
    assert demands(restarted) == [20, 20]


def test_only_the_latest_steps_are_kept(workspace):
    current = workspace.current
    for demand in range(21, 26 + MOST_STEPS):
        set_demand(current, 0, demand)
    assert len(undo_all(current)) == MOST_STEPS
    assert demands(current) == [25, 20]


def test_a_step_takes_far_less_room_than_the_day(workspace):
    day = sample("busy-day")
    workspace.add(day)
    current = workspace.current
    current.accept(day, solve(day, "booked"))
    sizes = []
    for demand in range(31, 42):
        set_demand(current, 0, demand)
        sizes.append(workspace.folder.history_file(current.key).stat().st_size)
    assert sizes[-1] - sizes[0] < sizes[0]


def with_a_changed_letter(content):
    place = content.index(b'"before":"') + 30
    return content[:place] + (b"B" if content[place : place + 1] == b"A" else b"A") + content[place + 1 :]


@pytest.mark.parametrize(
    "damage", [lambda content: b"", lambda content: content[:-40], lambda content: b"[\xff]", with_a_changed_letter]
)
def test_a_damaged_history_is_named_and_kept_and_costs_nothing_else(workspace, day, new_tab, data_dir, damage):
    workspace.current.accept(day, solve(day, "booked"))
    set_demand(workspace.current, 0, 55)
    set_demand(workspace.current, 0, 56)
    file = workspace.folder.history_file(workspace.current.key)
    content = damage(file.read_bytes())
    file.write_bytes(content)
    current = new_tab().current
    assert (current.work, current.last_step) == (workspace.current.work, None)
    assert f"{file.name} is damaged" in current.warnings[0]
    set_demand(current, 1, 66)
    assert [kept.read_bytes() for kept in (data_dir / "damaged").iterdir()] == [content]
    restarted = new_tab().current
    assert (restarted.warnings, undo_all(restarted), demands(restarted)) == ([], ["change to B"], [56, 20])


@pytest.fixture
def released_work(data_dir):
    """The work file of a day under way, as a release wrote it."""
    shutil.copytree(RELEASED, data_dir, dirs_exist_ok=True)
    return data_dir / "work" / f"{UNDER_WAY}.work"


def test_new_steps_follow_those_of_a_released_journal(released_work, new_tab):
    states = json.loads(released_work.read_bytes())["memory"][JOURNAL]["states"]
    current = new_tab(UNDER_WAY).current
    current.type(with_cells(current.draft, 0, name="Renamed"))
    restarted = new_tab(UNDER_WAY).current
    assert undo_all(restarted) == ["change to Renamed", *(state["label"] for state in states[:0:-1])]
    assert restarted.work.day.to_json() == states[0]["day"]


def test_what_other_pages_changed_after_a_released_journal_is_a_step(released_work, new_tab):
    work = json.loads(released_work.read_bytes())
    states = work["memory"][JOURNAL]["states"]
    states.pop()
    released_work.write_text(json.dumps(work), "utf-8")
    current = new_tab(UNDER_WAY).current
    assert current.last_step.label == "changes made on other pages"
    current.undo()
    assert current.work.day.to_json() == states[-1]["day"]


def test_a_damaged_step_of_a_released_journal_is_not_brought_back(released_work, new_tab):
    work = json.loads(released_work.read_bytes())
    work["memory"][JOURNAL]["states"][-2]["plan"]["loads"].pop()
    released_work.write_text(json.dumps(work), "utf-8")
    current = new_tab(UNDER_WAY).current
    before = current.work
    current.undo()
    assert current.work == before and "is damaged, and cannot come back" in current.warnings[0]

import errno
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from rmcdp import solve
from rmcdp.dayfile.files import read_day
from rmcdp.dayfile.validate import edited
from rmcdp.session.view import View
from rmcdp.store.news import News
from tests.days import with_plant
from tests.drafts import EVERY_FIELD, GOOD_CELLS, with_cells, with_row


def test_an_idle_tab_catches_up_and_says_so(workspace, new_tab):
    other = new_tab()
    workspace.current.type(with_cells(workspace.current.draft, 0, demand="55"))
    other.sync()
    assert other.current.reading.day.sites[0].demand == 55
    assert "changed in another tab" in other.notices[0]


def test_clashing_edits_are_both_kept_and_the_user_is_told(workspace, new_tab):
    other = new_tab()
    workspace.current.type(with_cells(workspace.current.draft, 0, demand="55"))
    other.current.type(with_cells(other.current.draft, 0, demand="66"))
    saved = [read_day(workspace.folder.day_file(tab.current.key)) for tab in (workspace, other)]
    assert [(day.name, day.sites[0].demand) for day in saved] == [("Monday", 55), ("Monday (this tab's copy)", 66)]
    assert "changed in another tab" in other.current.warnings[0]


def test_an_edit_to_a_table_that_was_just_overtaken_does_not_overwrite(workspace, new_tab):
    other = new_tab()
    seen = other.current.draft
    workspace.current.type(with_cells(workspace.current.draft, 0, demand="55"))
    other.sync()
    other.current.type(with_cells(seen, 0, demand="66"), seen)
    assert read_day(workspace.folder.day_file(workspace.current.key)).sites[0].demand == 55
    assert read_day(workspace.folder.day_file(other.current.key)).sites[0].demand == 66


def test_planning_in_one_tab_and_typing_in_another_do_not_clash(workspace, day, new_tab):
    planner = new_tab()
    workspace.current.type(with_cells(workspace.current.draft, 0, demand="55"))
    planner.current.accept(day, solve(day, "priority"))
    workspace.current.remember("rates", 80)
    both = new_tab().current
    assert (both.reading.day.sites[0].demand, both.accepted()[0], both.work.memory) == (55, day, {"rates": 80})
    assert planner.current.key == workspace.current.key == both.key


def test_of_two_plans_for_the_same_orders_the_first_stands(workspace, day, new_tab):
    other = new_tab()
    workspace.current.accept(day, solve(day, "priority"))
    other.current.accept(day, solve(day, "booked"))
    other.sync()
    assert other.current.accepted()[1].solver == "priority"
    assert other.notices


def test_a_plan_that_comes_with_changed_orders_wins(workspace, day, new_tab):
    other, changed = new_tab(), with_plant(day, trucks=2)
    workspace.current.accept(day, solve(day, "priority"))
    other.current.set_day(changed, solve(changed, "booked"))
    assert new_tab().current.accepted()[0] == changed


def test_a_day_deleted_in_one_tab_is_closed_in_the_other(workspace, new_tab):
    other, key = new_tab(), workspace.current.key
    workspace.delete(key)
    other.sync()
    assert other.current.key != key
    assert "deleted elsewhere" in other.current.warnings[0]


def test_typing_into_a_day_deleted_elsewhere_saves_it_again(workspace, new_tab):
    other, key = new_tab(), workspace.current.key
    workspace.delete(key)
    other.current.type(with_cells(other.current.draft, 0, demand="55"))
    assert read_day(workspace.folder.day_file(key)).sites[0].demand == 55
    assert workspace.entries(deleted=True) == []
    assert list((workspace.folder.path / "deleted").iterdir()) == []
    assert "brought it back" in other.current.warnings[0]


def test_a_plan_alone_does_not_bring_a_deleted_day_back(workspace, day, new_tab):
    other, key = new_tab(), workspace.current.key
    workspace.delete(key)
    other.current.accept(day, solve(day, "priority"))
    other.sync()
    assert key not in workspace.folder.saved()
    assert other.current.key != key


def test_a_day_that_an_earlier_release_left_in_both_folders_is_listed_once(workspace):
    folder, key = workspace.folder, workspace.current.key
    (folder.path / "deleted").mkdir()
    shutil.copy(folder.day_file(key), folder.path / "deleted")
    assert (key in folder.saved(), folder.saved(deleted=True)) == (True, [])


def test_a_control_is_stale_until_it_is_drawn_again(workspace, new_tab):
    view = View(new_tab())
    view.note_drawn("Undo")
    assert view.admit(["Undo"])
    workspace.current.type(with_cells(workspace.current.draft, 0, demand="55"))
    assert view.is_behind() and not view.admit(["Undo"])
    view.catch_up(News.ANY)
    assert not view.is_behind() and not view.admit(["Undo"])
    view.note_drawn("Undo")
    assert view.admit(["Undo"])


@pytest.mark.parametrize(("shows", "is_behind"), [(News.DAY, False), (News.ANY, True)])
def test_another_tabs_plan_matters_only_to_a_page_that_shows_one(workspace, day, new_tab, shows, is_behind):
    view = View(new_tab())
    view.catch_up(shows)
    workspace.current.accept(day, solve(day, "priority"))
    assert view.is_behind() == is_behind


def test_neither_a_tabs_own_changes_nor_other_days_put_it_behind(workspace, new_tab):
    view = View(workspace)
    workspace.current.type(with_cells(workspace.current.draft, 0, demand="55"))
    workspace.set_preference("lead", 10)
    new_tab().add(EVERY_FIELD)
    assert not view.is_behind()


def test_a_tab_that_cannot_save_still_catches_up(workspace, new_tab, monkeypatch):
    def full_disk():
        raise OSError(errno.ENOSPC, "No space left on device")

    view = View(new_tab())
    monkeypatch.setattr(view.days.folder, "locked", full_disk)
    view.days.current.type(with_cells(view.days.current.draft, 1, demand="66"))
    workspace.current.type(with_cells(workspace.current.draft, 0, demand="55"))
    view.catch_up(News.ANY)
    assert not view.is_behind()
    assert [order.demand for order in view.days.current.work.day.sites] == [55, 66]


def test_tabs_that_save_at_the_same_moment_lose_nothing(workspace, new_tab):
    tabs = [new_tab().current for _ in range(6)]
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda number: tabs[number].type(with_row(tabs[number].draft, name=f"T{number}")), range(6)))
    assert {tab.key for tab in tabs} == {workspace.current.key}
    assert {row.name for row in new_tab().current.draft.rows} == {"A", "B", *(f"T{number}" for number in range(6))}


def in_both(workspace, other, first, second):
    """The day that both tabs show after one edit each, or None if it has become two."""
    for tab, edit in ((workspace, first), (other, second)):
        tab.current.type(edit(tab.current.draft))
    workspace.sync()
    if workspace.current.key != other.current.key:
        return None
    assert workspace.current.draft == other.current.draft
    return read_day(workspace.folder.day_file(other.current.key))


def cell(row, table="rows", **cells):
    return lambda draft: with_cells(draft, row, table, **cells)


def without_first(draft):
    return draft.but(rows=draft.rows[1:])


@pytest.mark.parametrize("swapped", [False, True])
@pytest.mark.parametrize(
    ("first", "second", "orders"),
    [
        (cell(0, demand="55"), cell(1, demand="66"), [("A", 55), ("B", 66)]),
        (cell(0, demand="55"), cell(0, name="Z"), [("Z", 55), ("B", 20)]),
        (cell(0, demand="55"), cell(0, demand="55"), [("A", 55), ("B", 20)]),
        (without_first, cell(1, demand="66"), [("B", 66)]),
        (without_first, without_first, [("B", 20)]),
        (without_first, lambda draft: with_row(draft, **GOOD_CELLS), [("B", 20), ("New", 8)]),
        (without_first, cell(0, demand="55"), None),
        (cell(0, "trucks", count="3"), cell(0, "trucks", count="4"), None),
    ],
)
def test_edits_are_merged_unless_they_clash(workspace, new_tab, first, second, orders, swapped):
    day = in_both(workspace, new_tab(), *((second, first) if swapped else (first, second)))
    assert orders == (day and [(order.name, order.demand) for order in day.sites])


@pytest.mark.parametrize("swapped", [False, True])
def test_a_travel_time_follows_a_plant_that_the_other_tab_renamed(workspace, new_tab, swapped):
    workspace.add(EVERY_FIELD)
    edits = [cell(0, "plants", name="Hill"), cell(1, **{"travel_minutes@North": "17"})]
    day = in_both(workspace, new_tab(), *(edits[::-1] if swapped else edits))
    assert (day.sites[1].travel_minutes, day.trucks[0].home) == ({"Hill": 17}, "Hill")


def test_a_pin_from_another_page_and_an_edit_of_a_typed_order_are_merged(workspace, new_tab):
    workspace.current.type(with_row(workspace.current.draft, **GOOD_CELLS | {"demand": "7,5"}))
    other = new_tab()
    other.current.set_day(edited(other.current.reading.day, pins=[{"site": "New", "number": 1, "truck": 2}]))
    workspace.current.type(with_cells(workspace.current.draft, 2, name="Newer"))
    assert workspace.current.key == other.current.key
    assert [pin.site for pin in workspace.current.reading.day.pins] == ["Newer"]
    assert workspace.current.draft.rows[2].cells["demand"] == "7,5"

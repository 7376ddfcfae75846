from concurrent.futures import ThreadPoolExecutor

from rmcdp import read_day, solve
from tests.days import with_plant
from tests.store.drafts import with_cells, with_row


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
    seen, edition = other.current.draft, other.current.edition
    workspace.current.type(with_cells(workspace.current.draft, 0, demand="55"))
    other.sync()
    other.current.type(with_cells(seen, 1, demand="66"), edition)
    assert read_day(workspace.folder.day_file(workspace.current.key)).sites[0].demand == 55
    assert read_day(workspace.folder.day_file(other.current.key)).sites[1].demand == 66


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


def test_tabs_that_save_at_the_same_moment_lose_nothing(workspace, new_tab):
    tabs = [new_tab().current for _ in range(6)]
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda number: tabs[number].type(with_row(tabs[number].draft, name=f"T{number}")), range(6)))
    typed = {row.cells["name"] for entry in new_tab().entries() for row in entry.draft.rows}
    assert typed >= {f"T{number}" for number in range(6)}

import datetime

import pytest

from rmcdp import check, solve
from rmcdp.dayfile.files import read_day
from rmcdp.dayfile.samples import first_sample, sample_days
from rmcdp.session.titles import day_title
from rmcdp.session.workspace import in_date_order
from tests.days import make_day, site, with_plant
from tests.drafts import GOOD_CELLS, with_cells, with_row

TUESDAY = datetime.date(2026, 6, 2)


def names(workspace, **which):
    return {entry.summary.name for entry in workspace.entries(**which)}


def test_a_first_visit_opens_the_sample_once(new_tab):
    assert new_tab().current.reading.day == first_sample()
    assert len(new_tab().entries()) == 1


def test_a_restart_brings_back_half_typed_rows_the_plan_and_what_pages_remember(workspace, day, new_tab):
    plan = solve(day, "priority")
    workspace.current.accept(day, plan)
    workspace.current.remember("rates", {"truck": 80})
    workspace.set_preference("lead", 15)
    workspace.current.type(with_row(workspace.current.draft, name="Half", demand="lots"))
    again = new_tab()
    assert again.current.draft.rows[-1].cells == {"name": "Half", "demand": "lots"}
    assert again.current.accepted()[0] == day
    assert again.current.accepted()[1].loads == plan.loads
    assert (again.current.work.memory, again.preference("lead")) == ({"rates": {"truck": 80}}, 15)


def test_the_day_file_keeps_up_while_other_rows_have_problems(workspace):
    current = workspace.current
    current.type(with_row(current.draft, name="Half"))
    current.type(with_cells(current.draft, 0, demand="55"))
    current.type(with_cells(current.draft, 0, demand="lots"))
    current.type(with_row(current.draft, **GOOD_CELLS))
    saved = read_day(workspace.folder.day_file(current.key))
    assert [(order.name, order.demand) for order in saved.sites] == [("A", 55), ("B", 20), ("New", 8)]
    assert current.reading.day is None


def test_each_tab_comes_back_to_its_own_day(workspace, new_tab):
    monday = workspace.current.key
    workspace.new("Tuesday", TUESDAY)
    assert new_tab().current.draft.name == "Tuesday"
    assert new_tab(monday).current.draft.name == "Monday"
    assert new_tab("no such day").current.draft.name == "Monday"


def test_a_sample_or_a_file_never_replaces_a_day(workspace, day):
    workspace.current.type(with_cells(workspace.current.draft, 0, demand="55"))
    edited = workspace.current.key
    workspace.add(day)
    assert workspace.current.reading.day == day
    workspace.open(edited)
    assert workspace.current.reading.day.sites[0].demand == 55


def test_opening_an_untouched_sample_again_adds_nothing(workspace):
    workspace.add(first_sample())
    assert len(workspace.entries()) == 2


def test_a_new_day_has_the_users_last_plant_even_after_a_look_at_a_sample(workspace, day):
    workspace.add(sample_days()[-1])
    workspace.new("", TUESDAY)
    new = workspace.current.reading.day
    assert (new.plant, new.sites, new.name, new.date) == (day.plant, (), None, "2026-06-02")


def trucks_of_a_new_day(workspace):
    workspace.new("", TUESDAY + datetime.timedelta(7))
    return workspace.current.reading.day.plant.trucks


def set_trucks(workspace, count):
    workspace.current.type(with_cells(workspace.current.draft, 0, "trucks", count=str(count)))


def test_a_new_day_has_the_plants_last_changed_whichever_day_is_open_or_was_saved_last(workspace, new_tab, day):
    monday = workspace.current.key
    workspace.new("Tuesday", TUESDAY)
    set_trucks(workspace, 9)
    workspace.open(monday)
    workspace.current.type(with_cells(workspace.current.draft, 0, demand="55"))
    assert trucks_of_a_new_day(new_tab(monday)) == 9
    workspace.copy(monday, TUESDAY + datetime.timedelta(30))
    workspace.add(make_day(site("Old"), plant={"trucks": 3}, date="2025-01-06"))
    assert trucks_of_a_new_day(workspace) == 9
    workspace.open(monday)
    set_trucks(workspace, 8)
    assert trucks_of_a_new_day(workspace) == 8


def test_a_change_to_the_plants_that_was_undone_does_not_count(workspace):
    monday = workspace.current.key
    workspace.new("Tuesday", TUESDAY)
    set_trucks(workspace, 9)
    workspace.open(monday)
    set_trucks(workspace, 70)
    workspace.current.undo()
    assert trucks_of_a_new_day(workspace) == 9


def test_another_tabs_edit_does_not_hide_a_change_to_the_plants(workspace, new_tab):
    monday = workspace.current.key
    workspace.new("Tuesday", TUESDAY)
    first, second = new_tab(monday), new_tab(monday)
    set_trucks(first, 9)
    second.current.type(with_cells(second.current.draft, 0, demand="55"))
    assert trucks_of_a_new_day(workspace) == 9


def test_a_copy_has_the_orders_but_not_what_happened(workspace):
    facts = {"now": "08:00", "dispatched": [{"site": "A", "truck": 1, "load_start": "07:45"}]}
    workspace.add(make_day(site("A"), plant={"trucks_out": [{"truck": 2}]}, **facts))
    original = workspace.current.key
    workspace.copy(original, TUESDAY)
    assert workspace.current.reading.day == make_day(site("A"), date="2026-06-02")
    assert read_day(workspace.folder.day_file(original)).now == "08:00"


def test_renaming_or_copying_keeps_the_plan_current(workspace, day):
    workspace.current.accept(day, solve(day, "priority"))
    workspace.rename(workspace.current.key, "Big pour")
    workspace.copy(workspace.current.key, TUESDAY)
    planned, plan = workspace.current.accepted()
    assert planned == workspace.current.reading.day
    assert (day_title(workspace.current.draft), check(planned, plan)) == ("Big pour, Tue 2 Jun 2026", [])


def test_a_changed_order_leaves_the_plan_out_of_date(workspace, day):
    workspace.current.accept(day, solve(day, "priority"))
    workspace.current.set_day(with_plant(day, trucks=2))
    assert workspace.current.accepted()[0] == day != workspace.current.reading.day


def test_a_day_that_is_not_open_can_be_renamed(workspace, new_tab):
    monday = workspace.current.key
    workspace.new("Tuesday", TUESDAY)
    workspace.rename(monday, "Done")
    assert read_day(workspace.folder.day_file(monday)).name == "Done"
    assert new_tab().current.draft.name == "Tuesday"


def test_a_deleted_day_comes_back_whole_even_after_a_restart(workspace, new_tab):
    workspace.current.type(with_row(workspace.current.draft, name="Half"))
    key, draft = workspace.current.key, workspace.current.draft
    workspace.delete(key)
    assert "Monday" not in names(workspace) and workspace.current.key != key
    later = new_tab()
    assert names(later, deleted=True) == {"Monday"}
    later.restore(key)
    later.open(key)
    assert later.current.draft == draft


def test_undo_steps_back_through_edits(workspace, day):
    workspace.current.type(with_cells(workspace.current.draft, 0, demand="55"))
    workspace.current.type(workspace.current.draft.but(rows=()))
    workspace.current.undo()
    assert workspace.current.reading.day.sites[0].demand == 55
    workspace.current.undo()
    assert read_day(workspace.folder.day_file(workspace.current.key)) == day
    assert workspace.current.last_step is None


@pytest.mark.parametrize("name", ["../../up", "CON", 'a:b*c?"<>|', "北京", "x" * 500])
def test_a_name_never_becomes_a_path(workspace, data_dir, name):
    workspace.new(name, TUESDAY)
    (file,) = (data_dir / "days").glob("2026-06-02-*.json")
    assert file.stem.replace("-", "").isalnum() and file.stem.isascii() and len(file.stem) < 64
    assert read_day(file).name == name


def test_a_day_file_changed_by_another_program_is_taken_up(workspace):
    file = workspace.folder.day_file(workspace.current.key)
    file.write_text(file.read_text("utf-8").replace('"trucks": 7', '"trucks": 12'), "utf-16")
    workspace.sync()
    assert workspace.current.reading.day.plant.trucks == 12


def test_a_saved_day_rewritten_in_a_code_page_opens_with_a_notice(workspace, new_tab):
    path = workspace.folder.day_file(workspace.current.key)
    path.write_bytes(path.read_text("utf-8").replace('"A"', '"Müller"').encode("cp1252"))
    current = new_tab().current
    assert current.reading.day.sites[0].name == "Müller"
    assert ["is read as cp1252" in warning for warning in current.warnings] == [True]


def dated(days_ahead, name):
    date = datetime.date.today() + datetime.timedelta(days_ahead)
    return make_day(site("A"), plant={"trucks": 7}, name=name, date=date.isoformat())


def test_the_plain_address_opens_todays_day_and_a_tab_keeps_its_own(new_tab):
    days = new_tab()
    days.add(dated(0, "Today"))
    for ahead in range(1, 11):
        days.add(dated(ahead, f"In {ahead}"))
    assert new_tab().current.draft.name == "Today"
    assert new_tab(days.current.key).current.draft.name == "In 10"


def test_days_are_listed_by_date_from_today(new_tab):
    days = new_tab()
    for ahead in (2, -1, 0, -5, 1):
        days.add(dated(ahead, str(ahead)))
    listed = in_date_order(days.entries(), datetime.date.today())
    assert [entry.summary.name for entry in listed] == ["0", "1", "2", first_sample().name, "-1", "-5"]


def test_starting_a_day_that_exists_opens_it_unless_it_has_another_name(workspace):
    monday = workspace.current.key
    workspace.open_or_begin("Night shift", datetime.date(2026, 6, 1))
    assert workspace.current.key != monday
    workspace.open_or_begin("Monday", datetime.date(2026, 6, 1))
    assert workspace.current.key == monday

"""A click on a page that another tab has put out of date is refused, on whatever page and button."""

import pytest

from rmcdp.editor.draft import Row
from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import Folder
from rmcdp.store.journal import JOURNAL
from rmcdp.ui.during_the_day import live_day
from rmcdp.ui.during_the_day.kept import TOLERANCE
from rmcdp.ui.orders.editing.grid import add_rows_from_elsewhere, edited, tidy
from rmcdp.ui.orders.editing.on_screen import Widget
from tests.dashboard import open_page
from tests.days import make_day, site
from tests.drafts import with_cells
from tests.under_way import at
from tests.whiteboard import open_forms, press, record

DAY = make_day(site("Quay", demand=40), site("Mill", requested="11:00"), plant={"trucks": 4})


@pytest.fixture
def first():
    return open_page("during_the_day", *at(DAY, "08:05"))


@pytest.fixture
def elsewhere(data_dir):
    """Each call gives a further tab, without a page."""
    return lambda: Workspace(Folder(data_dir))


def was_refused(page):
    return any("not carried out" in error.value for error in page.error)


def test_undo_takes_back_only_the_step_that_it_names(first, elsewhere):
    record(first, "Out for the day", 4)
    second = open_page("during_the_day")
    record(first, "Cancel order", "Mill")
    before = elsewhere().current.work
    press(second, "Undo: truck 4 out")
    assert was_refused(second)
    assert elsewhere().current.work == before

    press(second, "Undo: Mill cancelled")
    assert not was_refused(second)
    assert [order.name for order in elsewhere().current.work.day.sites] == ["Quay", "Mill"]


@pytest.mark.parametrize("change", ["a step", "the tolerance"])
def test_all_called_ticks_off_nobody_whom_it_did_not_show(first, elsewhere, change):
    record(first, "Cancel order", "Mill")
    second = open_page("during_the_day")
    if change == "a step":
        record(first, "Out for the day", 4)
    else:
        elsewhere().set_preference(TOLERANCE, 0)
    before = elsewhere().current.work.memory[JOURNAL]
    press(second, "All called")
    assert was_refused(second)
    assert elsewhere().current.work.memory[JOURNAL] == before

    press(second, "All called")
    assert any("Nobody to call" in text.value for text in second.markdown)


def test_a_button_with_a_callback_is_refused_too(elsewhere):
    page = open_page("orders", DAY)
    page.text_area[0].set_value("Site\tVolume\tkm\tUnload\tTime\nBarn\t8\t5\t15\t09:00").run()
    other = elsewhere().current
    other.type(with_cells(other.draft, 0, demand="55"))
    press(page, "Replace the day's 2 orders")
    assert was_refused(page)
    assert elsewhere().current.draft == other.draft

    press(page, "Replace the day's 2 orders")
    assert [row.name for row in elsewhere().current.draft.rows] == ["Barn"]


def test_a_refused_form_keeps_what_was_entered(first, elsewhere):
    second = open_page("during_the_day")
    open_forms(second, 4).set_value("Out for a while").run()
    record(first, "Cancel order", "Mill")
    second.text_input[-1].set_value("9:00")
    press(second, "Record")
    assert was_refused(second)
    press(second, "Record")
    assert [out.truck for out in elsewhere().current.work.day.plant.trucks_out] == [4]


def test_a_step_is_refused_if_another_tab_saves_while_it_is_planned(first, elsewhere, monkeypatch):
    second, replan = elsewhere().current, live_day.push_along

    def replan_and_be_overtaken(*arguments):
        second.remember(JOURNAL, {})
        return replan(*arguments)

    monkeypatch.setattr(live_day, "push_along", replan_and_be_overtaken)
    record(first, "Cancel order", "Mill")
    assert was_refused(first)
    assert [entry.summary.order_count for entry in elsewhere().entries()] == [2]


def table_with_a_row_begun(spare_rows):
    rows = [Row(id="a", cells={"name": "A"}), *(Row(id=f"spare-{number}") for number in range(spare_rows))]
    edits = tidy({"edited_rows": {1: {"name": "Mine"}}, "added_rows": [], "deleted_rows": []})
    saved = [rows[0], Row(id="theirs", cells={"name": "Theirs"}), Row(id="spare-0", cells={"name": "Mine"})]
    return Widget(key="table", day="day", value=edits, columns=["name"], rows=rows), saved


def test_another_tabs_row_goes_below_the_row_that_is_typed_next():
    table, saved = table_with_a_row_begun(spare_rows=4)
    for _ in range(2):
        assert add_rows_from_elsewhere(table, saved)
        assert [row.name for row in edited(table, table.value)] == ["A", "Mine", "", "Theirs", ""]


def test_a_table_without_room_knows_that_it_lacks_a_row():
    table, saved = table_with_a_row_begun(spare_rows=2)
    assert not add_rows_from_elsewhere(table, saved)
    assert [row.name for row in edited(table, table.value)] == ["A", "Mine", ""]

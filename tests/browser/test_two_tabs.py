"""Two tabs on one day: each follows the other unasked, and neither loses what is being typed."""

import pytest
from playwright.sync_api import expect

from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import Folder
from tests.browser.driver import Dashboard
from tests.browser.table import Table
from tests.browser.test_during_the_day import DAY, choose, pick, press
from tests.days import make_day, site
from tests.drafts import GOOD_CELLS, with_cells, with_row
from tests.under_way import at


@pytest.fixture
def other(dashboard, browser):
    tab = Dashboard(dashboard.server, browser)
    yield tab
    tab.close()


def edit_elsewhere(dashboard, change):
    current = Workspace(Folder(dashboard.server.data_dir)).current
    current.type(change(current.draft))


def test_during_the_day_follows_and_a_half_filled_form_stays(dashboard, other):
    dashboard.open("/during-the-day", *at(DAY, "08:05"))
    page = other.open("/during-the-day")
    pick(other, "New order")
    name = page.get_by_role("textbox", name="Site")
    name.press_sequentially("Ba")
    choose(dashboard, "Truck 4", "Out for the day")
    press(dashboard, "Record")
    expect(page.get_by_role("button", name="Undo: truck 4 out")).to_be_visible()
    page.keyboard.type("r")

    edit_elsewhere(dashboard, lambda draft: with_row(draft, name="Half typed"))
    expect(page.get_by_text("when you have finished typing")).to_be_visible()
    edit_elsewhere(dashboard, lambda draft: with_cells(draft, 2, **GOOD_CELLS))
    expect(page.get_by_role("button", name="Undo: change to New")).to_be_visible()
    page.keyboard.type("n")
    expect(name).to_have_value("Barn")


def test_an_open_form_outlives_a_change_in_another_tab(dashboard, other):
    dashboard.open("/during-the-day", *at(DAY, "08:05"))
    page = other.open("/during-the-day")
    choose(other, "Quay", "More concrete")
    page.get_by_role("textbox", name="More").fill("2")
    press(dashboard, "+15 min")
    press(other, "Record")
    expect(page.get_by_text("Your click was not carried out")).to_be_visible()
    press(other, "Record")
    assert (dashboard.saved_day().now, dashboard.saved_day().sites[0].demand) == ("08:20", 42)


def test_a_row_is_typed_to_its_end_while_another_tab_adds_an_order(dashboard):
    page, table = dashboard.open("/orders", make_day(site("A"), plant={"speed": 60})), Table(dashboard)

    def type_cell(column, text):
        expect(table.cell(1, column)).to_be_focused()
        page.keyboard.press("Enter")
        page.locator(".gdg-input").fill(text)
        page.keyboard.press("Tab")
        expect(table.cell(1, column)).to_have_text(text)
        dashboard.settle()

    table.select(1, 0)
    type_cell(0, "Mine")
    edit_elsewhere(dashboard, lambda draft: with_row(draft, **GOOD_CELLS))
    expect(table.cell(3, 0)).to_have_text("New")
    for column, text in enumerate(["12", "5", "15", "09:00"], start=1):
        type_cell(column, text)
    orders = [(order.name, order.demand) for order in dashboard.saved_day().sites]
    assert orders == [("A", 20), ("Mine", 12), ("New", 8)]

    edit_elsewhere(dashboard, lambda draft: with_cells(draft, 1, demand="13"))
    expect(page.get_by_text("this table does not show yet")).to_be_in_viewport()
    press(dashboard, "Show them")
    expect(table.cell(1, 1)).to_have_text("13")
    expect(table.cell(2, 0)).to_have_text("New")


def test_the_list_of_days_follows_and_an_open_dialog_stays(dashboard):
    page = dashboard.open("/orders", make_day(site(), name="Monday"))
    dashboard.show_tab("Saved days")
    monday = Workspace(Folder(dashboard.server.data_dir)).current
    Workspace(Folder(dashboard.server.data_dir)).add(make_day(site(), name="Friday"))
    expect(page.locator('[class*="st-key-saved-"]')).to_have_count(2)
    dashboard.settle()
    page.locator('[class*="st-key-saved-"]').filter(has_text="Monday").get_by_role("button", name="Rename").click()
    page.get_by_role("textbox", name="New name").fill("Tues")
    monday.type(with_cells(monday.draft, 0, demand="55"))
    expect(page.get_by_text("when you have finished typing")).to_be_visible()
    page.keyboard.type("day")
    press(dashboard, "Save the name")
    expect(page.get_by_text("Your click was not carried out")).to_be_visible()
    press(dashboard, "Save the name")
    expect(page.locator(".st-key-day-heading")).to_contain_text("Tuesday")

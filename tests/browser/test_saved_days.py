import sys

import pytest
from playwright.sync_api import expect

from rmcdp.dayfile.bundled import ROOT
from rmcdp.dayfile.samples import first_sample
from tests.browser.driver import Dashboard, serve
from tests.browser.table import Table
from tests.days import make_day, site

SHEET = "Job;Qty;km;Unload;On job\nCafé Müller;12,5;8;15;7h30\n007;20;12;20;0815\n".encode("utf-8-sig")
STREAMLIT_RUN = [sys.executable, "-m", "streamlit", "run", ROOT / "app.py", "--server.port={port}"]


def test_a_first_visit_shows_the_sample_solved(dashboard):
    page = dashboard.open("/")
    expect(page.locator(".st-key-day-heading")).to_contain_text(first_sample().name)
    expect(page.locator(".st-key-sample-notice")).to_contain_text("Sample")
    expect(page.get_by_test_id("stMetric").first).to_contain_text("Waiting")
    expect(page.get_by_test_id("stPlotlyChart").first).to_be_visible()
    assert page.get_by_text("Deploy").count() == 0


def test_an_import_and_edits_outlive_a_reload_and_a_restart(dashboard, browser):
    page = dashboard.open("/orders", make_day(plant={"speed": 40}))
    dashboard.show_tab("Import a sheet")
    page.locator("input[type=file]").set_input_files({"name": "orders.csv", "mimeType": "text/csv", "buffer": SHEET})
    page.get_by_role("button", name="Use these orders").click()
    expect(page.locator(".st-key-day-summary")).to_contain_text("2 orders, 4 loads, 32.5 m³")
    dashboard.settle()
    table = Table(dashboard)
    table.type(1, 1, "25")
    table.type(2, 0, "Half typed")
    dashboard.go("Set-up")
    page.get_by_role("textbox", name="Trucks").fill("3")
    dashboard.go("Compare")
    dashboard.go("Orders")

    def everything_is_there(tab):
        for (row, column), text in {(0, 0): "Café Müller", (1, 0): "007", (1, 1): "25", (2, 0): "Half typed"}.items():
            expect(Table(tab).cell(row, column)).to_have_text(text)
        expect(tab.page.locator(".st-key-problems")).to_contain_text("Row 3, Half typed: fill in Volume")
        tab.go("Set-up")
        expect(tab.page.get_by_role("textbox", name="Trucks")).to_have_value("3")
        tab.go("Orders")

    page.reload()
    everything_is_there(dashboard)
    # Started the other way, and first visited at a page's own address.
    with serve(dashboard.server.data_dir, [*STREAMLIT_RUN, "--server.headless=true"]) as restarted:
        tab = Dashboard(restarted, browser)
        tab.open("/orders")
        everything_is_there(tab)
        tab.close()
    assert tab.outside_requests == []


def test_days_are_copied_renamed_deleted_and_brought_back(dashboard):
    page = dashboard.open("/orders", make_day(site(), name="Monday", date="2099-06-01"))
    heading, rows = page.locator(".st-key-day-heading"), page.locator('[class*="st-key-saved-"]')
    dashboard.show_tab("Saved days")
    page.get_by_role("button", name="Copy", exact=True).click()
    page.get_by_role("button", name="Make the copy").click()
    expect(heading).to_contain_text("Monday, Tue 2 Jun 2099")
    dashboard.settle()

    rows.filter(has_text="2 Jun").get_by_role("button", name="Rename").click()
    page.get_by_role("textbox", name="New name").fill("Tuesday")
    page.get_by_role("button", name="Save the name").click()
    expect(heading).to_contain_text("Tuesday")
    dashboard.settle()

    rows.filter(has_text="Monday").get_by_role("button", name="Delete").click()
    expect(rows).to_have_count(1)
    page.get_by_role("button", name="Undo delete").click()
    rows.filter(has_text="Monday").get_by_role("button", name="Open").click()
    expect(heading).to_contain_text("Monday, Mon 1 Jun 2099")
    expect(Table(dashboard).cell(0, 0)).to_have_text("A")


def test_two_tabs_that_edit_different_orders_end_with_one_day(dashboard, browser):
    dashboard.open("/orders", make_day(site("A"), site("B"), name="Monday"))
    other = Dashboard(dashboard.server, browser)
    other.open("/orders")
    Table(dashboard).type(0, 1, "55")
    expect(dashboard.page.locator(".st-key-day-summary")).to_contain_text("75 m³")
    Table(other).type(1, 1, "66")
    expect(Table(other).cell(0, 1)).to_have_text("55")
    assert dashboard.saved_day() == make_day(site("A", demand=55), site("B", demand=66), name="Monday")
    other.close()


# A page asks to be run as soon as it has reconnected. A quick edit can overtake that.
DROP_NEXT_MESSAGE = """() => {
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = () => { WebSocket.prototype.send = send; };
}"""


@pytest.mark.parametrize("edit_comes_first", [False, True])
def test_a_tab_left_open_goes_on_after_a_restart(browser, tmp_path, edit_comes_first):
    with serve(tmp_path) as server:
        tab = Dashboard(server, browser)
        page, table = tab.open("/orders", make_day(site("A"), site("B"), site("C"))), Table(tab)
        table.delete(0)
        table.type(0, 1, "55")
        expect(page.locator(".st-key-day-summary")).to_contain_text("75 m³")
    app = page.get_by_test_id("stApp")
    expect(app).not_to_have_attribute("data-test-connection-state", "CONNECTED")
    if edit_comes_first:
        page.evaluate(DROP_NEXT_MESSAGE)
    with serve(tmp_path, port=server.port):
        expect(app).to_have_attribute("data-test-connection-state", "CONNECTED")
        table.type(0, 1, "66")
        expect(page.locator(".st-key-day-summary")).to_contain_text("86 m³")
        table.type(1, 1, "7")
        expect(page.locator(".st-key-day-summary")).to_contain_text("73 m³")
        assert tab.saved_day() == make_day(site("B", demand=66), site("C", demand=7))
        tab.close()


def test_two_tabs_never_overwrite_each_other(dashboard, browser):
    dashboard.open("/orders", make_day(site(), name="Monday"))
    other = Dashboard(dashboard.server, browser)
    other.open("/orders")
    Table(other).begin_typing(0, 1, "66")
    Table(dashboard).type(0, 1, "55")
    expect(dashboard.page.locator(".st-key-day-summary")).to_contain_text("55 m³")
    expect(other.page.get_by_text("when you have finished typing")).to_be_visible()
    other.page.keyboard.press("Enter")
    expect(other.page.get_by_text("had been changed in another tab")).to_be_visible()
    for tab, volume in ((dashboard, "55"), (other, "66")):
        tab.page.reload()
        expect(Table(tab).cell(0, 1)).to_have_text(volume)
    other.close()

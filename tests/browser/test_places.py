"""The site book, the map and travel times."""

import pytest
from playwright.sync_api import expect

from rmcdp.dayfile.validate import edited
from rmcdp.editor.site_book.edits import with_imported
from rmcdp.store.folder import Folder
from rmcdp.store.site_book_file import SiteBookFile
from tests.browser.table import Table
from tests.dashboard import save_day
from tests.days import make_day, sample, site
from tests.router import mock_router


def test_a_known_name_fills_the_row_without_disturbing_the_typing(dashboard):
    save_day(dashboard.server.data_dir, make_day(site("Mill Lane", travel_minutes=12, note="Grout"), name="Before"))
    book = SiteBookFile(Folder(dashboard.server.data_dir))
    book.change(lambda sites: with_imported(sites, [{"name": "Mill Lane", "note": "Gate B"}]))
    page, table = dashboard.open("/orders", make_day(name="Today")), Table(dashboard)
    table.begin_typing(0, 0, "mill lane")
    page.keyboard.press("Tab")
    expect(table.cell(0, 1)).to_be_focused()
    page.keyboard.press("Enter")
    page.locator(".gdg-input").fill("24")
    expect(page.get_by_text("Filled in for a known site")).to_be_visible()
    page.keyboard.press("Enter")
    for column, text in {1: "24", 3: "15", 5: "12", 7: "Gate B"}.items():
        expect(table.cell(0, column)).to_have_text(text)
    table.type(0, 4, "8:00")
    expect(page.locator(".st-key-day-summary")).to_contain_text("24 m³")
    today = make_day(site("mill lane", demand=24, travel_minutes=12, note="Gate B"), name="Today")
    assert dashboard.saved_day() == today

    dashboard.show_tab("Site book")
    Table(dashboard, "book-table").type(0, 1, "14")
    page.reload()
    dashboard.show_tab("Site book")
    expect(Table(dashboard, "book-table").cell(0, 1)).to_have_text("14")
    assert dashboard.saved_day() == today


def test_a_site_is_picked_on_the_map_and_gets_its_times(dashboard):
    order = {"name": "<b>New</b>", "demand": 8, "requested": "08:00", "unload_minutes": 15}
    day = edited(sample("three-plants"), name="Mine", sites=[order | {"travel_minutes": {"Eastgate": 9}}])
    page = dashboard.open("/orders", day)
    dashboard.show_tab("Map and travel times")
    expect(page.locator(".mark")).to_have_count(3)
    page.get_by_role("combobox", name="Place").click()
    page.get_by_role("option", name="<b>New</b>").click()
    page.locator(".map.picking").click()
    expect(page.locator(".mark.site .name")).to_have_text("<b>New</b>")
    assert dashboard.saved_day().sites[0].position == pytest.approx((52.654, -1.11), abs=0.04)

    page.get_by_role("button", name="Estimate 2 travel times").click()
    expect(page.get_by_text("2 travel times estimated").last).to_be_visible()
    assert dashboard.saved_day().sites[0].estimated == ("Northfield", "Canal Basin")
    with mock_router() as router:
        page.get_by_text("Times by road").click()
        page.get_by_role("textbox", name="Address of your OSRM server").fill(router.url)
        page.keyboard.press("Enter")
        page.get_by_role("button", name="Ask the router for 2 travel times").click()
        expect(page.get_by_text("2 travel times taken from the router").last).to_be_visible()
    saved = dashboard.saved_day().sites[0]
    assert (saved.estimated, len(saved.travel_minutes), saved.travel_minutes["Eastgate"]) == ((), 3, 9)


def test_without_the_internet_the_map_lacks_only_its_streets(dashboard):
    page = dashboard.open("/orders", sample("three-plants"))
    page.route("https://*/**", lambda route: route.abort())
    dashboard.show_tab("Map and travel times")
    assert dashboard.outside_requests == []
    with page.expect_request("**/*.png"):
        page.get_by_text("Show streets").click()
    expect(page.locator(".mark")).to_have_count(17)
    page.get_by_text("Show streets").click()
    expect(page.locator(".leaflet-tile")).to_have_count(0)
    dashboard.outside_requests.clear()

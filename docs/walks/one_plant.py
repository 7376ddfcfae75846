"""One plant and six trucks: tomorrow's plan, a caller, showing management, and running the day."""

import re

from playwright.sync_api import expect

from docs.walks.reader import MONDAY, Reader
from tests.browser.table import Table

ORDERS = [
    ["Mill Lane slab", "40", "9", "15", "7:30"],
    ["Harbour wall", "24", "14", "20", "8:00"],
    ["Oak Street drive", "6.5", "6", "25", "9:00"],
    ["School footings", "22", "11", "15", "9:30"],
    ["Depot floor", "30+", "7", "15", "11:00"],
    ["Church path", "5", "8", "20", "Will call 13:00"],
]


def walk(reader: Reader) -> None:
    on_monday = set_up, plan, overrule, show_management, print_and_call_in, take_a_call, run_the_day
    on_the_sample = read_tickets, link_the_batcher, review
    for step in (*on_monday, *on_the_sample, back_up):
        step(reader)


def set_up(reader: Reader) -> None:
    reader.open("/")
    reader.press("Start my own day")
    reader.fill({"Opens": "6:30"})
    reader.fill({"Output": "60"})
    reader.press("Next: my trucks")
    reader.fill({"Trucks": "6"})
    reader.fill({"Truck size": "8"})
    reader.press("Next: my orders")
    reader.type_date("The orders are for", MONDAY)
    reader.press("Type or paste the orders")
    Table(reader).paste(0, ORDERS)
    reader.picture("orders", 440)


def plan(reader: Reader) -> None:
    reader.press("Plan the day")
    reader.wait_for_plan()
    reader.picture("plan", 700)
    reader.read("The plan", characters=500)
    reader.read("Why", reader.page.locator(".st-key-site-table"))
    reader.read("Standing", reader.page.locator(".st-key-standing-advice"))
    reader.press("Let trucks stand")
    reader.wait_for_advice()
    reader.read("With standing", characters=500)
    reader.read("What would help", reader.page.locator(".st-key-mends"))


def overrule(reader: Reader) -> None:
    page = reader.page
    reader.pick("Move times")
    strip = page.locator('.board [data-bar="handle School footings"]')
    strip.hover()
    box = strip.bounding_box()
    quarter_hour = page.locator('.board [data-bar="load School footings 1"]').bounding_box()["width"]
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2 + 2 * quarter_hour, box["y"] + box["height"] / 2, steps=12)
    page.mouse.up()
    outcome = page.locator(".st-key-board-outcome")
    expect(outcome).to_contain_text("Pinned School footings at 10:00")
    reader.wait_for_advice()
    reader.picture("board", 560)
    reader.read("The drag", outcome)
    reader.press("Undo: pinned")
    reader.pick("Chart")


def show_management(reader: Reader) -> None:
    page = reader.page
    reader.go("Compare")
    reader.wait_for_advice()
    reader.picture("compare", 610)
    reader.read("Compare", characters=500)
    assert b"<html" in reader.download("Report")
    reader.go("What if")
    page.get_by_role("slider", name="Trucks").press("ArrowLeft")
    reader.wait_for_advice()
    reader.picture("what-if", 660)
    reader.read("What if", page.locator(".st-key-verdict"))
    reader.press("Reset")
    reader.go("How many trucks")
    reader.wait_for_advice()
    reader.picture("how-many-trucks", 700)
    reader.read("How many trucks", characters=700)
    reader.press("In money")
    reader.fill({"A truck-hour costs": "85"})
    reader.fill({"An hour of site waiting costs": "140"})
    page.keyboard.press("Escape")
    reader.wait_for_advice()
    reader.read("In money", page.locator(".st-key-verdict"))


def print_and_call_in(reader: Reader) -> None:
    reader.go("Plan")
    reader.wait_for_advice()
    reader.press("Send call-in")
    reader.press("Message for the drivers")
    reader.read("Call-in", reader.page.get_by_test_id("stPopoverBody"))
    reader.page.keyboard.press("Escape")
    assert reader.download("Print all").startswith(b"%PDF")


def take_a_call(reader: Reader) -> None:
    reader.go("During the day")
    reader.pick("New order")
    reader.fill({"Site": "Station Road", "Volume": "16", "Distance": "10", "Unload": "15", "Wanted": "8:30"})
    reader.wait_for_advice()
    reader.picture("caller", 590)
    reader.read("The caller")
    reader.page.locator('[class*="st-key-live-book"]').get_by_test_id("stBaseButton-primary").first.click()
    reader.settle()


def run_the_day(reader: Reader) -> None:
    whiteboard = reader.page.locator(".wb")
    reader.fill({"Time now": "8:00"})
    whiteboard.get_by_role("button", name="Mill Lane slab").first.click()
    reader.pick("Site pauses")
    reader.fill({"Pouring again at": "8:30"})
    reader.wait_for_advice()
    reader.picture("whiteboard", 690)
    reader.read("After the pause", characters=2000)
    reader.press(re.compile("Called$"))
    whiteboard.get_by_role("button", name="Loaded").first.click()
    expect(whiteboard.get_by_role("button", name="Seen").first).to_be_visible()
    reader.settle()


def read_tickets(reader: Reader) -> None:
    reader.go("Orders")
    reader.show_tab("Saved days and samples")
    reader.choose("Open a sample", "A day with tickets")
    reader.go("During the day")
    reader.fill({"Time now": "9:00"})
    expect(reader.page.get_by_text("Which order is it for?")).to_be_visible()
    reader.read("Tickets", characters=600)
    reader.page.get_by_role("button", name="Orchard Close drive").first.click()
    reader.settle()


def link_the_batcher(reader: Reader) -> None:
    reader.go("Set-up")
    reader.show_tab("Other screens")
    reader.press("Make a link")
    with reader.context.new_page() as phone:
        phone.set_viewport_size({"width": 390, "height": 640})
        phone.goto(reader.page.get_by_role("link", name="Open").get_attribute("href"))
        expect(phone.get_by_role("heading", name="Gravel Pit")).to_be_visible()
        reader.save("batcher", phone.screenshot())


def review(reader: Reader) -> None:
    reader.go("During the day")
    if not reader.page.get_by_role("button", name="Go on to the last stamp").count():
        reader.pick("Tickets")
    reader.press("Go on to the last stamp")
    reader.go("Review")
    reader.picture("review", 730)
    reader.read("Review", characters=1400)
    reader.show_tab("Learned times")
    reader.read("Learned times", characters=1400)


def back_up(reader: Reader) -> None:
    reader.go("Orders")
    reader.show_tab("Saved days and samples")
    reader.page.get_by_text("Back up or restore everything").click()
    assert reader.download("Download a backup").startswith(b"PK")

import threading

import psutil
from playwright.sync_api import expect

from rmcdp import solve
from tests.days import make_day, site
from tests.under_way import ITERATIONS, at

QUAY = "**Quay** <b>1</b>"
PLANT = {"trucks": 4, "speed": 60, "washout_minutes": 10}
DAY = make_day(site(QUAY, demand=40), site("Mill", demand=10, requested="11:00"), plant=PLANT)


def fill(dashboard, **fields):
    """Types into the boxes whose labels start so, and presses Enter in the last."""
    for label, text in fields.items():
        box = dashboard.page.get_by_role("textbox", name=label)
        box.fill(text)
    box.press("Enter")
    dashboard.settle()


def press(dashboard, name):
    dashboard.page.get_by_role("button", name=name).first.click()
    dashboard.settle()


def pick(dashboard, task):
    dashboard.page.get_by_test_id("stButtonGroup").get_by_text(task).click()
    dashboard.settle()


def choose(dashboard, subject, event):
    """Clicks a truck, order or plant on the whiteboard, and then one of its events."""
    dashboard.page.locator(".wb").get_by_role("button", name=subject).first.click()
    pick(dashboard, event)


def test_a_caller_is_quoted_and_booked(dashboard):
    page = dashboard.open("/during-the-day", DAY, solve(DAY, iterations=ITERATIONS))
    pick(dashboard, "New order")
    fill(dashboard, Site="Barn", Volume="7,5", Distance="10", Unload="15", Wanted="soon")
    expect(page.get_by_role("alert")).to_contain_text('Wanted at: "soon"')
    fill(dashboard, Wanted="11:00")
    expect(page.get_by_text("Mill waits 5 min longer")).to_be_visible()
    press(dashboard, "Book 11:05")
    booked = dashboard.saved_day().sites[-1]
    assert (booked.name, booked.demand, booked.requested) == ("Barn", 7.5, "11:05")
    pick(dashboard, "New order")
    expect(page.get_by_role("textbox", name="Volume")).to_have_value("")
    # The driver learns of the load from its ticket.
    expect(page.get_by_text("Nobody to call.")).to_be_visible()


def test_a_lost_truck_lists_whom_to_call_and_undo_survives_a_reload(dashboard):
    page = dashboard.open("/during-the-day", DAY, solve(DAY, iterations=ITERATIONS))
    fill(dashboard, Time="805")
    expect(page.get_by_text("2 of 5 loads have left")).to_be_visible()
    expect(page.get_by_text("Now 08:05")).to_be_attached()
    expect(page.get_by_text("Nobody to call.")).to_be_visible()
    before = dashboard.saved_day()

    press(dashboard, "Changes of up to 5 min")
    page.get_by_role("spinbutton").fill("2")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Changes of up to 2 min")).to_be_visible()
    page.keyboard.press("Escape")
    dashboard.settle()

    choose(dashboard, "Truck 4", "Out for the day")
    press(dashboard, "Record")
    assert [out.truck for out in dashboard.saved_day().plant.trucks_out] == [4]
    calls = page.locator(".st-key-live-calls")
    expect(calls).to_contain_text(QUAY)
    expect(calls).to_contain_text("Load 4 at 08:50 (was 08:45)")

    page.reload()
    dashboard.settle()
    expect(calls).to_contain_text("Call 1 site and")
    press(dashboard, "Undo: truck 4 out for the day")
    expect(page.get_by_text("Nobody to call.")).to_be_visible()
    assert dashboard.saved_day() == before


def test_what_is_pressed_while_the_server_is_slow_is_waited_for(dashboard):
    dashboard.open("/during-the-day", *at(DAY, "08:05"))
    choose(dashboard, "Truck 4", "Out for the day")
    process = psutil.Process(dashboard.server.process.pid)
    serving = [process, *process.children(recursive=True)]
    for one in serving:
        one.suspend()
    waking = threading.Timer(2, lambda: [one.resume() for one in serving])
    waking.start()
    try:
        press(dashboard, "Record")
        assert [out.truck for out in dashboard.saved_day().plant.trucks_out] == [4]
    finally:
        waking.join()


def test_a_load_is_corrected_and_a_contradiction_is_named(dashboard):
    page = dashboard.open("/during-the-day", *at(DAY, "08:35"))
    pick(dashboard, "Correct loads")

    truck = page.get_by_test_id("glide-cell-4-0")

    def type_truck(text):
        expect(truck).to_be_attached()
        surface, site_cell = page.locator(".dvn-scroller"), {"x": 200, "y": 50}
        # The table only takes a click once it has noticed the pointer.
        surface.hover(position=site_cell)
        surface.click(position=site_cell, delay=30)
        for column in (1, 2, 3):
            expect(page.get_by_test_id(f"glide-cell-{column}-0")).to_be_focused()
            page.keyboard.press("ArrowRight")
        expect(truck).to_be_focused()
        page.keyboard.press("Enter")
        page.locator(".gdg-input").fill(text)
        page.keyboard.press("Enter")
        expect(truck).to_have_text(text)
        dashboard.settle()
        press(dashboard, "Record")

    type_truck("3")
    expect(page.get_by_role("alert")).to_contain_text("Truck 3 is on two trips at once")
    assert dashboard.saved_day().dispatched[-1].truck == 4
    type_truck("9")
    assert dashboard.saved_day().dispatched[-1].truck == 9


def test_one_click_records_a_loading_and_the_truck_is_then_overdue(dashboard):
    page = dashboard.open("/during-the-day", *at(DAY, "07:52"))
    board = page.locator(".wb")
    expect(board).to_contain_text(QUAY)
    board.get_by_role("button", name="Loaded (truck 1)").dblclick()
    expect(board.get_by_role("button", name="Seen: left the plant 07:52")).to_be_visible()
    assert [fact.truck for fact in dashboard.saved_day().dispatched if fact.is_observed] == [1]
    press(dashboard, "+15 min")
    expect(board).to_contain_text("To job, overdue (1)")

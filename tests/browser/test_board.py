"""The board, with real drags and keys."""

import pytest
from playwright.sync_api import expect

from rmcdp import solve
from rmcdp.dispatch.events.departures import advance
from rmcdp.model.clock import minute
from rmcdp.solvers import search
from tests.days import make_day, site
from tests.small_yards import two_plants
from tests.under_way import replanned

DAY = make_day(site("Mill Lane", demand=30), site("Quay", demand=10, requested="09:00"), plant={"trucks": 4})
MARKUP = "<img src=x onerror=a()> **b**"
HINTS = {
    "Move times": "Drag a load to another time",
    "Move trucks": "Drag a load to another truck",
    "Move plants": "Drag an order to another plant",
}


@pytest.fixture(autouse=True, scope="module")
def compiled():
    search.load()


def open_board(dashboard, day, view, route="/"):
    page = dashboard.open(route, day, solve(day, iterations=500))
    return show(page, view)


def show(page, view):
    """The earlier view stays until the page has answered, so only its own hint tells that this one is drawn."""
    page.get_by_role("radio", name=view).click()
    expect(page.locator(".board-drawn")).to_contain_text(HINTS[view])
    page.locator(".board").scroll_into_view_if_needed()
    return page


def bar(page, name):
    return page.locator(f'.board [data-bar="{name}"]')


def middle(locator):
    locator.wait_for()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, name, minutes=0, row=None):
    """Every unloading here takes 15 min, which gives the scale."""
    x, y = middle(bar(page, name))
    across = minutes and minutes * bar(page, "load Mill Lane 2").bounding_box()["width"] / 15
    to_y = middle(page.locator(".board-label").filter(has_text=row))[1] if row else y
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + across, to_y, steps=12)
    page.mouse.up()


def outcome(page):
    return page.locator(".st-key-board-outcome")


def pins(dashboard):
    dashboard.settle()
    return [pin.to_json() for pin in dashboard.saved_day().pins]


def test_a_load_and_a_pour_are_dragged_pinned_lifted_and_undone(dashboard):
    page = open_board(dashboard, DAY, "Move times")
    drag(page, "load Quay 1", 12)
    expect(outcome(page)).to_contain_text("Pinned Quay, load 1 at 09:12. 12 min more waiting, at Quay")
    expect(page.locator(".board-load.board-pinned")).to_have_count(1)
    drag(page, "handle Mill Lane", 20)
    expect(outcome(page)).to_contain_text("Pinned Mill Lane at 08:20. 20 min more waiting, at Mill Lane")
    both = pins(dashboard)
    assert [(pin["site"], pin["unload_start"]) for pin in both] == [("Quay", "09:12"), ("Mill Lane", "08:20")]

    page.get_by_role("button", name="Pins (2)").click()
    page.get_by_role("button", name="Lift all").click()
    expect(outcome(page)).to_contain_text("Lifted 2 pins. 32 min less waiting")
    assert (pins(dashboard), dashboard.saved_day().file_format) == ([], 1)
    page.keyboard.press("Escape")
    page.locator(".st-key-board-undo").get_by_role("button").first.click()
    expect(outcome(page)).to_contain_text("Undone")
    assert pins(dashboard) == both

    show(dashboard.open("/"), "Move times")
    expect(page.locator(".board-load.board-pinned")).to_have_count(2)


def test_a_drop_that_cannot_be_kept_springs_back_each_time(dashboard):
    page = open_board(dashboard, DAY, "Move times")
    for name, minutes, reason in (("load Quay 1", -20, "asked for 09:00"), ("load Mill Lane 3", -10, "before 08:30")):
        home = middle(bar(page, name))[0]
        drag(page, name, minutes)
        expect(outcome(page)).to_contain_text(reason)
        expect(page.locator(".board")).to_have_attribute("aria-busy", "false")
        assert pins(dashboard) == [] and middle(bar(page, name))[0] == pytest.approx(home, abs=2)


def test_a_load_goes_to_another_truck_and_an_order_to_another_plant(dashboard):
    page = open_board(dashboard, two_plants(), "Move trucks")
    drag(page, "load Barn 1", row="Truck 13")
    expect(outcome(page)).to_contain_text("Pinned Barn, load 1 on truck 13.")
    assert pins(dashboard) == [{"site": "Barn", "number": 1, "truck": 13}]
    show(page, "Move plants")
    drag(page, "pour Quay", row="South")
    expect(outcome(page)).to_contain_text("Pinned Quay from South.")
    dashboard.settle()
    assert dashboard.saved_day().sites[1].plants == ("South",)


def test_the_keys_do_what_the_mouse_does_and_a_name_stays_text(dashboard):
    page = open_board(dashboard, make_day(site(MARKUP, demand=10), plant={"trucks": 2}), "Move trucks")
    page.get_by_role("application").focus()
    for key in ("ArrowRight", "Shift+ArrowRight", "Shift+ArrowRight", "Shift+ArrowDown"):
        page.keyboard.press(key)
    expect(page.locator(".board-status")).to_have_text(f"{MARKUP}, load 1: unloads at 08:10 (10 min later), on truck 2")
    page.keyboard.press("Enter")
    expect(outcome(page)).to_contain_text(f"Pinned {MARKUP}, load 1 at 08:10 on truck 2.")
    expect(page.locator(".board-pinned")).to_have_text(f"1/1 {MARKUP}")
    assert page.locator(".board img, .st-key-board-outcome img").count() == 0
    page.keyboard.press("Delete")
    expect(outcome(page)).to_contain_text("Lifted")
    assert pins(dashboard) == []


def test_a_drop_during_the_day_reaches_the_call_list_and_a_load_that_has_left_stays(dashboard):
    morning = solve(DAY, iterations=500)
    day = advance(DAY, morning, minute("07:50"))
    page = show(dashboard.open("/during-the-day", day, replanned(DAY, morning, day)), "Move times")
    drag(page, "load Mill Lane 1", 10)
    expect(page.locator(".board-movable").filter(has=bar(page, "load Mill Lane 1"))).to_have_count(0)
    assert pins(dashboard) == []
    page.get_by_role("button", name="Show the whole day").click()
    drag(page, "load Quay 1", 20)
    expect(outcome(page)).to_contain_text("20 min more waiting, at Quay")
    expect(page.locator(".st-key-live-calls")).to_contain_text("Call 1 site, the most")
    page.locator(".st-key-board-undo").get_by_role("button").first.click()
    expect(page.locator(".board-pinned")).to_have_count(0)
    assert pins(dashboard) == [] and dashboard.saved_day() == day

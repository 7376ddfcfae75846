"""Three plants and nine trucks, for a week."""

import datetime
from pathlib import Path

from playwright.sync_api import expect

from docs.walks.reader import FRIDAY, MONDAY, THURSDAY, TUESDAY, WEDNESDAY, Reader
from tests.browser.table import Table

PLANTS = [["North", "6:30", "", "90"], ["Quay", "6:30", "", "60"], ["East", "7:00", "", "60"]]
BETWEEN_PLANTS = "\t25\t30\n\t\t20"
TRUCKS = [["", "4", "10", "North"], ["", "3", "8", "Quay"], ["", "2", "8", "East"]]
SHEET = Path(__file__).parents[1] / "examples" / "week.csv"


def walk(reader: Reader) -> None:
    for step in (set_up, import_the_week, move_an_order, take_a_call, plan_each_day, buy_a_truck, study_the_week):
        step(reader)


def click_day(reader: Reader, date: datetime.date) -> None:
    reader.page.locator(f".st-key-week-{date} button").click()
    reader.settle()


def wait_for_cards(reader: Reader) -> None:
    expect(reader.page.locator(".day-card").filter(has_text="plan")).to_have_count(5)
    reader.wait_for_advice()


def set_up(reader: Reader) -> None:
    page = reader.open("/")
    reader.press("Start my own day")
    reader.press("Add a plant")
    Table(reader, "plants-table").paste(0, PLANTS)
    page.evaluate("text => navigator.clipboard.writeText(text)", BETWEEN_PLANTS)
    page.locator(".st-key-between-table .dvn-scroller").click(position={"x": 500, "y": 50}, delay=100)
    page.wait_for_timeout(500)
    page.keyboard.press("ControlOrMeta+v")
    reader.settle()
    reader.picture("plants", 620)
    reader.press("Next: my trucks")
    Table(reader, "trucks-table").paste(0, TRUCKS)
    reader.fill({"Trucks may stand": "10"})
    reader.press("Next: my orders")
    reader.type_date("The orders are for", MONDAY)
    reader.press("Leave the set-up")


def import_the_week(reader: Reader) -> None:
    reader.go("Week")
    reader.type_date("Week from", MONDAY)
    reader.show_tab("Import a sheet")
    reader.page.locator("input[type=file]").first.set_input_files(SHEET)
    expect(reader.page.get_by_text("5 days: 24 new")).to_be_visible()
    reader.read("The sheet", characters=1200)
    reader.press("Import these days")
    wait_for_cards(reader)
    click_day(reader, TUESDAY)
    reader.picture("week")
    reader.read("The week")


def move_an_order(reader: Reader) -> None:
    reader.show_tab("Move or repeat")
    reader.choose("One order of", "Station car park")
    reader.type_date("Move it to", THURSDAY)
    reader.page.get_by_role("button", name="Move", exact=True).click()
    expect(reader.page.get_by_role("button", name="Undo: move of")).to_be_visible()
    wait_for_cards(reader)
    reader.read("After the move", characters=700)


def take_a_call(reader: Reader) -> None:
    reader.show_tab("New order")
    reader.fill({"Site": "Clinic ramp", "Volume": "24", "Wanted": "8:00"})
    reader.wait_for_advice()
    reader.read("The caller", characters=2000)
    reader.page.locator(f'[class*="st-key-week-book-{TUESDAY}"]').get_by_test_id("stBaseButton-primary").first.click()
    reader.settle()
    reader.show_tab("Find an order")
    reader.page.locator(".st-key-week-find input").fill("kerr ramp")
    reader.page.keyboard.press("Enter")
    expect(reader.page.get_by_role("button", name="Move or repeat")).to_have_count(2)


def plan_each_day(reader: Reader) -> None:
    for date in (FRIDAY, THURSDAY, WEDNESDAY, TUESDAY, MONDAY):
        reader.go("Week")
        reader.show_tab("Picture")
        click_day(reader, date)
        reader.press("Open its plan")
        expect(reader.page.get_by_role("button", name="Print all")).to_be_attached()
        reader.settle()
        reader.read(f"{date:%A}", characters=350)
        assert reader.download("Print all").startswith(b"%PDF")


def buy_a_truck(reader: Reader) -> None:
    reader.go("Set-up")
    Table(reader, "trucks-table").type(2, 1, "3")
    reader.read("The offer", reader.page.locator(".st-key-set-up-offer"))
    reader.press("Change these days")


def study_the_week(reader: Reader) -> None:
    reader.go("How many trucks")
    reader.show_tab("Many days")
    reader.press("Study 5 days")
    expect(reader.page.get_by_test_id("stProgress")).to_have_count(0, timeout=600_000)
    reader.wait_for_advice()
    reader.read("Many days", characters=1500)

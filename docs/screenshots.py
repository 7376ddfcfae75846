"""Follow the tutorial in Chromium, and save its pictures.

    uv run docs/screenshots.py [FOLDER] [--rmcdp COMMAND]

`--rmcdp` names an installed `rmcdp` to use in place of this checkout's.
"""

import argparse
import re
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from playwright.sync_api import expect

from tests.browser.driver import Dashboard, chromium, serve
from tests.browser.table import Table

PLANTS = [["North", "6:30", "", "90"], ["Quay", "6:30", "", "60"], ["East", "7:00", "", "60"]]
BETWEEN_PLANTS = "\t25\t30\n\t\t20"
TRUCKS = [["", "4", "10", "North"], ["", "3", "8", "Quay"], ["", "2", "8", "East"]]
ORDERS = [
    ["Mill Lane slab", "60", "7:30", "15", "15", "30", "35"],
    ["Harbour wall", "32", "8:00", "20", "35", "10", "25"],
    ["School footings", "24", "8:00", "15", "30", "25", "12"],
    ["Oak Street drive", "6.5", "9:00", "25", "12", "30", ""],
    ["Ring road pier", "48", "9:30", "15", "25", "18", "20"],
    ["Depot floor", "36", "10:00", "15", "10", "28", "30"],
]


def follow(dashboard: Dashboard, folder: Path) -> None:
    page = dashboard.open("/")

    def click(label: str) -> None:
        page.get_by_role("button", name=label).first.click()
        dashboard.settle()

    def picture(name: str) -> None:
        page.mouse.move(0, 0)
        page.screenshot(path=folder / f"{name}.png")

    click("Start my own day")
    page.get_by_role("textbox", name="Output").fill("90")
    click("Add a plant")
    Table(dashboard, "plants-table").paste(0, PLANTS)
    page.evaluate("text => navigator.clipboard.writeText(text)", BETWEEN_PLANTS)
    page.locator(".st-key-between-table .dvn-scroller").click(position={"x": 500, "y": 50}, delay=100)
    page.wait_for_timeout(500)
    page.keyboard.press("ControlOrMeta+v")
    dashboard.settle()
    picture("plants")
    click("Next: my trucks")
    Table(dashboard, "trucks-table").paste(0, TRUCKS)
    page.get_by_text("Balanced", exact=True).click()
    dashboard.settle()
    picture("trucks")
    click("Next: my orders")
    click("Type or paste the orders")
    Table(dashboard).paste(0, ORDERS)
    picture("orders")
    click("Plan the day")
    expect(page.get_by_role("button", name="Print all")).to_be_attached()
    if page.get_by_text("This is a first plan").count():
        expect(page.get_by_text("The search is ready")).to_be_visible()
        click("Solve again")
    page.wait_for_timeout(4000)
    picture("plan")
    dashboard.go("During the day")
    page.get_by_role("textbox", name="Time now").fill("9:30")
    page.keyboard.press("Enter")
    dashboard.settle()
    page.locator(".wb").get_by_role("button", name=re.compile(r"^Truck 2\b")).first.click()
    page.get_by_text("Out for the day", exact=True).click()
    dashboard.settle()
    click("Record")
    picture("truck-out")
    dashboard.go("Plan")
    with page.expect_download() as download:
        page.get_by_role("button", name="Print all").click()
    download.value.save_as(Path(tempfile.gettempdir()) / "tutorial.pdf")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).with_name("pictures"))
    parser.add_argument("--rmcdp")
    arguments = parser.parse_args()
    command = [arguments.rmcdp, "--no-browser", "--port", "{port}"] if arguments.rmcdp else None
    with tempfile.TemporaryDirectory() as data, serve(data, command) as server, chromium() as browser:
        dashboard = Dashboard(server, browser)
        try:
            follow(dashboard, arguments.folder)
        except Exception:
            dashboard.page.screenshot(path=Path(tempfile.gettempdir()) / "tutorial-failed.png")
            raise


if __name__ == "__main__":
    main()

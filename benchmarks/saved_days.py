"""What a folder of many saved days costs, and how soon a closed tab leaves the server idle.

    uv run python benchmarks/saved_days.py [--days 500] [--orders 60] [--beside OTHER_CHECKOUT]

Each step is taken in a real browser. Its figures are the server's processor seconds
and the seconds on the clock, from the click until the page's script has ended. The folder has no index and no site book
at first; the second round is on the folder as the first one left it.
"""

import argparse
import datetime
import json
import random
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import psutil
from playwright.sync_api import Browser

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from rmcdp.dayfile.bundled import ROOT
from tests.browser.driver import Dashboard, Server, chromium, serve

_KNOWN_SITES = 1500
_SETTLING_SECONDS = 0.35
"""What `Dashboard.settle` waits after the script has ended."""
_IDLE_SHARE = 0.05
_MOST_SECONDS_TO_IDLE = 30
_MOST_SECONDS_OF_UPKEEP = 600
_STUDY_SECONDS = 5
_DAYS_PICKED = 4
SERVE = [sys.executable, "-m", "rmcdp", "--no-browser", "--port", "{port}"]


def made_up_day(number: int, orders: int) -> dict[str, Any]:
    chance = random.Random(number)
    sites = [
        {
            "name": f"Site {site}",
            "demand": chance.randint(6, 30),
            "travel_minutes": {"Yard": 10 + site % 25},
            "unload_minutes": 10 + site % 10,
            "requested": f"{chance.randint(6, 16):02}:{chance.randrange(0, 60, 15):02}",
        }
        for site in chance.sample(range(_KNOWN_SITES), orders)
    ]
    return {
        "format": 2,
        "name": "Yard",
        "date": str(datetime.date(2024, 1, 1) + datetime.timedelta(number)),
        "weights": {"waiting": 1, "truck_minute": 0, "truck": 0, "declined": 0},
        "plants": [{"name": "Yard", "opens": "05:00", "output_per_hour": 180}],
        "trucks": [{"number": 1, "count": 30, "capacity": 8, "home": "Yard"}],
        "sites": sites,
    }


def write_days(path: Path, days: int, orders: int) -> None:
    """Write plain day files, which every release opens."""
    (path / "days").mkdir(exist_ok=True)
    for number in range(days):
        day = made_up_day(number, orders)
        (path / "days" / f"{day['date']}-yard.json").write_text(json.dumps(day), "utf-8")


def processor_seconds(server: Server) -> float:
    times = psutil.Process(server.process.pid).cpu_times()
    return times.user + times.system


def seconds_until_idle(server: Server, most: float) -> float | None:
    """Idle means two seconds in which the server hardly uses the processor. They are not counted."""
    began = time.monotonic()
    while (waited := time.monotonic() - began) < most:
        before = processor_seconds(server)
        time.sleep(2)
        if processor_seconds(server) - before < 2 * _IDLE_SHARE:
            return waited
    return None


def timed(server: Server, step: Callable[[], object]) -> str:
    before, began = processor_seconds(server), time.monotonic()
    step()
    return f"{processor_seconds(server) - before:.2f} / {time.monotonic() - began - _SETTLING_SECONDS:.2f}"


def open_trucks_page(tab: Dashboard) -> None:
    """Stop the sweep that the page begins with, which is no part of Many days."""
    tab.page.get_by_test_id("stTopNavLink").filter(has_text="How many trucks").first.click()
    tab.page.locator(".st-key-stop-sweep").get_by_role("button").click()
    tab.settle()


def visit(tab: Dashboard) -> dict[str, str]:
    """Go to each place that looks at all saved days, as a newly opened tab."""

    def pick_a_time() -> None:
        tab.page.get_by_role("combobox", name="Time for each solve").click()
        tab.page.get_by_role("option", name="1 s", exact=True).click()
        tab.settle()

    server = tab.server
    figures = {"First Orders visit": timed(server, lambda: tab.open("/orders"))}
    figures["Saved days"] = timed(server, lambda: tab.show_tab("Saved days and samples"))
    open_trucks_page(tab)
    figures["Many days"] = timed(server, lambda: tab.show_tab("Many days"))
    figures["A click there"] = timed(server, pick_a_time)
    return figures


def close_during_a_study(tab: Dashboard) -> dict[str, str]:
    """Study all days, or a few if that is refused, and close the tab."""
    page, stop = tab.page, tab.page.locator(".st-key-stop-days")
    study, refusal = page.get_by_role("button", name="Study"), page.get_by_text("can be studied at once")
    study.click()
    stop.or_(refusal).wait_for()
    if is_refused := refusal.is_visible():
        page.get_by_role("combobox", name="Saved days").click()
        for _ in range(_DAYS_PICKED):
            page.get_by_role("option", name="2024").first.click()
            tab.settle()
        page.keyboard.press("Escape")
        study.click()
        stop.wait_for()
    page.wait_for_timeout(_STUDY_SECONDS * 1000)
    tab.close()
    seconds = seconds_until_idle(tab.server, _MOST_SECONDS_TO_IDLE)
    idle = f"over {_MOST_SECONDS_TO_IDLE}" if seconds is None else f"{seconds:.0f}"
    return {"Study of all days": "refused" if is_refused else "begins", "Idle after closing the tab, s": idle}


def measure(checkout: Path, browser: Browser, days: int, orders: int) -> Iterator[tuple[str, str]]:
    with tempfile.TemporaryDirectory() as name, serve(name, SERVE, cwd=checkout) as server:
        tab = Dashboard(server, browser)
        write_days(server.data_dir, 1, orders)
        # This makes the server load its code, which is not what is measured.
        visit(tab)
        tab.page.goto("about:blank")
        write_days(server.data_dir, days, orders)
        for step, figure in visit(tab).items():
            yield f"{step}, folder not seen before", figure
        before = processor_seconds(server)
        seconds_until_idle(server, _MOST_SECONDS_OF_UPKEEP)
        yield "Background work that was left, s", f"{processor_seconds(server) - before:.1f}"
        yield from visit(tab).items()
        yield from close_during_a_study(tab).items()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--days", type=int, default=500)
    parser.add_argument("--orders", type=int, default=60)
    parser.add_argument("--beside", type=Path, help="another checkout of rmcdp to measure afterwards")
    arguments = parser.parse_args()
    with chromium() as browser:
        for checkout in filter(None, [ROOT, arguments.beside]):
            print(f"{checkout}: {arguments.days} days of {arguments.orders} orders. Seconds, processor / clock.")
            for step, figure in measure(checkout, browser, arguments.days, arguments.orders):
                print(f"  {step:46}{figure:>16}", flush=True)


if __name__ == "__main__":
    main()

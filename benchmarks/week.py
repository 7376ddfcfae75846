"""How soon the Week page opens on seven large days, and how long a caller waits for offers there.

    uv run python benchmarks/week.py [DAY] [--callers N]

DAY is saved on seven dates, each with other volumes; without it, a made-up day of 130 orders is. The page is opened in
a real browser from Orders, and timed until its cards and its picture are drawn: first on a server that has read none of
the other days, and then again. Offers are timed once the days have their trial plans, as they do a few seconds later.
On a busy machine, go by the processor time: the server's for the page, and this process's for the offers.
"""

import argparse
import datetime
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

import psutil
from quotes import callers

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from rmcdp import check
from rmcdp.dayfile.files import read_day
from rmcdp.dayfile.validate import parse_day
from rmcdp.session.workspace import Workspace
from rmcdp.solvers import search
from rmcdp.store.folder import Folder, new_key
from rmcdp.store.work import fresh_work
from rmcdp.week import booking
from rmcdp.week.booked_day import plan_days
from rmcdp.week.order_book import OrderBook
from tests.browser.driver import Dashboard, chromium, serve

OPEN_TARGET_SECONDS, OFFER_TARGET_SECONDS = 1, 1.5
_ORDERS, _PLANTS, _DAYS = 130, 6, 7
_SECONDS_TO_START = 5
"""For what a server does by itself after its first page, which is no part of the Week page."""


class Seconds(NamedTuple):
    clock: float
    processor: float


def seconds_since(began: Seconds | None = None) -> Seconds:
    clock, processor = began or (0, 0)
    return Seconds(time.perf_counter() - clock, time.process_time() - processor)


def made_up_day() -> dict[str, Any]:
    chance, names = random.Random(0), [f"Plant {number}" for number in range(1, _PLANTS + 1)]
    plants = [
        {"name": name, "opens": "05:30", "output_per_hour": 110, "travel_minutes": dict.fromkeys(names[:place], 25)}
        for place, name in enumerate(names)
    ]
    trucks = [{"number": 20 * place + 1, "count": 16, "capacity": 10, "home": name} for place, name in enumerate(names)]
    sites = [
        {"name": f"Site {number}", "demand": chance.choice([6, 10, 18, 30, 45, 70]), "unload_minutes": 15}
        | {"requested": f"{chance.choice([7, 7, 8, 8, 9, 10, 11, 13, 14]):02}:{chance.randrange(0, 60, 15):02}"}
        | {"travel_minutes": {name: chance.randint(10, 40) for name in chance.sample(names, 3)}}
        for number in range(1, _ORDERS + 1)
    ]
    weights = {"waiting": 3, "truck_minute": 1, "truck": 120, "declined": 0}
    return {"format": 2, "weights": weights, "washout_minutes": 8, "plants": plants, "trucks": trucks, "sites": sites}


def save_week(folder: Folder, data: dict[str, Any]) -> None:
    for ahead in range(_DAYS):
        sites = [site | {"demand": site["demand"] + (place + ahead) % 3} for place, site in enumerate(data["sites"])]
        day = parse_day(data | {"sites": sites, "date": str(datetime.date.today() + datetime.timedelta(ahead))})
        folder.write(new_key(day), fresh_work(day))


def processor_seconds(process: psutil.Process) -> float:
    return sum(sum(one.cpu_times()[:2]) for one in (process, *process.children(recursive=True)))


def seconds_to_open(folder: Folder) -> list[float]:
    seconds = []
    with serve(folder.path) as server, chromium() as browser:
        tab = Dashboard(server, browser)
        tab.open("/orders")
        process = psutil.Process(server.process.pid)
        for _ in range(2):
            time.sleep(_SECONDS_TO_START)
            used = processor_seconds(process)
            link = tab.page.get_by_test_id("stTopNavLink").filter(has_text="Week").first
            began = time.monotonic()
            link.click()
            tab.page.locator(".day-card .volume").nth(_DAYS - 1).wait_for()
            seconds.append(time.monotonic() - began)
            tab.page.locator(".stPlotlyChart .barlayer .point").first.wait_for(state="attached")
            seconds += [time.monotonic() - began, processor_seconds(process) - used]
            tab.go("Orders")
    return seconds


def seconds_to_offer(folder: Folder, count: int) -> tuple[list[Seconds], list[Seconds]]:
    """For each caller the seconds until the wished day's offers, and for those who find it full, until all offers."""
    book = OrderBook(Workspace(folder))
    days = [day for date in sorted(book.summaries) for day in book.on(date)]
    wished = days[_DAYS // 2]
    search.load(wished.day)
    plan_days(days)
    first, whole = [], []
    for order in callers(wished.day, wished.plan_at_once(), count):
        began = seconds_since()
        answer = booking.quote_on(wished, order)
        first.append(seconds_since(began))
        offers = list(answer.offers)
        if booking.is_full(answer):
            offers += [other.offer for other in booking.other_days_with_room(book, wished, order)]
            whole.append(seconds_since(began))
        if faults := [fault for offer in offers for fault in check(offer.day, offer.plan)]:
            sys.exit("\n".join(faults))
    return first, whole


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("day", nargs="?", type=Path)
    parser.add_argument("--callers", type=int, default=20)
    arguments = parser.parse_args()
    data = read_day(arguments.day).to_json() if arguments.day else made_up_day()
    with tempfile.TemporaryDirectory() as path:
        folder = Folder(Path(path))
        save_week(folder, data)
        first, whole = seconds_to_offer(folder, arguments.callers)
        opening = seconds_to_open(folder)
    print(f"{_DAYS} days of {len(data['sites'])} orders\n")
    print(f"| Opening, target {OPEN_TARGET_SECONDS} s | Cards s | Picture s | Processor s |\n|---|---|---|---|")
    print("| First time | {:.2f} | {:.2f} | {:.2f} |\n| Again | {:.2f} | {:.2f} | {:.2f} |\n".format(*opening))
    print(f"| Offers, target {OFFER_TARGET_SECONDS} s | Callers | Median s | Slowest s | Most processor s |")
    print("|---|---|---|---|---|")
    for name, seconds in (("On the wished day", first), ("With the nearest days, where it is full", whole)):
        clock, processor = zip(*seconds or [Seconds(0, 0)], strict=True)
        figures = f"{statistics.median(clock):.2f} | {max(clock):.2f} | {max(processor):.2f}" if seconds else " | | "
        print(f"| {name} | {len(seconds)} | {figures} |")


if __name__ == "__main__":
    main()

"""How long it takes to open a year's export of tickets, and to read one day or one week of it.

Run it with `uv run benchmarks/long_export.py [ORDERS_A_DAY]`. Each order has three tickets of twenty columns.
"""

import csv
import datetime
import io
import itertools
import random
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter

import rmcdp
from rmcdp.dayfile.files import read_day
from rmcdp.sheets.dating.dated_sheet import DatedSheet
from rmcdp.sheets.orders.all_days import read_all_days
from rmcdp.sheets.orders.order_row import Choices
from rmcdp.sheets.orders.reading import pick_day
from rmcdp.sheets.source import open_sheet

HEADINGS = (
    *("Ticket", "Order no", "Ship date", "Customer", "Job", "Mix", "Start time", "Qty", "Truck", "Driver"),
    *("Left plant", "On job", "Unload time", "Wash", "At plant", "km", "Status", "Price", "Slump", "Notes"),
)
MONDAY = datetime.date(2027, 10, 4)


def tickets(orders_a_day: int) -> Iterator[list[object]]:
    rng, ticket = random.Random(1), 100_000
    days = (datetime.datetime(2027, 1, 1) + datetime.timedelta(days) for days in range(365))
    for day in (day for day in days if day.weekday() < 5):
        for number, site in enumerate(rng.sample(range(900), orders_a_day)):
            booked = day + datetime.timedelta(minutes=390 + 15 * rng.randrange(32))
            order = [300 + number, day, f"Customer {site % 200}", f"Site {site}", "C30/37", booked, 8]
            for load in range(3):
                ticket += 1
                arrival = booked + datetime.timedelta(minutes=20 * load + rng.randrange(20))
                stamps = [arrival + datetime.timedelta(minutes=minutes) for minutes in (-20, 0, 4, 20, 50)]
                truck = rng.randrange(40)
                yield [ticket, *order, truck, f"Driver {truck}", *stamps, 5 + site % 15, "Confirmed", 142.5, 120, ""]


def as_csv(rows: list[list[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([HEADINGS, *rows])
    return text.getvalue().encode()


def as_xlsx(rows: list[list[object]]) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate([HEADINGS, *rows]):
            sheet.write_row(index, 0, row)
    return content.getvalue()


def main() -> None:
    rows = list(tickets(int(sys.argv[1]) if sys.argv[1:] else 30))
    day = read_day(Path(rmcdp.__file__).parents[1] / "sample_instances" / "ordinary-morning.json")
    choices = Choices(unload=15, date=MONDAY)
    print(f"{len(rows):,} rows; seconds of processor time")
    print("| File | MB | Open | Sort into days | Read a day | Sort, and read a week |\n|---|---|---|---|---|---|")
    for kind, content in (("CSV", as_csv(rows)), ("XLSX", as_xlsx(rows))):
        marks = [time.process_time()]
        (layout,) = open_sheet(content, kind)
        marks.append(time.process_time())
        sheet = DatedSheet(layout, day, None)
        marks.append(time.process_time())
        orders = pick_day(sheet, day, choices)
        marks.append(time.process_time())
        week = read_all_days(layout, day, choices, first=MONDAY, last=MONDAY + datetime.timedelta(6))
        marks.append(time.process_time())
        assert orders.sites and len(week) == 5, orders.faults
        seconds = " | ".join(f"{end - start:.2f}" for start, end in itertools.pairwise(marks))
        print(f"| {kind} | {len(content) / 10**6:.1f} | {seconds} |")


if __name__ == "__main__":
    main()

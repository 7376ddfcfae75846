"""Sheets for tests, and the shortest way to read one."""

import io
import zipfile
from pathlib import Path

import openpyxl

from rmcdp.sheets.layout import best_layout
from rmcdp.sheets.order_row import Choices
from rmcdp.sheets.orders import read_orders
from rmcdp.sheets.plants import plant_names
from rmcdp.sheets.source import open_sheet
from tests.days import make_day

HEADER = "Site,Volume,Distance,Unload,Requested\n"
HEADINGS = HEADER.strip().split(",")
FIXTURES = Path(__file__).parent / "fixtures"


def plant_day(units="metric", **plant):
    return make_day(plant={"opens": "06:00", "speed": 50} | plant, units=units)


def layout_of(content, plants=()):
    return best_layout(open_sheet(content.encode() if isinstance(content, str) else content, "sheet", None, plants))


def read(content, day=None, **choices):
    day = day or plant_day()
    return read_orders(layout_of(content, plant_names(day)), day, Choices(**choices))


def sites(content, day=None):
    orders = read(content, day)
    assert not orders.faults
    return [site.to_json() for site in orders.sites]


def faults(content, day=None):
    orders = read(content, day)
    assert not orders.sites
    return [fault.message for fault in orders.faults]


def xlsx(**worksheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in worksheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def with_part(content, path, change):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == path else old.read(name))
    return packed.getvalue()

"""Sheets for tests, and the shortest way to read one."""

import io
import zipfile
from pathlib import Path

import openpyxl

from rmcdp.sheets.columns.layout import best_layout
from rmcdp.sheets.orders.order_row import Choices
from rmcdp.sheets.orders.plants import plant_names
from rmcdp.sheets.orders.reading import read_orders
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
    return orders.day.to_json()["sites"]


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


def formatted_xlsx(rows, change):
    book, content = openpyxl.load_workbook(io.BytesIO(xlsx(Orders=rows))), io.BytesIO()
    change(book.active)
    book.save(content)
    return content.getvalue()


def ods(rows_xml):
    """The fixture with other rows, and a style "struck"."""
    style = (
        '<office:automatic-styles><style:style style:name="struck" style:family="table-cell">'
        '<style:text-properties style:text-line-through-style="solid"/></style:style></office:automatic-styles>'
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    xml = (
        f"<office:document-content {spaces}>{style}<office:body><office:spreadsheet>"
        f'<table:table table:name="Orders">{rows_xml}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return with_part((FIXTURES / "orders.ods").read_bytes(), "content.xml", lambda _: xml.encode())


def ods_row(*cells, row="", each=""):
    """A cell that starts with "<" is written as it is."""
    text = f'<table:table-cell office:value-type="string" {each}><text:p>{{}}</text:p></table:table-cell>'
    written = (cell if str(cell).startswith("<") else text.format(cell) for cell in cells)
    return f"<table:table-row {row}>{''.join(written)}</table:table-row>"


def dated_day(**plant):
    """A Tuesday."""
    return make_day(plant={"opens": "06:00", "speed": 50} | plant, date="2026-06-09")


def sent(orders):
    """The requested time of each order that is to be sent."""
    assert not orders.faults
    return {site.name: site.requested for site in orders.sites if not site.on_hold and not site.will_call}


def said(orders):
    return "\n".join(orders.notices)


def with_column(headings, *cells, base="Site;Qty;km;Unload;Time"):
    """Orders A, B, C… at 7:00, 8:00, 9:00…, with more columns."""
    rows = (f"{chr(65 + index)};8;5;20;{7 + index}:00;{cell}" for index, cell in enumerate(cells))
    return "\n".join([f"{base};{headings}", *rows])

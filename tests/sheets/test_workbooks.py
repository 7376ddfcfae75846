"""What a workbook shows other than by its values, and workbooks that programs write."""

import datetime
import io
import re

import openpyxl
import pytest

from rmcdp import InputError
from rmcdp.sheets.files.number_formats import unit_shown
from tests.sheets.reading import (
    HEADINGS,
    dated_day,
    faults,
    formatted_xlsx,
    layout_of,
    ods,
    ods_row,
    read,
    said,
    sent,
    with_part,
    xlsx,
)
from tests.sheets.test_holds import ROWS, hide, strike, strike_the_letters

SHEET = "xl/worksheets/sheet1.xml"


def with_hidden(letter, headings, *cells):
    def change(sheet):
        sheet.column_dimensions[letter].hidden = True

    return formatted_xlsx([["Site", "km", "Unload", "Time", *headings], ["A", 5, 20, "7:00", *cells]], change)


@pytest.mark.parametrize("headings", [("Qty", "Qty"), ("Qty", "Ordered"), ("Menge", "Menge KW 12")])
def test_a_visible_column_beats_a_hidden_one(headings):
    assert [site.demand for site in read(with_hidden("E", headings, 40, 14)).sites] == [14]


def test_a_hidden_column_counts_only_where_it_must_and_is_named():
    needed = read(with_hidden("E", ["Qty"], 40))
    assert needed.sites[0].demand == 40 and '"Qty" is hidden' in said(needed)
    spare = read(with_hidden("F", ["Qty", "Spacing"], 40, 45))
    assert spare.sites[0].spacing_minutes is None and '"Spacing" is hidden' in said(spare)
    assert sent(read(with_hidden("F", ["Qty", "Status"], 40, "Cancelled"))) == {}


def test_a_visible_worksheet_beats_a_fuller_hidden_one():
    content = xlsx(Old=ROWS, New=[["Site", "Qty", "Time"], ["N", 8, "7:00"]])
    book, saved = openpyxl.load_workbook(io.BytesIO(content)), io.BytesIO()
    book["Old"].sheet_state, book.active = "hidden", 1
    book.save(saved)
    assert layout_of(saved.getvalue()).table.name == "New"


@pytest.mark.parametrize(
    ("number_format", "unit"),
    [
        ('0.0 "yd³"', "yd³"),
        (r"#,##0\ \c\y;[Red]-0", "cy"),
        ('General" m3"', "m3"),
        ("0 [$yd³-409]", "yd³"),
        ('"mi "0.0', "mi"),
        ('0"+"', "+"),
        ('"A-"0000', None),
        ('_("$"* #,##0.00_)', None),
        ("0.00E+00", None),
        ("hh:mm", None),
    ],
)
def test_the_unit_of_a_number_format(number_format, unit):
    assert unit_shown(number_format) == unit


@pytest.mark.parametrize("volume", [30, "30"])
def test_units_that_only_the_format_shows_are_converted(volume):
    def change(sheet):
        for cell, unit in (("B2", "yd³"), ("C2", "mi"), ("D2", "h")):
            sheet[cell].number_format = f'0.0 "{unit}"'

    (site,) = read(formatted_xlsx([HEADINGS, ["A", volume, 3.125, 0.5, "7:00"]], change)).sites
    assert (site.demand, site.distance, site.unload_minutes) == (22.94, {"Plant": 5.03}, 30)


def test_an_open_document_hides_columns_and_shows_units_too():
    shown = '<table:table-cell office:value-type="float" office:value="30"><text:p>30,0 yd3</text:p></table:table-cell>'
    hidden = '<table:table-column table:visibility="collapse"/>'
    assert (
        read(ods(hidden + ods_row("Qty", *HEADINGS) + ods_row(9, "A", shown, 5, 20, "7:00"))).sites[0].demand == 22.94
    )


def as_dotnet_writes_it(content):
    """With a prefix on every element, and no numbers on rows or cells."""

    def change(xml):
        prefixed = re.sub(rb"<(/?)(?=[a-zA-Z])", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")
        return re.sub(rb' r="[A-Z]*[0-9]+"', b"", prefixed)

    return with_part(content, SHEET, change)


@pytest.mark.parametrize(("cell", "message"), [("#N/A", '"#N/A" is not a number'), ("=D2+5", "no saved value")])
def test_errors_and_unsaved_formulas_are_found_whatever_the_prefix(cell, message):
    (fault,) = faults(as_dotnet_writes_it(xlsx(Orders=[[*HEADINGS, "Spacing"], [*ROWS[1], cell]])))
    assert message in fault


@pytest.mark.parametrize("change", [hide, strike, strike_the_letters])
def test_so_are_hidden_and_struck_rows(change):
    assert list(sent(read(as_dotnet_writes_it(formatted_xlsx(ROWS, change))))) == ["A", "C"]


def test_a_day_is_found_far_down_a_long_export():
    first = datetime.date(2026, 1, 1)
    rows = [f"{first + datetime.timedelta(day)},S{n},8,5,20,7:00" for day in range(170) for n in range(20)]
    assert len(sent(read("\n".join(["Date,Site,Qty,km,Unload,Time", *rows]), dated_day()))) == 20


def test_a_workbook_may_unpack_to_more_than_a_day_file_may_hold():
    assert len(read(with_part(xlsx(Orders=ROWS), "xl/styles.xml", lambda xml: xml.ljust(14_000_000))).sites) == 3


def test_a_sheet_beyond_the_limit_is_refused_for_that(monkeypatch):
    for module in ("table", "orders.reading"):
        monkeypatch.setattr(f"rmcdp.sheets.{module}.MAX_ROWS", 3)
    assert "more than 3 rows" in faults(xlsx(Orders=[*ROWS, *ROWS[1:]]))[0]


@pytest.mark.parametrize(
    "content",
    [
        b"\r\n<div>\n<table>",
        b"<style>td {}</style>",
        b"Orders of the day<br><table border=1>\n<tr>\n<td>Job</td>",
        b"MIME-Version: 1.0",
        "<DIV><TABLE>".encode("utf-16"),
        b'<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">',
    ],
)
def test_a_web_page_is_refused_as_one_however_it_starts(content):
    with pytest.raises(InputError, match="web page or XML"):
        layout_of(content)

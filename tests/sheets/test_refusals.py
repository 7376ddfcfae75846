import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rmcdp import InputError
from rmcdp.sheets.columns.memory import recalled, with_remembered
from rmcdp.sheets.orders.order_row import Choices
from rmcdp.sheets.orders.reading import read_orders
from tests.sheets.reading import FIXTURES, HEADER, HEADINGS, faults, layout_of, plant_day, read, with_part, xlsx


def test_every_wrong_row_is_listed_with_its_column_and_value():
    sheet = "Monday\n\n" + HEADER + "A,lots,5,20,soon\nB,8,5,20,7:30\n,8,5,20,7:30\nD,0,,20,7.5\nE,8,90,20,7:30\n"
    assert [message.split(". ")[0] for message in faults(sheet)] == [
        'Row 4, column "Volume": "lots" is not a number.',
        'Row 4, column "Requested": "soon" is not a time',
        'Row 6, column "Site": the cell is empty',
        'Row 7, column "Volume": "0" will not do',
        'Row 7, column "Distance": the cell is empty',
        'Row 7, column "Requested": "7.5" could mean 7:30 or 7:50',
        'Row 8, column "Distance": "90" will not do',
    ]


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        (HEADER + 'A,"1,250",5,20,7:30', '"1,250" could mean 1250 or 1.25'),
        (HEADER + "A,7,5,5,20,7:30", "Row 2 has more cells than there are headings"),
        (HEADER + "Total Energies,8,5,20,", 'column "Requested": the cell is empty'),
        (HEADER + "A,8,5,20,2026-05-04 07:30\nB,8,5,20,2026-05-08 07:30", "Import one day at a time"),
        ("Site,Volume,Haul,Unload,Time\nA,8,5,20,7:30", 'distance or travel time. Columns not understood: "Haul"'),
        ("Site,Qty,Volume,km,Unload,Time\nA,8,9,5,20,7:30", '"Qty" and "Volume" could each be the volume'),
        ("Site,Qty,Unit,km,Unload,Time\nA,8,m3,5,20,7:30\nB,8,t,5,20,7:30", '"8" is in "t"'),
        ("A,8,5,20,7:30\nB,8,5,20,9:30", "The sheet has no headings"),
        (HEADER, "holds no orders"),
        (HEADER + "".join(f"S{n},1,5,20,7:30\n" for n in range(9000)), '"S600" is order 601'),
        (HEADER + "A,18000,5,20,7:30\nB,24000,5,20,7:30", "B: a demand of 24000 is 2,400 loads"),
        (xlsx(Orders=[[*HEADINGS, "Spacing"], ["A", 8, 5, 20, "7:30", "#REF!"]]), '"#REF!" is not a number'),
    ],
    # A workbook's bytes hold the time, and parallel workers must arrive at the same names.
    ids=lambda value: value[-30:] if isinstance(value, str) else "workbook",
)
def test_what_is_doubtful_or_wrong_is_named(sheet, message):
    (fault,) = faults(sheet)
    assert message in fault


def with_a_far_cell():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(HEADINGS)
    book.active["XFD1048576"] = "stray"
    book.save(content)
    return content.getvalue()


def claiming_a_huge_part():
    content = xlsx(A=[HEADINGS])
    size = content.rindex(b"PK\x01\x02") + 24
    return content[:size] + (251_000_000).to_bytes(4, "little") + content[size + 4 :]


UNREADABLE = {
    "is empty": lambda: b" \r\n",
    "larger than the limit of 50 MB": lambda: b"a" * 50_000_001,
    "unpacks to 251.0 MB": claiming_a_huge_part,
    "as far as row 1,048,576": with_a_far_cell,
    "the limit is 8,000,000 cells": lambda: with_part(
        (FIXTURES / "orders.ods").read_bytes(),
        "content.xml",
        lambda xml: xml.replace(
            b"<table:table-row ", b'<table:table-row table:number-rows-repeated="900000" ', 1
        ).replace(b"<table:table-cell ", b'<table:table-cell table:number-columns-repeated="12" ', 1),
    ),
    "is damaged": lambda: xlsx(A=[HEADINGS])[:900],
    "damaged, locked": lambda: (FIXTURES / "orders.xls").read_bytes()[:700],
    "is a PDF": lambda: b"%PDF-1.7 ...",
    "is a web page": lambda: b"<html><table>",
    "is a day file": lambda: b'{"format": 1}',
    "not a spreadsheet or text": lambda: bytes(range(256)),
}


@pytest.mark.parametrize("message", UNREADABLE)
def test_a_file_that_cannot_be_read_is_refused_by_its_cause(message):
    with pytest.raises(InputError, match=message):
        layout_of(UNREADABLE[message]())


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(st.lists(st.text("0123456789.,:/-+ eh³mapy½\"'", max_size=9), min_size=6, max_size=6))
def test_any_row_gives_an_order_a_fault_or_a_notice(cells):
    orders = read("Site\tVolume\tkm\tUnload\tTime\tRate\tPriority\nA\t" + "\t".join(cells))
    assert bool(orders.sites) != bool(orders.faults)


def test_corrected_columns_are_remembered_for_a_sheet_with_the_same_headings():
    corrected = layout_of("Who,Haul,Qty,Time\nA,5,8,7:30").corrected({0: "name", 1: "distance"})
    memory = with_remembered(corrected, Choices(unload=25), "a damaged memory")
    layout, choices = recalled(layout_of("TIME;Qty;Who;Haul\n9:00;6;B;12"), memory)
    (site,) = read_orders(layout, plant_day(), choices).sites
    assert (site.name, site.demand, site.distance, site.unload_minutes) == ("B", 6, {"Plant": 12}, 25)
    assert recalled(layout_of("Who,Haul,Qty,Start\nA,5,8,7:30"), memory) is None

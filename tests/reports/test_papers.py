import csv
import io
import random
import re
from datetime import datetime, time
from itertools import takewhile

import openpyxl
import pypdf
import pytest

from rmcdp import solve
from rmcdp.model.clock import clock
from rmcdp.model.limits import MAX_TEXT
from rmcdp.reports.contents import Papers
from rmcdp.reports.export import export, file_name
from rmcdp.reports.listing import shown
from rmcdp.reports.order_sheet import template_workbook
from tests.days import make_day, site
from tests.sheets.reading import plant_day, read

AWKWARD_NAMES = [
    *["=1+1", "+SUM(A1)", "-2+3", "@home", "{=A1}", "'quoted", "a;=1", "007", "NA", "1e5", "TRUE", "7:30", "Total"],
    *["<b>bold</b> & <img src='x'/>", "<r><t>x</t></r>", "_x0041_", "https://example.invalid", "../up", "#REF!"],
    *["Łódź Dvořák Győr", "Εργοτάξιο Стройка", "Café Peña São", "two\nlines", "two  spaces", "Site"],
]


def papers_of(*sites, lead=30, **settings):
    day = make_day(*sites, **settings)
    return Papers(day, solve(day, "booked"), lead)


@pytest.fixture(scope="module")
def night():
    orders = site("Deck", demand=25, requested="23:30", note="C30, gate 4"), site("Kerb", demand=4, requested="25:00")
    return papers_of(*orders, plant={"opens": "22:00"}, date="2026-05-31", lead=20)


@pytest.fixture(scope="module")
def awkward():
    return papers_of(*(site(name, demand=5, note=name) for name in AWKWARD_NAMES), name="R&D <i>")


def texts(listing):
    return [[shown(entry) for entry in row] for row in listing.rows]


def pdf_text(papers):
    return "\n".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(export(papers, ".pdf"))).pages)


def workbook(papers):
    return openpyxl.load_workbook(io.BytesIO(export(papers, ".xlsx")))


def test_the_loading_list_is_in_time_order_and_shows_the_next_day(night):
    assert [[row[0], *row[2:6]] for row in texts(night.loading_list())] == [
        ["23:15", "Deck", "1 of 3", "10", "23:30"],
        ["23:30", "Deck", "2 of 3", "10", "23:45"],
        ["23:45", "Deck", "3 of 3", "5", "00:00 +1 day"],
        ["00:45 +1 day", "Kerb", "1 of 1", "4", "01:00 +1 day"],
    ]


def test_drivers_are_called_in_the_lead_time_before_their_first_load(night):
    assert [row[:3] for row in texts(night.call_ins())] == [
        ["1", "22:55", "23:15"],
        ["2", "23:10", "23:30"],
        ["3", "23:25", "23:45"],
    ]
    assert sum(len(sheet.rows) for sheet in night.run_sheets()) == 4


def test_a_call_in_before_midnight_is_the_day_before():
    early = papers_of(site(requested="00:20", demand=5), plant={"opens": "00:00"})
    assert texts(early.call_ins())[0][1] == "23:35 -1 day"
    cell = workbook(early)["Driver call-in"]["B2"]
    assert cell.value == time(23, 35) and "-1 day" in cell.number_format


def test_a_message_gives_a_sites_arrivals(night):
    message = "Deck, 2026-05-31: 25 m³ in 3 loads, arriving at 23:30, 23:45, then 00:00 the next day."
    assert night.messages()["Deck"] == message


def test_the_workbook_has_every_paper_with_real_time_cells(night):
    book = workbook(night)
    assert book.sheetnames == ["Loading list", "Driver call-in", "Run sheets", "Site arrivals", "Messages", "Orders"]
    first, last = book["Loading list"]["A2"], book["Loading list"]["A5"]
    assert (first.value, last.value) == (time(23, 15), datetime(1900, 1, 1, 0, 45))
    assert "+1 day" in last.number_format


def test_the_pdf_has_every_paper(night):
    text = pdf_text(night)
    for part in ("Loading list", "Driver call-in", "22:55", "Truck 3", "Site arrivals", "00:45 +1 day", "C30, gate 4"):
        assert part in text


def test_names_stay_text_in_the_workbook(awkward):
    book = workbook(awkward)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type in "fe" or cell.hyperlink]
    assert read(export(awkward, ".xlsx"), awkward.day).sites == awkward.day.sites


def test_names_are_no_formulas_in_the_csv(awkward):
    content = export(awkward, ".csv").decode("utf-8-sig")
    for delimiter in ",;":
        cells = [cell for row in csv.reader(io.StringIO(content), delimiter=delimiter) for cell in row]
        assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]
    assert "'=1+1" in content and "Łódź" in content


def test_a_list_of_several_pages_has_each_load_once_and_its_headings_on_each_page():
    papers = papers_of(site("Deck", demand=600, note="Gate 4"))
    pages = [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(export(papers, ".pdf"))).pages]
    listed = list(takewhile(lambda page: "Driver call-in" not in page, pages))
    assert len(listed) > 1 and all("Load at" in page for page in listed)
    assert re.findall(r"(\d+) of 60", "".join(listed)) == [str(number) for number in range(1, 61)]


def test_names_print_as_typed_in_the_pdf(awkward):
    text = "".join(pdf_text(awkward).split())
    assert [name for name in [*AWKWARD_NAMES, "R&D <i>"] if "".join(name.split()) not in text] == []


def test_the_pdf_owns_up_to_letters_it_cannot_print_and_survives_long_text():
    text = pdf_text(papers_of(site("工地 ".ljust(MAX_TEXT, "x"), demand=150, note="word " * 3000)))
    assert "cannot be printed" in text


@pytest.mark.parametrize("ending", [".csv", ".xlsx", ".pdf"])
def test_a_day_with_nothing_to_load_still_gives_a_file(ending):
    assert len(export(papers_of(site(on_hold=True)), ending)) > 50


def random_order(rng, name):
    optional = {
        "travel_minutes": rng.randint(0, 30),
        "spacing_minutes": rng.randint(5, 30),
        "speed": rng.choice([40, 52.5]),
        "setting_minutes": rng.randint(90, 180),
        "max_gap_minutes": rng.randint(30, 60),
        "priority": rng.randint(1, 5),
        "on_hold": True,
        "note": rng.choice(AWKWARD_NAMES),
    }
    return {
        "name": name,
        "demand": round(rng.uniform(0.6, 40), rng.randint(0, 3)),
        "distance": round(rng.uniform(0, 20), rng.randint(0, 3)),
        "unload_minutes": rng.randint(5, 30),
        "requested": clock(rng.randrange(40 * 60)),
    } | {field: value for field, value in optional.items() if rng.random() < 0.3}


@pytest.mark.parametrize("seed", range(20))
def test_the_workbook_imports_again_to_the_same_orders(seed):
    rng = random.Random(seed)
    orders = [random_order(rng, name) for name in rng.sample(AWKWARD_NAMES, rng.randint(1, 8))]
    plant = {"opens": rng.choice(["00:00", "06:00", "21:00"]), "speed": 45}
    papers = papers_of(*orders, plant=plant, units=rng.choice(["metric", "us"]))
    assert read(export(papers, ".xlsx"), papers.day).sites == papers.day.sites


@pytest.mark.parametrize("units", ["metric", "us"])
def test_the_template_imports_with_nothing_to_remark(units):
    orders = read(template_workbook(plant_day(units)), plant_day(units))
    assert ([site.demand for site in orders.sites], orders.notices) == ([24, 6.5], ())


def test_a_days_name_is_no_path():
    day = make_day(name='../C:\\Müller "A"', date="2026-05-31")
    assert file_name(day, "papers", ".pdf") == "papers-2026-05-31-C-Müller-A.pdf"

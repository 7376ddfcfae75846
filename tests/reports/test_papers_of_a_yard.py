"""Papers for several plants, mixed trucks, standing, and orders that are not served."""

import csv
import io

import openpyxl
import pypdf
import pytest

from rmcdp import solve
from rmcdp.cli.plan_table import print_plan
from rmcdp.reports.contents import Papers
from rmcdp.reports.export import export
from rmcdp.reports.listing import shown
from tests.days import make_day, site
from tests.small_yards import two_plants, yard, yard_plant, yard_site, yard_trucks
from tests.yards import BALANCED

FORMAT_1_COLUMNS = ["Load at", "Truck", "Site", "Load", "Volume (m³)", "On site", "Back", "Note", "Driver in at"]


def papers_of(day):
    return Papers(day, solve(day, "booked"))


def records(listing):
    return [dict(zip(listing.headings, map(shown, row), strict=True)) for row in listing.rows]


def csv_rows(papers):
    return list(csv.DictReader(io.StringIO(export(papers, ".csv").decode("utf-8-sig"))))


def workbook(papers):
    return openpyxl.load_workbook(io.BytesIO(export(papers, ".xlsx")))


def pdf_pages(papers):
    return [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(export(papers, ".pdf"))).pages]


@pytest.mark.parametrize("day", [make_day(site()), yard(yard_site())])
def test_a_simple_yard_keeps_its_columns(day):
    papers = papers_of(day)
    assert list(csv_rows(papers)[0]) == FORMAT_1_COLUMNS and papers.loading_lists() == [papers.loading_list()]
    assert papers.call_ins().headings == ("Truck", "Call in at", "First load", "First site", "Loads", "Last back")
    assert papers.run_sheets()[0].title == "Truck 1"


def test_each_plant_gets_its_own_loading_list_on_its_own_page():
    papers = papers_of(two_plants())
    sites = {own.title: {row["Site"] for row in records(own)} for own in papers.loading_lists()}
    assert sites == {"Loading list: North": {"Mill Lane", "Quay"}, "Loading list: South": {"School", "Barn"}}
    north, south, *_ = pdf_pages(papers)
    assert "Loading list: North" in north and "Loading list: South" in south and "Barn" not in north
    assert list(csv_rows(papers)[0])[:10] == [*FORMAT_1_COLUMNS, "Plant"]
    sheet = workbook(papers)["Loading list"]
    assert [cell.value for cell in sheet["B"]][:7] == ["Plant", *["North"] * 5, "South"]
    assert [page_break.id for page_break in sheet.row_breaks.brk] == [6]


def test_a_driver_is_called_in_for_the_drive_from_home_and_told_where_to_return():
    truck = yard_trucks(7, name="Blue", driver="Ann")
    papers = papers_of(two_plants(yard_site(travel_minutes={"South": 10}), trucks=[truck]))
    [call_in], [sheet] = records(papers.call_ins()), papers.run_sheets()
    assert (call_in["Call in at"], call_in["First load"], call_in["Name"]) == ("06:55", "07:45", "Blue, Ann")
    assert (sheet.title, sheet.note) == ("Truck 7 (Blue) · Ann · North", "Leave empty for South by 07:25.")
    assert [records(sheet)[0][column] for column in ("Plant", "Back", "Back to")] == ["South", "08:45", "North"]


def test_standing_is_on_the_run_sheet_and_the_site_is_told_both_times():
    papers = papers_of(yard(yard_site(), stand_minutes=10, plants=[yard_plant(closes="07:44")]))
    [arrival] = records(papers.arrivals()[0])
    assert records(papers.run_sheets()[0])[0]["Stand (min)"] == "6"
    assert (arrival["On site"], arrival["Unloads at"]) == ("07:54", "08:00")


@pytest.mark.parametrize("day", [two_plants(), yard(yard_site("Too tight", may_decline=True, finish_by="08:05"))])
def test_a_declined_order_is_on_every_paper(day, capsys):
    papers = papers_of(day)
    assert "Declined, with no delivery: Too tight" in pdf_pages(papers)[0]
    assert workbook(papers)["Declined orders"]["A2"].value == "Too tight"
    assert [csv_rows(papers)[-1][column] for column in ("Site", "Load", "Load at")] == ["Too tight", "declined", ""]
    assert papers.messages()["Too tight"] == "Too tight: we cannot deliver the 10 m³ requested for 08:00."
    print_plan(papers)
    assert "Declined:        Too tight" in capsys.readouterr().out


def test_a_rejected_load_is_listed_but_not_counted():
    fact = {"site": "A", "truck": 1, "load_start": "07:45", "rejected": True}
    listing = papers_of(yard(yard_site(), now="08:05", dispatched=[fact])).loading_list()
    assert [row["Load"] for row in records(listing)] == ["rejected", "1 of 1"]
    assert listing.summary == "1 load, 10 m³, 2 trucks, 1 more rejected"


def test_the_terminal_gives_the_parts_of_a_balanced_cost_in_minutes_and_trucks(capsys):
    print_plan(papers_of(yard(yard_site(requested="07:05"), weights=BALANCED)))
    printed = " ".join(capsys.readouterr().out.split())
    assert "Waiting: 10 min" in printed and "Trucks used: 1 of 4" in printed and "Driving: 20 min" in printed
    assert "points" not in printed


def test_names_of_plants_and_trucks_stay_text():
    name = "=<b>R&D</b>"
    plants = [yard_plant(name, travel_minutes={"South": 5}), yard_plant("South")]
    trucks = [yard_trucks(home=name, name=name, driver=name)]
    papers = papers_of(two_plants(yard_site(travel_minutes={name: 10}), plants=plants, trucks=trucks))
    assert f"Loading list: {name}" in pdf_pages(papers)[0] and csv_rows(papers)[0]["Plant"] == f"'{name}"
    assert not [cell for sheet in workbook(papers) for row in sheet for cell in row if cell.data_type == "f"]

"""Papers show what is still owed, whose page it is, and which plan it comes from."""

from datetime import datetime

import pytest

from rmcdp import solve
from rmcdp.charts.gantt.sites import site_gantt
from rmcdp.cli.plan_table import print_plan
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.departures import advance
from rmcdp.reports.contents import Papers
from rmcdp.reports.export import export
from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import Folder
from tests.dashboard import save_day
from tests.days import make_day, site
from tests.reports.test_papers_of_a_yard import csv_rows, pdf_pages, records, workbook
from tests.sheets.reading import read
from tests.small_yards import two_plants, yard, yard_site, yard_trucks
from tests.under_way import at, replanned

MADE = datetime(2026, 6, 1, 8, 21)
STAMP = "Plan made 2026-06-01 08:21"
OWED = "20 of 50 m³ still owed"


def papers_of(day):
    return Papers(day, solve(day, "booked"), made=MADE)


@pytest.fixture(scope="module")
def held():
    day, _ = at(make_day(site("Quay", demand=50), site("Barn", demand=8, on_hold=True)), "08:20")
    return papers_of(day_changes.change_order(day, "Quay", on_hold=True))


def test_a_held_pour_is_not_complete_in_the_pdf(held):
    loading, on_hold, _, runs, arrivals = pdf_pages(held)
    for page in (loading, runs, arrivals):
        assert "3 of 5" in page and "3 of 3" not in page and OWED in page
    assert "Barn (8 of 8 m³ still owed)" in loading and "Orders on hold" in on_hold


def test_a_held_pours_slip_gives_its_volume_as_so_far(held):
    assert held.arrivals()[0].summary == "30 m³ so far, requested for 08:00"


def test_every_plants_loading_list_names_the_holds():
    sites = [yard_site(plant, travel_minutes={plant: 10}) for plant in ("North", "South")]
    day = two_plants(*sites, yard_site("Dam", travel_minutes={"South": 10}, on_hold=True))
    north, south, *_ = pdf_pages(papers_of(day))
    assert "Loading list: North" in north and "Loading list: South" in south
    assert "On hold: Dam (10 of 10 m³ still owed)" in north and "On hold: Dam (10 of 10 m³ still owed)" in south


def test_holds_are_in_the_workbook_which_still_imports(held):
    rows = [[cell.value for cell in row][:4] for row in workbook(held)["Orders on hold"]]
    assert rows[1:] == [["Quay", 50, 30, 20], ["Barn", 8, 0, 8]]
    assert read(export(held, ".xlsx"), held.day).sites == held.day.sites


def test_holds_are_in_the_csv_the_messages_the_terminal_and_the_hovers(held, capsys):
    rows = csv_rows(held)
    assert [row["Load"] for row in rows] == ["1 of 5", "2 of 5", "3 of 5", "on hold", "on hold"]
    assert (rows[3]["Note"], list(rows[3])[-1]) == (f"On hold: {OWED}", "Driver in at")
    assert held.messages() == {
        "Quay": f"Quay: 30 m³ in 3 loads, arriving at 08:00, 08:15, 08:30. The rest is on hold, with {OWED}. {STAMP}.",
        "Barn": f"Barn: your order is on hold, with 8 of 8 m³ still owed. {STAMP}.",
    }
    print_plan(held)
    assert f"Quay ({OWED})" in capsys.readouterr().out
    lines = site_gantt(held.day, held.plan).rows[0].bars[-1].about
    assert lines[1].startswith("Load 3 of 5") and lines[-1] == f"On hold: {OWED}"


def test_with_several_sizes_the_loads_owed_are_the_least():
    fact = {"site": "A", "truck": 1, "load_start": "07:45", "volume": 10}
    trucks = [yard_trucks(1, count=1), yard_trucks(2, count=1, capacity=6)]
    day = yard(yard_site(demand=30, on_hold=True), trucks=trucks, now="08:00", dispatched=[fact])
    assert records(papers_of(day).loading_list())[0]["Load"] == "1 of 3+"


def test_every_page_names_its_plant_and_its_plan():
    long_pour = yard_site("Dam", demand=700, travel_minutes={"North": 10}, unload_minutes=6)
    trucks = [yard_trucks(1, count=12), yard_trucks(21, home="South")]
    papers = papers_of(two_plants(long_pour, yard_site("Barn", travel_minutes={"South": 10}), trucks=trucks))
    pages = pdf_pages(papers)
    heads = [page.splitlines()[-2] for page in pages]
    assert heads[:3] == [f"North {STAMP}", f"North {STAMP}", f"South {STAMP}"]
    assert heads[3:] == [f"North, South {STAMP}"] * (len(pages) - 3)
    assert {sheet.oddFooter.left.text for sheet in workbook(papers)} == {f"{STAMP} · North, South"}
    assert "1 load from South" in papers.messages()["Barn"]


def test_lateness_is_shown_beside_the_start_of_the_pour(capsys):
    fact = {"site": "A", "truck": 1, "load_start": "07:50", "unload_start": "08:09"}
    papers = papers_of(yard(yard_site(), stand_minutes=10, now="08:30", dispatched=[fact]))
    assert papers.arrivals()[0].summary == "10 m³, requested for 08:00, pour starts 9 min later, at 08:09"
    assert "arriving at 08:05. The pour starts at 08:09." in papers.messages()["A"]
    print_plan(papers)
    printed = capsys.readouterr().out.replace(" ", "")
    assert "|Requested|Firsttruck|Pourstarts|Late(min)|" in printed and "|08:00|08:05|08:09|9|" in printed


def test_a_plan_keeps_its_time_until_a_load_changes(tmp_path):
    day, plan = at(make_day(site(demand=50)), "07:00")
    save_day(tmp_path, day, plan)
    current = Workspace(Folder(tmp_path)).current
    current.work = current.work.but(accepted=current.work.accepted.but(made=MADE))
    later = advance(day, plan, 500)
    current.set_day(later, replanned(day, plan, later))
    assert Workspace(Folder(tmp_path)).current.work.accepted.made == MADE
    stopped = day_changes.change_order(later, "A", on_hold=True)
    current.set_day(stopped, solve(stopped, "booked"))
    assert current.work.accepted.made not in (None, MADE)

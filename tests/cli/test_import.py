import json

import pytest

from tests.cli.command import rmcdp, write_day
from tests.days import site
from tests.sheets.reading import HEADER, xlsx


@pytest.fixture
def run(tmp_path):
    left = {"now": "08:00", "dispatched": [{"site": "Old", "truck": 1, "load_start": "07:45"}]}
    plant = write_day(tmp_path / "plant.json", site("Old"), plant={"speed": 60, "trucks": 4}, gap_weight=2, **left)

    def on_sheet(command, content, *options):
        (tmp_path / "sheet").write_bytes(content.encode() if isinstance(content, str) else content)
        return rmcdp(command, tmp_path / "sheet", "--plant", plant, *options)

    return on_sheet


def test_import_prints_the_days_settings_with_the_sheets_orders(run):
    status, out, err = run("import", HEADER + "Łódź,12 yd,5 km,20,7h30")
    day = json.loads(out)
    assert (status, day["plant"]["trucks"], day["gap_weight"], "dispatched" in day) == (0, 4, 2, False)
    assert day["sites"] == [{"name": "Łódź", "demand": 9.17, "distance": 5, "unload_minutes": 20, "requested": "07:30"}]
    assert "converted from yd³" in err


def test_solve_plans_a_sheet_directly(run):
    status, out, _ = run("solve", HEADER + "A,15,5,20,9:00", "--solver", "booked", "--json")
    assert (status, [load["arrive"] for load in json.loads(out)["loads"]]) == (0, ["09:00", "09:20"])


def test_a_faulty_sheet_prints_no_day_and_every_fault(run):
    status, out, err = run("import", HEADER + "A,lots,5,20,7:30\nB,8,5,20,soon")
    assert (status, out, [line[:5] for line in err.splitlines()]) == (2, "", ["Row 2", "Row 3"])


def test_columns_can_be_named(run):
    sheet = "Job,Qty,Haul,Time,Mix\nA,8,5,7:30,C25"
    assert "--column HEADING=FIELD" in run("import", sheet)[2]
    _, out, _ = run("import", sheet, "--column", "haul=travel_minutes", "--column", "E=note", "--unload", 25)
    (order,) = json.loads(out)["sites"]
    assert (order["travel_minutes"], order["note"], order["unload_minutes"]) == (5, "C25", 25)
    assert "no such column" in run("import", sheet, "--column", "Drive=distance")[2]


def test_a_worksheet_can_be_chosen(run):
    book = xlsx(**{name: [HEADER.strip().split(","), [name, 8, 5, 20, "7:30"]] for name in ("Monday", "Tuesday")})
    _, out, err = run("import", book)
    assert json.loads(out)["sites"][0]["name"] == "Monday" and 'orders on "Tuesday" too' in err
    assert json.loads(run("import", book, "--worksheet", "tuesday")[1])["sites"][0]["name"] == "Tuesday"


def test_a_code_page_can_be_chosen(run):
    sheet = (HEADER + "Győr,8,5,20,7:30").encode("cp1250")
    assert json.loads(run("import", sheet, "--encoding", "cp1250")[1])["sites"][0]["name"] == "Győr"
    assert run("import", sheet, "--encoding", "klingon")[0] == 2

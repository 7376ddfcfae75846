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


def test_a_sheet_with_no_distances_is_filled_from_the_day_and_the_options(run):
    sheet = "Customer,Qty,Time\n old ,8,7:30\nNew,8,9:00"
    status, _, err = run("import", sheet)
    assert status == 2 and '"New" (row 3) has no distance' in err and "--travel" in err and '"old"' not in err
    _, out, err = run("import", sheet, "--travel", 25, "--unload", 30)
    assert [(one["travel_minutes"], one["unload_minutes"]) for one in json.loads(out)["sites"]] == [(10, 15), (25, 30)]
    assert 'Travel filled from the orders of the same name in plant.json: "old"' in err


def test_a_status_and_a_date_can_be_chosen(run):
    sheet = f"Date,Status,{HEADER}2026-06-09,Q7,A,8,5,20,7:30\n2026-06-12,Q7,B,8,5,20,7:30"
    assert "--date" in run("import", sheet)[2]
    assert "--status" in run("import", sheet, "--date", "2026-06-12")[2]
    (order,) = json.loads(run("import", sheet, "--date", "2026-06-12", "--status", "q7=send")[1])["sites"]
    assert (order["name"], "on_hold" in order) == ("B", False)
    assert run("import", sheet, "--status", "q7=maybe")[0] == 2


@pytest.mark.parametrize(
    ("sheet", "options", "date", "told"),
    [
        (
            f"Date,{HEADER}2026-06-09,A,8,5,20,7:30\n2026-06-12,B,8,5,20,7:30",
            ["--date", "2026-06-12"],
            "06-12",
            "now has",
        ),
        (f"{HEADER}A,8,5,20,7:30", ["--date", "2026-06-12"], "06-12", "now has"),
        (f"Date,{HEADER}2026-06-12,B,8,5,20,7:30", [], "06-12", "dated Friday 12 June"),
        (f"Orders for 12 June\n{HEADER}A,8,5,20,7:30", [], "06-09", 'titled "Orders for 12 June"'),
        (f"Orders for 9 June\n{HEADER}A,8,5,20,7:30", ["--date", "2026-06-12"], "06-12", 'titled "Orders for 9 June"'),
    ],
)
def test_the_day_has_the_date_of_its_orders(run, tmp_path, sheet, options, date, told):
    write_day(tmp_path / "plant.json", plant={"speed": 60}, date="2026-06-09")
    _, out, err = run("import", sheet, *options)
    assert json.loads(out)["date"] == f"2026-{date}" and told in " ".join(err.split())


DETAILED = (
    "Order no,Customer,Site,Mix,Qty,km,Unload,Time\n"
    "51,Holt,A,Grout,1,5,20,7:00\n51,Holt,A,C30/37,30+,5,20,7:00\n52,Dale,B,C25/30,8,5,20,Will call"
)


def test_a_format_1_day_stays_so_and_what_it_cannot_hold_is_named(run):
    _, out, err = run("import", DETAILED)
    day = json.loads(out)
    assert (day["format"], [site.get("on_hold") for site in day["sites"]]) == (1, [None, None, True])
    assert "no field for customer, reference, mix, plus, will_call; add --details" in err and "--in-turn" in err


def test_details_and_mixes_in_turn_can_be_asked_for(run):
    _, slab, called = json.loads(run("import", DETAILED, "--details", "--in-turn")[1])["sites"]
    assert (slab["follows"], slab["plus"], slab["customer"], called["will_call"]) == ("A", True, "Holt", True)


WEEK = f"Date,{HEADER}2027-03-15,A,8,5,20,7:00\n2027-03-16,B,8,5,20,8:00\n2027-03-19,C,8,5,20,9:00\n"


def written(folder):
    days = {path.name: json.loads(path.read_text()) for path in sorted(folder.glob("*"))}
    return {name: (day["date"], [site["name"] for site in day["sites"]]) for name, day in days.items()}


def test_a_file_is_written_for_each_day(run, tmp_path):
    assert "--into FOLDER" in run("import", WEEK)[2]
    assert run("import", WEEK, "--into", tmp_path / "week", "--from", "2027-03-16")[:2] == (0, "")
    assert written(tmp_path / "week") == {
        "2027-03-16.json": ("2027-03-16", ["B"]),
        "2027-03-19.json": ("2027-03-19", ["C"]),
    }


def test_no_file_is_written_if_one_would_be_lost_or_wrong(run, tmp_path):
    into = ("--into", tmp_path / "week")
    status, _, err = run("import", WEEK.replace("9:00", "soon"), *into)
    assert (status, '"soon"' in err, written(tmp_path / "week")) == (2, True, {})
    run("import", WEEK, *into, "--until", "2027-03-15")
    status, _, err = run("import", WEEK.replace(",A,", ",D,"), *into)
    assert (status, "--overwrite" in err, list(written(tmp_path / "week"))) == (2, True, ["2027-03-15.json"])
    run("import", WEEK.replace(",A,", ",D,"), *into, "--overwrite")
    assert [names for _, names in written(tmp_path / "week").values()] == [["D"], ["B"], ["C"]]
    assert "is a file" in run("import", WEEK, "--into", tmp_path / "sheet")[2]

import errno
import json
import os
import signal
import subprocess
import sys
from dataclasses import replace

import pytest

from rmcdp import check
from rmcdp.dayfile.bundled import SAMPLES
from rmcdp.dayfile.files import day_to_text, read_day
from rmcdp.solvers import registry, search
from rmcdp.solvers.api import prepare
from rmcdp.solvers.construct.placement import as_it_stands
from rmcdp.solvers.construct.priority import solve_priority
from rmcdp.solvers.earlier_plan import read_earlier_plan
from rmcdp.solvers.hints import hint_of
from tests.cli.command import rmcdp, write_day
from tests.days import site
from tests.small_yards import yard, yard_site

EXAMPLE = SAMPLES / "paper-example.json"
QUICK = ("--solver", "priority")


def test_json_stands_alone_on_standard_output_and_is_a_lawful_plan(tmp_path):
    status, out, err = rmcdp("solve", EXAMPLE, "--json", "--out", tmp_path / "plan.json")
    plan = json.loads(out)
    assert (status, plan["solver"], plan["status"], plan["cost"]) == (0, "search", "optimal", 60)
    assert check(read_day(EXAMPLE), plan) == []
    assert json.loads((tmp_path / "plan.json").read_text()) == plan and "Wrote" in err


def test_the_table_shows_names_as_plain_text(tmp_path):
    status, out, _ = rmcdp("solve", write_day(tmp_path / "day.json", site("[red]Łódź :cat:\x1b[2J")), *QUICK)
    assert status == 0 and "[red]Łódź :cat: [2J" in out and "\x1b" not in out
    assert "Sites on time:   1 of 1" in out and "proved best" in out


def test_no_plan_is_status_1_and_writes_no_papers(tmp_path):
    day = write_day(tmp_path / "day.json", site(), plant={"closes": "07:30"})
    status, out, err = rmcdp("solve", day, *QUICK, "--out", tmp_path / "papers.pdf")
    assert status == 1 and "There is no plan" in out and "is not written" in err
    assert not (tmp_path / "papers.pdf").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.json"], "cannot be opened"),
        (["orders.csv"], "add --plant"),
        ([EXAMPLE, "--solver", "magic"], 'no solver "magic"'),
        ([EXAMPLE, "--time-limit", "nan"], "time limit"),
        ([EXAMPLE, "--out", "plan.docx"], "must end in"),
        ([EXAMPLE, "--out", "no/such/folder/plan.pdf"], "there is no folder"),
        ([EXAMPLE, "--from", EXAMPLE], "writes it: loads is missing"),
    ],
)
def test_bad_input_is_status_2_with_its_cause(arguments, message):
    status, out, err = rmcdp("solve", *arguments)
    assert (status, out) == (2, "") and message in err


def test_out_never_overwrites_the_day(tmp_path):
    day = write_day(tmp_path / "day.json", site())
    before = day.read_bytes()
    status, _, err = rmcdp("solve", day, "--out", tmp_path / ".." / tmp_path.name / "day.json")
    assert status == 2 and "would overwrite" in err and day.read_bytes() == before


def test_a_failed_write_is_reported_and_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / "list.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    status, out, err = rmcdp("solve", EXAMPLE, *QUICK, "--out", tmp_path / "list.csv")
    assert status == 2 and "Waiting:" in out and "list.csv cannot be written: No space left" in err
    assert [path.read_text() for path in tmp_path.glob("list*")] == ["old"]


def test_each_ending_gives_its_kind_of_file(tmp_path):
    starts = {"a.PDF": b"%PDF", "a.xlsx": b"PK", "a.csv": b"\xef\xbb\xbfLoad at", "a.html": b"<!"}
    options = [part for name in starts for part in ("--out", tmp_path / name)]
    assert rmcdp("solve", EXAMPLE, *QUICK, "--lead-time", 45, *options)[0] == 0
    assert {name: (tmp_path / name).read_bytes()[: len(start)] for name, start in starts.items()} == starts
    assert (tmp_path / "a.csv").read_text(encoding="utf-8").splitlines()[1].endswith(",07:15")


def test_from_keeps_to_an_earlier_plan_of_a_slightly_different_day(tmp_path):
    twins = site("A", demand=5), site("B", demand=5)
    for first, second in ("AB", "BA"):
        loads = [
            {"site": first, "truck": 1, "load_start": "07:45"},
            {"site": second, "truck": 2, "load_start": "07:50"},
        ]
        gone = {"site": "Cancelled", "truck": 1, "load_start": "09:00"}
        (tmp_path / "plan.json").write_text(json.dumps({"loads": [*loads, gone]}))
        day = write_day(tmp_path / "day.json", *twins, site("New", demand=5, requested="11:00"))
        _, out, _ = rmcdp("solve", day, "--from", tmp_path / "plan.json", "--json")
        assert [load["site"] for load in json.loads(out)["loads"]] == [first, second, "New"]


def test_a_plan_handed_back_keeps_its_plants_and_standing(tmp_path):
    day = SAMPLES / "three-plants.json"
    earlier = json.loads(rmcdp("solve", day, "--iterations", 20_000, "--json")[1])
    assert earlier["standing_minutes"] > 0
    (tmp_path / "plan.json").write_text(json.dumps(earlier))
    problem = prepare(read_day(day))
    hint = hint_of(problem, read_earlier_plan(tmp_path / "plan.json", read_day(day)).loads)
    assert as_it_stands(problem, hint).cost == earlier["cost"]
    again = json.loads(rmcdp("solve", day, "--from", tmp_path / "plan.json", "--iterations", 1, "--json")[1])
    assert again["cost"] <= earlier["cost"]


def test_ctrl_c_gives_the_best_plan_so_far(monkeypatch):
    def interrupted(problem, job):
        outcome = solve_priority(problem, job)
        assert not job.cancelled()
        signal.raise_signal(signal.SIGINT)
        assert job.cancelled()
        return outcome

    monkeypatch.setitem(registry.SOLVERS, "priority", replace(registry.SOLVERS["priority"], load=lambda: interrupted))
    status, out, err = rmcdp("solve", EXAMPLE, *QUICK, "--json")
    assert (status, json.loads(out)["cost"]) == (0, 60) and "Stopped" in err


@pytest.mark.parametrize("compiled", [False, True])
def test_the_first_compilation_is_announced(monkeypatch, compiled):
    monkeypatch.setattr(search, "is_compiled", lambda day: compiled)
    assert ("Compiling" in rmcdp("solve", EXAMPLE, "--json")[2]) != compiled


def test_a_plain_solve_is_light_and_survives_a_windows_code_page(tmp_path):
    day = write_day(tmp_path / "day.json", site("Café Стройка"))
    command = [sys.executable, "-X", "importtime", "-m", "rmcdp", "solve", day, *QUICK]
    result = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, check=True)
    assert "Café".encode("cp1252") in result.stdout
    imported = {line.split("|")[-1].strip() for line in result.stderr.decode().splitlines()}
    assert "pydantic" in imported
    assert not imported & {"pandas", "plotly", "streamlit", "reportlab", "xlsxwriter", "python_calamine"}


def test_lateness_is_shown_beside_the_start_of_the_pour(tmp_path):
    fact = {"site": "A", "truck": 1, "load_start": "07:50", "unload_start": "08:09"}
    day = yard(yard_site(demand=10), stand_minutes=10, now="08:30", dispatched=[fact])
    (path := tmp_path / "day.json").write_text(day_to_text(day), encoding="utf-8")
    cells = rmcdp("solve", path, "--solver", "booked")[1].replace(" ", "")
    assert "|Requested|Firsttruck|Pourstarts|Late(min)|" in cells and "|08:00|08:05|08:09|9|" in cells

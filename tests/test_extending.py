"""The example rule of extending.md, applied to a copy of the source and followed from a sheet to the plan."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.test_docs import ROOT, blocks

PLANT = {"name": "Yard", "opens": "07:00", "output_per_hour": 60}
TRUCKS = [{"number": 1, "capacity": 10, "home": "Yard"}, {"number": 2, "capacity": 7.5, "home": "Yard"}]
WEIGHTS = {"waiting": 1, "truck_minute": 0, "truck": 0, "declined": 0}
HEADINGS = "Site,Volume,Travel,Unload,Requested,Largest truck"


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    folder = tmp_path_factory.mktemp("extended")
    shutil.copytree(ROOT / "rmcdp", folder / "rmcdp", ignore=shutil.ignore_patterns("__pycache__"))
    edits = [text.splitlines(keepends=True) for page, text in blocks("diff") if page == "extending.md"]
    assert edits
    for heading, *lines in edits:
        path = folder / heading.removeprefix("---").strip()
        old, new = ("".join(line[1:] for line in lines if line[0] != sign) for sign in "+-")
        source = path.read_text("utf-8")
        assert source.count(old) == 1, heading
        path.write_text(source.replace(old, new), "utf-8")
    day = {"format": 2, "weights": WEIGHTS, "plants": [PLANT], "trucks": TRUCKS, "sites": []}
    (folder / "yard.json").write_text(json.dumps(day))
    return folder


def run(folder, *arguments):
    command, environment = [sys.executable, "-m", "rmcdp", *arguments], os.environ | {"PYTHONPATH": str(folder)}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")


def imported(folder, largest):
    (folder / "orders.csv").write_text(f"{HEADINGS}\nLane,15,10,10,08:00,{largest}\n")
    return run(folder, "import", "orders.csv", "--plant", "yard.json")


@pytest.mark.parametrize(("largest", "trucks"), [("7.5", {2}), ("", {1, 2})])
def test_the_rule_reaches_the_plan(extended, largest, trucks):
    result = imported(extended, largest)
    assert result.returncode == 0, result.stderr
    (extended / "day.json").write_text(result.stdout, "utf-8")
    for solver in ("search", "booked"):
        plan = json.loads(
            run(extended, "solve", "day.json", "--solver", solver, "--iterations", "500", "--json").stdout
        )
        assert {load["truck"] for load in plan["loads"]} == trucks


def test_a_size_that_no_truck_meets_is_named(extended):
    assert "Lane: no truck is small enough" in imported(extended, "6").stderr

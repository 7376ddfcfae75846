import json
import zipfile
from pathlib import Path

import pytest

from rmcdp import read_day
from tests.cli.command import rmcdp
from tests.released.fields import fields

RECORDED = [
    pytest.param(path.parent.name, run, id=run["command"])
    for path in sorted(Path(__file__).parent.glob("format_*/commands.json"))
    for run in json.loads(path.read_text("utf-8"))
]
STORED_PLANS = [
    (path.parents[1].name, path.name.removesuffix(".plan.json"))
    for path in sorted(Path(__file__).parent.glob("format_*/files/*.plan.json"))
]

pytestmark = pytest.mark.usefixtures("files")


@pytest.mark.parametrize(("release", "run"), RECORDED)
def test_a_command_keeps_its_flags_exit_status_and_fields(run):
    status, out, err = rmcdp(*run["command"].split())
    assert status == run["status"], err
    assert "No such option" not in err
    assert out or (status == 2 and err)
    if run["fields"]:
        assert set(run["fields"]) - fields(json.loads(out)) == set()


@pytest.mark.parametrize(("release", "name"), STORED_PLANS)
def test_a_stored_plan_is_lawful_at_its_stored_cost(name):
    plan = json.loads(Path(f"{name}.plan.json").read_text("utf-8"))
    verdict = json.loads(rmcdp("check", f"{name}.json", f"{name}.plan.json", "--json")[1])
    expected = {"lawful": True, "faults": [], "cost": plan["cost"], "waiting_minutes": plan["waiting_minutes"]}
    assert verdict.items() >= expected.items()


def test_the_files_of_solve():
    outs = [part for ending in ("csv", "json", "pdf", "xlsx", "html") for part in ("--out", f"plan.{ending}")]
    assert rmcdp("solve", "morning.json", "--solver", "priority", "--lead-time", 20, *outs)[0] == 0
    assert Path("plan.csv").read_text("utf-8").splitlines()[:2] == [
        "\ufeffLoad at,Truck,Site,Load,Volume (m³),On site,Back,Note,Driver in at",
        '07:40,1,Quay,1 of 5,8,08:00,08:35,"C30/37, pump",07:20',
    ]
    assert rmcdp("check", "morning.json", "plan.json")[0] == 0
    assert Path("plan.pdf").read_bytes().startswith(b"%PDF")
    assert zipfile.is_zipfile("plan.xlsx")
    assert "Quay Street" in Path("plan.html").read_text("utf-8")


@pytest.mark.parametrize("release", ["format_2"])
@pytest.mark.parametrize("name", ["yards", "under-way"])
def test_a_stored_day_is_written_back_as_it_was(name):
    assert read_day(f"{name}.json").to_json() == json.loads(Path(f"{name}.json").read_text("utf-8"))


@pytest.mark.parametrize("release", ["format_2"])
def test_travel_takes_a_router():
    status, _, err = rmcdp("travel", "no-times.json", "--router", "not a web address", "--factor", 1.2)
    assert status != 0 and "No such option" not in err and "address" in err


def test_the_flags_of_the_dashboard():
    Path("file").touch()
    status, _, err = rmcdp("--port", 8599, "--address", "127.0.0.1", "--no-browser", "--data-dir", "file")
    assert status == 2
    assert "it is a file" in err

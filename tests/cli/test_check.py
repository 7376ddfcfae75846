import json

import pytest

from rmcdp import solve
from rmcdp.dayfile.bundled import SAMPLES
from tests.cli.command import rmcdp
from tests.days import sample

EXAMPLE = SAMPLES / "paper-example.json"


@pytest.fixture
def plan():
    return solve(sample("paper-example"), "priority").to_json()


def test_a_lawful_plan_passes_also_as_powershell_saves_it(tmp_path, plan):
    (tmp_path / "plan.json").write_text(json.dumps(plan), encoding="utf-16")
    status, out, _ = rmcdp("check", EXAMPLE, tmp_path / "plan.json")
    assert status == 0 and "is lawful" in out and "cost 60" in out


def test_an_unlawful_plan_is_status_1_with_its_faults(tmp_path, plan):
    plan["loads"].pop()
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    status, out, _ = rmcdp("check", EXAMPLE, tmp_path / "plan.json", "--json")
    verdict = json.loads(out)
    assert (status, verdict["lawful"]) == (1, False)
    assert verdict["faults"][0] in rmcdp("check", EXAMPLE, tmp_path / "plan.json")[1]


def test_a_file_that_is_no_plan_is_status_2():
    status, _, err = rmcdp("check", EXAMPLE, EXAMPLE)
    assert status == 2 and "not a plan" in err

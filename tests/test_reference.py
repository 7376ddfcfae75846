"""The reference names everything that the code has."""

import re
from pathlib import Path

import pytest

import rmcdp
from rmcdp.analysis.money import Rates
from rmcdp.dayfile import day as records
from rmcdp.dayfile.values import Record
from rmcdp.solvers.registry import SOLVERS
from tests.test_layout import ORDER

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT / "docs" / "reference"


def text_of(page):
    return (REFERENCE / page).read_text("utf-8")


def names_in_code_spans(text):
    prose = re.sub(r"^```.*?^```$", "", text, flags=re.DOTALL | re.MULTILINE)
    return {name for span in re.findall(r"`([^`]+)`", prose) for name in re.findall(r"\w+", span)}


def day_fields():
    kinds = (kind for kind in vars(records).values() if isinstance(kind, type) and issubclass(kind, Record))
    return {name for kind in kinds for name in kind.file_fields()}


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("files.md", day_fields()),
        ("library.md", rmcdp.__all__),
        ("solvers.md", SOLVERS),
        ("dashboard.md", Rates.model_fields),
        ("model.md", records.Weights.model_fields),
    ],
)
def test_a_page_has_every_name_of_its_topic(page, names):
    assert set(names) - names_in_code_spans(text_of(page)) == set()


def test_every_field_of_a_plan_is_described():
    data = rmcdp.read_day(ROOT / "sample_instances" / "full-day.json").to_json() | {"spread": {}}
    plan = rmcdp.solve(rmcdp.parse_day(data), "booked").to_json()
    fields = {*plan, *(name for part in ("sites", "loads", "shifts") for entry in plan[part] for name in entry)}
    assert {"expected_cost", "pump", "break_start"} <= fields
    assert fields - names_in_code_spans(text_of("files.md").partition("## The plan")[2]) == set()


def test_every_rule_of_the_checker_is_stated():
    checked = re.findall(r'"(R\d+) ', (ROOT / "rmcdp" / "model" / "checker.py").read_text("utf-8"))
    assert set(re.findall(r"^\| (R\d+) \|", text_of("model.md"), re.MULTILINE)) == set(checked)


def test_the_folders_are_listed_in_the_order_of_their_layers():
    assert tuple(re.findall(r"^\| `(\w+)/`", text_of("architecture.md"), re.MULTILINE)) == ORDER


def test_the_index_leads_to_every_page():
    linked = set(re.findall(r"\]\(([\w-]+\.md)\)", text_of("README.md")))
    assert linked == {page.name for page in REFERENCE.glob("*.md")} - {"README.md"}

"""How fast these are refused is in benchmarks/floods.py."""

import json
from unicodedata import normalize

import pytest

from rmcdp import InputError, check, solve
from rmcdp.dayfile.files import day_from_bytes
from rmcdp.dayfile.validate import parse_day
from tests import floods
from tests.cli.command import rmcdp
from tests.days import day_data, make_day, site


def assert_fits_a_screen(text):
    assert 0 < sum(1 + len(line) // 120 for line in text.splitlines()) <= 40


@pytest.mark.parametrize("name", floods.DAYS)
def test_a_flooded_day_is_refused_on_one_screen(name):
    with pytest.raises(InputError) as refusal:
        day_from_bytes(json.dumps(floods.DAYS[name](), separators=(",", ":")).encode(), "day.json")
    assert_fits_a_screen(str(refusal.value))
    assert "10 MB" not in str(refusal.value)


@pytest.mark.parametrize("name", floods.PLANS)
def test_a_flooded_plan_is_refused_on_one_screen(name, tmp_path):
    (tmp_path / "day.json").write_text(json.dumps(floods.PLAIN_DAY))
    (tmp_path / "plan.json").write_text(json.dumps(floods.PLANS[name](), separators=(",", ":")))
    status, out, err = rmcdp("check", tmp_path / "day.json", tmp_path / "plan.json")
    assert status in (1, 2)
    assert_fits_a_screen(out + err)


@pytest.mark.parametrize(
    ("make", "most", "where"),
    [
        (lambda size: day_data(site("x" * size)), 1000, (0, "name")),
        (lambda size: day_data(site(note="x" * size)), 40_000, (0, "note")),
        (lambda size: day_data(name="x" * size), 1000, (None, "name")),
        (lambda size: day_data(plant={"stops": [{"from": "09:00", "to": "09:05"}] * size}), 1000, (None, "stops")),
        (lambda size: day_data(plant={"trucks_out": [{"truck": 1}] * size}), 1000, (None, "trucks_out")),
        (lambda size: floods.yard(sites=[floods.order(trucks=[1] * size)]), 1000, (0, "trucks")),
        (lambda size: floods.yard(sites=[floods.order(plants=["P"] * size)]), 30, (0, "plants")),
    ],
)
def test_a_limit_is_taken_and_one_more_is_named(make, most, where):
    parse_day(make(most))
    with pytest.raises(InputError, match=f"the limit is {most:,}") as refusal:
        parse_day(make(most + 1))
    assert [(fault.kind, fault.order, fault.field) for fault in refusal.value.faults] == [("limit", *where)]


def test_faults_past_the_screen_are_counted_and_kept():
    with pytest.raises(InputError) as refusal:
        make_day(*(site(f"S{number}", demand=0) for number in range(100)))
    *shown, last = str(refusal.value).splitlines()
    assert (len(refusal.value.faults), last) == (100, f"… and {100 - len(shown)} more.")


def in_form(form, data):
    return json.loads(normalize(form, json.dumps(data, ensure_ascii=False)))


@pytest.mark.parametrize(("ours", "theirs"), [("NFC", "NFD"), ("NFD", "NFC")])
def test_names_match_in_either_unicode_form(ours, theirs):
    text = json.dumps(floods.yard()).replace('"P"', '"Süd"').replace('"A"', '"Café"')
    data, other = (in_form(form, json.loads(text)) for form in (ours, theirs))
    day = parse_day(data)
    assert check(day, in_form(theirs, solve(day, "booked").to_json())) == []
    assert parse_day(data | {"trucks": other["trucks"]}) == day


def test_two_orders_that_differ_only_in_form_stay_two():
    day = make_day(site(normalize("NFC", "Café")), site(normalize("NFD", "Café"), demand=5))
    assert check(day, solve(day, "booked")) == []

import json

import pytest

from rmcdp import check
from tests.cli.command import rmcdp, write_day
from tests.days import make_day, site

BOOKED = site("[red]Quay", demand=10)
ORDER = site("Caller", demand=10)


@pytest.fixture
def run(tmp_path):
    def quote(order, *options, **settings):
        (tmp_path / "order.json").write_text(json.dumps(order), encoding="utf-16")
        day = write_day(tmp_path / "day.json", BOOKED, **settings)
        return rmcdp("quote", day, "--order", tmp_path / "order.json", "--iterations", 500, *options)

    return quote


def test_each_offer_has_a_plan_for_the_day_with_the_order_at_that_time(run):
    status, out, _ = run(ORDER, "--json")
    offers = json.loads(out)["offers"]
    assert status == 0
    assert [(offer["time"], offer["added_cost"]) for offer in offers] == [("08:00", 5), ("08:05", 0), ("07:55", 0)]
    assert offers[0]["delayed"] == [{"site": "[red]Quay", "minutes": 5}]
    for offer in offers:
        assert check(make_day(BOOKED, ORDER | {"requested": offer["time"]}), offer["plan"]) == []


def test_a_site_of_the_day_gets_a_further_pour_with_the_figures_of_its_first(run):
    status, out, err = run({"name": BOOKED["name"], "demand": 10, "requested": "11:00"}, "--json")
    answer = json.loads(out)
    assert (status, answer["site"]) == (0, "[red]Quay (2)") and "already has 10 m³ at 08:00" in err
    both = make_day(BOOKED, BOOKED | {"name": "[red]Quay (2)", "requested": "11:00"})
    assert check(both, answer["offers"][0]["plan"]) == []


def test_the_text_says_who_would_wait(run):
    _, out, _ = run(ORDER)
    assert "[red]Quay +5 min" in out and "5 min earlier" in out


def test_no_offer_is_status_1_with_the_reason(run):
    status, out, _ = run(ORDER | {"demand": 200}, "--json", plant={"closes": "08:30"})
    answer = json.loads(out)
    assert (status, answer["offers"]) == (1, []) and "closes at 08:30" in answer["reason"]


@pytest.mark.parametrize(
    ("order", "named"),
    [
        ([ORDER], "must hold one order"),
        ({"sites": []}, "must hold one order"),
        ({"name": "Caller"}, "Caller: demand is missing"),
    ],
)
def test_a_bad_order_is_status_2(run, order, named):
    status, out, err = run(order)
    assert (status, out) == (2, "") and named in err

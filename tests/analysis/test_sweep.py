from itertools import pairwise

import pytest

from rmcdp import InputError
from rmcdp.analysis.causes.bottleneck import find_bottleneck
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.fleet.advice import fleet_costs, fleets_to_try
from rmcdp.analysis.money import Rates, parse_rates
from rmcdp.analysis.what_if.sliders import SLIDERS
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.analysis.what_if.sweep import parse_range, sweep
from rmcdp.wording.bottleneck import truck_or_plant
from rmcdp.wording.fleet.sweep import curve_notes, curve_rows, fleet_answer, fleet_verdict
from tests.brute_force import brute_force, tiny_day
from tests.days import make_day, sample, site, with_plant

BRIEF = Effort(iterations=2000)


def curves(day, slider, values, effort=BRIEF, **options):
    return list(sweep(WhatIf(day), SLIDERS[slider], values, effort, **options))


def three_single_loads(**plant):
    return make_day(*(site(name, demand=10) for name in "ABC"), plant=plant)


def test_the_papers_truck_curve():
    curve = curves(sample("paper-1"), "trucks", range(12, 16), Effort(iterations=50_000))[-1]
    assert [point.plan.cost for point in curve.points] == [210, 195, 195, 195]
    assert fleet_verdict(curve) == "13 trucks are enough; with 12, waiting grows by 15 min."


def test_the_papers_unload_sweep_by_priority():
    curve = curves(
        sample("paper-1"), "unload", parse_range("-10:10:5"), Effort(iterations=50_000), solvers=["priority"]
    )
    assert [point.plan.cost for point in curve[-1].points] == [270, 215, 195, 195, 180]
    assert curve_notes(curve[-1])[0].startswith("Not every plan is proved best")


@pytest.mark.parametrize("solver", ["search", "priority", "greedy", "booked"])
def test_the_truck_curve_never_rises_even_while_it_is_drawn(solver):
    drawn = curves(sample("paper-2"), "trucks", range(8, 20), Effort(iterations=100), solvers=[solver])
    assert [len(curve.points) for curve in drawn] == list(range(1, 13))
    for curve in drawn:
        for fewer, more in pairwise(point.plan for point in curve.points):
            assert not fewer.found or (more.found and more.cost <= fewer.cost)
            assert not fewer.found or more.lower_bound <= fewer.lower_bound


@pytest.mark.parametrize("seed", range(20))
def test_every_point_agrees_with_brute_force(seed):
    day = with_plant(tiny_day(seed), closes="07:50")
    for point in curves(day, "trucks", range(1, 5))[-1].points:
        least = brute_force(with_plant(day, trucks=point.value))
        if least is None:
            assert not point.plan.found or point.plan.warnings
        else:
            assert point.plan.lower_bound <= least <= point.plan.cost


def test_points_with_no_plan_are_shown_as_such():
    curve = curves(make_day(site(demand=40, travel_minutes=40, max_gap_minutes=40)), "trucks", range(1, 6))[-1]
    assert [point.to_json()["cost"] for point in curve.points] == [None, None, 55, 0, 0]
    assert [row["Result"] for row in curve_rows(curve)][:3] == ["no plan exists", "no plan exists", "proved best"]
    assert curve_notes(curve)[0].startswith("Trucks 1: No plan. Too few trucks")


def test_waiting_saved_by_breaking_a_pour_under_way_is_no_gain():
    day = make_day(
        site("Going", demand=20, travel_minutes=5, unload_minutes=5, spacing_minutes=10, max_gap_minutes=10),
        site("Urgent", demand=10, travel_minutes=0, unload_minutes=1, requested="08:06", priority=100),
        now="07:55",
        dispatched=[{"site": "Going", "truck": 1, "load_start": "07:50", "back": "08:01"}],
    )
    points = [point.to_json() for point in curves(day, "trucks", range(1, 4))[-1].points]
    assert [point["cost"] for point in points] == [None, 400, 400]
    assert "Cold joint at Going" in points[0]["reason"]


def test_stop_keeps_the_points_so_far():
    seen = []
    for curve in sweep(WhatIf(sample("paper-example")), SLIDERS["demand"], [0, 50, 100], BRIEF, (), lambda: bool(seen)):
        seen.append(curve)
    assert [(len(curve.points), curve.planned) for curve in seen] == [(1, 3)]


@pytest.mark.parametrize(
    ("fleets", "closes", "sentence"),
    [
        ([1, 2], None, "Of the fleets tried, 2 trucks do best; with 1, waiting grows by 75 min. More trucks may"),
        ([3, 4], None, "3 trucks are enough; fewer were not tried."),
        ([2, 3, 4], "08:05", "3 trucks are enough; with 2, the day cannot be done."),
        ([1, 2], "08:05", "No plan with up to 2 trucks."),
    ],
)
def test_the_sentence_claims_no_more_than_the_curve_shows(fleets, closes, sentence):
    assert fleet_verdict(curves(three_single_loads(closes=closes), "trucks", fleets)[-1]).startswith(sentence)


def test_the_cheapest_fleet_follows_the_users_rates_and_needs_both():
    curve = curves(three_single_loads(trucks=1), "trucks", range(1, 5))[-1]
    # One truck: a shift of 120 min, and 120 of waiting. Three: shifts of 40 min, and 15.
    costs = fleet_costs(curve, Rates(truck_hour=60, waiting_hour=120))
    assert [(cost.bill.trucks, cost.bill.waiting) for cost in costs[::2]] == [(120, 240), (120, 30)]
    assert fleet_answer(curve, Rates(truck_hour=60, waiting_hour=120, currency="$")) == [
        "At your rates the cheapest fleet found is 3 trucks: $150 for the day.",
        "That is 2.00 h of trucks at $60 ($120) and 0.25 h of waiting at $120 ($30).",
        "Today's 1 would cost $210 more.",
    ]
    assert "is 1 truck:" in fleet_answer(curve, Rates(truck_hour=60, waiting_hour=1, call_out_hours=2))[0]
    assert fleet_answer(curve, Rates(truck_hour=60))[0] == fleet_verdict(curve)
    with pytest.raises(InputError, match="cost of an hour"):
        parse_rates({"truck_hour": -1})


@pytest.mark.parametrize(
    ("trucks", "sentence"),
    [
        (
            2,
            "One more truck would help more than a faster plant (150 m³/h): "
            "30 min less waiting, against 2 min less waiting.",
        ),
        (3, "A faster plant (150 m³/h) would help more than one more truck: 3 min less waiting."),
        (None, "A faster plant (150 m³/h) would give 3 min less waiting. The fleet already has no limit."),
    ],
)
def test_one_more_truck_or_a_faster_plant(trucks, sentence):
    assert truck_or_plant(find_bottleneck(WhatIf(three_single_loads(trucks=trucks)), BRIEF)) == sentence


def test_the_fleets_to_try_surround_the_one_that_matters():
    assert {12, 13, 14} <= set(fleets_to_try(sample("paper-1")))
    assert {3, 4, 5} <= set(fleets_to_try(with_plant(sample("paper-1"), trucks=4)))
    assert len(fleets_to_try(with_plant(sample("paper-1"), trucks=5000))) < 20


@pytest.mark.parametrize(
    ("text", "values"),
    [("3:5", [3, 4, 5]), ("-10:10:10", [-10, 0, 10]), ("5:3", [3, 4, 5]), ("7", [7]), ("0.1:0.3:0.1", [0.1, 0.2, 0.3])],
)
def test_ranges(text, values):
    assert parse_range(text) == values


@pytest.mark.parametrize(
    "text", ["", "a:b", "1:5:0", "1:2:3:4", "1:nan", "1:1e999", "1:5000", "1:5,7", "1:2:1e-999999"]
)
def test_a_bad_range_is_named(text):
    with pytest.raises(InputError, match="range"):
        parse_range(text)

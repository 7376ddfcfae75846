import pytest

from rmcdp import InputError, check, solve
from rmcdp.dayfile.validate import edited
from rmcdp.model.clock import clock
from rmcdp.solvers.sequence import parse_sequence, score_sequence, sequence_count, sequence_of, truck_ceiling
from tests.days import make_day, sample, site, with_plant
from tests.yards import NORTH, SOUTH, TRUCKS, make_yard, order

EXAMPLE = sample("paper-example")
ALTERNATING = ["Site 1", "Site 2", "Site 1", "Site 2"]


@pytest.mark.parametrize(
    "text", ["1,2,1,2", " 1 2  1 2 ", "(1, 2, 1, 2)", "1;2;1;2;", "Site 1, site 2, 1, Site 2", "Site 1\nSite 2\n1\n2"]
)
def test_an_order_is_typed_by_number_or_name(text):
    assert parse_sequence(EXAMPLE, text) == ALTERNATING


def test_awkward_names():
    day = make_day(site("2"), site("007"), site("Smith, Jones"))
    assert parse_sequence(day, "1 2 3") == ["2", "007", "Smith, Jones"]
    assert parse_sequence(day, '007, 2, "Smith, Jones"') == ["007", "2", "Smith, Jones"]


@pytest.mark.parametrize(("text", "word"), [("1 2 3", "3"), ("0", "0"), ("Site 1, Mill", "Mill")])
def test_an_unknown_site_is_named(text, word):
    with pytest.raises(InputError, match=f'"{word}" is not an order of this day'):
        parse_sequence(EXAMPLE, text)


def test_every_site_with_too_few_or_too_many_loads_is_named():
    with pytest.raises(InputError) as caught:
        score_sequence(EXAMPLE, ["Site 1"] * 3)
    assert [fault.message for fault in caught.value.faults] == [
        "Site 1 has 2 loads to plan, but is named 3 times.",
        "Site 2 has 2 loads to plan, but is named 0 times.",
    ]


def test_a_lawful_order_comes_with_its_plan():
    score = score_sequence(EXAMPLE, ALTERNATING)
    assert score.faults == ()
    assert (score.plan.cost, score.plan.trucks_used) == (score.cost, score.trucks_needed) == (60, 4)
    assert check(EXAMPLE, score.plan) == []


@pytest.mark.parametrize(
    ("plant", "fault"),
    [
        ({"trucks": 3}, "Loading back to back takes 4 trucks, but the fleet has 3."),
        ({"closes": "08:30"}, "1 load would leave after the plant closes at 08:30."),
        ({"trucks": 4, "trucks_out": [{"truck": 1}]}, "No truck is free for every load: some are out of service."),
    ],
)
def test_an_unlawful_order_is_scored_but_is_no_plan(plant, fault):
    score = score_sequence(with_plant(EXAMPLE, **plant), ALTERNATING)
    assert (score.waiting_minutes, score.faults, score.plan) == (60, (fault,), None)


def test_a_first_truck_that_comes_early_queues():
    score = score_sequence(make_day(site(demand=10)), ["A"])
    assert (score.waiting_minutes, score.queue_minutes, score.plan) == (0, 45, None)


def test_loading_pauses_for_a_stop():
    day = with_plant(EXAMPLE, stops=[{"from": "08:25", "to": "08:35"}])
    starts = [clock(load.load_start) for load in score_sequence(day, ALTERNATING).loads]
    assert starts == ["08:00", "08:10", "08:40", "08:50"]


def test_a_day_under_way_is_scored_from_now():
    facts = {"now": "07:50", "dispatched": [{"site": "A", "truck": 1, "load_start": "07:45"}]}
    day = make_day(site("A", spacing_minutes=5), site("B", demand=10, priority=3), **facts)
    score = score_sequence(day, ["B", "A"])
    assert (score.waiting_minutes, score.cost, sequence_count(day)) == (5 + 5, 3 * 5 + 5, 2)
    assert sequence_of(day, score.plan) == [2, 1]


def test_more_loads_than_two_days_hold_are_refused():
    with pytest.raises(InputError, match="cannot load 600 trucks"):
        score_sequence(make_day(site(demand=6000)), ["A"] * 600)


def test_rows_count_the_orders_on_hold_too():
    day = make_day(site("Held", on_hold=True), site("B"))
    assert sequence_of(day, solve(day, "booked")) == [2, 2]
    assert sequence_count(day) == 1


def test_the_truck_ceiling_rounds_up():
    assert truck_ceiling(make_day(plant={"truck_capacity": 14})) == 26


@pytest.mark.parametrize(("plants", "words"), [([NORTH, SOUTH], "one plant"), ([SOUTH], "trucks that are all alike")])
def test_it_says_where_a_loading_order_does_not_apply(plants, words):
    fleet = [group | {"home": "South"} for group in TRUCKS]
    day = make_yard(order(travel_minutes={"South": 10}), plants=plants, trucks=fleet)
    with pytest.raises(InputError, match=words):
        score_sequence(day, ["A", "A"])
    assert truck_ceiling(day) is None


def test_a_truck_that_comes_too_soon_may_stand_where_the_day_allows_it():
    day = edited(EXAMPLE, stand_minutes=10)
    score = score_sequence(day, ["Site 1", "Site 1", "Site 2", "Site 2"])
    assert (score.faults, score.queue_minutes, score.plan.standing_minutes) == ((), 20, 20)
    assert check(day, score.plan) == []

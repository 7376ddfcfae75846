import pytest

from rmcdp import check, solve
from rmcdp.analysis.causes.bottleneck import find_bottleneck
from rmcdp.analysis.causes.remedies import find_help, find_remedies
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.wording.bottleneck import bottleneck_sentence, remedy_action
from tests.analysis.two_plants import order, trucks, two_plants
from tests.brute_force2 import brute_force2
from tests.days import make_day, sample, site, with_plant
from tests.tiny_days2 import tiny_day2


def sentence(day, solver="search", iterations=2000):
    plan = solve(day, solver, iterations=iterations)
    return bottleneck_sentence(find_bottleneck(WhatIf(day, plan), Effort(iterations=iterations)), plan)


def test_the_fleet_is_not_blamed_where_more_trucks_give_the_same():
    day = with_plant(sample("paper-2"), trucks=12)
    plan = solve(day, iterations=50_000)
    found = find_bottleneck(WhatIf(day, plan), Effort(iterations=2000))
    assert (plan.cost, found.of("fleet").gain) == (885, 0)
    assert bottleneck_sentence(found, plan).startswith("The bottleneck is the opening time: opening")


def test_a_start_held_for_an_unbroken_pour_counts_against_what_it_avoids():
    day = make_day(site(), plant={"stops": [{"from": "08:00", "to": "08:10"}]}, gap_weight=3)
    assert (
        sentence(day) == "The bottleneck is the plant stop: loading through the stops gives 10 min less waiting. "
        "A faster plant (150 m³/h) gives 1 min less waiting."
    )


@pytest.mark.parametrize(
    ("name", "named", "second"),
    [
        ("overbooked-day", "the loading bay", "One more truck gives"),
        ("paper-1", "the opening time", ""),
        ("us-night-pour", "the plant stop", "A faster plant"),
    ],
)
def test_the_bottleneck_of_a_sample(name, named, second):
    found = find_bottleneck(WhatIf(sample(name)), Effort(iterations=5000))
    text = bottleneck_sentence(found, found.today)
    assert text.startswith(f"The bottleneck is {named}:") and second in text


def test_it_says_so_when_nothing_helps():
    day = make_day(
        site(demand=10), plant={"trucks": 1}, now="08:00", dispatched=[{"site": "A", "truck": 1, "load_start": "07:52"}]
    )
    assert sentence(day) == (
        "No single bottleneck: solving again shows no gain from one more truck or a faster plant (150 m³/h)."
    )


def test_a_poor_plan_is_named_before_the_plant():
    sites = site("Far", demand=10, travel_minutes=40), site("Near", demand=10, requested="08:01")
    day = make_day(*sites, plant={"trucks": 1, "opens": "07:45"})
    assert sentence(day, "booked").startswith("A better plan would help most: 58 min less waiting")


def test_one_more_truck_is_named_by_its_plant_and_size():
    fleet = [trucks(1, 3, stays_home=True), trucks(4, 1, 12, "South")]
    day = two_plants(order("A"), order("B", 30, 10, demand=24, plants=["South"]), fleet=fleet)
    assert sentence(day) == (
        "The bottleneck is the mix of trucks, not their number: "
        "one more truck of 12 m³ at South gives 35 min less waiting. "
        "Faster loading at South (60 m³/h) gives 3 min less waiting."
    )
    [remedy] = find_remedies(day, solve(day, iterations=500), Effort(iterations=500))
    assert remedy_action(remedy) == "One more truck of 12 m³ at South"


def test_on_tiny_days_whatever_is_named_or_offered_truly_helps():
    named = offered = 0
    for day in map(tiny_day2, range(45)):
        plan, effort = solve(day, iterations=1000), Effort(iterations=300)
        if not plan.found:
            continue
        what_if, least = WhatIf(day, plan), brute_force2(day).cost
        if worst := find_bottleneck(what_if, effort).worst:
            assert check(*what_if.known(worst.changes)[::-1]) == []
            assert worst.plan.cost == what_if.best_known().cost - worst.gain < least
            named += 1
        for remedy in find_remedies(day, plan, effort, what_if=what_if):
            assert check(remedy.day, remedy.plan) == []
            assert remedy.plan.lower_bound <= brute_force2(remedy.day).cost <= remedy.plan.cost < least
            offered += 1
    assert named > 7 and offered > 2


@pytest.mark.parametrize("seed", range(2))
def test_the_bottleneck_and_the_remedies_count_from_the_same_better_plan(seed):
    day = sample("three-plants")
    plan = solve(day, "booked")
    found, remedies = find_help(WhatIf(day, plan), plan, Effort(iterations=100, seed=seed))
    assert remedies[0].kind == "replan" and remedies[0].gain == plan.cost - found.today.cost

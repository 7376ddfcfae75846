import pytest

from rmcdp import InputError, solve
from rmcdp.analysis.simulation import simulate
from rmcdp.wording.outlook import chance
from tests.brute_force import tiny_day
from tests.days import make_day, sample, site


def assert_equals_plan(day):
    plan = solve(day, iterations=2000)
    outlook = simulate(day, plan, 0, 0, runs=3)
    assert outlook.waiting == (plan.waiting_minutes, plan.waiting_minutes)
    assert outlook.queueing == (0, 0)
    assert [own.waiting.mean for own in outlook.sites] == [own.waiting_minutes for own in plan.deliveries]
    assert outlook.cold_joint_chance == any("Cold joint" in warning for warning in plan.warnings)


def test_with_no_spread_the_replay_is_the_plan():
    days = [day for day in map(tiny_day, range(50)) if solve(day, "booked").found]
    assert len(days) > 25
    for day in days:
        assert_equals_plan(day)


def test_with_no_spread_two_trucks_may_discharge_at_once_and_past_midnight():
    assert_equals_plan(make_day(site(demand=60, spacing_minutes=6, requested="23:50"), plant={"trucks": 4}))


def test_with_no_spread_facts_that_broke_the_rules_count_as_in_the_plan():
    starts = ["07:30", "07:35", "08:40"]
    facts = [{"site": "A", "truck": truck, "load_start": start} for truck, start in enumerate(starts, 1)]
    assert_equals_plan(make_day(site(demand=50, max_gap_minutes=30), now="08:45", dispatched=facts))


def test_it_is_seeded_and_more_spread_means_more_waiting_and_queueing():
    day = sample("paper-1")
    plan = solve(day, "priority")
    calm, rough = simulate(day, plan, 10, 10), simulate(day, plan, 40, 40)
    assert calm == simulate(day, plan, 10, 10) != simulate(day, plan, 10, 10, seed=1)
    assert plan.waiting_minutes < calm.waiting.mean < rough.waiting.mean < rough.waiting.bad_day
    assert 0 < calm.queueing.mean < rough.queueing.mean


@pytest.mark.parametrize(("requested", "trucks", "bad_day"), [("08:45", 1, 26), ("08:30", 2, 0)])
def test_a_late_truck_knocks_on_to_the_site_that_needs_it(requested, trucks, bad_day):
    # On one day in ten, unloading at A takes more than 40 × exp(1.28 σ − σ² / 2) = 66 min, where σ² = ln 1.25.
    day = make_day(
        site("A", demand=10, travel_minutes=0, unload_minutes=40),
        site("B", demand=10, travel_minutes=0, requested=requested),
    )
    plan = solve(day, "booked")
    assert plan.trucks_used == trucks
    assert simulate(day, plan, 0, 50, runs=10_000).sites[1].waiting.bad_day == pytest.approx(bad_day, abs=1)


def test_a_late_load_holds_the_bay_for_the_one_behind_it():
    day = make_day(
        site("A", demand=10, travel_minutes=0, unload_minutes=40),
        site("Short", demand=10, travel_minutes=0, unload_minutes=40, requested="08:05"),
        site("B", demand=10, travel_minutes=0, requested="08:45"),
        site("C", demand=10, travel_minutes=0, requested="08:50"),
    )
    outlook = simulate(day, solve(day, "booked"), 0, 50)
    assert outlook.sites[3].waiting.bad_day >= outlook.sites[2].waiting.bad_day > 0


def test_the_chance_of_a_cold_joint_matches_arithmetic():
    day = make_day(site("Tight", travel_minutes=40, max_gap_minutes=15), site("Easy", requested="12:00"))
    tight, easy = simulate(day, solve(day, "booked"), 25, 0, runs=4000).sites
    # The second drive must take longer than both the plan and the first drive. 55% of drives beat the plan.
    assert tight.cold_joint_chance == pytest.approx((1 - 0.55**2) / 2, abs=0.025)
    assert easy.cold_joint_chance == 0


def test_a_small_chance_is_not_shown_as_none():
    assert [chance(share) for share in (0, 0.0025, 0.31, 0.9975, 1)] == ["0%", "under 1%", "31%", "over 99%", "100%"]


def test_a_spread_out_of_range_is_refused():
    day = make_day(site())
    with pytest.raises(InputError, match="0 to 100"):
        simulate(day, solve(day, "booked"), 120, 0)

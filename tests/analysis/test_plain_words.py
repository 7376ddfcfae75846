"""What people read is in minutes, trucks, hours, money and percent."""

import re
from dataclasses import replace
from types import SimpleNamespace

import pytest

from rmcdp import solve
from rmcdp.analysis.by_rates import day_by_rates
from rmcdp.analysis.compare import gain_of
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.findings import gather
from rmcdp.analysis.measure import sites_on_time
from rmcdp.analysis.money import NO_RATES, Rates
from rmcdp.reports.management import report_html
from rmcdp.wording.gain import details, headline
from rmcdp.wording.measure import better_or_worse, definition, distance_from_best
from rmcdp.wording.offers import added_waiting
from rmcdp.wording.plan_difference import outcome, plan_difference
from tests.analysis.full_days import job, one_plant
from tests.yards import BALANCED


@pytest.mark.parametrize(("requested", "late", "on_time"), [("08:39", 1, 2), ("08:35", 5, 2), ("08:34", 6, 1)])
def test_a_site_is_late_only_after_five_minutes(requested, late, on_time):
    plan = solve(one_plant(job("A"), job("B", requested), trucks=1), "booked")
    assert (plan.delay_minutes, sites_on_time(plan)) == (late, on_time)


def test_the_distance_from_the_best_is_rounded_up():
    plan = replace(solve(one_plant(job("A")), "booked"), truck_cost=10_000)
    assert [distance_from_best(plan, bound) for bound in (10_000, 9_999, 9_599, 0)] == [
        *("proved best", "within 0.1% of best", "within 5% of best", "not proved best")
    ]


def test_unchanged_waiting_is_not_told_as_if_it_had_gone():
    day = one_plant(job("A"), job("B"), trucks=1)
    plan = solve(day, "booked")
    assert plan.waiting_minutes and plan_difference(day, plan, plan) == "no added waiting"


def test_two_costs_are_compared_in_percent():
    pairs = (200, 150), (1000, 1014), (10_000, 9_999), (7, 7), (0, 5)
    assert [better_or_worse(*pair) for pair in pairs] == [
        *("25% better", "1.4% worse", "under 0.1% better", "the same", "worse")
    ]


def test_a_trade_of_trucks_for_waiting_names_both_and_is_in_money_by_the_rates():
    sites, rates = (job("A"), job("B", "08:10")), Rates(truck_hour=60, waiting_hour=120, currency="€")
    one, two = (one_plant(*sites, trucks=count, weights=BALANCED) for count in (1, 2))
    assert outcome(two, solve(one, "booked"), solve(two, "booked")) == (
        "30 min less waiting and 1 truck more (12% worse overall)"
    )
    one, two = day_by_rates(one, rates), day_by_rates(two, rates)
    assert outcome(two, solve(one, "booked"), solve(two, "booked"), rates) == "30 min less waiting (€60 cheaper)"


def test_a_plan_that_saves_trucks_rather_than_waiting_is_headed_by_its_trucks():
    day = one_plant(job("A"), job("B", "08:10"), weights=BALANCED)
    gain = gain_of(day, solve(day, iterations=300))
    assert headline(gain) == "1 truck with this plan: 1 fewer than as booked (2), and 11% better overall."
    assert details(gain, NO_RATES) == ["It has 30 min more waiting."]


@pytest.mark.parametrize("spread", [None, {"travel": 20, "unload": 30}])
def test_the_report_has_no_points_and_counts_the_trucks_at_work(spread):
    day = one_plant(job("A", priority=2), job("B", demand=30), trucks=12, weights=BALANCED, spread=spread)
    findings = gather(day, solve(day, iterations=300), effort=Effort(iterations=100))
    text = re.sub(r"<style>.*</style>|<[^>]*>", " ", report_html(findings), flags=re.DOTALL)
    assert not re.search(r"\bpoints?\b|weighted|\bbound\b", text, re.IGNORECASE)
    assert ("Likely waiting" in text) == bool(spread) and "better overall" in text
    assert int(re.search(r"(\d+) trucks? (seems?|is|are) enough", text)[1]) <= findings.plan.trucks_used < 12


def test_overall_is_explained_in_minutes_of_waiting():
    assert definition(one_plant(job("A"), weights=BALANCED)) == (
        "“Overall” is what the planner keeps low: "
        "it counts a truck used as 40 min and an hour of driving or standing as 20 min of waiting."
    )


def test_an_offers_heading_is_never_less_than_the_waits_under_it():
    offer = SimpleNamespace(added_waiting=0, own_idle=0, delayed=(("Quay", 23),))
    assert added_waiting(offer) == ("Adds 23 min of waiting.", "Others wait less, so the day has no more in all.")
    offer.added_waiting = 23
    assert added_waiting(offer) == ("Adds 23 min of waiting.", "")

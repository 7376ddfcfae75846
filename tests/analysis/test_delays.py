"""A day that allows for ordinary delays is judged on the road wherever plans are compared."""

from dataclasses import replace
from functools import cache

import pytest

from rmcdp import solve
from rmcdp.analysis.by_rates import day_by_rates
from rmcdp.analysis.causes.standing import lacks_standing
from rmcdp.analysis.compare import gain_of
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.measure import judged_waiting
from rmcdp.analysis.money import NO_RATES, Rates, bill
from rmcdp.analysis.plan_trips import problem_and_trips
from rmcdp.analysis.simulation import most_at_risk, outlook_of
from rmcdp.analysis.what_if.changes import Changes
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events.departures import advance
from rmcdp.model.assemble import plan_from_trips
from rmcdp.model.clock import minute
from rmcdp.wording.effect import remarks
from rmcdp.wording.gain import figures, footnotes, headline
from rmcdp.wording.totals import quality
from tests.analysis.full_days import full_yard, job, one_plant
from tests.yards import BALANCED

SPREAD = {"travel": 20, "unload": 30}
BRIEF = Effort(iterations=300)


@cache
def tight_and_buffered():
    """One load, to the minute and 8 minutes early. The second costs more on paper and less on the road."""
    day = one_plant(job("A", haul=30, priority=9), weights=BALANCED, stand_minutes=10, spread=SPREAD)
    tight = solve(day, "booked")
    problem, [trip] = problem_and_trips(day, tight)
    early = trip._replace(load_start=trip.load_start - 8, load_end=trip.load_end - 8, arrive=trip.arrive - 8)
    buffered = plan_from_trips(problem, [early], "search", tight.lower_bound)
    assert buffered.cost > tight.cost == tight.lower_bound and buffered.expected_cost < tight.expected_cost
    return day, tight, buffered


def test_how_good_does_not_hold_the_buffer_against_a_plan():
    _, tight, buffered = tight_and_buffered()
    assert quality(tight) == "Proved best on paper"
    assert quality(replace(buffered, unbuffered_cost=tight.cost)) == "Best, plus buffers"
    assert quality(replace(buffered, unbuffered_cost=tight.cost + 1)) == "Within 0.6% of best"


def test_a_plan_that_is_better_only_on_paper_does_not_replace_a_buffered_one():
    day, tight, buffered = tight_and_buffered()
    what_if = WhatIf(day, buffered)
    what_if.offer(tight)
    assert what_if.best_known().loads == buffered.loads and quality(what_if.best_known()) == "Best, plus buffers"


def test_the_gain_over_as_booked_is_told_on_the_road_and_on_paper():
    day, tight, buffered = tight_and_buffered()
    gain, likely, booked = gain_of(day, buffered), judged_waiting(buffered), judged_waiting(tight)
    assert headline(gain) == (
        f"{likely} min of likely waiting with this plan: {booked - likely} min less than as booked ({booked})."
    )
    assert figures(gain, NO_RATES)[:2] == [
        ("Planned waiting", "0 min", "0 min"),
        ("Likely waiting", f"{likely} min", f"{booked} min"),
    ]
    assert "±20% and unloading by ±30%" in footnotes(gain, NO_RATES)[1]


@pytest.mark.parametrize("seed", range(3))
def test_a_looser_day_is_never_worse_on_the_road_and_no_difference_is_called_exact(seed):
    day = edited(full_yard(seed), spread=SPREAD, stand_minutes=5)
    what_if = WhatIf(day, solve(day, iterations=300))
    for changes in (Changes(stand=15), Changes(trucks=day.fleet_size + 2)):
        effect = what_if.effect(changes, BRIEF)
        assert effect.change <= 0 and not effect.is_exact and "proved" not in " ".join(remarks(effect))


@pytest.mark.parametrize("now", [None, "08:30"])
def test_the_outlook_and_the_bill_are_those_that_the_plan_was_judged_by(now):
    rates = Rates(truck_hour=90, waiting_hour=120, driving_hour=30, overtime_hour=30, declined_volume=40)
    day = day_by_rates(edited(full_yard(1), spread=SPREAD), rates)
    plan = solve(day, "priority", iterations=50)
    if now:
        day = advance(day, plan, minute(now))
        plan = solve(day, "priority", iterations=50, start_from=plan)
    assert outlook_of(day, plan).waiting.mean == judged_waiting(plan) > plan.waiting_minutes
    # Each of five sums is rounded to a minute.
    assert bill(day, plan, rates).total == pytest.approx(plan.expected_cost * 2 / day.weights.waiting, abs=3)


def test_the_pours_at_risk_are_the_long_ones_from_afar_that_are_still_to_come():
    far = job("Far", haul=50, demand=60, max_gap_minutes=25)
    day = one_plant(far, job("Near", "14:00", haul=5), trucks=12, setting_minutes=150, spread=SPREAD)
    plan = solve(day, "booked")
    assert [site.site for site in most_at_risk(day, plan)] == ["Far"]
    later = advance(day, plan, minute("12:00"))
    assert most_at_risk(later, solve(later, "booked")) == []
    on_paper = edited(day, spread=None)
    assert most_at_risk(on_paper, solve(on_paper, "booked")) == []


def test_standing_is_suggested_only_where_the_days_own_limit_forbids_it():
    day = one_plant(job("A"), stand_minutes=0, spread=SPREAD)
    others = edited(day, spread=None), edited(day, stand_minutes=5), edited(day, sites=[job("A", stand_minutes=0)])
    assert lacks_standing(day) and not any(map(lacks_standing, others))

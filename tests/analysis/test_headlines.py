"""A headline keeps to the measure that the solver keeps low, and agrees with what stands under it."""

import random
import re
from functools import cache

from rmcdp import check, solve
from rmcdp.analysis.compare import gain_of
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.fleet.advice import fleets_to_try
from rmcdp.analysis.fleet.trucks import PlantAndSize
from rmcdp.analysis.money import NO_RATES, Rates
from rmcdp.analysis.savings import saving_steps
from rmcdp.analysis.what_if.changes import Changes
from rmcdp.analysis.what_if.sliders import SLIDERS
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.analysis.what_if.sweep import sweep
from rmcdp.wording.fleet.sweep import curve_rows, fleet_answer, kind_rows
from rmcdp.wording.gain import baseline_note, details, headline, step_rows, steps_note
from rmcdp.wording.solvers import ACCOUNT, solver_rows
from tests.analysis.two_plants import order, trucks, two_plants
from tests.days import make_day, sample, site
from tests.yards import BALANCED, busy_yard

BRIEF = Effort(iterations=500)


def number(text):
    return int(re.sub(r"\D", "", text))


@cache
def busy_curve():
    what_if = WhatIf(sample("busy-day"))
    return what_if, list(sweep(what_if, SLIDERS["trucks"], range(9, 17), Effort(iterations=3000)))[-1]


def test_a_proved_best_plan_is_not_headlined_as_worse_than_booked():
    sites = site("Short", demand=10), site("Urgent", demand=10, travel_minutes=40, requested="08:31", priority=5)
    day = make_day(*sites, plant={"trucks": 1})
    gain = gain_of(day, solve(day, iterations=2000))
    assert gain.plan.status == "optimal" and gain.minutes < 0
    share = round(100 * gain.cost / 195)
    assert headline(gain) == (
        f"{gain.plan.waiting_minutes} min of waiting with this plan, which is {share}% better overall than as booked."
    )
    assert details(gain, NO_RATES) == [f"It accepts {-gain.minutes} min more waiting, to have less at urgent sites."]


def test_the_table_under_the_fleet_headline_has_its_minutes():
    _, curve = busy_curve()
    answer = fleet_answer(curve)[0]
    enough, fewer, change = map(int, re.findall(r"\d+", answer)[:3])
    rows = {int(row["Trucks"]): row for row in curve_rows(curve)}
    more = number(rows[fewer]["Waiting"]) - number(rows[enough]["Waiting"])
    assert abs(more) == change and rows[fewer]["Overall"].endswith("worse")
    assert ("waiting grows by" if more > 0 else "min less waiting, but more at urgent sites") in answer


def test_with_rates_one_fleet_is_named_and_the_least_waiting_is_set_against_it():
    rates = Rates(truck_hour=90, waiting_hour=20, call_out_hours=8, currency="€")
    first, *more = fleet_answer(busy_curve()[1], rates)
    second = " ".join(more)
    rows = curve_rows(busy_curve()[1], rates)
    least = min(rows, key=lambda row: number(row["At your rates"]))
    assert (
        first
        == f"At your rates the cheapest fleet found is {least['Trucks']} trucks: {least['At your rates']} for the day."
    )
    assert "enough" not in second and re.search(r"there is \d+ min less waiting, but the day costs €", second)


def test_one_more_truck_lowers_the_total_that_leads_the_headline():
    what_if, _ = busy_curve()
    gains = [gain_of(*what_if.known(Changes(trucks=count))[::-1]) for count in (12, 13)]
    totals = [number(headline(gain).split()[0]) for gain in gains]
    assert totals[1] < totals[0]
    assert "the same 12 trucks" in baseline_note(gains[0]) and "the same 13 trucks" in baseline_note(gains[1])


def test_each_solver_has_a_sentence_that_keeps_its_note():
    day = sample("paper-1")
    plans = {name: solve(day, name, iterations=2000) for name in ("greedy", "priority")}
    greedy, priority = (row[ACCOUNT] for row in solver_rows(day, plans))
    assert greedy.endswith("That is 10 min above the best here. It does not look ahead.")
    assert plans["priority"].note and priority.endswith(plans["priority"].note)


def test_the_fleet_is_told_by_plant_and_size():
    day = two_plants(
        order("A", demand=16, plants=["North"], trucks=[1, 2]), order("B", 30, 10), weights=BALANCED | {"truck": 1}
    )
    what_if = WhatIf(day, plan := solve(day, iterations=500))
    *_, curve = sweep(what_if, SLIDERS["trucks"], fleets_to_try(day, plan), BRIEF)
    assert fleet_answer(curve)[0].startswith("3 trucks seem enough; with 2, there is 25 min more waiting (117% worse")
    assert [list(row.values()) for row in kind_rows(curve)] == [
        ["North", "8 m³", "2", "2", "–"],
        ["North", "12 m³", "1", "0", "1 spare"],
        ["South", "8 m³", "2", "1", "1 spare"],
    ]
    *_, curve = sweep(what_if, SLIDERS["trucks"].within(PlantAndSize("South", 8)), [0, 1, 2], BRIEF)
    assert fleet_answer(curve)[0].startswith("1 truck of 8 m³ at South seems enough; with 0, there is")


def test_a_saving_is_put_down_to_the_choice_that_makes_it():
    def sources(day):
        steps = saving_steps(gain_of(day, solve(day, iterations=1000)), BRIEF)
        return [step.source for step in steps if step.gain]

    stay = [trucks(1, 1, stays_home=True), trucks(2, 1, home="South", stays_home=True)]
    assert sources(two_plants(order("A", 10, 12), order("B", 10, 12), fleet=stay)) == ["plant"]
    one_bay = [order(name, south=None) for name in "AB"]
    assert sources(two_plants(*one_bay, fleet=[trucks(1, 2)])) == []
    far, near = order("Far", 40, None, requested="07:15"), order("Near", 10, None, requested="07:16")
    assert sources(two_plants(far, near, fleet=[trucks(1, 1)])) == ["order"]


def test_the_steps_add_up_to_the_gain_and_none_loses():
    split = set()
    for seed in range(14):
        day = busy_yard(seed)
        plan = solve(day, iterations=random.Random(seed).choice([50, 1500]))
        gain = gain_of(day, plan)
        steps = saving_steps(gain, Effort(iterations=200)) if plan.found else []
        assert check(day, gain.booked) == [] if gain.booked.found else not steps
        if steps:
            assert sum(step.gain for step in steps) == gain.cost
            in_all = gain.cost if gain.measure == "waiting" else 100 * gain.cost / gain.booked.cost
            assert abs(float(re.sub(r"[^\d.]", "", step_rows(gain, steps)[-1]["Saves"])) - in_all) <= 0.5
            assert all(step.gain >= 0 for step in steps if step.source != "rest")
            assert len(steps) == 1 or "depends on the order of the steps" in steps_note(gain, steps)
            split |= {step.source for step in steps if step.gain > 0}
    assert {"order", "standing", "sizes", "plant", "sharing"} <= split

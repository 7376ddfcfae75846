import re
from dataclasses import replace

import pytest

from rmcdp import InputError, solve
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.fleet.many_days import percentile, study_days
from rmcdp.analysis.money import NO_RATES, Rates
from rmcdp.wording.fleet.many_days import answers, day_rows, fleet_rows, notes, trucks_answer
from tests.analysis.two_plants import order, trucks, two_plants
from tests.days import make_day, site
from tests.yards import BALANCED

BRIEF = Effort(iterations=300)


def needing(trucks, **plant):
    """Single loads five minutes apart: each needs a truck of its own."""
    sites = (site(f"S{n}", demand=10, requested=f"08:{5 * n:02}") for n in range(trucks))
    return make_day(*sites, plant={"trucks": 3} | plant)


def studied(*days, **options):
    return list(study_days({f"Day {n}": day for n, day in enumerate(days, 1)}, BRIEF, **options))


def test_the_trucks_needed_are_a_distribution():
    *_, result = progress = studied(*map(needing, [2, 2, 3, 3, 3, 3, 4, 4, 5, 7]))
    assert [own.share_done for own in progress] == sorted(own.share_done for own in progress)
    assert [day.needed for day in result.days] == [2, 2, 3, 3, 3, 3, 4, 4, 5, 7]
    assert trucks_answer(result) == "5 trucks cover 9 days in 10 (9 of 10); the busiest day needs 7."
    rows = {row["Trucks"]: row for row in fleet_rows(result, NO_RATES)}
    assert [rows["5"][name] for name in ("Days covered", "9 days in 10", "Worst day")] == ["9 of 10", "0 min", "30 min"]
    assert rows["7"]["Worst day"] == "0 min"


def test_nothing_is_scaled_to_a_year_unasked():
    far, near = site("Far", demand=10, travel_minutes=40), site("Near", demand=10, requested="08:01")
    result = studied(make_day(far, near, plant={"trucks": 1, "opens": "07:45"}), needing(1))[-1]
    rates = Rates(truck_hour=0, waiting_hour=60, currency="€")
    assert "year" not in " ".join(answers(result, rates))
    assert "it saves €29 a day on average" in answers(result, rates)[1]
    assert answers(result, rates, 200)[-1] == (
        "If a year has 200 working days, on average like these 2, planning saves €5,800 a year."
    )


def test_a_fleet_that_fails_on_a_day_gets_no_average():
    result = studied(needing(3, closes="08:05"), needing(1), fleets=[2, 3])[-1]
    two, three = fleet_rows(result, Rates(truck_hour=60, waiting_hour=60))
    assert (two["Days with no plan found"], two["A day at your rates"], two["Worst day"]) == ("1", "–", "none found")
    assert three["A day at your rates"] == "80"


def test_a_day_with_no_plan_is_named_and_not_counted():
    result = studied(needing(2), needing(1, closes="07:10"))[-1]
    assert trucks_answer(result) == "2 trucks cover the one day."
    assert notes(result)[-1].startswith("Day 2: no plan with its own fleet.")
    assert day_rows(result, NO_RATES)[1]["Waiting"] == "no plan"


def test_a_day_under_way_is_planned_from_its_start():
    day = make_day(site(demand=10), now="09:00", dispatched=[{"site": "A", "truck": 1, "load_start": "08:52"}])
    assert studied(day)[-1].days[0].gain.plan.waiting_minutes == 0


def test_stop_keeps_the_days_so_far():
    seen = []
    for result in study_days({"A": needing(1), "B": needing(2)}, BRIEF, should_stop=lambda: bool(seen)):
        seen.append(result)
    assert [len(own.days) for own in seen] == [1]
    assert "stopped with 1 of 2 days" in notes(seen[0])[1]


def test_limits():
    assert [percentile([1, 2, 3, 4], share) for share in (0, 0.5, 0.9, 1)] == [1, 2, 4, 4]
    with pytest.raises(InputError, match="at most 1,000"):
        studied(*[needing(1)] * 1001)
    with pytest.raises(InputError, match="whole number from 1"):
        studied(needing(1), fleets=[0])


def test_the_tables_hold_the_figures_of_the_sentences_though_the_days_weigh_differently():
    far, near = order("Far", 40, None, requested="07:15"), order("Near", 10, None, requested="07:16")
    days = [two_plants(far, near, fleet=[trucks(1, 1)], **weights) for weights in ({}, {"weights": BALANCED})]
    result, rates = studied(*days, needing(4))[-1], Rates(truck_hour=60, waiting_hour=90, currency="€")
    gain, overall, saving, fleet = answers(result, rates)
    rows, fleets = day_rows(result, rates), {row["Trucks"]: row for row in fleet_rows(result, rates)}
    median, least, most = re.findall(r"\d+", gain)[:3]
    assert [f"{own} min" for own in (least, median, most)] == sorted(row["Gain"] for row in rows[:-1])
    assert any(overall.endswith(f"is {row['Overall']} overall.") for row in rows[:-1])
    assert f"saves {rows[-1]['Gain at your rates']} a day on average" in saving
    cheapest = fleets[re.search(r"Running (\d+)", fleet)[1]]
    assert f"costs {cheapest['A day at your rates']} a day" in fleet and f"{cheapest['Trucks paid']} of trucks" in fleet
    assert {str(result.trucks_covering(share)) for share in (0.5, 0.9, 1)} <= set(fleets)


def test_a_fleet_does_not_win_by_declining_what_has_no_rate():
    sites = order("B", finish_by="08:20", may_decline=True), order("C", finish_by="08:20")
    day = two_plants(*sites, fleet=[trucks(1, 2)], weights=BALANCED | {"declined": 100})
    answer = answers(studied(day, fleets=[1, 2])[-1], Rates(truck_hour=60, waiting_hour=60))[-1]
    assert answer.startswith("Running 2 trucks") and "declined volume has no rate" in answer


def test_a_day_whose_search_failed_is_not_said_to_have_no_plan():
    result = studied(needing(2))[-1]
    result = replace(result, days=(replace(result.days[0], gain=None, reason="Why."),))
    assert notes(result)[-1] == "Day 1: found no plan with its own fleet. Why."
    assert [day_rows(result, NO_RATES)[0][name] for name in ("Waiting", "As booked")] == ["found no plan", "–"]


def test_the_range_of_gains_says_which_end_is_more_waiting():
    sites = site("Far", demand=10, travel_minutes=40), site("Near", demand=10, requested="08:01")
    day = make_day(*sites, plant={"trucks": 1, "opens": "07:45"})
    result = studied(day, day)[-1]
    gaining, other = result.days
    losing = replace(other, gain=replace(other.gain, plan=solve(day, "booked"), booked=other.gain.plan))
    result = replace(result, days=(gaining, losing))
    assert "(from 58 more to 58 less, over 2 days)" in answers(result, NO_RATES)[0]
    assert [row["Gain"] for row in day_rows(result, NO_RATES)] == ["58 min", "−58 min", "0 min"]


def test_the_cheapest_fleet_asked_for_says_how_many_of_its_trucks_work():
    result = studied(needing(3), fleets=[1, 6])[-1]
    text = " ".join(answers(result, Rates(truck_hour=60, waiting_hour=60)))
    assert "Running 6 trucks (at most 3 at work) costs" in text

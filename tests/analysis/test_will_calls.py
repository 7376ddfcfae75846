from rmcdp import check, solve
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.will_calls import expected_work, holds, will_call_outlook, with_expected_work
from rmcdp.dispatch.events.departures import advance
from rmcdp.model.clock import minute
from rmcdp.wording.will_calls import if_all_comes, will_call_answer
from tests.analysis.full_days import PUMP, job, one_plant
from tests.days import sample
from tests.yards import BALANCED

CALLER = job("B", "08:10", will_call=True)


def line(day):
    outlook = will_call_outlook(day, solve(day, iterations=300), Effort(iterations=300))
    if outlook.own_fleet.found:
        # The plan may have been made by other weights, so its totals are left out.
        stated = outlook.own_fleet.to_json()
        stated = {"loads": stated["loads"], "sites": [site | {"cost": None} for site in stated["sites"]]}
        assert check(with_expected_work(day, outlook.work), stated) == []
    return f"{if_all_comes(outlook.work)}, {will_call_answer(day, outlook)}"


def test_a_day_with_trucks_to_spare_holds():
    assert line(one_plant(job("A", plus=True), CALLER, trucks=4)) == (
        "If the will-call rings and the “+” order takes another load, "
        "the day still holds, with 3 of your 4 trucks (now 1)."
    )


def test_it_holds_though_the_weights_would_rather_let_the_caller_wait():
    assert "still holds, with 2 of your 3 trucks" in line(one_plant(job("A"), CALLER, weights=BALANCED))


def test_trucks_are_not_counted_for_cutting_the_waiting_that_the_day_has_already():
    day = sample("full-day")
    today = solve(day, iterations=5000)
    own = will_call_outlook(day, today, Effort(iterations=3000)).own_fleet
    # With waiting put before all else, the plan takes nearly all 22.
    assert holds(today, own) and own.trucks_used <= today.trucks_used + 4 < day.fleet_size


def test_a_fleet_that_is_too_small_is_told_how_many_it_takes():
    assert line(one_plant(job("A"), CALLER, trucks=1)) == (
        "If the will-call rings, the best plan found has 30 min more waiting, with 1 truck (as now). "
        "With 1 more (2 trucks at work) it holds."
    )


def test_trucks_are_not_offered_where_they_do_not_help():
    day = one_plant(job("A", pumps=["Boom"]), CALLER | {"pumps": ["Boom"]}, pumps=[PUMP])
    assert line(day).endswith("55 min more waiting, with 1 of your 3 trucks (as now).")


def test_no_plan_is_stated_with_its_reason():
    assert "B is out of reach" in line(one_plant(job("A"), job("B", haul=80, will_call=True)))


def test_holds_and_pours_that_are_over_are_not_expected_and_an_overdue_caller_rings_now():
    held = job("C", on_hold=True, plus=True), job("D", follows="C", will_call=True)
    assert not expected_work(one_plant(job("A"), *held))
    day = one_plant(job("A", plus=True), CALLER)
    later = advance(day, solve(day, "booked"), minute("09:00"))
    assert expected_work(later).plus_orders == ()
    assert with_expected_work(later, expected_work(later)).sites[1].requested == "09:15"
    assert "still holds" in line(later)

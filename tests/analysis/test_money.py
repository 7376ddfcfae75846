import random
from itertools import combinations, product

import pytest

from rmcdp import InputError, check, solve
from rmcdp.analysis.by_rates import day_by_rates, is_planned_by, missing_rate, plan_by_rates, weights_from
from rmcdp.analysis.compare import Gain, gain_of
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.money import Quantities, Rates, bill, parse_rates
from rmcdp.analysis.plan_trips import problem_and_trips
from rmcdp.cli.rates import read_rates
from rmcdp.dayfile.day import BALANCED, LEAST_WAITING, Weights
from rmcdp.dayfile.validate import edited
from rmcdp.model.clock import clock
from rmcdp.model.plan import DriverShift
from rmcdp.model.schedule import Schedule
from rmcdp.sheets.cells.rates import read_rate
from rmcdp.solvers.api import plan_of
from rmcdp.wording.gain import details, footnotes, headline
from rmcdp.wording.money import breakdown, money
from tests.analysis.full_days import full_yard, job, one_plant
from tests.analysis.two_plants import order, trucks, two_plants
from tests.days import make_day, sample, site, with_plant
from tests.yards import busy_yard

RATES = Rates(truck_hour=60, waiting_hour=120, currency="€")


def test_each_truck_is_paid_for_its_own_shift_and_at_least_the_call_out():
    day = make_day(site("A", demand=10), site("B", demand=10), site("C", demand=10, requested="11:00"))
    plan = solve(day, iterations=500)
    assert min(shift.minutes for shift in plan.shifts) == 40
    shifts = sum(shift.minutes for shift in plan.shifts)
    assert bill(day, plan, RATES).shifts == pytest.approx(shifts)
    assert bill(day, plan, RATES.model_copy(update={"call_out_hours": 2})).shifts == pytest.approx(shifts + 80)


def test_a_shift_runs_from_home_to_home_and_driving_and_standing_add_fuel():
    day = two_plants(order("A", plants=["North"]), fleet=[trucks(1, 1, home="South")], stand_minutes=10)
    plan = solve(day, "booked")
    assert bill(day, plan, Rates(truck_hour=60)).total == 25 + 5 + 10 + plan.standing_minutes + 15 + 30
    assert bill(day, plan, Rates(driving_hour=60)).total == pytest.approx(25 + 10 + plan.standing_minutes + 30)


def test_parked_trucks_cost_nothing_and_raise_no_saving():
    day = with_plant(sample("busy-day"), trucks=30)
    plan, booked = solve(day, iterations=2000), solve(day, "booked")
    assert max(plan.trucks_used, booked.trucks_used) < 27
    savings = {Gain(with_plant(day, trucks=count), plan, booked).money(RATES) for count in (27, 30, 300)}
    assert len(savings) == 1 and savings.pop() > 0


def test_the_same_trips_save_nothing():
    day = make_day(site(), plant={"trucks": 5})
    assert details(gain_of(day, solve(day, iterations=500)), RATES) == ["At your rates, the day costs €80."]


def test_a_declined_order_is_priced_or_said_to_be_left_out():
    day = two_plants(order("A"), order("B", may_decline=True, finish_by="08:05"))
    gain = gain_of(day, solve(day, iterations=500))
    assert gain.plan.declined == ("B",)
    assert "Declined orders have no rate" in details(gain, RATES)[0]
    assert bill(day, gain.plan, Rates(declined_volume=25)).total == 200


ALL_RATES = Rates(
    truck_hour=85.5, waiting_hour=141, call_out_hours=2.5, driving_hour=22, overtime_hour=40, declined_volume=35
)


def test_rates_set_the_weights():
    rates = Rates(truck_hour=80, waiting_hour=250, driving_hour=20, overtime_hour=40, declined_volume=30)
    paid = {"paid_minute": 8, "overtime_minute": 4}
    assert weights_from(rates, BALANCED) == Weights(waiting=25, truck_minute=2, truck=0, declined=180, **paid)
    assert weights_from(Rates(truck_hour=0, waiting_hour=90), BALANCED) == LEAST_WAITING
    assert weights_from(Rates(truck_hour=1e9, waiting_hour=1e-9), BALANCED).waiting == 1


def test_a_day_is_not_planned_by_rates_that_leave_a_part_of_its_cost_free():
    day = one_plant(job("A", may_decline=True))
    assert "truck-hour" in missing_rate(day, Rates(truck_hour=60))
    assert "truck-hour" in missing_rate(day, Rates(truck_hour=0, waiting_hour=0))
    with pytest.raises(InputError, match="declined volume"):
        day_by_rates(day, RATES)
    assert weights_from(RATES, BALANCED.model_copy(update={"declined": 30})).declined == 20


@pytest.mark.parametrize("make", [busy_yard, full_yard])
@pytest.mark.parametrize("seed", range(5))
def test_by_the_rates_the_cost_is_the_bill_and_the_bill_never_rises(make, seed):
    day = make(seed)
    before, priced = solve(day, "priority", iterations=100), day_by_rates(day, ALL_RATES)
    assert before.found and is_planned_by(priced, ALL_RATES) and not is_planned_by(day, ALL_RATES)
    for solver in ("booked", "search"):
        after = plan_by_rates(priced, before, Effort(iterations=300), solver)
        paid = bill(priced, after, ALL_RATES).total
        assert paid == pytest.approx(after.cost * 141 / 60 / priced.weights.waiting)
        assert paid <= bill(day, before, ALL_RATES).total
        assert check(priced, after.to_json()) == []


def test_the_call_out_replaces_the_least_paid_time_of_the_day_but_not_that_of_a_truck():
    day = one_plant(job("A"), job("B", "08:10"), shift={"min_paid_minutes": 180, "overtime_after_minutes": 30})
    own = {"number": 2, "capacity": 10, "home": "North", "shift": {"min_paid_minutes": 240}}
    day = edited(day, trucks=[own | {"number": 1, "shift": None}, own])
    plan, rates = solve(day, "booked"), RATES.model_copy(update={"overtime_hour": 30})
    assert bill(day, plan, rates).total == 180 + 240 + 2 * 5
    rates = rates.model_copy(update={"call_out_hours": 1})
    priced = day_by_rates(day, rates)
    assert bill(day, plan, rates).total == solve(priced, "booked").cost / 2 == 60 + 240 + 2 * 5
    assert not is_planned_by(priced, rates.model_copy(update={"call_out_hours": 2}))


def test_a_day_that_is_planned_by_the_rates_is_headed_by_its_bill():
    day = day_by_rates(make_day(site(), plant={"trucks": 5}), RATES)
    gain = gain_of(day, solve(day, "booked"))
    assert (headline(gain, RATES), details(gain, RATES)) == ("At your rates, the day costs €80.", [])


def test_planning_by_the_rates_lowers_what_is_paid():
    day, rates = (
        make_day(*(site(name, demand=10) for name in "ABC")),
        Rates(truck_hour=60, waiting_hour=30, call_out_hours=4),
    )
    priced = day_by_rates(day, rates)
    totals = [bill(own, solve(own, iterations=1000), rates).total for own in (day, priced)]
    assert totals == [727.5, 300]


def least_bill(requests, hauls, rates):
    """Tries every start and truck for orders of one load: 5 min to load, 15 to unload, on a step of 5 min.

    The two trucks are alike, so the first order always gets truck 1.
    """
    choices = [
        [(start, start + 20 + 2 * haul, start + 5 + haul - wish, truck) for start in starts for truck in (1, 2)]
        for wish, haul in zip(requests, hauls, strict=True)
        for starts in [range(wish - 5 - haul, 11 * 60, 5)]
    ]
    bills = []
    for loads in product(choices[0][::2], *choices[1:]):
        if any(a[0] == b[0] or (a[3] == b[3] and a[0] < b[1] and b[0] < a[1]) for a, b in combinations(loads, 2)):
            continue
        tours = filter(None, ([load for load in loads if load[3] == truck] for truck in (1, 2)))
        shifts = [max(load[1] for load in tour) - min(load[0] for load in tour) for tour in tours]
        paid = sum(max(shift, rates.call_out_minutes) for shift in shifts)
        bills.append((paid * rates.truck_hour + sum(load[2] for load in loads) * rates.waiting_hour) / 60)
    return min(bills)


@pytest.mark.parametrize("seed", range(6))
def test_by_the_rates_compare_shows_the_least_bill_of_any_plan(seed):
    rng = random.Random(seed)
    requests, hauls = ([rng.choice(options) for _ in "ABC"] for options in (range(510, 590, 5), (5, 10, 20)))
    rates = Rates(truck_hour=85, waiting_hour=rng.choice([20, 140]), call_out_hours=rng.choice([0, 1, 3]))
    day = one_plant(*map(job, "ABC", map(clock, requests), hauls), trucks=2, stand_minutes=0)
    day = edited(day, plants=[day.plants[0].to_json() | {"step_minutes": 5}])
    priced = day_by_rates(day, rates)
    plan = plan_by_rates(priced, solve(day, iterations=500), Effort(iterations=3000))
    assert gain_of(priced, plan).bills(rates)[1].total == pytest.approx(least_bill(requests, hauls, rates))


def test_trucks_are_not_renumbered_to_a_dearer_deal():
    day = one_plant(job("A"), job("B", "15:00"))
    priced = day_by_rates(day, RATES)
    one_driver, two_drivers = solve(day, iterations=500), solve(priced, iterations=500)
    assert (one_driver.trucks_used, bill(day, one_driver, RATES).total) == (1, 460)
    assert (two_drivers.trucks_used, bill(priced, two_drivers, RATES).total) == (2, 80)


@pytest.mark.parametrize("seed", range(5))
def test_numbering_keeps_the_bill_of_the_deal_that_it_is_given(seed):
    day = full_yard(seed) if seed else sample("busy-day")
    priced = day_by_rates(day, ALL_RATES)
    problem, trips = problem_and_trips(priced, solve(priced, iterations=300))
    # Each truck's tour goes to the last of the trucks like it, so that there is something to renumber.
    mirrored = {truck: other for kind in problem.truck_kinds for truck, other in zip(kind, kind[::-1], strict=True)}
    schedule = Schedule(problem, [trip._replace(truck=mirrored[trip.truck]) for trip in trips])
    assert plan_of(schedule, "search").cost == schedule.cost


def test_amounts_show_their_currency():
    shown = [money(amount, Rates(currency=currency)) for amount, currency in ((1234.4, "$"), (-5, "€"), (7, "CHF"))]
    assert shown == ["$1,234", "−€5", "7 CHF"]
    with pytest.raises(InputError, match="call-out"):
        parse_rates({"call_out_hours": 25})


def test_the_hours_behind_both_sums_are_shown():
    day = make_day(site(), plant={"trucks": 5})
    notes = footnotes(gain_of(day, solve(day, iterations=500)), RATES)
    assert "This plan, €80: 1.33 h of trucks at €60 (€80) and 0.00 h of waiting at €120 (€0)." in notes
    assert any(note.startswith("As booked, €80: 1.33 h of trucks") for note in notes)


def test_rates_are_read_as_people_type_them():
    typed = ["85,50", "85.5", "$85.50", "85,5 zł", "1 200", "1.200,50", " "]
    assert [read_rate(text, "zł") for text in typed] == [85.5, 85.5, 85.5, 85.5, 1200, 1200.5, None]
    for text, words in (("1,250", "could mean 1250 or 1.25"), ("-5", "below 0"), ("85k", "not a number")):
        with pytest.raises(InputError, match=words):
            read_rate(text)
    assert read_rates("truck_hour=85,50,waiting_hour=140,driving_hour=") == Rates(truck_hour=85.5, waiting_hour=140)


def test_the_parts_of_a_sum_add_up_to_it():
    rates = Rates(truck_hour=85.5, waiting_hour=140, currency="$")
    cost = Quantities((DriverShift(1, 0, 3738, 3738, 0),), waiting_minutes=221, weighted_waiting=221).bill(rates)
    # 5,326.65 and 515.67 would each round up.
    assert money(cost.total, rates) == "$5,842"
    assert breakdown(cost, rates, "m³") == "62.30 h of trucks at $85.50 ($5,326) and 3.68 h of waiting at $140 ($516)"

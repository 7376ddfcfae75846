import pytest

from rmcdp import InputError, solve
from rmcdp.analysis.compare import Gain, gain_of
from rmcdp.analysis.money import Quantities, Rates, bill, parse_rates, shift_minutes, weights_from
from rmcdp.cli.rates import read_rates
from rmcdp.dayfile.day import BALANCED, LEAST_WAITING, Weights
from rmcdp.dayfile.validate import edited
from rmcdp.sheets.cells.rates import read_rate
from rmcdp.wording.gain import details, footnotes
from rmcdp.wording.money import breakdown, money
from tests.analysis.two_plants import order, trucks, two_plants
from tests.days import make_day, sample, site, with_plant

RATES = Rates(truck_hour=60, waiting_hour=120, currency="€")


def test_each_truck_is_paid_for_its_own_shift_and_at_least_the_call_out():
    day = make_day(site("A", demand=10), site("B", demand=10), site("C", demand=10, requested="11:00"))
    plan = solve(day, iterations=500)
    assert sorted(shift_minutes(day, plan).values())[0] == 40
    shifts = sum(shift_minutes(day, plan).values())
    assert bill(day, plan, RATES).shifts == pytest.approx(shifts)
    assert bill(day, plan, RATES.model_copy(update={"call_out_hours": 2})).shifts == pytest.approx(shifts + 80)


def test_a_shift_runs_from_home_to_home_and_only_driving_adds_fuel():
    day = two_plants(order("A", plants=["North"]), fleet=[trucks(1, 1, home="South")], stand_minutes=10)
    plan = solve(day, "booked")
    assert shift_minutes(day, plan) == {1: 25 + 5 + 10 + plan.standing_minutes + 15 + 30}
    assert bill(day, plan, Rates(driving_hour=60)).total == pytest.approx(25 + 10 + 30)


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


def test_rates_set_the_weights():
    assert weights_from(Rates(truck_hour=60, waiting_hour=180, call_out_hours=2), LEAST_WAITING) == BALANCED
    rates = Rates(truck_hour=80, waiting_hour=250, call_out_hours=3, driving_hour=20, declined_volume=30)
    assert weights_from(rates, BALANCED) == Weights(waiting=5, truck_minute=2, truck=288, declined=36)
    assert weights_from(Rates(truck_hour=0, waiting_hour=90), BALANCED) == LEAST_WAITING
    assert weights_from(Rates(truck_hour=1e9, waiting_hour=1e-9, call_out_hours=24), BALANCED).waiting == 1
    assert (
        weights_from(Rates(truck_hour=60), BALANCED)
        is weights_from(Rates(truck_hour=0, waiting_hour=0), BALANCED)
        is None
    )


def test_planning_by_the_rates_lowers_what_is_paid():
    day, rates = (
        make_day(*(site(name, demand=10) for name in "ABC")),
        Rates(truck_hour=60, waiting_hour=30, call_out_hours=4),
    )
    priced = edited(day, weights=weights_from(rates, LEAST_WAITING).to_json())
    totals = [bill(own, solve(own, iterations=1000), rates).total for own in (day, priced)]
    assert totals == [727.5, 300]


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
    cost = Quantities((3738,), 0, 221, 0).bill(rates)
    # 5,326.65 and 515.67 would each round up.
    assert money(cost.total, rates) == "$5,842"
    assert breakdown(cost, rates, "m³") == "62.30 h of trucks at $85.50 ($5,326) and 3.68 h of waiting at $140 ($516)"

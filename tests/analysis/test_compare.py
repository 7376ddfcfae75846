from rmcdp import solve
from rmcdp.analysis.compare import Gain, best_plan, ratio, run_solvers
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.money import NO_RATES, Rates
from rmcdp.solvers.registry import SOLVERS
from rmcdp.solvers.sequence import parse_sequence, score_sequence
from rmcdp.wording.gain import details, headline
from rmcdp.wording.solvers import large_number, solver_rows
from tests.days import make_day, sample, site


def test_every_solver_gets_a_row_and_is_measured_against_the_best_bound():
    plans = {plan.solver: plan for plan in run_solvers(sample("paper-example"), Effort(seconds=60))}
    assert plans.keys() == SOLVERS.keys()
    rows = {row["Solver"]: row for row in solver_rows(sample("paper-example"), plans)}
    assert [rows["greedy"][column] for column in ("Result", "Waiting", "Worst site")] == [
        "proved best",
        "60 min",
        "Site 2 (40 min)",
    ]
    assert best_plan(plans.values()).status == "optimal"


def two_orders(**plant):
    far = site("Far", demand=10, travel_minutes=40, requested="08:00")
    return make_day(far, site("Near", demand=10, requested="08:01"), plant={"trucks": 1, "opens": "07:45"} | plant)


def test_the_gain_is_in_money_only_where_the_user_gave_rates():
    day = two_orders()
    gain = Gain(day, solve(day, iterations=2000), solve(day, "booked"))
    assert headline(gain) == "71 min of waiting with this plan: 58 min less than as booked (129)."
    assert details(gain, NO_RATES) == []
    assert details(gain, Rates(waiting_hour=120, currency="CHF")) == [
        "At your rates, for waiting alone, the day costs 142 CHF: 116 CHF less than as booked (258 CHF)."
    ]


def test_a_plan_worse_than_the_baseline_is_not_dressed_up():
    day = two_orders()
    gain = Gain(day, solve(day, "booked"), solve(day, iterations=2000))
    assert headline(gain) == "129 min of waiting with this plan: 58 min more than as booked (71)."
    assert details(gain, Rates(waiting_hour=60)) == [
        "At your rates, for waiting alone, the day costs 129: 58 more than as booked (71)."
    ]


def test_a_solver_that_found_nothing_is_shown_as_such():
    day = two_orders(closes="08:40")
    plans = {"As booked": solve(day, "booked"), "Search": solve(day, iterations=2000)}
    row = solver_rows(day, plans)[0]
    assert (row["Result"], row["Waiting"]) == ("found no plan", "–")
    assert row["What it did"].startswith("Taken in booking order, Near")
    gain = Gain(day, plans["Search"], plans["As booked"])
    assert (gain.minutes, gain.money(Rates(waiting_hour=60))) == (None, None)


def test_a_typed_order_is_scored_beside_the_solvers_even_where_it_breaks_a_rule():
    day = sample("paper-example")
    plans = {"Search": solve(day, iterations=2000)}
    rows = [
        solver_rows(day, plans, score_sequence(day, parse_sequence(day, text)))[-1] for text in ("1 2 1 2", "1 1 2 2")
    ]
    assert [(row["Result"], row["Waiting"]) for row in rows] == [
        ("proved best", "60 min"),
        ("breaks the rules", "70 min"),
    ]


def test_a_bound_of_zero_gives_no_ratio_unless_the_cost_is_zero_too():
    assert ratio(solve(make_day(site()), "booked"), 0) == 1
    assert ratio(solve(two_orders(), "booked"), 0) is None


def test_numbers_of_sequences_stay_readable():
    assert large_number(623_360_743_125_120) == "623,360,743,125,120"
    assert large_number(25 * 10**5000) == "about 2.5 × 10⁵⁰⁰¹"

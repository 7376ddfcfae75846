import pytest

from rmcdp import solve
from rmcdp.dayfile.pours import unsent_orders
from rmcdp.model.clock import DAY_MINUTES
from tests.days import sample, with_plant


@pytest.mark.parametrize(
    ("name", "orders"),
    [
        ("ordinary-morning", 8),
        ("busy-day", 20),
        ("overbooked-day", 30),
        ("us-night-pour", 6),
        ("mixed-trucks", 9),
        ("three-plants", 14),
    ],
)
def test_a_sample_has_a_plan_with_some_waiting_to_look_at(name, orders):
    plan = solve(sample(name), iterations=2000)
    assert len(plan.deliveries) == orders and plan.waiting_minutes > 0


def test_the_overbooked_day_is_short_of_trucks():
    day = sample("overbooked-day")
    assert solve(with_plant(day, trucks=20), iterations=5000).cost < solve(day, iterations=5000).lower_bound


def test_the_night_pour_runs_past_midnight_in_us_units():
    day = sample("us-night-pour")
    loads = solve(day, "booked").loads
    assert day.units == "us" and loads[0].load_start < DAY_MINUTES < loads[-1].load_start


def test_the_full_day_has_mixes_in_turn_pumps_breaks_and_orders_that_wait_for_a_call():
    day = sample("full-day")
    plan = solve(day, "booked")
    assert len(plan.deliveries) == 22 and len(unsent_orders(day)) == 3
    assert sum(bool(delivery.follows) for delivery in plan.deliveries) == 4
    assert {visit.pump for visit in plan.pump_visits} == {pump.name for pump in day.pumps}
    assert any(shift.break_start for shift in plan.shifts)

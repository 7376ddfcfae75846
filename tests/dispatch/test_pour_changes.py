"""Events on a day under way that has followers, pumps and will-calls."""

from functools import cache

import pytest

from rmcdp import InputError, check
from rmcdp.dayfile.pours import unsent_orders
from rmcdp.dispatch.events import day_changes
from rmcdp.model.clock import minute
from tests.under_way import at, replanned
from tests.yards import order, pumped_yard


@cache
def morning(now):
    return at(pumped_yard(), now)


def after(now, *changes):
    """Gives the orders by name, and their loads in the calm re-plan. Each change is a function and its arguments."""
    day, plan = morning(now)
    for change, *arguments in changes:
        changed = change(day, *arguments)
        day, plan = changed, replanned(day, plan, changed)
        assert plan.found and check(day, plan) == []
    loads = {site.name: [load for load in plan.loads if load.site == site.name] for site in day.sites}
    return {site.name: site for site in day.sites}, loads


def hold(day, name):
    return day_changes.change_order(day, name, on_hold=True)


@pytest.mark.parametrize(
    ("now", "wish", "requested"), [("08:00", None, "09:00"), ("09:20", None, "09:20"), ("09:20", 660, "11:00")]
)
def test_one_call_releases_a_whole_will_call_pour(now, wish, requested):
    sites, loads = after(now, (day_changes.release_order, "Pit", wish))
    assert sites["Pit"].requested == requested
    assert loads["Lid"][0].unload_start >= loads["Pit"][-1].unload_end > minute(requested)
    assert loads["Lid"][0].pump == "Line"


def test_holding_an_order_holds_its_followers_until_it_is_released():
    _, loads = after("07:00", (hold, "Slab"))
    assert loads["Grout"] and not loads["Slab"] and not loads["Top"]
    assert after("07:00", (hold, "Slab"), (day_changes.release_order, "Slab"))[1]["Top"]


def test_the_follower_of_a_cancelled_order_takes_its_time_and_its_pump():
    sites, loads = after("07:00", (day_changes.cancel_order, "Grout"))
    assert (sites["Slab"].follows, sites["Slab"].requested, loads["Top"][0].pump) == (None, "08:00", "Boom")
    assert after("07:00", (day_changes.cancel_order, "Slab"))[0]["Top"].follows == "Grout"


def test_cancelling_a_held_order_does_not_send_its_followers():
    for now in ("07:00", "08:05"):
        assert "Top" in unsent_orders(day_changes.cancel_order(hold(morning(now)[0], "Slab"), "Slab"))


def test_a_pour_goes_on_when_its_rejected_first_order_is_cancelled():
    grout = next(load for load in morning("07:45")[1].loads if load.site == "Grout")
    _, loads = after("07:45", (day_changes.reject_load, grout), (day_changes.cancel_order, "Grout"))
    assert not loads["Grout"] and sum(load.volume for load in loads["Slab"]) == 30


def test_the_rest_of_a_pour_is_cancelled():
    sites, loads = after("08:05", (day_changes.cancel_rest_of_pour, "Slab"))
    assert "Top" not in sites and 0 < sites["Slab"].demand < 30 and not sites["Slab"].plus
    assert all(load.dispatched for load in loads["Slab"])


def test_a_pour_moves_as_one_and_its_pump_is_not_wanted_twice():
    _, loads = after("07:00", (day_changes.move_order, "Grout", minute("10:00")))
    pour, wall = [*loads["Grout"], *loads["Slab"], *loads["Top"]], loads["Wall"]
    assert pour[0].unload_start >= minute("10:00")
    assert max(wall[0].unload_start - pour[-1].unload_end, pour[0].unload_start - wall[-1].unload_end) >= 50


def test_a_follower_that_is_put_off_in_mid_pour_becomes_a_pour_of_its_own():
    sites, loads = after("08:05", (day_changes.move_order, "Top", minute("14:00")))
    assert (sites["Top"].follows, loads["Top"][0].pump) == (None, "Boom")
    assert loads["Top"][0].unload_start >= minute("14:00")


def test_a_last_load_settles_the_plus_and_comes_before_the_follower():
    sites, loads = after("08:05", (day_changes.enlarge_order, "Slab", 4))
    assert (sites["Slab"].demand, sites["Slab"].plus) == (34, False)
    assert loads["Top"][0].unload_start >= loads["Slab"][-1].unload_end


def test_a_pump_that_is_asked_for_with_a_follower_serves_the_whole_pour():
    plain, follower = order("Path", requested="13:00"), order("Step", follows="Path", pumps=["Line"])
    _, loads = after("08:05", (day_changes.add_order, plain), (day_changes.add_order, follower))
    assert {load.pump for load in (*loads["Path"], *loads["Step"])} == {"Line"}


@pytest.mark.parametrize(
    ("now", "change", "arguments", "named"),
    [
        ("07:00", day_changes.move_order, ("Top", 600), "The pour's time is that of Grout"),
        ("07:00", day_changes.release_order, ("Lid",), "Lid follows Pit, which gets no loads yet"),
        ("08:05", day_changes.enlarge_order, ("Grout", 1), "loads have left for Slab"),
    ],
)
def test_a_change_that_would_break_a_pour_is_named(now, change, arguments, named):
    with pytest.raises(InputError, match=named):
        change(morning(now)[0], *arguments)

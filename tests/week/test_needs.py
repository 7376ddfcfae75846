"""The picture that comes from the orders alone, and what the week says of a day."""

import plotly.graph_objects as go
import pytest

from rmcdp import solve
from rmcdp.dispatch.events.departures import advance
from rmcdp.model.clock import clock, minute
from rmcdp.week.booked_day import plan_days
from rmcdp.week.needs import QUARTER, needs_of
from rmcdp.week.picture import need_figure, window_of
from rmcdp.week.verdict import verdict_of
from tests.days import make_day, site
from tests.drafts import with_cells
from tests.week.days import MON, PUMPS, TUE
from tests.yards import LEAST_WAITING, make_yard, order


def need(day, resource, plant=None):
    return next(one for one in needs_of(day) if (one.resource, one.plant) == (resource, plant))


def by_time(counts):
    return {clock(quarter * QUARTER): int(count) for quarter, count in enumerate(counts) if count}


def spells(found):
    return [f"{clock(start)}-{clock(end)}" for start, end in found]


def test_trucks_are_counted_from_loading_until_they_are_back():
    # Two loads: out from 07:45 until 08:25, and from 08:00 until 08:40.
    day = make_day(site(), plant={"trucks": 1})
    trucks, bay = needs_of(day)
    assert by_time(trucks.firm) == {"07:45": 1, "08:00": 2, "08:15": 2, "08:30": 1}
    assert spells(trucks.overbooked) == ["08:00-08:30"]
    assert by_time(bay.firm) == {"07:45": 5, "08:00": 5} and bay.overbooked == []


def test_will_calls_are_stacked_with_their_followers_and_held_orders_are_left_out():
    slab = order("Slab", demand=10, follows="Grout")
    day = make_yard(order("Firm"), order("Grout", will_call=True), slab, order("Held", on_hold=True))
    north = need(day, "trucks", "North")
    assert by_time(north.firm) == {"07:45": 1, "08:00": 2, "08:15": 2, "08:30": 1}
    assert by_time(north.with_will_calls) == {"07:45": 2, "08:00": 4, "08:15": 5, "08:30": 3, "08:45": 1}
    assert (north.overbooked, spells(north.overbooked_with_will_calls)) == ([], ["08:00-08:30"])
    assert need(day, "trucks").overbooked_with_will_calls == [] and not need(day, "trucks", "South").firm.any()


def test_an_order_counts_at_the_nearest_plant_that_makes_its_mix():
    plants = [{"name": "North", "opens": "07:00", "mixes": ["C20"], "travel_minutes": {"South": 20}}]
    day = make_yard(order(mix="C40"), plants=[*plants, {"name": "South", "opens": "07:00"}])
    assert need(day, "trucks", "South").firm.any() and not need(day, "trucks", "North").firm.any()


def test_a_rush_hour_keeps_trucks_out_longer():
    day = make_yard(order(demand=10), traffic=[{"from": "07:00", "to": "09:00", "percent": 100}])
    assert list(by_time(need(day, "trucks").firm)) == ["07:30", "07:45", "08:00", "08:15", "08:30"]


def test_a_bay_is_overbooked_by_the_hour_and_a_stop_counts():
    sites = [site(name, demand=40, requested="08:15") for name in "ABC"]
    assert needs_of(make_day(*sites))[1].overbooked == []
    stopped = make_day(*sites, plant={"stops": [{"from": "08:50", "to": "09:00"}]})
    assert spells(needs_of(stopped)[1].overbooked) == ["08:00-09:00"]


def test_two_pours_on_one_pump_are_overbooked_though_another_pump_is_idle():
    first = order("A", pumps=["Boom"])
    clash = need(make_yard(first, order("B", pumps=["Boom"], requested="09:15"), pumps=PUMPS), "pumps")
    assert spells(clash.overbooked) == ["08:45-09:00"]
    either = order("B", pumps=["Boom", "Line"], requested="08:15")
    assert need(make_yard(either, first, pumps=PUMPS), "pumps").overbooked == []


def test_a_day_under_way_is_drawn_as_it_was_ordered():
    day = make_yard(order("A"), order("B", requested="10:00"))
    under_way = advance(day, solve(day, "booked"), minute("08:05"))
    assert under_way.dispatched and by_time(need(under_way, "trucks").firm) == by_time(need(day, "trucks").firm)


def test_every_figure_is_valid_and_marks_the_overbooked_hours():
    sites = [order(name, demand=60, pumps=["Boom"]) for name in "ABCD"] + [order("Maybe", will_call=True)]
    day = make_yard(*sites, pumps=PUMPS)
    needs, plan = needs_of(day), solve(day, "booked")
    figures = [go.Figure(need_figure(one, window_of(needs), plan, 200).to_dict()) for one in needs]
    names = ["Firm orders", "Will-calls", "Overbooked", "Available", "In the plan"]
    assert [trace.name for trace in figures[0].data] == names
    assert max(figures[0].data[2].y) == max(figures[0].data[0].y) - 5


def test_a_day_is_judged_by_its_orders_until_a_plan_comes_and_no_trial_is_saved(week):
    week.add(MON, *(order(name, demand=60) for name in "ABCD"))
    key = week.add(TUE, order("A"), order("B", will_call=True, demand=8), order("C", on_hold=True))
    day = week.days.current.work.day
    accepted = solve(day, "booked")
    week.days.current.accept(day, accepted)
    monday, tuesday = week.on(MON), week.on(TUE)
    assert verdict_of(monday)[::3] == ("over", "from the orders")
    assert tuesday.counts == {"firm": (1, 20), "will-call": (1, 8), "on hold": (1, 20)}
    stamp = week.days.folder.whole_stamp()
    plan_days([monday, tuesday])
    assert verdict_of(monday)[::3] == ("over", "from a trial plan")
    assert "The orders ask too much of the trucks" in verdict_of(monday).detail
    assert verdict_of(tuesday)[::3] == ("fits", "from the accepted plan")
    assert tuesday.week_plan.plan.loads == accepted.loads and week.days.folder.whole_stamp() == stamp

    week.days.current.type(with_cells(week.days.current.draft, 0, demand="10"))
    plan_days([week.on(TUE)])
    assert verdict_of(week.on(TUE)).source == "from a trial plan"
    assert week.days.folder.read(key).work.accepted.plan == accepted.to_json()


@pytest.mark.parametrize("weight", ["truck", "truck_minute", "paid_minute", "overtime_minute"])
def test_any_price_on_trucks_may_be_why_a_site_waits(week, weight):
    pins = [{"site": "A", "number": 1, "unload_start": "09:30"}]
    week.add(MON, order("A"), pins=pins, weights=LEAST_WAITING | {weight: 1}, shift={"overtime_after_minutes": 480})
    plan_days([monday := week.on(MON)])
    assert verdict_of(monday).level == "tight" and "in order to save trucks" in verdict_of(monday).detail

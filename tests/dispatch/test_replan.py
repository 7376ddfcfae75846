import pytest

from rmcdp import InputError, check, solve
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.departures import Correction, advance, left_during_stops, on_plans_clock, rewind
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.replan import push_along
from rmcdp.model.clock import minute
from tests.days import make_day, sample, site
from tests.under_way import ITERATIONS, at, mid_morning, mishap, replanned, starts, trips


def after(day, plan, changed):
    new = replanned(day, plan, changed)
    assert check(changed, new) == []
    return new


def test_loads_planned_before_now_count_as_left():
    day, plan = at(make_day(site(demand=30)), "08:00")
    assert [fact.load_start for fact in day.dispatched] == ["07:45"]
    assert [load.dispatched for load in plan.loads] == [True, False, False]


def test_time_alone_changes_nothing_even_where_a_search_would_do_better():
    day = sample("busy-day")
    plan = first = solve(day, "booked")
    assert solve(day, iterations=ITERATIONS).cost < first.cost
    for now in ("07:00", "09:05", "10:30", "09:40", "23:00"):
        later = advance(day, plan, minute(now))
        day, plan = later, after(day, plan, later)
        assert (trips(plan.loads), plan.cost) == (trips(first.loads), first.cost)


@pytest.mark.parametrize("seed", range(24))
def test_after_any_mishap_the_new_plan_stands_as_time_passes(seed):
    day, plan = mishap(seed), after(*mid_morning(seed), mishap(seed))
    for step in (7, 30, 60):
        later = advance(day, plan, minute(day.now) + step)
        carried = after(day, plan, later)
        assert trips(carried.loads) == trips(plan.loads)
        day, plan = later, carried


@pytest.mark.parametrize("seed", range(12))
def test_a_change_that_costs_nothing_moves_nothing(seed):
    day, plan = mid_morning(seed)
    plan = solve(day, iterations=20_000, start_from=plan)
    new = after(day, plan, day_changes.add_order(day, site("Evening", requested="21:00")))
    assert new.cost == plan.cost
    assert trips(load for load in new.loads if load.site != "Evening") == trips(plan.loads)


def test_a_bound_does_not_survive_the_clock_going_back():
    day, plan = at(make_day(site(demand=30)), "08:10")
    late = advance(day, plan, minute("08:10"), [Correction(plan.loads[1], load_start=minute("08:10"))])
    plan = after(day, plan, late)
    assert (plan.cost, plan.status) == (10, "optimal")
    earlier = after(late, plan, advance(late, plan, minute("07:50")))
    assert (earlier.cost, earlier.lower_bound) == (10, 0)
    assert after(late, plan, rewind(late)).lower_bound == 0


def test_a_load_can_have_left_late_on_another_truck_or_not_at_all():
    day, plan = at(make_day(site(demand=30)), "08:10")
    first, second = plan.loads[:2]
    corrections = [Correction(first, load_start=minute("07:52"), truck=7), Correction(second, left=False)]
    new = after(day, plan, advance(day, plan, minute("08:10"), corrections))
    assert starts(new, "A") == ["07:52", "08:10", "08:25"]
    assert (new.loads[0].truck, new.loads[0].back) == (7, first.back + 7)


def test_a_correction_that_puts_a_truck_on_two_trips_is_named_but_a_swap_is_fine():
    day, plan = at(make_day(site(demand=30)), "08:10")
    first, second = plan.loads[:2]
    with pytest.raises(InputError, match="Truck 1 is on two trips at once"):
        advance(day, plan, minute("08:10"), [Correction(second, truck=1)])
    swapped = advance(day, plan, minute("08:10"), [Correction(second, truck=1), Correction(first, truck=2)])
    assert [fact.truck for fact in swapped.dispatched] == [2, 1]


def test_a_part_load_counts_for_what_it_carried():
    day, plan = at(make_day(site(demand=14)), "08:05")
    new = after(day, plan, day_changes.enlarge_order(day, "A", 5))
    assert [load.volume for load in new.loads] == [10, 4, 5]


def test_a_slower_pour_does_not_stretch_trips_that_have_unloaded():
    day, plan = at(make_day(site(demand=50), plant={"trucks": 1}), "09:10")
    new = after(day, plan, day_changes.change_pace(day, "A", 30))
    assert [load.back for load in new.loads[:2]] == [load.back for load in plan.loads[:2]]
    assert new.loads[2].back == plan.loads[2].back + 15


def test_a_spacing_keeps_its_proportion_to_the_unload_time():
    day = make_day(site(unload_minutes=20, spacing_minutes=10))
    assert day_changes.change_pace(day, "A", 30).sites[0].spacing_minutes == 15
    assert day_changes.change_pace(day, "A", 30, 12).sites[0].spacing_minutes == 12


def test_a_cancelled_order_stays_for_the_loads_that_left():
    day, plan = at(make_day(site("Begun", demand=40), site("Not begun", requested="11:00")), "08:05")
    changed = day_changes.cancel_order(day_changes.cancel_order(day, "Begun"), "Not begun")
    assert [(order.name, order.demand) for order in changed.sites] == [("Begun", 20)]
    assert starts(after(day, plan, changed), "Begun") == ["07:45", "08:00"]


def test_a_held_order_goes_on_where_it_stopped():
    day, plan = at(make_day(site(demand=30)), "07:50")
    held = day_changes.change_order(day, "A", on_hold=True)
    paused = after(day, plan, held)
    assert starts(paused, "A") == ["07:45"]
    released = push_along(held, paused, day_changes.release_order(held, "A"), Told.of(plan))
    assert starts(released, "A") == ["07:45", "08:00", "08:15"]
    with pytest.raises(InputError, match="has had loads"):
        day_changes.release_order(held, "A", minute("10:00"))


def test_a_truck_can_be_late_lost_and_back_in_service():
    day, plan = at(make_day(site(), plant={"trucks": 1}), "08:00")
    assert starts(after(day, plan, day_changes.truck_back_at(day, 1, minute("08:50"))), "A") == ["07:45", "08:50"]
    lost = day_changes.truck_out_for_the_day(day, 1)
    assert replanned(day, plan, lost).reason == "Every truck is out for the day."
    mended = day_changes.truck_back_at(lost, 1, minute("09:00"))
    assert starts(after(day, plan, mended), "A") == ["07:45", "09:00"]


def test_a_stop_can_be_shortened_and_points_out_loads_counted_during_it():
    day, plan = at(make_day(site(demand=30)), "08:05")
    stopped = day_changes.stop_plant(
        day_changes.stop_plant(day, minute("07:55"), minute("10:00")), minute("07:55"), minute("08:30")
    )
    new = after(day, plan, stopped)
    assert starts(new, "A") == ["07:45", "08:00", "08:30"]
    assert [load.number for load in left_during_stops(stopped, new)] == [2]


def test_a_replan_goes_back_to_what_people_were_told():
    day, first = at(make_day(site("A"), site("B"), plant={"trucks": 6}), "07:00")
    stopped = day_changes.stop_plant(day, minute("07:40"), minute("07:55"))
    second = after(day, first, stopped)
    assert trips(after(stopped, second, day).loads) == trips(second.loads) != trips(first.loads)
    calm = push_along(stopped, second, day, Told.of(first))
    assert trips(calm.loads) == trips(first.loads)


def test_times_after_midnight_belong_to_a_night_pour():
    night = solve(make_day(site(demand=90, requested="23:30"), plant={"opens": "22:00"}), "booked")
    morning = solve(make_day(site()), "booked")
    assert [on_plans_clock(night, minute(text)) for text in ("00:30", "21:00", "24:30")] == [1470, 1260, 1470]
    assert on_plans_clock(morning, minute("00:30")) == 30

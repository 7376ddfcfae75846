"""A slip pushes times along, and a reshuffle is only offered."""

import math
from dataclasses import replace

import pytest

from rmcdp import check
from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.departures import Correction, advance
from rmcdp.dispatch.events.journal import Journal
from rmcdp.dispatch.replanning import replan
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.calm_search import expectations
from rmcdp.dispatch.replanning.replan import push_along
from rmcdp.dispatch.replanning.reshuffle import better_reshuffle
from rmcdp.model.assemble import plan_from_trips
from rmcdp.model.clock import minute
from rmcdp.solvers.api import prepare
from rmcdp.solvers.hints import hint_of
from rmcdp.solvers.job import Job
from rmcdp.solvers.search.annealing import Annealing
from tests.days import make_day, site
from tests.under_way import (
    ITERATIONS,
    at,
    busy_morning,
    called,
    calmly,
    mid_morning,
    mishap,
    replanned,
    starts,
    trips,
    yard_morning,
)


def test_a_truck_ten_minutes_late_upsets_few():
    day, plan = busy_morning("07:30")
    last = [load for load in plan.loads if load.truck == 5 and load.dispatched][-1]
    calm = replanned(day, plan, day_changes.truck_back_at(day, 5, last.back + 10))
    assert len(called(day, plan, calm)) <= 2


def test_a_stop_that_moves_loads_by_a_minute_calls_nobody():
    day, plan = at(make_day(site(demand=30)), "07:40")
    calm = replanned(day, plan, day_changes.stop_plant(day, minute("07:40"), minute("07:46")))
    assert starts(calm, "A") == ["07:46", "08:01", "08:16"]
    assert called(day, plan, calm) == [] != called(day, plan, calm, tolerance=0)


def test_small_moves_add_up_from_what_was_last_told():
    day, plan = at(make_day(site(demand=10)), "07:40")
    journal, listed = Journal.resume(None, day, plan), []
    for end in ("07:48", "07:50", "07:51", "07:56"):
        stopped = day_changes.stop_plant(day, minute("07:40"), minute(end))
        new = push_along(day, plan, stopped, journal.told(day))
        journal = journal.record(stopped, new)
        listed.append({call.who: call.lines() for group in journal.calls(stopped, new) for call in group})
        day, plan, journal = stopped, new, journal.called(new, *listed[-1])
    assert listed == [{}, {}, {"A": [("First truck", "08:00", "08:06")], 1: [("Start", "07:45", "07:51")]}, {}]


@pytest.mark.parametrize("seed", range(8))
def test_a_slip_is_pushed_along_without_a_search_and_keeps_every_plant(seed, monkeypatch):
    day, plan = yard_morning(seed)
    last = [load for load in plan.loads if load.dispatched][-1]
    late = day_changes.truck_back_at(day, last.truck, last.back + 4)
    monkeypatch.setattr(replan, "searched_plans", lambda *arguments: pytest.fail("it searched"))
    calm = replanned(day, plan, late)
    assert check(late, calm) == []
    for old, new in zip(plan.deliveries, calm.deliveries, strict=True):
        assert [load.plant for load in new.loads] == [load.plant for load in old.loads]
        assert all(now.unload_start >= was.unload_start for was, now in zip(old.loads, new.loads, strict=True))


def test_a_free_truck_stands_in_for_a_late_one_and_no_driver_is_called():
    orders = site("A", demand=10), site("B", demand=10, requested="08:10"), site("C", demand=10, requested="09:00")
    day, plan = at(make_day(*orders, plant={"trucks": 2}), "08:05")
    late = plan.loads[2].truck
    calm = replanned(day, plan, day_changes.truck_back_at(day, late, minute("09:30")))
    assert (calm.cost, calm.loads[2].truck, called(day, plan, calm)) == (0, 3 - late, [])


def test_a_truck_that_is_late_but_in_time_keeps_its_load():
    orders = site("A", demand=10), site("B", demand=10, requested="08:10"), site("C", demand=10, requested="09:00")
    day, plan = at(make_day(*orders, plant={"trucks": 2}), "08:05")
    calm = replanned(day, plan, day_changes.truck_back_at(day, plan.loads[2].truck, minute("08:45")))
    assert trips(calm.loads) == trips(plan.loads)


def test_a_load_keeps_its_loading_time_for_as_long_as_it_may_stand():
    day, plan = at(edited(make_day(site(demand=30)), stand_minutes=6), "07:58")

    def pushed(minutes):
        late = advance(day, plan, minute("07:58"), [Correction(plan.loads[0], load_start=minute("07:45") + minutes)])
        return starts(replanned(day, plan, late), "A")[1:]

    assert [pushed(4), pushed(10)] == [["08:00", "08:15"], ["08:04", "08:19"]]


def test_a_load_keeps_its_early_minutes_when_its_pour_moves_either_way():
    day = edited(make_day(site(demand=20)), stand_minutes=6, spread={"travel": 20, "unload": 30})
    problem = derive(day)
    early = [problem.trip(0, 0, truck, 10, 461 + 15 * truck, 480 + 15 * truck) for truck in (0, 1)]
    plan = plan_from_trips(problem, early, "search")
    for wish, standing in (("07:40", [4, 4]), ("08:01", [5, 5]), ("08:30", [6, 6])):
        calm = replanned(day, plan, day_changes.move_order(day, "A", minute(wish)))
        assert ([load.standing_minutes for load in calm.loads], calm.waiting_minutes) == (standing, 0)


@pytest.mark.parametrize(("minutes", "loadings"), [(25, ["08:10", "08:35"]), (10, ["07:55", "08:05"])])
def test_trucks_follow_a_sites_own_pace_and_the_site_is_not_called(minutes, loadings):
    day, plan = at(make_day(site(demand=30), gap_weight=5), "07:50")
    calm = replanned(day, plan, day_changes.change_pace(day, "A", minutes))
    assert (starts(calm, "A")[1:], calm.cost) == (loadings, 0)
    assert "A" not in called(day, plan, calm)


def test_a_pour_that_has_slipped_catches_up_once_it_can():
    day, plan = at(make_day(site(demand=30), plant={"stops": [{"from": "08:10", "to": "08:19"}]}), "07:58")
    mended = day_changes.stop_plant(day, minute("08:10"), minute("08:11"))
    assert replanned(day, plan, mended).waiting_minutes == 4
    late = advance(mended, plan, minute("07:58"), [Correction(plan.loads[0], load_start=minute("07:46"))])
    assert starts(replanned(day, plan, late), "A") == ["07:46", "08:01", "08:16"]


@pytest.mark.parametrize("wish", ["07:50", "08:10"])
def test_a_pour_goes_to_the_new_time_that_its_site_asks_for(wish):
    day, plan = at(make_day(site(demand=30)), "07:00")
    calm = replanned(day, plan, day_changes.move_order(day, "A", minute(wish)))
    assert (calm.loads[0].unload_start, calm.cost) == (minute(wish), 0)


@pytest.mark.parametrize(("hours", "gain"), [("08:07", None), ("08:15", None), ("09:00", 55)])
def test_a_gain_is_offered_where_it_is_worth_its_calls_and_never_taken(hours, gain):
    stop = {"from": "07:45", "to": hours}
    day, plan = at(make_day(site(demand=10, requested="08:20"), plant={"stops": [stop]}), "07:40")
    mended = day_changes.stop_plant(day, minute("07:45"), minute("07:46"))
    calm = replanned(day, plan, mended)
    assert (trips(calm.loads), calm.status, calm.lower_bound) == (trips(plan.loads), "feasible", 0)
    offer = better_reshuffle(mended, calm, Told.of(plan), iterations=ITERATIONS)
    assert (offer and (offer.gain, [call.who for call in offer.calls])) == (gain and (gain, ["A", 1]))


@pytest.mark.parametrize("seed", range(24))
def test_a_reshuffle_gains_five_minutes_for_each_further_call(seed):
    (day, plan), changed = mid_morning(seed), mishap(seed)
    calm, offered = calmly(day, plan, changed, iterations=60)
    assert calm == replace(replanned(day, plan, changed), seconds=calm.seconds)
    if offered:
        further = len(called(changed, plan, offered)) - len(called(changed, plan, calm))
        assert calm.cost - offered.cost >= max(15, 5 * further)
        assert calm.lower_bound <= offered.cost


def test_a_new_order_that_fits_moves_nothing_else():
    day, plan = busy_morning("08:00")
    calm = replanned(day, plan, day_changes.add_order(day, site("Evening", demand=8, requested="17:00")))
    assert trips(load for load in calm.loads if load.site != "Evening") == trips(plan.loads)


def test_a_pour_whose_gap_would_be_too_long_is_held_back_whole():
    day, plan = at(make_day(site(demand=30, max_gap_minutes=20)), "07:00")
    calm = replanned(day, plan, stopped := day_changes.stop_plant(day, minute("08:10"), minute("08:40")))
    assert (check(stopped, calm), calm.warnings, starts(calm, "A")[0]) == ([], (), "08:40")


@pytest.mark.parametrize("seed", range(12))
def test_the_search_prices_each_site_and_driver_whose_loads_move(seed):
    day, plan = yard_morning(seed)
    last = [load for load in plan.loads if load.dispatched][-1]
    problem = prepare(day_changes.truck_back_at(day, last.truck, last.back + 40), plan)
    planned = hint_of(problem, plan.loads)
    expected = replace(expectations(problem, Told.of(plan, tolerance=0), planned), move_price=0)
    search = Annealing(problem, Job(math.inf, iterations=300, hint=planned), expected=expected)
    list(search.stages())
    found = plan_from_trips(problem, search.best().trips, "search")
    old, new = ([load for load in either.loads if not load.dispatched] for either in (plan, found))
    sites, trucks = (
        {first for first, *_ in set(map(told, old)) ^ set(map(told, new))}
        for told in (
            lambda load: (load.site, load.number, load.unload_start),
            lambda load: (load.truck, load.site, load.plant, load.load_start),
        )
    )
    assert search.cost == found.cost + expected.call_price * (len(sites) + len(trucks))

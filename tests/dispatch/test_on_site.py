"""Rejected loads, pauses, and changes that hold from now on."""

from itertools import pairwise

import pytest

from rmcdp import InputError, solve
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.departures import Correction, advance, queueing
from rmcdp.model.clock import clock, minute
from tests.days import make_day, site
from tests.under_way import at, busy_morning, called, calmly, replanned
from tests.yards import busy_yard

# Three loads are on the road at a time: they arrive at 08:00, 08:15, 08:30 and so on.
FAR = make_day(site(demand=60, travel_minutes=30), plant={"trucks": 8})


def unloadings(plan, name="A"):
    return [(clock(load.unload_start), clock(load.unload_end)) for load in plan.loads if load.site == name]


def finished(plan, now):
    return [load for load in plan.loads if load.unload_end <= now]


def test_a_slower_pour_leaves_the_finished_loads_of_the_busy_day_alone():
    name, (day, plan) = "Canal Wharf tower", busy_morning("08:00")
    new = calmly(day, plan, day_changes.change_pace(day, name, 30), iterations=50).calm
    assert finished(new, 480) == finished(plan, 480) != []
    loads = [load for load in new.loads if load.site == name]
    assert all(earlier.unload_end <= later.unload_start for earlier, later in pairwise(loads))
    assert {load.unload_end - load.unload_start for load in loads if load.unload_end > 480} == {30}


def test_trucks_on_the_way_queue_and_old_concrete_is_warned_of():
    day, plan = at(FAR, "08:20")
    slower = day_changes.change_pace(day, "A", 35)
    new = calmly(day, plan, slower).calm
    assert unloadings(new)[:4] == [("08:00", "08:15"), ("08:15", "08:50"), ("08:50", "09:25"), ("09:25", "10:00")]
    assert [(load.number, load.standing_minutes) for load in queueing(slower, new, 500)] == [(3, 20), (4, 40)]
    assert new.loads[3].back == minute("10:30")
    (warning,) = new.warnings
    assert "08:10 load for A stands 40 min, and is 110 min old" in warning
    assert day_changes.change_pace(slower, "A", 15) == day


def test_a_faster_pour_does_not_end_in_the_past():
    day, plan = at(FAR, "08:27")
    new = calmly(day, plan, day_changes.change_pace(day, "A", 10)).calm
    assert unloadings(new)[:3] == [("08:00", "08:15"), ("08:15", "08:27"), ("08:30", "08:40")]


def test_a_pour_rate_keeps_in_step():
    day = day_changes.change_order(FAR, "A", pour_rate=30, unload_minutes=10)
    assert day_changes.full_unloading(day, "A") == 20
    assert [day_changes.full_unloading(day_changes.change_pace(day, "A", minutes), "A") for minutes in (7, 35)] == [
        7,
        35,
    ]


EDITS = [
    {"unload_minutes": 25},
    {"unload_minutes": 3, "pour_rate": None},
    {"spacing_minutes": 24},
    {"pour_rate": 20},
    {"travel_minutes": 4},
    {"travel_minutes": 33},
    {"stand_minutes": 30},
    {"load_size": 5},
]


@pytest.mark.parametrize("seed", range(2 * len(EDITS)))
def test_no_edit_of_an_order_rewrites_loads_that_have_finished(seed):
    day, plan = at(busy_yard(seed), "10:00") if seed < len(EDITS) else at(FAR, "08:50")
    now, fields = minute(day.now), EDITS[seed % len(EDITS)]
    if "travel_minutes" in fields:
        fields = {"travel_minutes": dict.fromkeys((plant.name for plant in day.plants), fields["travel_minutes"])}
    changed = edited(day, sites=[own.to_json() | fields | {"max_idle_minutes": None} for own in day.sites])
    new = solve(changed, iterations=100)
    assert [load for load in finished(plan, now) if load in new.loads] == finished(plan, now) != []


def test_nor_does_an_edit_of_the_plant():
    day, plan = at(FAR, "08:50")
    slow = day.plants[0].to_json() | {"output_per_hour": 60, "min_loading_minutes": 10}
    assert finished(solve(edited(day, plants=[slow]), "booked"), 530) == finished(plan, 530) != []


def test_a_load_that_left_late_makes_the_next_queue():
    day, plan = at(FAR, "07:50")
    late = advance(day, plan, minute("07:50"), [Correction(plan.loads[0], load_start=minute("07:32"))])
    assert unloadings(calmly(day, plan, late).calm)[:2] == [("08:07", "08:22"), ("08:22", "08:37")]


def test_a_site_pauses_and_goes_on_sooner():
    day, plan = at(FAR, "08:05")
    paused = day_changes.pause_site(day, "A", minute("09:00"))
    plan = calmly(day, plan, paused).calm
    assert [begin for begin, _ in unloadings(plan)] == ["08:00", "09:00", "09:15", "09:30", "09:45", "10:00"]
    assert [load.standing_minutes for load in plan.loads] == [0, 45, 45, 0, 0, 0]
    assert (len(plan.warnings), plan.status) == (2, "optimal")
    later = advance(paused, plan, minute("08:20"))
    plan = replanned(paused, plan, later)
    assert unloadings(calmly(later, plan, day_changes.pause_site(later, "A", 500)).calm)[1:3] == [
        ("08:20", "08:35"),
        ("08:35", "08:50"),
    ]
    with pytest.raises(InputError, match="it is 08:20 already"):
        day_changes.pause_site(later, "A", minute("08:10"))


def test_a_rejected_load_is_sent_again_and_its_truck_is_still_away():
    day, plan = at(make_day(site(demand=10), plant={"trucks": 1}), "08:05")
    new = calmly(day, plan, rejected := day_changes.reject_load(day, plan.loads[0])).calm
    assert [(clock(load.load_start), clock(load.back)) for load in new.rejected] == [("07:45", "08:25")]
    assert [(load.number, clock(load.load_start), load.volume) for load in new.loads] == [(1, "08:25", 10)]
    assert called(day, plan, new) == ["A"]
    assert replanned(rejected, new, advance(rejected, new, minute("09:30"))).rejected == new.rejected
    lost = day_changes.reject_load(day, plan.loads[0], back=minute("10:00"))
    assert clock(calmly(day, plan, lost).calm.loads[0].load_start) == "10:00"
    assert solve(day_changes.cancel_order(rejected, "A"), "booked").loads == ()


def test_the_trucks_behind_a_rejected_load_move_up_and_no_driver_is_called():
    day, plan = at(FAR, "08:20")
    new = calmly(day, plan, day_changes.reject_load(day, plan.loads[1])).calm
    assert [begin for begin, _ in unloadings(new)] == ["08:00", "08:30", "08:45", "09:00", "09:15", "09:30"]
    assert called(day, plan, new) == ["A"]
    with pytest.raises(InputError, match="has not left"):
        day_changes.reject_load(day, plan.loads[-1])

"""Loaded, On site and Back: what is seen, what is then overdue, and what the plan makes of it."""

import random

import pytest

from rmcdp import check
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events.stamps import expect_back, expect_on_site, mark_loaded
from rmcdp.dispatch.now.loads import LoadStage
from rmcdp.dispatch.now.passing_time import moved_on, offers_still_hold
from rmcdp.dispatch.now.state import day_state
from rmcdp.dispatch.observed import with_stamps
from rmcdp.model.clock import clock, minute
from tests.under_way import at, replanned, yard_morning
from tests.yards import NORTH, make_yard, order


class Dispatcher:
    def __init__(self, day, plan):
        self.day, self.plan = day, plan

    @property
    def state(self):
        return day_state(self.day, self.plan, minute(self.day.now))

    def wait_until(self, time):
        self.day, self.plan = moved_on(self.day, self.plan, minute(time))
        return self.state

    def record(self, changed):
        self.day, self.plan = changed, replanned(self.day, self.plan, changed)
        assert self.plan.found and check(self.day, self.plan) == []

    def see(self, time, number, stamp):
        truck = self.wait_until(time).trucks[number]
        if stamp == "left":
            trip = truck.last if truck.place in ("loading", "to job") else truck.next
            self.record(mark_loaded(self.day, self.plan, trip.load, minute(time)))
        else:
            self.record(with_stamps(self.day, truck.last.load, {stamp: minute(time)}))


def yard(trucks, demand=40):
    """5 min to load, 10 to drive and 15 to unload. The first load is at 07:45, and its truck is back at 08:25."""
    fleet = [{"number": 1, "count": trucks, "capacity": 10, "home": "North"}]
    quay = order("Quay", demand=demand, travel_minutes={"North": 10})
    return Dispatcher(*at(make_yard(quay, plants=[NORTH | {"travel_minutes": None}], trucks=fleet), "07:40"))


def test_a_late_load_is_timed_from_when_it_was_seen_to_leave():
    office = yard(1)
    office.see("07:56", 1, "left")
    (fact,) = office.day.dispatched
    assert (fact.load_start, fact.observed.to_json()) == ("07:51", {"left": "07:56"})
    assert [clock(load.arrive) for load in office.plan.loads[:2]] == ["08:06", "08:46"]
    assert office.state.trucks[1].last.is_seen


def test_a_truck_that_is_not_seen_to_arrive_is_overdue_and_its_next_load_has_not_left():
    office = yard(1)
    office.see("07:50", 1, "left")
    assert not office.wait_until("08:04").trucks[1].last.is_overdue
    state = office.wait_until("08:40")
    truck = state.trucks[1]
    assert (truck.place, truck.last.late_minutes, truck.last.is_overdue) == ("to job", 40, True)
    assert (truck.next.load.number, state.pours[0].delivered) == (2, 0)
    office.see("08:40", 1, "on_site")
    assert [clock(load.load_start) for load in office.plan.loads[:2]] == ["07:45", "09:05"]
    assert (len(office.day.dispatched), office.state.pours[0].seen_delivered) == (1, 10)


def test_a_stamp_that_was_forgotten_for_hours_gives_way_to_the_plan():
    office = yard(1)
    office.see("07:50", 1, "left")
    assert office.wait_until("11:00").is_over


def test_a_firm_that_only_records_loadings_is_not_told_that_its_trucks_are_overdue():
    office = yard(1)
    office.see("07:50", 1, "left")
    office.wait_until("08:30")
    office.record(mark_loaded(office.day, office.plan, office.plan.loads[1], minute("08:30")))
    truck = office.wait_until("08:50").trucks[1]
    assert (truck.place, truck.last.is_seen, truck.last.is_overdue) == ("on site", False, False)
    assert office.wait_until("09:20").trucks[1].next.late_minutes == 10


def test_a_trip_that_was_first_seen_on_its_return_does_not_stop_others_from_being_overdue():
    office = yard(4)
    office.see("08:20", 3, "left")
    office.see("08:25", 1, "back")
    assert office.wait_until("08:40").trucks[3].last.awaited == "on_site"


def test_tickets_with_loadings_alone_make_no_truck_overdue_from_the_first():
    office = yard(1)
    office.see("07:50", 1, "left")
    office.record(edited(office.day, dispatched=[office.day.dispatched[0].to_json() | {"ticket": "7"}]))
    assert office.wait_until("08:10").trucks[1].place == "on site"


def test_the_return_that_is_expected_of_an_overdue_truck_is_that_of_the_trip_that_was_seen():
    office = yard(1)
    office.see("08:00", 1, "on_site")
    assert office.wait_until("08:35").trucks[1].last.awaited == "back"
    office.record(expect_back(office.day, office.plan, 1, minute("08:50"), minute("08:35")))
    assert [(fact.back, fact.observed.back) for fact in office.day.dispatched] == [("08:50", None)]
    assert clock(office.plan.loads[1].load_start) == "08:50"


def test_a_return_that_has_come_is_observed_and_a_later_delay_keeps_it():
    office = yard(1, demand=10)
    office.wait_until("08:30")
    office.record(expect_back(office.day, office.plan, 1, minute("08:28"), minute("08:30")))
    office.record(expect_back(office.day, office.plan, 1, minute("09:00"), minute("08:30")))
    assert (office.day.dispatched[0].observed.back, office.state.trucks[1].out_until) == ("08:28", minute("09:00"))


@pytest.mark.parametrize("is_seen", [False, True])
def test_a_truck_that_is_held_up_on_the_way_puts_off_its_pour_with_no_stamp(is_seen):
    office = yard(1)
    if is_seen:
        office.see("07:50", 1, "left")
    office.wait_until("07:55")
    office.record(expect_on_site(office.day, office.plan, office.plan.loads[0], minute("08:20"), minute("07:55")))
    assert [clock(load.arrive) for load in office.plan.loads[:2]] == ["08:20", "09:00"]
    trip = office.wait_until("08:15").trucks[1].last
    assert (trip.stage, trip.is_overdue, list(trip.stamps)) == (LoadStage.TO_JOB, False, ["left"] * is_seen)


def test_another_truck_takes_a_load():
    office = yard(5)
    office.wait_until("07:50")
    office.record(mark_loaded(office.day, office.plan, office.plan.loads[0], minute("07:50"), truck=5))
    assert [(fact.truck, fact.is_observed) for fact in office.day.dispatched] == [(5, True)]
    assert office.state.trucks[1].place == "yard" and len(office.plan.loads) == 4


def test_an_offer_holds_until_a_load_leaves_that_it_has_otherwise():
    office = yard(4)
    then = office.day, office.plan
    later = edited(office.day, sites=[office.day.sites[0].to_json() | {"requested": "08:30"}])
    offer = replanned(*then, later)
    office.wait_until("07:45")
    assert offers_still_hold(then, [offer], office.day, office.plan)
    office.wait_until("07:46")
    assert not offers_still_hold(then, [offer], office.day, office.plan)
    assert offers_still_hold(then, [], office.day, office.plan)
    office.see("07:50", 1, "left")
    assert not offers_still_hold(then, [], office.day, office.plan)


@pytest.mark.parametrize("seed", range(3))
def test_whatever_is_clicked_the_truck_is_then_seen_there(seed):
    office, rng = Dispatcher(*yard_morning(seed)), random.Random(seed)
    clicks = {"loading": "left", "yard": "left", "to job": "on_site", "on site": "back", "returning": "back"}
    stages = {"left": LoadStage.TO_JOB, "on_site": LoadStage.ON_SITE, "back": LoadStage.BACK}
    for _ in range(8):
        time = clock(minute(office.day.now) + rng.randint(1, 12))
        trucks = office.wait_until(time).trucks.values()
        busy = [truck for truck in trucks if truck.place in clicks and (truck.place != "yard" or truck.next)]
        truck = rng.choice(busy)
        office.see(time, truck.number, clicks[truck.place])
        trips = [trip for trip in office.state.loads if trip.load.truck == truck.number and trip.stamps]
        assert (trips[-1].stage, trips[-1].is_seen) == (stages[clicks[truck.place]], True)

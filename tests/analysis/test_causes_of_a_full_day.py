import pytest

from rmcdp import solve
from rmcdp.analysis.causes.kinds import BlockerKind
from rmcdp.analysis.causes.waits import explain
from rmcdp.analysis.plan_trips import problem_and_trips
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events.departures import advance
from rmcdp.model.checker import broken_rules
from rmcdp.wording.causes import site_causes
from tests.analysis.full_days import LUNCH, PAID, PUMP, RUSH, full_yard, job, one_plant
from tests.yards import NORTH, SOUTH, make_yard


def told(day, planned_as=None):
    waits = explain(day, solve(planned_as or day, "booked"))
    return {name: [(cause.minutes, cause.text) for cause in causes] for name, causes in site_causes(waits).items()}


def test_the_trucks_are_out_with_the_mix_before():
    day = one_plant(job("Grout"), job("Slab", follows="Grout"), trucks=1)
    assert told(day) == {"Slab": [(25, "the trucks were out until 08:25 with the mix before it, Grout")]}
    assert not explain(day, solve(day, "booked"))[0].is_late_start


def test_the_bay_is_loading_the_mix_before():
    day = one_plant(job("Grout", unload_minutes=2), job("Slab", follows="Grout"))
    assert told(day) == {"Slab": [(3, "the bay was loading the mix before it, Grout")]}


def test_a_start_is_held_for_the_mix_after():
    day = one_plant(job("Grout"), job("Slab", follows="Grout", max_idle_minutes=0))
    day = edited(day, plants=[day.plants[0].to_json() | {"stops": [{"from": "08:00", "to": "08:10"}]}])
    assert told(day) == {"Grout": [(10, "the start was held so that the pour could run unbroken")]}


def test_the_pump_is_at_another_pour_or_not_at_work_yet():
    day = one_plant(job("A", pumps=["Boom"]), job("B", "08:30", pumps=["Boom"]), pumps=[PUMP])
    assert told(day) == {"B": [(35, "Boom was needed for A, and not ready until 09:05")]}
    day = one_plant(job("A", pumps=["Boom"]), pumps=[PUMP | {"from": "08:00"}])
    assert told(day) == {"A": [(20, "Boom was not ready until 08:20")]}


def test_the_driver_takes_a_break():
    day = one_plant(job("A", "09:45"), job("B", "10:25", unload_minutes=70), trucks=1, shift=LUNCH)
    assert told(day) == {"B": [(30, "the free trucks' drivers had to take their break")]}


def test_a_start_is_put_off_to_keep_a_shift_short_enough():
    pins = [{"site": "A", "number": 1, "unload_start": "08:20"}]
    day = one_plant(job("A"), job("B", "10:00"), trucks=1, shift={"max_minutes": 140})
    assert told(day, edited(day, pins=pins)) == {"A": [(20, "it would have made a driver's shift too long")]}
    paid = edited(day, shift=None, weights=PAID)
    assert told(paid, edited(paid, pins=pins)) == {"A": [(20, "going sooner would have cost more in drivers' pay")]}
    free = edited(day, shift=None)
    assert told(free, edited(free, pins=pins)) == {"A": [(20, "the solver left it later than it had to")]}


def test_the_rush_keeps_a_truck_from_being_back():
    day = one_plant(job("A", "07:30", haul=20), job("B", "08:30", haul=20), trucks=1)
    assert told(day) == {}
    assert told(edited(day, traffic=[RUSH])) == {"B": [(20, "the rush hour slowed the trucks")]}


def test_the_other_plant_does_not_make_the_mix():
    sites = job("A"), job("B", mix="C40", travel_minutes={"North": 10, "South": 10})
    trucks = [
        {"number": number, "count": 2, "capacity": 10, "home": home} for number, home in ((1, "North"), (3, "South"))
    ]
    day = make_yard(*sites, plants=[NORTH, SOUTH | {"mixes": ["C25"]}], trucks=trucks)
    assert told(day) == {"B": [(5, "North could not load it, and its mix is not made at South")]}
    closed = edited(day, plants=[NORTH, SOUTH | {"mixes": ["C25"], "opens": "10:00"}])
    assert told(closed) == {"B": [(5, "the bay at North was loading for A")]}


_NO_RULE = (BlockerKind.HELD, BlockerKind.CHEAPER, BlockerKind.PAID_TIME, BlockerKind.RUSH_IS_DEARER, BlockerKind.SLACK)


@pytest.mark.parametrize("seed", range(8))
def test_causes_add_up_and_the_checker_refuses_each_minute_that_a_rule_is_blamed_for(seed):
    day = full_yard(seed)
    plan = solve(day, "booked")
    problem, trips = problem_and_trips(day, plan)
    waits = explain(day, plan)
    assert sum(len(wait.minutes) for wait in waits) == plan.waiting_minutes > 0
    for wait in (wait for wait in waits if wait.load.number > 1):
        trip = next(
            trip for trip in trips if (trip.load_start, trip.arrive) == (wait.load.load_start, wait.load.arrive)
        )
        shape = problem.shape(problem.orders[trip.order], trip.plant, problem.trucks[trip.truck], trip.volume)
        others = [other for other in trips if other != trip]
        for begin, blocker in list(enumerate(wait.minutes, trip.unload_start - wait.load.waited))[::4]:
            if blocker.kind not in _NO_RULE:
                assert broken_rules(
                    problem, [*others, shape.trip(*trip[:3], shape.last_start(begin), begin, trip.pump)]
                )
    later = advance(day, plan, 9 * 60)
    again = solve(later, "booked", start_from=plan)
    assert sum(len(wait.minutes) for wait in explain(later, again)) == again.waiting_minutes > 0

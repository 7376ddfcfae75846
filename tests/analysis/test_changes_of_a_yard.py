import itertools
import random

import pytest

from rmcdp import InputError, check, solve
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.fleet.trucks import PlantAndSize, count_trucks, owned, work_of
from rmcdp.analysis.simulation import simulate
from rmcdp.analysis.what_if.changed_day import changed_day
from rmcdp.analysis.what_if.changes import Changes, OrderChange, TruckChange, TruckMove
from rmcdp.analysis.what_if.scenarios import scenarios_from_json, scenarios_to_json
from rmcdp.analysis.what_if.sliders import SLIDERS
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.dayfile.derive import derive
from rmcdp.model.clock import DAY_MINUTES
from rmcdp.wording.changes import describe, label, position
from rmcdp.wording.effect import remarks, site_rows, verdict
from tests.analysis.two_plants import order, trucks, two_plants
from tests.brute_force2 import brute_force2
from tests.days import make_day, site
from tests.solvers.busy_days import busy_day
from tests.tiny_days2 import tiny_day2
from tests.yards import BALANCED

BRIEF = Effort(iterations=300)
DAY = two_plants(order("A", demand=24), order("B", 30, 10))


def test_sliders_at_todays_positions_leave_every_kind_of_day_as_it_is():
    for day in map(tiny_day2, range(30)):
        for scope in (PlantAndSize(), PlantAndSize(day.plants[-1].name)):
            for slider in (own.within(scope) for own in SLIDERS.values()):
                if (today := slider.today(day)) is not None:
                    assert today in slider.positions(day)
                    plans = [solve(own, "booked") for own in (day, changed_day(day, slider.at(today)))]
                    assert plans[0].rank == plans[1].rank, (day, slider.name)


def test_output_is_shared_among_the_plants_unless_one_is_picked():
    def outputs(**changes):
        return [plant.output_per_hour for plant in changed_day(DAY, Changes(**changes)).plants]

    assert (SLIDERS["output"].today(DAY), outputs(output=180)) == (144, [120, 60])
    assert outputs(output=60, plant="South") == [96, 60]
    assert describe(DAY, Changes(output=180, opens=-30)) == "Output, all plants 180 m³/h; Opening time 06:30"
    assert describe(DAY, Changes(output=60, plant="South")) == "Plant output at South 60 m³/h"


def test_the_truck_size_is_that_of_the_commonest_trucks():
    assert owned(changed_day(DAY, Changes(truck_size=9))) == {("North", 9): 2, ("North", 12): 1, ("South", 9): 2}
    assert label(DAY, SLIDERS["truck_size"]) == "Size of the 8 m³ trucks"


def test_idle_trucks_go_first_and_the_busiest_kind_grows():
    day = two_plants(order("A", demand=48, trucks=[3]), order("B", 30, 10))
    work = work_of(solve(day, "booked"))
    fewer, more = (changed_day(day, Changes(trucks=count), work) for count in (2, 6))
    assert owned(fewer) == {("North", 12): 1, ("South", 8): 1}
    assert describe(day, Changes(trucks=6), more) == "Trucks 6 (+1 of 12 m³ at North)"
    assert more.sites[0].trucks == (3, 6)


def test_each_fleet_holds_the_smaller_ones():
    for day in (own for own in map(busy_day, range(12)) if count_trucks(own)):
        work = work_of(solve(day, "booked"))
        fleets = [derive(changed_day(day, Changes(trucks=count), work)).trucks for count in range(4, 12)]
        assert all(
            {truck.number for truck in fewer} <= {truck.number for truck in more}
            for fewer, more in itertools.pairwise(fleets)
        )


def test_selling_adding_and_moving_trucks():
    changes = Changes(
        fleet=(TruckChange(plant="South", size=10, count=2), TruckChange(plant="North", size=12, count=-1)),
        move=TruckMove(plant="North", size=8, to="South", count=1),
    )
    assert owned(changed_day(DAY, changes)) == {("North", 8): 1, ("South", 8): 3, ("South", 10): 2}
    assert describe(DAY, changes) == (
        "2 trucks of 10 m³ at South added; 1 truck of 12 m³ at North sold; 1 truck of 8 m³ moved from North to South"
    )
    assert scenarios_from_json(scenarios_to_json({"New": changes})) == {"New": changes}


def test_a_truck_of_another_size_or_standing_makes_format_2_and_nothing_else_does():
    day = make_day(site(), plant={"trucks": 2})
    alike, bigger = (Changes(fleet=(TruckChange(plant="Plant", size=size, count=1),)) for size in (10, 12))
    tried = (alike, Changes(output=77, truck_size=7, traffic=15, stand=0), bigger, Changes(stand=5))
    assert [changed_day(day, changes).file_format for changes in tried] == [1, 1, 2, 2]
    assert changed_day(day, alike).plant.trucks == 3


def test_a_closed_plant_loads_nothing_and_hands_over_its_trucks_and_orders():
    day = two_plants(order("A"), order("B", 30, 10, plants=["South"]))
    closed = changed_day(day, Changes(closed=("South",)))
    assert owned(closed) == {("North", 8): 4, ("North", 12): 1}
    assert [load.plant for load in solve(closed, "booked").loads] == ["North", "North"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (Changes(closed=("North", "South")), "At least one plant must stay open"),
        (Changes(closed=("North",)), "A has no travel time or distance from any plant that stays open"),
        (Changes(plant="East", output=50), "East is not among the plants"),
        (Changes(fleet=(TruckChange(plant="South", size=8, count=-3),)), "only 2 trucks of 8 m³ at South"),
    ],
)
def test_a_change_that_cannot_be_made_says_why(changes, words):
    day = two_plants(order("A", south=None))
    with pytest.raises(InputError, match=words):
        changed_day(day, changes)
    assert words in verdict(WhatIf(day).effect(changes, BRIEF))


def test_traffic_and_unloading_reach_pour_rates_and_drives_between_plants():
    day = two_plants(order("A", unload_minutes=0, pour_rate=24), fleet=[trucks(1, 2)])
    problem = derive(changed_day(day, Changes(traffic=20, unload=4)))
    assert (problem.orders[0].hauls, problem.plants[1].travel[0]) == ((12, 36), 30)
    assert problem.orders[0].unloading(problem.trucks[0], problem.trucks[0].capacity) == 24


def test_the_verdict_is_in_percent_where_trucks_count_and_a_declined_order_is_shown():
    sites = order("A"), order("B", finish_by="08:20", may_decline=True), order("C", finish_by="08:20")
    day = two_plants(*sites[1:], fleet=[trucks(1, 2)], weights=BALANCED | {"declined": 100})
    effect = WhatIf(day).effect(Changes(trucks=1), BRIEF)
    assert verdict(effect) == "5 min less waiting, 1 more order declined and 1 truck fewer (219% worse overall)."
    assert site_rows(effect)[0] == {"Site": "B", "Effect": "–", "Waiting": "5 → declined"}


def random_changes(day, rng):
    plant = rng.choice(day.plants).name
    kind = rng.choice(list(owned(day)))
    options = [
        Changes(trucks=rng.randint(1, 4)),
        Changes(trucks=rng.randint(0, 2), plant=plant),
        Changes(stand=rng.randint(0, 4)),
        Changes(traffic=rng.choice([-30, 30])),
        Changes(unload=rng.choice([-1, 1])),
        Changes(demand=-40),
        Changes(output=rng.choice([100, 400]), plant=plant),
        Changes(closed=(plant,)),
        Changes(move=TruckMove(plant=kind.plant, size=kind.size, to=plant, count=1)),
        Changes(order=OrderChange(name=day.sites[0].name, on_hold=True)),
    ]
    return rng.sample(options, 5)


def test_shared_plans_are_lawful_and_shared_bounds_true_on_tiny_days():
    judged = 0
    for seed in range(40):
        day = tiny_day2(seed)
        what_if, tried = WhatIf(day), random_changes(day, random.Random(seed))
        for changes in tried:
            effect = what_if.effect(changes, BRIEF)
            assert describe(day, changes, effect.changed_day) and verdict(effect) and remarks(effect) is not None
        for plan, changed in map(what_if.known, tried):
            if plan.found and not plan.warnings:
                assert check(changed, plan) == []
                assert plan.lower_bound <= brute_force2(changed).cost <= plan.cost
                judged += 1
    assert judged > 80


@pytest.mark.parametrize(("name", "values"), [("stand", [0, 3, 8, 15]), ("trucks", [3, 5, 6, 9])])
def test_more_standing_or_trucks_never_cost_more_in_whichever_order_they_are_tried(name, values):
    compared = 0
    for seed in range(8):
        day, rng = busy_day(seed), random.Random(seed)
        what_if = WhatIf(day, solve(day, iterations=50))
        for value in rng.sample(values, len(values)) if day.now is None else ():
            what_if.effect(SLIDERS[name].at(value), Effort(iterations=rng.choice([1, 30, 300]), seed=seed))
        plans = [what_if.best_known(SLIDERS[name].at(value)) for value in values] if day.now is None else []
        for tight, loose in itertools.pairwise(plans):
            assert not tight.found or (loose.found and loose.cost <= tight.cost)
            compared += tight.found
    assert compared > 5


def test_with_no_spread_the_simulation_of_any_day_is_its_plan():
    days = [*map(tiny_day2, range(100)), *map(busy_day, range(15))]
    plans = [(day, plan) for day in days if (plan := solve(day, iterations=200)).found]
    assert len(plans) > 70
    for day, plan in plans:
        outlook = simulate(day, plan, 0, 0, runs=2)
        assert [own.waiting.mean for own in outlook.sites] == [own.waiting_minutes for own in plan.deliveries]
        # A plan may keep a later load standing while its site waits. On the road the site takes it at once.
        held = sum(min(load.waited, load.standing_minutes) for load in plan.loads if load.number > 1)
        spared = sum(load.standing_minutes for load in plan.loads) - outlook.queueing.mean
        assert spared >= 0 if held else spared == 0
        assert simulate(day, plan, 50, 50, runs=20).waiting.bad_day < plan.waiting_minutes + DAY_MINUTES


def test_positions_read_as_shifts_where_plants_open_at_different_times():
    day = changed_day(two_plants(order("A")), Changes(opens=-30, plant="South"))
    assert [position(day, SLIDERS["opens"].within(PlantAndSize(plant)), -10) for plant in (None, "South")] == [
        "−10 min",
        "06:20",
    ]

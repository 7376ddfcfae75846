"""The checker and the totals against the brute force's own reading of the rules."""

import random

import pytest

from rmcdp.dayfile import day as records
from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.validate import parse_day
from rmcdp.model.assemble import plan_from_trips
from rmcdp.model.checker import broken_rules
from rmcdp.model.schedule import Schedule
from tests.brute_force2 import Rules, brute_force2, trips_of
from tests.tiny_days2 import tiny_day2
from tests.tiny_full_days import tiny_full_day, with_spread

SEEDS = range(150)


def damaged(rng, day, loads):
    """The loads with one small change."""
    problem, loads = derive(day), list(loads)
    load = loads.pop(rng.randrange(len(loads)))
    order = next(order for order in problem.orders if order.name == load.site)
    plant = rng.choice([own.name for own, haul in zip(problem.plants, order.hauls, strict=True) if haul is not None])
    shift = rng.choice([-3, -2, -1, 1, 2, 3, 6, 12])
    moved = load._replace(load_start=load.load_start + shift, unload_start=load.unload_start + shift)
    changes = [
        [],
        [moved],
        [moved],
        [load, moved],
        [load._replace(load_start=moved.load_start)],
        [load._replace(unload_start=moved.unload_start)],
        [rng.choice([load, moved])._replace(truck=rng.choice(problem.trucks[:4]).number)],
        [load._replace(plant=plant, load_start=load.load_start + rng.randint(-2, 2))],
    ]
    if load.pump and rng.random() < 0.2:
        pump, pour = rng.choice(day.pumps).name, Rules(day.to_json()).in_turn(load.site)
        return [one._replace(pump=pump) if one.site in pour else one for one in (*loads, load)]
    return [*loads, *rng.choice(changes)]


def test_the_tiny_days_use_every_field():
    days = [make(seed).to_json() for make in (tiny_day2, tiny_full_day) for seed in SEEDS]
    days.append(with_spread(tiny_day2(0)).to_json())
    tables = {
        records.Plant2: "plants",
        records.TruckGroup: "trucks",
        records.TruckOut: "trucks_out",
        records.Site2: "sites",
        records.PinRecord: "pins",
        records.Transfer: "transfers",
        records.Dispatched2: "dispatched",
        records.PumpRecord: "pumps",
        records.TrafficSpell: "traffic",
    }
    for kind, field in {records.Weights: "weights", records.ShiftRecord: "shift", records.CallIn: "call_in"}.items():
        assert {name for day in days for name in day.get(field, ())} == set(kind.file_fields())
    assert set().union(*days) == set(records.Day.file_fields())
    for kind, table in tables.items():
        assert {field for day in days for row in day.get(table, []) for field in row} == set(kind.file_fields())


def test_the_tiny_days_are_of_every_kind():
    days = [tiny_day2(seed) for seed in SEEDS]
    plans = [plan_from_trips(derive(day), trips_of(day, best.loads), "") for day in days if (best := brute_force2(day))]
    assert 15 < len(days) - len(plans) < 60
    assert sum(bool(day.dispatched) for day in days) > 15
    assert sum(bool(day.pins and brute_force2(day)) for day in days) > 10
    assert sum(None in plant.travel for day in days for plant in derive(day).plants[:1]) > 10
    assert sum(bool(plan.declined) for plan in plans) > 10
    assert sum(bool(plan.standing_minutes) for plan in plans) > 10
    assert sum(any(load.transfer_minutes for load in plan.loads) for plan in plans) > 10


def test_each_rule_of_a_full_day_changes_the_best_plan_of_some_tiny_days():
    days = [tiny_full_day(seed) for seed in SEEDS]
    plain = {
        "shift": lambda data: {"shift": None},
        "traffic": lambda data: {"traffic": None},
        "call_in": lambda data: {"call_in": None},
        "pumps": lambda data: {"sites": [site | {"pumps": None} for site in data["sites"]], "dispatched": None},
    }
    for field, change in plain.items():
        using = [day for day in days if field in day.to_json() and not day.dispatched]
        without = (parse_day(day.to_json() | change(day.to_json())) for day in using)
        costs = [
            [(best := brute_force2(day)) and best.cost for day in pair] for pair in zip(using, without, strict=True)
        ]
        assert sum(with_it != without_it for with_it, without_it in costs) >= 3, field


@pytest.mark.parametrize("make", [tiny_day2, tiny_full_day])
def test_the_checker_and_the_totals_agree_with_the_brute_force_on_best_and_damaged_plans(make):
    lawful = broken = 0
    for seed in SEEDS:
        day, rng = make(seed), random.Random(seed)
        if not (best := brute_force2(day)):
            continue
        problem, rules, loads = derive(day), Rules(day.to_json()), best.loads
        assert plan_from_trips(problem, trips_of(day, loads), "").rank == rules.rank(loads) == best.rank, seed
        for _ in range(30 if loads else 0):
            changed = damaged(rng, day, loads or best.loads)
            rank, trips = rules.rank(changed), trips_of(day, changed)
            assert bool(broken_rules(problem, trips)) == (rank is None), (seed, changed)
            if rank:
                assert plan_from_trips(problem, trips, "").rank == rank >= best.rank, (seed, changed)
                assert problem.now is not None or Schedule(problem, trips).cost == rank[0], (seed, changed)
                loads = changed
            lawful, broken = lawful + bool(rank), broken + (rank is None)
    assert lawful > 300 and broken > 1500

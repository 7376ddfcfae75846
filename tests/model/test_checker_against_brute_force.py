"""The checker and the totals against the brute force's own reading of the rules."""

import random

from rmcdp.dayfile import day as records
from rmcdp.dayfile.derive import derive
from rmcdp.model.assemble import plan_from_trips
from rmcdp.model.checker import broken_rules
from tests.brute_force2 import Rules, brute_force2, trips_of
from tests.tiny_days2 import tiny_day2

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
    return [*loads, *rng.choice(changes)]


def test_the_tiny_days_use_every_field():
    days = [tiny_day2(seed).to_json() for seed in SEEDS]
    tables = {
        records.Plant2: "plants",
        records.TruckGroup: "trucks",
        records.TruckOut: "trucks_out",
        records.Site2: "sites",
        records.PinRecord: "pins",
        records.Transfer: "transfers",
        records.Dispatched2: "dispatched",
    }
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


def test_the_checker_and_the_totals_agree_with_the_brute_force_on_best_and_damaged_plans():
    lawful = broken = 0
    for seed in SEEDS:
        day, rng = tiny_day2(seed), random.Random(seed)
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
                loads = changed
            lawful, broken = lawful + bool(rank), broken + (rank is None)
    assert lawful > 300 and broken > 1500

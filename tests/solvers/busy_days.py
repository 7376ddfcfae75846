"""Random format 2 days of 5 to 12 orders, too large for brute force, that use every rule at once."""

import random
from itertools import combinations

from rmcdp import InputError
from rmcdp.dayfile.validate import parse_day
from tests.brute_force import _clock, _sometimes

WEIGHTS = [(1, 0, 0, 30), (3, 1, 120, 40), (0, 0, 0, 1), (1, 2, 0, 9), (2, 0, 50, 25)]


def busy_day(seed):
    rng = random.Random(f"busy day {seed}")
    while True:
        try:
            return parse_day(_random_day(rng))
        except InputError:
            continue


def _random_day(rng):
    names = ["North", "South", "East"][: rng.randint(1, 3)]
    plants = {name: _random_plant(rng, name) for name in names}
    for here, there in combinations(names, 2):
        if rng.random() < 0.7:
            plants[here].setdefault("travel_minutes", {})[there] = rng.randint(5, 60)
    trucks = [
        {"number": 10 * place + 1, "count": rng.randint(1, 3), "capacity": rng.choice([6, 7.5, 8, 12]), "home": home}
        | _sometimes(rng, 0.15, **{"from": "07:30"}, until="17:00", stays_home=True, unload_minutes=14)
        for place, home in enumerate([*names, *rng.choices(names, k=3)])
    ]
    numbers = [group["number"] for group in trucks]
    sites = [_random_site(rng, f"Site {n}", names, numbers) for n in range(rng.randint(5, 12))]
    weights = dict(zip(("waiting", "truck_minute", "truck", "declined"), rng.choice(WEIGHTS), strict=True))
    day = {"format": 2, "weights": weights, "plants": [*plants.values()], "trucks": trucks, "sites": sites}
    return day | _sometimes(rng, 0.6, gap_weight=3, stand_minutes=rng.randint(1, 12), washout_minutes=8)


def _random_plant(rng, name):
    plant = {"name": name, "opens": "06:00"} | _sometimes(rng, 0.8, output_per_hour=rng.choice([57.5, 90, 135]))
    stops = [{"from": "09:00", "to": "09:20"}]
    return plant | _sometimes(rng, 0.25, min_loading_minutes=4, step_minutes=5, stops=stops, closes="20:00")


def _random_site(rng, name, plants, numbers):
    requested = rng.randint(7 * 60, 12 * 60)
    hauls = {plant: rng.randint(3, 35) for plant in plants if rng.random() < 0.75} or {plants[0]: 20}
    site = {"name": name, "demand": rng.randint(2, 90) / 2, "requested": _clock(requested), "travel_minutes": hauls}
    site |= rng.choice([{"unload_minutes": 12}, {"pour_rate": 32}, {"unload_minutes": 8, "pour_rate": 45}])
    site |= _sometimes(rng, 0.3, split=True, priority=3, max_idle_minutes=rng.randint(10, 30))
    site |= _sometimes(rng, 0.15, spacing_minutes=rng.randint(5, 25), max_gap_minutes=50, load_size=7, stand_minutes=5)
    site |= _sometimes(rng, 0.1, trucks=rng.sample(numbers, 4))
    if rng.random() < 0.3:
        site |= {"may_decline": True} | _sometimes(rng, 0.6, finish_by=_clock(requested + 150))
    return site

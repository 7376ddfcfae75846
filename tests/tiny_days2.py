"""Tiny random format 2 days, small enough for `brute_force2`."""

import random
from fractions import Fraction
from functools import cache
from itertools import combinations

from rmcdp import InputError
from rmcdp.dayfile.validate import parse_day
from tests.brute_force import OPENS, _clock, _exact, _sometimes
from tests.brute_force2 import Rules, TooLargeError, brute_force2

WEIGHTS = [(1, 0, 0, 0), (1, 0, 0, 2), (3, 1, 12, 5), (3, 1, 120, 20), (2, 2, 0, 3), (1, 0, 7, 1), (0, 0, 0, 1)]


@cache
def tiny_day2(seed):
    """Up to three plants, three orders and about five loads. Some have no plan; those under way all have one."""
    rng = random.Random(f"format 2, day {seed}")
    while True:
        data = random_day(rng)
        if (day := parsed(data)) is not None:
            break
    if rng.random() < 0.35 and (best := brute_force2(day)) and best.loads:
        under_way = parsed(data | random_facts(rng, data, best.loads))
        # Facts that force a cold joint change the rules, which is more than the brute force knows.
        if under_way is not None and brute_force2(under_way):
            return under_way
    return day


def parsed(data):
    """None if the day is refused, or would keep the brute force for more than about a fifth of a second."""
    try:
        brute_force2(day := parse_day(data), most_steps=200_000)
    except (InputError, TooLargeError):
        return None
    return day


def at(rng, low, high):
    return _clock(OPENS + rng.randint(low, high))


def random_day(rng):
    names = ["North", "South", "Depot"][: rng.choice([1, 1, 2, 2, 2, 3])]
    plants = {name: _random_plant(rng, name) for name in names}
    for pair in combinations(names, 2):
        for here, there in rng.choice([[], [pair], [pair], [pair[::-1]], [pair, pair[::-1]]]):
            plants[here].setdefault("travel_minutes", {})[there] = rng.randint(0, 6)
            plants[here] = _with_estimates(plants[here])
    sizes = rng.choice([(8, 8), (8, 12), (6, 9), (2.8, 4.2)])
    trucks = _random_trucks(rng, names, sizes)
    numbers = [group["number"] + n for group in trucks for n in range(2 if group.get("count", 1) != 1 else 1)]
    counts = rng.choice([(2, 2), (3, 1), (3, 2), (2, 1, 1), (2, 2, 1), (1, 1, 1), (1, 2), (3,)])
    sites = [_random_site(rng, f"Site {n}", names, numbers, sizes[0], loads) for n, loads in enumerate(counts, 1)]
    if rng.random() < 0.15:
        sites.insert(rng.randint(0, len(sites)), _random_site(rng, "Held", names, numbers, 8, 2) | {"on_hold": True})
    weights = dict(zip(("waiting", "truck_minute", "truck", "declined"), rng.choice(WEIGHTS), strict=True))
    day = {"format": 2, "weights": weights, "speed": 60, "plants": [*plants.values()], "trucks": trucks, "sites": sites}
    day |= _sometimes(rng, 0.2, name="Tiny", date="2026-05-31", units="us", setting_minutes=rng.randint(11, 18))
    day |= _sometimes(rng, 0.45, gap_weight=rng.randint(2, 4), stand_minutes=rng.randint(1, 3))
    day |= _sometimes(rng, 0.3, washout_minutes=rng.randint(1, 2))
    out = {"truck": rng.choice(numbers)} | _sometimes(rng, 0.7, until=at(rng, 3, 18))
    day |= _sometimes(rng, 0.15, trucks_out=[out])
    if rng.random() < 0.25:
        truck, time = {"truck": rng.choice(numbers)}, {"unload_start": at(rng, 12, 24)}
        pin = {"site": rng.choice(sites)["name"], "number": rng.choice([1, 1, 2])}
        day["pins"] = [pin | rng.choice([truck, time, truck | time])]
    return day


def _random_plant(rng, name):
    plant = {"name": name, "opens": at(rng, 0, 3), "closes": at(rng, 22, 38)}
    plant |= _sometimes(rng, 0.75, output_per_hour=rng.choice([160, 240, 360]))
    plant |= _sometimes(rng, 0.3, min_loading_minutes=rng.randint(1, 3), step_minutes=rng.randint(2, 3))
    stop = OPENS + rng.randint(2, 20)
    stops = [{"from": _clock(stop), "to": _clock(stop + rng.randint(1, 6))}]
    return plant | _sometimes(rng, 0.25, stops=stops, position=[46.8, -71.2])


def _random_trucks(rng, plants, sizes):
    groups = []
    for place, count in enumerate(rng.choice([(1, 1), (1, 1), (2, 1), (1, 2), (1, 1, 1), (2,), (1, "unlimited")])):
        group = {"number": 10 * place + 1, "capacity": sizes[place % 2], "home": rng.choice(plants)}
        group |= {"count": count} if count != 1 else {}
        group |= _sometimes(rng, 0.2, **{"from": at(rng, 2, 12)}, until=at(rng, 26, 48), stays_home=True)
        groups.append(group | _sometimes(rng, 0.2, unload_minutes=rng.randint(3, 5), name="Mack", driver="Day shift"))
    return groups


def _random_site(rng, name, plants, numbers, size, loads):
    demand = _exact(size) * (loads - rng.choice([0, 0, Fraction(1, 2)]))
    site = {"name": name, "demand": float(demand), "requested": at(rng, 2, 16)}
    for plant in [plant for plant in plants if rng.random() < 0.75] or [rng.choice(plants)]:
        for field in rng.choice([["distance"], ["travel_minutes"], ["travel_minutes"], ["distance", "travel_minutes"]]):
            figure = rng.choice([0.5, 1, 2.5]) if field == "distance" else rng.randint(0, 4)
            site.setdefault(field, {})[plant] = figure
    unload, rate = {"unload_minutes": rng.randint(2, 5)}, {"pour_rate": rng.choice([100, 150, 240])}
    site |= rng.choice([unload, rate, unload | rate])
    site |= _sometimes(rng, 0.35, split=True, may_decline=True, priority=rng.randint(2, 4))
    site |= _sometimes(rng, 0.3, spacing_minutes=rng.randint(1, 7), max_idle_minutes=rng.randint(0, 6))
    site |= _sometimes(rng, 0.25, max_gap_minutes=rng.randint(7, 13), stand_minutes=rng.randint(0, 3))
    site |= _sometimes(rng, 0.15, finish_by=at(rng, 22, 38), load_size=size, speed=rng.choice([40, 75]))
    site |= _sometimes(rng, 0.12, plants=[rng.choice(plants)], trucks=rng.sample(numbers, 2))
    site |= _sometimes(rng, 0.12, setting_minutes=rng.randint(10, 15), paused_until=at(rng, 8, 20))
    return _with_estimates(site | _sometimes(rng, 0.1, note="Pump", position=[46.9, -71.3]))


def _with_estimates(place):
    return place | {"estimated": list(place.get("travel_minutes", ()))} if "position" in place else place


def random_facts(rng, day, loads):
    """The first loads of a lawful plan have left. The last of them may have gone otherwise than planned."""
    rules, loads = Rules(day), sorted(loads, key=lambda load: load.load_start)
    now = loads[rng.randint(0, min(1, len(loads) - 1))].load_start
    facts = []
    for site, plant, truck, start, begin, pump in (load for load in loads if load.load_start <= now):
        fact = {"site": site, "truck": truck, "load_start": _clock(start)}
        fact |= {"plant": plant} if len(day["plants"]) > 1 or rng.random() < 0.5 else {}
        fact |= {"pump": pump} if pump else {}
        is_plain = len(loads) > 1 and loads[0].site != loads[1].site and not rules.pins(site)
        facts.append(fact | _sometimes(rng, 0.5 if is_plain else 1, unload_start=_clock(begin)))
    home = rules.trucks[truck]["home"]
    reached = [to for to in rules.plants if rules.way_back(site, plant, to) + rules.between(to, home) < 99]
    facts[-1] |= _sometimes(rng, 0.5 if reached else 0, returns_to=rng.choice(reached or [None]))
    facts[-1] |= _sometimes(rng, 0.3, unload_end=_clock(begin + rng.randint(2, 7)), rejected=True)
    facts[-1] |= _sometimes(rng, 0.3 if plant in reached else 0, back=_clock(begin + rng.randint(7, 12)))
    facts[-1] |= _sometimes(rng, 0.25 if "unload_start" not in facts[-1] else 0, volume=1)
    loaded = start + rng.randint(0, 2)
    facts[-1] |= _sometimes(rng, 0.25, load_end=_clock(min(loaded, begin)), next_due=_clock(begin + rng.randint(2, 8)))
    facts[-1] |= _sometimes(rng, 0.3 if "unload_start" in facts[-1] else 0, arrive=_clock(max(loaded, begin - 1)))
    transfer = {"truck": rng.choice(day["trucks"])["number"], "plant": rng.choice(day["plants"])["name"]}
    transfers = _sometimes(rng, 0.4, transfers=[transfer | {"leaves": _clock(now - rng.randint(0, 3))}])
    # A generator of their own leaves the other draws as they are.
    seen = {"ticket": "70416", "observed": {"loading": facts[0]["load_start"]}}
    facts[0] |= _sometimes(random.Random(repr(facts)), 0.3, **seen)
    return {"now": _clock(now + rng.randint(0, 3)), "dispatched": facts} | transfers

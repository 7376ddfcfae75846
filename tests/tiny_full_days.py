"""Tiny random days with mixes in turn, pumps, drivers' hours and rush hours, small enough for `brute_force2`."""

import random
from functools import cache
from itertools import combinations, pairwise

from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.validate import parse_day
from tests.brute_force import _sometimes
from tests.brute_force2 import Rules, brute_force2
from tests.tiny_days2 import at, parsed, random_day, random_facts


@cache
def tiny_full_day(seed):
    """Most have a plan, and those under way all have one that concedes nothing."""
    rng = random.Random(f"full day {seed}")
    while True:
        data = _with_full_day_fields(rng, random_day(rng))
        if (day := parsed(data)) is not None and (brute_force2(day) or rng.random() < 0.15):
            break
    if rng.random() < 0.35 and (best := brute_force2(day)) and best.loads:
        under_way = parsed(data | random_facts(rng, data, best.loads)) if _in_turn(data, best.loads) else None
        if under_way is not None and brute_force2(under_way) and _concedes_nothing(under_way):
            return under_way
    return day


def with_spread(day, **spread):
    return parse_day(day.as_format_2().to_json() | {"spread": spread})


def _in_turn(data, loads):
    """Whether a pour's loads leave in the order in which they unload."""
    rules = Rules(data)
    pairs = (pair for pair in combinations(loads, 2) if pair[0].site in rules.in_turn(pair[1].site))
    return all((a.load_start - b.load_start) * (a.unload_start - b.unload_start) > 0 for a, b in pairs)


def _concedes_nothing(day):
    problem = derive(day)
    is_out_of_turn = (
        order.made and problem.orders[order.follows].left for order in problem.orders if order.follows is not None
    )
    return not any(is_out_of_turn) and all(truck.shift == truck.stated_shift for truck in problem.trucks)


def _with_full_day_fields(rng, day):
    for plant in day["plants"]:
        plant |= _sometimes(rng, 0.25, mixes=rng.choice([["C30"], ["C30", "Grout"], []]))
    for site in day["sites"]:
        site |= _sometimes(rng, 0.3, mix=rng.choice(["C30", "Grout"]))
        site |= _sometimes(rng, 0.08, customer="Acme", phone="555 0100", reference="17", plus=True, will_call=True)
    for leader, site in pairwise(rng.sample(day["sites"], len(day["sites"]))):
        if rng.random() < 0.35:
            site["follows"] = leader["name"]
            site |= _sometimes(rng, 0.5, requested=None) | _sometimes(rng, 0.6, may_decline=leader.get("may_decline"))
    if rng.random() < 0.45:
        day["pumps"] = [_random_pump(rng, name) for name in ["Boom", "Line"][: rng.choice([1, 1, 2])]]
        for site in (site for site in day["sites"] if "follows" not in site and rng.random() < 0.85):
            site["pumps"] = [pump["name"] for pump in rng.sample(day["pumps"], rng.randint(1, len(day["pumps"])))]
    day |= _sometimes(rng, 0.5, shift=_random_shift(rng))
    for group in day["trucks"]:
        group |= _sometimes(rng, 0.15, shift=_random_shift(rng))
    day["weights"] |= _sometimes(rng, 0.4, paid_minute=rng.randint(1, 2), overtime_minute=rng.randint(1, 3))
    times = sorted({at(rng, 0, 36) for _ in range(rng.randint(2, 4))})
    spells = [
        {"from": start, "to": end, "percent": rng.choice([0, 35, 50, 110, 300])} for start, end in pairwise(times)
    ]
    drivers = [{"truck": group["number"], "start": at(rng, 0, 10)} for group in day["trucks"] if rng.random() < 0.6]
    day |= _sometimes(rng, 0.2, call_in={"drivers": drivers, "notice_minutes": rng.randint(0, 8)})
    day["sites"] = [{name: value for name, value in site.items() if value is not None} for site in day["sites"]]
    return day | _sometimes(rng, 0.5, traffic=spells)


def _random_pump(rng, name):
    pump = {"name": name} | _sometimes(rng, 0.6, set_up_minutes=rng.randint(1, 3), move_minutes=rng.randint(1, 4))
    return pump | _sometimes(rng, 0.3, **{"from": at(rng, 4, 14)}, until=at(rng, 28, 46))


def _random_shift(rng):
    shift = _sometimes(rng, 0.5, max_minutes=rng.randint(12, 30), min_paid_minutes=rng.randint(8, 20))
    if rng.random() < 0.6:
        begins = rng.randint(8, 18)
        window = {"break_from": at(rng, begins, begins), "break_by": at(rng, begins, begins + 6)}
        shift |= {"break_minutes": rng.randint(1, 5)} | window
    return shift | _sometimes(rng, 0.5, overtime_after_minutes=rng.randint(6, 18))

"""Tiny random days, and their least cost by trying every start of every load.

The rules are read here from the day's JSON a second time, so that a mistake in rmcdp cannot hide behind itself.
"""

import json
import random
from collections import Counter
from fractions import Fraction
from functools import cache
from math import ceil, inf
from types import SimpleNamespace

from rmcdp.dayfile.validate import parse_day

OPENS = 7 * 60
END = 48 * 60


def brute_force(day):
    """The least cost of a lawful plan for a `Day`, or None if there is none. It concedes no cold joint."""
    return _least_cost(json.dumps(day.to_json()))


@cache
def tiny_day(seed):
    """Up to four orders and seven loads. About one day in four has no plan, and one in seven is under way."""
    rng = random.Random(seed)
    data = _random_day(rng)
    if rng.random() < 0.35:
        under_way = parse_day(data | _random_facts(rng, data))
        # Facts that force a cold joint change the rules, which is more than this file knows.
        if brute_force(under_way) is not None:
            return under_way
    return parse_day(data)


def _minute(text):
    hours, minutes = text.split(":")
    return 60 * int(hours) + int(minutes)


def _clock(minutes):
    return f"{minutes // 60:02}:{minutes % 60:02}"


def _exact(number):
    return Fraction(str(number))


def _loading(plant):
    return ceil(60 * _exact(plant["truck_capacity"]) / _exact(plant["output_per_hour"]))


def _times(plant, site):
    haul = site.get("travel_minutes")
    if haul is None:
        haul = ceil(60 * _exact(site["distance"]) / _exact(site.get("speed") or plant["speed"]))
    setting = site.get("setting_minutes", plant.get("setting_minutes", 90))
    lead = _loading(plant) + haul
    return SimpleNamespace(
        due=_minute(site["requested"]) - lead,
        age=lead + site["unload_minutes"],
        trip=lead + site["unload_minutes"] + plant.get("washout_minutes", 0) + haul,
        spacing=site.get("spacing_minutes", site["unload_minutes"]),
        max_gap=min(setting, site.get("max_gap_minutes", setting)),
        priority=site.get("priority", 1),
    )


def _loads(day):
    """Every load in turn as (its site's times, whether it is the site's first, the fact if it has left)."""
    capacity = _exact(day["plant"]["truck_capacity"])
    for site in day["sites"]:
        facts = [fact for fact in day.get("dispatched", []) if fact["site"] == site["name"]]
        facts.sort(key=lambda fact: fact["load_start"])
        left = _exact(site["demand"]) - sum(_exact(fact.get("volume", capacity)) for fact in facts)
        to_come = 0 if site.get("on_hold") else max(0, ceil(left / capacity))
        for number, fact in enumerate([*facts, *[None] * to_come]):
            yield _times(day["plant"], site), number == 0, fact


def _lawful_starts(day):
    plant = day["plant"]
    loading = _loading(plant)
    stops = [(_minute(stop["from"]), _minute(stop["to"])) for stop in plant.get("stops", [])]
    last = _minute(plant.get("closes", "48:00")) - loading
    return [
        start
        for start in range(_minute(plant["opens"]), last + 1, plant.get("step_minutes", 1))
        if start >= _minute(day.get("now", "00:00")) and all(start + loading <= a or start >= b for a, b in stops)
    ]


def _trucks_away(day, loads):
    """For each minute, how many trucks the facts hold."""
    until = Counter()
    for out in day["plant"].get("trucks_out", []):
        until[out["truck"]] = _minute(out["until"]) if "until" in out else 2 * END
    for times, _, fact in loads:
        if fact:
            back = _minute(fact["back"]) if "back" in fact else _minute(fact["load_start"]) + times.trip
            until[fact["truck"]] = max(until[fact["truck"]], back)
    return [sum(minute < back for back in until.values()) for minute in range(2 * END)]


@cache
def _least_cost(text):
    day = json.loads(text)
    loads, starts, loading = list(_loads(day)), _lawful_starts(day), _loading(day["plant"])
    fleet, away = day["plant"].get("trucks", inf), _trucks_away(day, loads)
    bay = [_minute(fact["load_start"]) for _, _, fact in loads if fact]
    least_from = [0] * (len(loads) + 1)

    def descend(index, previous, cost):
        nonlocal best
        if index == len(loads):
            best = min(best, cost)
            return
        times, first, fact = loads[index]
        due, latest = (times.due, inf) if first else (previous + times.spacing, previous + times.max_gap)
        weight = times.priority * (1 if first else day.get("gap_weight", 1))
        if fact:
            start = _minute(fact["load_start"])
            descend(index + 1, start, cost + weight * max(0, start - due))
            return
        for start in starts:
            if start < due:
                continue
            if start > latest or cost + weight * (start - due) + least_from[index + 1] >= best:
                return
            trip = slice(start, start + times.trip)
            if max(away[trip]) < fleet and all(abs(start - other) >= loading for other in bay):
                before = away[trip]
                away[trip] = [trucks + 1 for trucks in before]
                bay.append(start)
                descend(index + 1, start, cost + weight * (start - due))
                bay.pop()
                away[trip] = before

    # The last site alone, then the last two, and so on: each answer is a floor that shortens the next search.
    for index in reversed(range(len(loads))):
        best = least_from[index + 1]
        if loads[index][1]:
            best = inf
            descend(index, None, 0)
        least_from[index] = best
    return None if least_from[0] == inf else least_from[0]


def _sometimes(rng, share, **fields):
    return {name: value for name, value in fields.items() if rng.random() < share}


def _random_day(rng):
    capacity, output = rng.choice([(8, 240), (8, 160), (2.8, 60), (7.5, 120), (6, 360)])
    plant = {"opens": _clock(OPENS), "output_per_hour": output, "truck_capacity": capacity, "speed": 60}
    plant |= _sometimes(rng, 0.75, trucks=rng.randint(1, 4))
    plant |= _sometimes(rng, 0.35, washout_minutes=rng.randint(1, 3), step_minutes=rng.randint(2, 4))
    plant |= _sometimes(rng, 0.3, setting_minutes=rng.randint(15, 20))
    stops = [OPENS + rng.randint(0, 30) for _ in range(rng.choice([0, 0, 0, 1, 1, 2]))]
    if stops:
        plant["stops"] = [{"from": _clock(start), "to": _clock(start + rng.randint(1, 8))} for start in stops]
    if plant.get("trucks", 0) > 1 and rng.random() < 0.25:
        out = {"truck": plant["trucks"]} | _sometimes(rng, 0.7, until=_clock(OPENS + rng.randint(5, 30)))
        plant["trucks_out"] = [out]
    counts = rng.choice([(3, 3), (4, 2), (2, 2, 2), (3, 2, 1), (3, 2, 2), (1, 2, 3), (2, 1, 1, 2), (1, 1, 1), (4,)])
    sites = [_random_site(rng, f"Site {number}", plant, loads) for number, loads in enumerate(counts, 1)]
    if rng.random() < 0.2:
        sites.insert(rng.randint(0, len(sites)), _random_site(rng, "Held", plant, 2) | {"on_hold": True})
    if "trucks" in plant or rng.random() < 0.6:
        plant["closes"] = _clock(OPENS + rng.randint(30, 70))
    labels = _sometimes(rng, 0.3, name="Tiny", date="2026-05-31", units="us")
    return {"format": 1, "plant": plant, "sites": sites} | labels | _sometimes(rng, 0.5, gap_weight=rng.randint(2, 4))


def _random_site(rng, name, plant, loads):
    demand = _exact(plant["truck_capacity"]) * (loads - rng.choice([0, 0, Fraction(1, 2)]))
    site = {"name": name, "demand": float(demand), "unload_minutes": rng.randint(2, 6)}
    site["requested"] = _clock(OPENS + rng.randint(0, 18))
    if rng.random() < 0.5:
        site |= {"distance": rng.choice([0.5, 1, 2, 2.5])} | _sometimes(rng, 0.4, speed=rng.choice([40, 75]))
    else:
        site |= {"travel_minutes": rng.randint(0, 4)} | _sometimes(rng, 0.2, distance=50)
    site |= _sometimes(rng, 0.4, spacing_minutes=rng.randint(1, 8), priority=rng.randint(2, 4), note="Pump")
    times = _times(plant, site)
    site |= _sometimes(rng, 0.2, setting_minutes=max(times.age, times.spacing) + rng.randint(0, 3))
    return site | _sometimes(rng, 0.6, max_gap_minutes=max(times.spacing, _loading(plant)) + rng.randint(0, 7))


def _random_facts(rng, day):
    """The first loads of some sites have left, lawfully where the fleet and the stops are left aside."""
    plant, facts = day["plant"], []
    starts, now = _lawful_starts(day), OPENS
    trucks = plant.get("trucks", 2) - len(plant.get("trucks_out", []))
    sites = [site for site in day["sites"] if not site.get("on_hold")]
    for truck, site in zip(range(1, min(2, trucks) + 1), rng.sample(sites, len(sites)), strict=False):
        times = _times(plant, site)
        earliest = max(times.due, now + _loading(plant) if facts else now) + rng.randint(0, 2)
        if (start := next((start for start in starts if start >= earliest), None)) is None:
            break
        fact = {"site": site["name"], "truck": truck, "load_start": _clock(start)}
        facts.append(fact | _sometimes(rng, 0.3, volume=1, back=_clock(start + times.trip + rng.randint(1, 6))))
        now = start
    return {"now": _clock(now + rng.randint(0, 3)), "dispatched": facts}

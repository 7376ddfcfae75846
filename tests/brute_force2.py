"""The best plan of a tiny format 2 day, by trying every plant, truck, start and stand for every load.

The rules are read here from the day's JSON a second time, so that a mistake in rmcdp cannot hide behind itself.
No cold joint is conceded: a day whose facts force one has no plan here.
"""

import json
from collections import defaultdict
from functools import cache
from itertools import pairwise, product
from math import ceil, inf
from typing import NamedTuple

from rmcdp.dayfile.derive import derive
from tests.brute_force import _exact, _minute


class Load(NamedTuple):
    site: str
    plant: str
    truck: int
    load_start: int
    unload_start: int


class Best(NamedTuple):
    rank: tuple[int, int, int]
    """Cost, trucks, truck minutes."""
    loads: tuple[Load, ...]
    """Those that have not left."""

    @property
    def cost(self):
        return self.rank[0]


class Run(NamedTuple):
    """A load with all that follows from it."""

    load: Load
    volume: object
    loaded: int
    arrive: int
    end: int
    fact: dict | None = None


class TooLargeError(Exception):
    pass


_SOLVED = {}


def brute_force2(day, most_steps=3_000_000):
    """The `Best` plan of a format 2 `Day`, or None if there is none. Raises `TooLargeError` past the steps."""
    text = json.dumps(day.to_json())
    if text not in _SOLVED:
        _SOLVED[text] = _best(Rules(json.loads(text)), most_steps)
    best, steps = _SOLVED[text]
    if steps > most_steps:
        raise TooLargeError
    return best


def trips_of(day, loads):
    """The loads as trips of `derive(day)`."""
    problem, trips = derive(day), []
    names = [[each.name for each in kind] for kind in (problem.orders, problem.plants)]
    numbers, left = [truck.number for truck in problem.trucks], [order.left for order in problem.orders]
    for site, plant, number, start, begin in sorted(loads, key=lambda load: load.unload_start):
        order, truck = names[0].index(site), numbers.index(number)
        volume = problem.orders[order].volume(problem.trucks[truck], left[order])
        left[order] -= volume
        trips.append(problem.trip(order, names[1].index(plant), truck, volume, start, begin))
    return trips


_cached_minute = cache(_minute)


def _time(record, field, default):
    return _cached_minute(record[field]) if field in record else default


class Rules:
    def __init__(self, day):
        self.day, self.weights, self.now = day, day["weights"], _time(day, "now", 0)
        self.plants = {plant["name"]: plant for plant in day["plants"]}
        self.sites = {site["name"]: site for site in day["sites"]}
        self.trucks = {}
        for group in day["trucks"]:
            count = 6 if group.get("count") == "unlimited" else group.get("count", 1)
            self.trucks |= dict.fromkeys(range(group["number"], group["number"] + count), group)
        self.out = {out["truck"]: _time(out, "until", inf) for out in day.get("trucks_out", [])}
        for name in ("haul", "way_back", "slots", "durations"):
            setattr(self, name, cache(getattr(self, name)))
        self.made, self.facts = defaultdict(list), []
        for fact in sorted(day.get("dispatched", []), key=lambda fact: fact["load_start"]):
            self.facts.append(self._fact(fact))
            if not fact.get("rejected"):
                self.made[fact["site"]].append(self.facts[-1])

    def of(self, site, field, default):
        return self.sites[site].get(field, self.day.get(field, default))

    def haul(self, site, plant):
        minutes, distance = (self.sites[site].get(field, {}).get(plant) for field in ("travel_minutes", "distance"))
        if minutes is None and distance is not None:
            return ceil(60 * _exact(distance) / _exact(self.of(site, "speed", None)))
        return minutes

    def between(self, a, b):
        there, back = (self.plants[x].get("travel_minutes", {}).get(y, inf) for x, y in ((a, b), (b, a)))
        return 0 if a == b else back if there == inf else there

    def way_back(self, site, loaded_at, to):
        direct = self.haul(site, to)
        return self.haul(site, loaded_at) + self.between(loaded_at, to) if direct is None else direct

    def left(self, site):
        wanted = _exact(self.sites[site]["demand"]) - sum(run.volume for run in self.made[site])
        return 0 if self.sites[site].get("on_hold") else max(0, wanted)

    def pins(self, site):
        return [pin for pin in self.day.get("pins", []) if pin["site"] == site]

    def decline_cost(self, site):
        own = self.sites[site]
        if not own.get("may_decline") or self.pins(site) or any(run.load.site == site for run in self.facts):
            return inf
        return self.weights["declined"] * own.get("priority", 1) * ceil(_exact(own["demand"]))

    def durations(self, site, plant, truck, left):
        """The load's volume, and its minutes of loading and of unloading."""
        own, bay, capacity = self.sites[site], self.plants[plant], self.trucks[truck]["capacity"]
        volume = min(left, _exact(capacity), _exact(own.get("load_size", capacity)))
        loading, pouring = (
            ceil(60 * volume / _exact(rate)) if rate else 0
            for rate in (bay.get("output_per_hour"), own.get("pour_rate"))
        )
        unloading = max(pouring, own.get("unload_minutes", 0), self.trucks[truck].get("unload_minutes", 0))
        return volume, max(loading, bay.get("min_loading_minutes", 0)), unloading

    def slots(self, plant, loading):
        bay = self.plants[plant]
        stops = [(_minute(stop["from"]), _minute(stop["to"])) for stop in bay.get("stops", [])]
        starts = range(_minute(bay["opens"]), _minute(bay["closes"]) - loading + 1, bay.get("step_minutes", 1))
        return [s for s in starts if s >= self.now and all(s + loading <= a or s >= b for a, b in stops)]

    def due(self, site, pour):
        own = self.sites[site]
        if not pour:
            return _minute(own["requested"])
        if "next_due" in (pour[-1].fact or {}):
            return _minute(pour[-1].fact["next_due"])
        return pour[-1].load.unload_start + own["spacing_minutes"] if "spacing_minutes" in own else pour[-1].end

    def waiting_cost(self, site, pour, begin):
        weight = self.sites[site].get("priority", 1) * (self.day.get("gap_weight", 1) if pour else 1)
        return self.weights["waiting"] * weight * max(0, begin - self.due(site, pour))

    def _fact(self, fact):
        site, start, plant = fact["site"], _minute(fact["load_start"]), fact.get("plant", next(iter(self.plants)))
        pour = self.made[site]
        left = _exact(self.sites[site]["demand"]) - sum(run.volume for run in pour)
        volume, loading, unloading = self.durations(site, plant, fact["truck"], _exact(fact.get("volume", left)))
        loaded = _time(fact, "load_end", start + loading)
        arrive = _time(fact, "arrive", loaded + self.haul(site, plant))
        stood = max(arrive, min(self.due(site, pour), arrive + self.of(site, "stand_minutes", 0)))
        begin = _time(fact, "unload_start", stood)
        end = _time(fact, "unload_end", begin + unloading)
        load = Load(site, plant, fact["truck"], start, begin)
        return Run(load, volume, min(loaded, arrive, begin), min(arrive, begin), end, fact)

    def next_loads(self, site, pour, left):
        """Every lawful next load of this pour, with the bays' and the trucks' other work left aside."""
        own, due, setting = self.sites[site], self.due(site, pour), self.of(site, "setting_minutes", 90)
        soonest, latest = max(due, _time(own, "paused_until", 0)), inf
        plants, trucks = own.get("plants", list(self.plants)), set(own.get("trucks", self.trucks))
        if pour:
            gap = min(setting, own.get("max_gap_minutes", setting))
            latest = min(pour[-1].load.unload_start + gap, due + own.get("max_idle_minutes", inf))
            if not own.get("split") and pour[-1].load.plant in plants:
                plants = [pour[-1].load.plant]
        for pin in self.pins(site):
            if pin["number"] == len(pour) + 1:
                trucks &= {pin["truck"]} if "truck" in pin else trucks
                soonest = max(soonest, _time(pin, "unload_start", 0))
                latest = min(latest, _time(pin, "unload_start", inf))
        for plant, truck in product(plants, sorted(trucks)):
            group, haul = self.trucks[truck], self.haul(site, plant)
            if haul is None or (group.get("stays_home") and plant != group["home"]):
                continue
            volume, loading, unloading = self.durations(site, plant, truck, left)
            if volume == left and any(pin["number"] > len(pour) + 1 for pin in self.pins(site)):
                continue
            last = min(latest, _time(own, "finish_by", inf) - unloading)
            stand = min(self.of(site, "stand_minutes", 0), setting - loading - haul - unloading)
            free = max(self.out.get(truck, 0), _time(group, "from", 0))
            for start in self.slots(plant, loading):
                arrive = start + loading + haul
                for begin in range(max(arrive, soonest), min(arrive + stand, last) + 1) if start >= free else ():
                    load = Load(site, plant, truck, start, begin)
                    yield Run(load, volume, start + loading, arrive, begin + unloading)

    def truck_minutes(self, truck, tour):
        """Of driving and standing; inf if the truck cannot make this tour."""
        group, minutes = self.trucks[truck], 0
        at, ready = group["home"], _time(group, "from", 0)
        set_out = next((own for own in self.day.get("transfers", []) if own["truck"] == truck), None)
        for run, later in pairwise([*tour, None]):
            site, plant, _, start, begin = run.load
            transfer, fact = self.between(at, plant), run.fact or {}
            leaves = self.now if transfer else 0
            if set_out and not fact:
                left, way = _minute(set_out["leaves"]), self.between(at, set_out["plant"])
                leaves = left if plant == set_out["plant"] else self.now + min(self.now - left, way if way < inf else 0)
                set_out = None
            if not fact and max(ready, leaves) + transfer > start:
                return inf
            at = fact.get("returns_to", plant if "back" in fact else later.load.plant if later else group["home"])
            back = self.way_back(site, plant, at)
            ready = _time(fact, "back", run.end + self.day.get("washout_minutes", 0) + back)
            minutes += transfer + self.haul(site, plant) + begin - run.arrive + back
        if not tour[-1].fact and ready > _time(group, "until", inf):
            return inf
        return minutes + self.between(at, group["home"])

    def total(self, runs, site_cost):
        """The rank of a plan whose pours are lawful and cost this much; None if its bays or trucks clash."""
        runs = [*self.facts, *sorted(runs, key=lambda run: run.load.load_start)]
        tours, free = defaultdict(list), defaultdict(int)
        for run in runs:
            if not run.fact and run.load.load_start < free[run.load.plant]:
                return None
            free[run.load.plant] = max(free[run.load.plant], run.loaded)
            tours[run.load.truck].append(run)
        minutes = sum(self.truck_minutes(truck, tour) for truck, tour in tours.items())
        if inf in (minutes, site_cost):
            return None
        cost = site_cost + self.weights["truck_minute"] * minutes + self.weights["truck"] * len(tours)
        return cost, len(tours), minutes

    def cost_of_facts(self):
        made = [(site, pour[:place], run) for site, pour in self.made.items() for place, run in enumerate(pour)]
        return sum(self.waiting_cost(site, pour, run.load.unload_start) for site, pour, run in made)

    def rank(self, loads):
        """(cost, trucks, truck minutes) of the plan with these new loads; None if it breaks a rule."""
        cost, runs = self.cost_of_facts(), []
        for site in self.sites:
            pour, left = list(self.made[site]), self.left(site)
            own = sorted((load for load in loads if load.site == site), key=lambda load: load.unload_start)
            for load in own:
                run = next((run for run in self.next_loads(site, pour, left) if run.load == load), None)
                if run is None or not left:
                    return None
                cost, left = cost + self.waiting_cost(site, pour, load.unload_start), left - run.volume
                pour.append(run)
                runs.append(run)
            if left:
                cost += inf if own else self.decline_cost(site)
        return self.total(runs, cost)


def _best(rules, most_steps):
    steps = 0
    sites = [site for site in rules.sites if rules.left(site)]
    per_minute, per_truck = rules.weights["truck_minute"], rules.weights["truck"]
    washout = rules.day.get("washout_minutes", 0)
    named = {each.get("truck") for field in ("pins", "dispatched", "trucks_out") for each in rules.day.get(field, [])}
    named |= {number for site in rules.sites.values() for number in site.get("trucks", [])}
    # Of alike trucks that nothing names, a higher number only works once the one before it does.
    twins = [[n for n in rules.trucks if rules.trucks[n] is group and n not in named] for group in rules.day["trucks"]]
    twin_before = {later: earlier for numbers in twins for earlier, later in pairwise(numbers)}

    def count(more):
        nonlocal steps
        steps += more
        if steps > most_steps:
            raise TooLargeError

    def span(start, end):
        return (1 << end) - (1 << start)

    def options(site, pour, left, known):
        """The ways to go on with a pour, cheapest first, each with a floor on its cost and minutes to the end."""
        key = (len(pour), left, pour[-1].load.plant, pour[-1].load.unload_start, pour[-1].end) if pour else ()
        if key not in known:
            known[key] = found = []
            for run in rules.next_loads(site, pour, left):
                count(8)
                _, plant, truck, start, begin = run.load
                back = min(rules.way_back(site, plant, to) for to in rules.plants)
                if run.end + washout + back > _time(rules.trucks[truck], "until", inf):
                    continue
                minutes, waiting = begin - run.loaded + back, rules.waiting_cost(site, pour, begin)
                rest = options(site, [*pour, run], left - run.volume, known) if run.volume < left else None
                if rest != []:
                    floor = (waiting + per_minute * minutes, minutes)
                    floor = (floor[0] + rest[0][0][0], floor[1] + rest[0][0][1]) if rest else floor
                    spans = span(start, run.loaded), span(start, run.end + washout + back)
                    found.append((floor, run, waiting, minutes, *spans, rest))
            found.sort(key=lambda option: option[0])
        return known[key]

    firsts = [options(site, rules.made[site], rules.left(site), {}) for site in sites]
    lone = [
        min([(rules.decline_cost(site), 0), *(option[0] for option in first[:1])])
        for site, first in zip(sites, firsts, strict=True)
    ]
    later = [[sum(floor[part] for floor in lone[index + 1 :]) for part in (0, 1)] for index in range(len(sites))]
    bays, busy, runs, best = defaultdict(int), {}, [], Best((inf, 0, 0), ())
    for run in rules.facts:
        bays[run.load.plant] |= span(0, run.loaded)
        busy[run.load.truck] = span(0, min(run.end, _time(run.fact, "back", inf)))

    def next_site(index, site_cost, minutes):
        nonlocal best
        if index == len(sites):
            count(30)
            if (rank := rules.total(runs, site_cost)) and rank < best.rank:
                best = Best(rank, tuple(run.load for run in runs))
            return
        next_load(index, firsts[index], site_cost, minutes)
        if (declined := rules.decline_cost(sites[index])) < inf:
            next_site(index + 1, site_cost + declined, minutes)

    def next_load(index, choices, site_cost, minutes):
        for floor, run, waiting, own_minutes, in_bay, away, rest in choices:
            count(1)
            plant, truck = run.load.plant, run.load.truck
            cost = site_cost + per_minute * minutes + floor[0] + later[index][0]
            if cost + per_truck * len(busy) > best.cost:
                return
            trucks, before = len(busy) + (truck not in busy), busy.get(truck, 0)
            if bays[plant] & in_bay or before & away or (truck in twin_before and twin_before[truck] not in busy):
                continue
            if (cost + per_truck * trucks, trucks, minutes + floor[1] + later[index][1]) >= best.rank:
                # The floor on minutes only holds for plans that meet the floor on cost, so it settles exact ties.
                continue
            bays[plant] ^= in_bay
            busy[truck] = before | away
            runs.append(run)
            if rest:
                next_load(index, rest, site_cost + waiting, minutes + own_minutes)
            else:
                next_site(index + 1, site_cost + waiting, minutes + own_minutes)
            runs.pop()
            bays[plant] ^= in_bay
            busy[truck] = before
            if not before:
                del busy[truck]

    if all(floor[0] < inf for floor in lone):
        next_site(0, rules.cost_of_facts(), sum(rules.haul(*run.load[:2]) for run in rules.facts))
    return best if best.cost < inf else None, steps

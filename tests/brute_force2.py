"""The best plan of a tiny format 2 day, by trying every plant, truck, start and stand for every load.

The rules are read here from the day's JSON a second time, so that a mistake in rmcdp cannot hide behind itself.
No cold joint is conceded: a day whose facts force one has no plan here.
"""

import json
from collections import defaultdict
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, product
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
    pump: str | None = None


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
    names = [[each.name for each in kind] for kind in (problem.orders, problem.plants, problem.pumps)]
    numbers, left = [truck.number for truck in problem.trucks], [order.left for order in problem.orders]
    for site, plant, number, start, begin, pump in sorted(loads, key=lambda load: load.unload_start):
        order, truck = names[0].index(site), numbers.index(number)
        volume = problem.orders[order].volume(problem.trucks[truck], left[order])
        left[order] -= volume
        trips.append(
            problem.trip(order, names[1].index(plant), truck, volume, start, begin, pump and names[2].index(pump))
        )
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
        self.pumps = {pump["name"]: pump for pump in day.get("pumps", [])}
        self.follower = {site["follows"]: site["name"] for site in day["sites"] if "follows" in site}
        self.called = {one["truck"]: _minute(one["start"]) for one in day.get("call_in", {}).get("drivers", [])}
        for name in ("haul", "way_back", "slots", "durations", "drive_end", "in_turn", "starts"):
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

    def drive_end(self, leaves, minutes):
        """Minute by minute."""
        if inf in (leaves, minutes):
            return inf
        while minutes > 0:
            spells = (one for one in self.day.get("traffic", []) if _minute(one["from"]) <= leaves < _minute(one["to"]))
            leaves, minutes = leaves + 1, minutes - Fraction(100, 100 + sum(spell["percent"] for spell in spells))
        return leaves

    def in_turn(self, site):
        """The orders of its pour."""
        while "follows" in self.sites[site]:
            site = self.sites[site]["follows"]
        sites = [site]
        while sites[-1] in self.follower:
            sites.append(self.follower[sites[-1]])
        return sites

    def up_to(self, site):
        return self.in_turn(site)[: self.in_turn(site).index(site) + 1]

    def gone(self, site):
        """The loads of its pour that have left, up to its own."""
        return [run for one in self.up_to(site) for run in self.made[one]]

    def open_pours(self):
        pours = (self.in_turn(site) for site, own in self.sites.items() if "follows" not in own)
        return [sites for pour in pours if (sites := [site for site in pour if self.left(site)])]

    def starts(self, truck):
        """The truck leaves home no earlier."""
        at_work = any(one["truck"] == truck for field in ("dispatched", "transfers") for one in self.day.get(field, []))
        has_notice = "call_in" in self.day and "now" in self.day
        notice = self.now + self.day["call_in"].get("notice_minutes", 60) if has_notice else 0
        return max(_time(self.trucks[truck], "from", 0), 0 if at_work else self.called.get(truck, notice))

    def left(self, site):
        wanted = _exact(self.sites[site]["demand"]) - sum(run.volume for run in self.made[site])
        waits = (self.sites[one].get(field) for one in self.up_to(site) for field in ("on_hold", "will_call"))
        return 0 if any(waits) else max(0, wanted)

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
        if not pour:
            return _minute(self.sites[site]["requested"])
        own = self.sites[pour[-1].load.site]
        if "next_due" in (pour[-1].fact or {}):
            return _minute(pour[-1].fact["next_due"])
        return pour[-1].load.unload_start + own["spacing_minutes"] if "spacing_minutes" in own else pour[-1].end

    def waiting_cost(self, site, pour, begin):
        weight = self.sites[site].get("priority", 1) * (self.day.get("gap_weight", 1) if pour else 1)
        return self.weights["waiting"] * weight * max(0, begin - self.due(site, pour))

    def _fact(self, fact):
        site, start, plant = fact["site"], _minute(fact["load_start"]), fact.get("plant", next(iter(self.plants)))
        pour = self.gone(site)
        left = _exact(self.sites[site]["demand"]) - sum(run.volume for run in self.made[site])
        volume, loading, unloading = self.durations(site, plant, fact["truck"], _exact(fact.get("volume", left)))
        loaded = _time(fact, "load_end", start + loading)
        arrive = _time(fact, "arrive", self.drive_end(loaded, self.haul(site, plant)))
        stood = max(arrive, min(self.due(site, pour), arrive + self.of(site, "stand_minutes", 0)))
        begin = _time(fact, "unload_start", stood)
        end = _time(fact, "unload_end", begin + unloading)
        load = Load(site, plant, fact["truck"], start, begin, fact.get("pump"))
        return Run(load, volume, min(loaded, arrive, begin), min(arrive, begin), end, fact)

    def next_loads(self, site, pour, left):
        """Every lawful next load of this pour, with the bays' and the trucks' other work left aside."""
        own, due, setting = self.sites[site], self.due(site, pour), self.of(site, "setting_minutes", 90)
        soonest, latest = max(due, _time(own, "paused_until", 0)), inf
        plants, trucks = own.get("plants", list(self.plants)), set(own.get("trucks", self.trucks))
        number = sum(run.load.site == site for run in pour) + 1
        if "mix" in own:
            plants = [plant for plant in plants if own["mix"] in self.plants[plant].get("mixes", [own["mix"]])]
        if pour:
            gap = min(setting, own.get("max_gap_minutes", setting))
            latest = min(pour[-1].load.unload_start + gap, due + own.get("max_idle_minutes", inf))
            if not own.get("split") and number > 1 and pour[-1].load.plant in plants:
                plants = [pour[-1].load.plant]
        for pin in self.pins(site):
            if pin["number"] == number:
                trucks &= {pin["truck"]} if "truck" in pin else trucks
                soonest = max(soonest, _time(pin, "unload_start", 0))
                latest = min(latest, _time(pin, "unload_start", inf))
        for plant, truck in product(plants, sorted(trucks)):
            group, haul = self.trucks[truck], self.haul(site, plant)
            if haul is None or (group.get("stays_home") and plant != group["home"]):
                continue
            volume, loading, unloading = self.durations(site, plant, truck, left)
            if volume == left and any(pin["number"] > number for pin in self.pins(site)):
                continue
            last = min(latest, _time(own, "finish_by", inf) - unloading)
            free = max(self.out.get(truck, 0), self.starts(truck))
            for start in self.slots(plant, loading):
                arrive = self.drive_end(start + loading, haul)
                stand = min(self.of(site, "stand_minutes", 0), start + setting - arrive - unloading)
                for begin in range(max(arrive, soonest), min(arrive + stand, last) + 1) if start >= free else ():
                    load = Load(site, plant, truck, start, begin)
                    yield Run(load, volume, start + loading, arrive, begin + unloading)

    def drive(self, truck, tour):
        """The minutes of driving and standing, and the cost of the driver's time; None if it cannot make this tour."""
        group, minutes, waits = self.trucks[truck], 0, []
        at, ready, begins = group["home"], self.starts(truck), self.called.get(truck, inf)
        set_out = next((own for own in self.day.get("transfers", []) if own["truck"] == truck), None)
        for run, later in pairwise([*tour, None]):
            site, plant, _, start, begin, _ = run.load
            transfer, fact = self.between(at, plant), run.fact or {}
            if transfer == inf:
                return None
            leaves = max(ready, self.now if transfer and not fact else 0)
            if run is tour[0]:
                as_late = next(time for time in range(start, 0, -1) if self.drive_end(time, transfer) <= start)
                leaves, begins = max(leaves, as_late), min(begins, as_late)
            if set_out and not fact:
                left, way = _minute(set_out["leaves"]), self.between(at, set_out["plant"])
                leaves = left if plant == set_out["plant"] else self.now + min(self.now - left, way if way < inf else 0)
                leaves, begins, set_out = max(ready, leaves), min(begins, left if run is tour[0] else inf), None
            there = self.drive_end(leaves, transfer)
            if not fact and there > start:
                return None
            waits += [] if run is tour[0] else [(there, start)]
            at = fact.get("returns_to", plant if "back" in fact else later.load.plant if later else group["home"])
            washed = run.end + self.day.get("washout_minutes", 0)
            back = self.drive_end(washed, self.way_back(site, plant, at))
            ready = _time(fact, "back", back)
            hauled = self.drive_end(run.loaded, self.haul(site, plant)) - run.loaded
            minutes += there - leaves + hauled + begin - run.arrive + back - washed
        onward = self.between(at, group["home"])
        leaves = max(ready, self.now if onward else 0)
        if inf in (minutes, home := self.drive_end(leaves, onward)):
            return None
        cost, is_lawful = self.shift(truck, begins, home, waits)
        if not tour[-1].fact and (ready > _time(group, "until", inf) or not is_lawful):
            return None
        return minutes + home - leaves, cost

    def shift(self, truck, begins, ends, waits):
        """Its cost, and whether it is lawful."""
        rules, minutes = self.day.get("shift", {}) | self.trucks[truck].get("shift", {}), ends - begins
        cost = self.weights.get("paid_minute", 0) * max(minutes, rules.get("min_paid_minutes", 0))
        cost += self.weights.get("overtime_minute", 0) * max(0, minutes - rules.get("overtime_after_minutes", minutes))
        if length := rules.get("break_minutes"):
            times = range(_minute(rules["break_from"]), _minute(rules["break_by"]) + 1)
            has_room = any(there <= time <= loads - length for there, loads in waits for time in times)
            if begins < times[0] and ends > times[-1] + length and not has_room:
                return cost, False
        return cost, minutes <= rules.get("max_minutes", inf)

    def pumps_fit(self, runs):
        pours = defaultdict(list)
        for run in runs:
            if not (run.fact or {}).get("rejected"):
                pours[self.in_turn(run.load.site)[0]].append(run)
        jobs = []
        for site, pour in pours.items():
            (name, *others) = {run.load.pump for run in pour}
            if others or name not in self.sites[site].get("pumps", [None]):
                return False
            if pump := self.pumps.get(name):
                start = min(run.load.unload_start for run in pour) - pump.get("set_up_minutes", 0)
                end = max(run.end for run in pour) + pump.get("move_minutes", 0)
                if start < _time(pump, "from", 0) or end > _time(pump, "until", inf):
                    return False
                jobs.append((name, start, end))
        return all(a[0] != b[0] or a[2] <= b[1] or b[2] <= a[1] for a, b in combinations(jobs, 2))

    def with_pumps(self, runs):
        """The same runs with pumps that fit, or None."""
        firsts = [site for site, own in self.sites.items() if "pumps" in own]
        for choice in product(*(self.sites[site]["pumps"] for site in firsts)):
            pumps = {site: pump for first, pump in zip(firsts, choice, strict=True) for site in self.in_turn(first)}
            pumped = [run._replace(load=run.load._replace(pump=pumps.get(run.load.site))) for run in runs]
            if self.pumps_fit([*self.facts, *pumped]):
                return pumped
        return None

    def total(self, runs, site_cost):
        """The rank of a plan whose pours are lawful and cost this much; None if its bays or trucks clash."""
        runs = [*self.facts, *sorted(runs, key=lambda run: run.load.load_start)]
        tours, free = defaultdict(list), defaultdict(int)
        for run in runs:
            if not run.fact and run.load.load_start < free[run.load.plant]:
                return None
            free[run.load.plant] = max(free[run.load.plant], run.loaded)
            tours[run.load.truck].append(run)
        drives = [self.drive(truck, tour) for truck, tour in tours.items()]
        if None in drives or site_cost == inf:
            return None
        minutes, idle = sum(minutes for minutes, _ in drives), self.called.keys() - tours.keys()
        cost = site_cost + self.weights["truck_minute"] * minutes + self.weights["truck"] * (len(tours) + len(idle))
        cost += sum(shift for _, shift in drives) + sum(self.shift(truck, 0, 0, [])[0] for truck in idle)
        return cost, len(tours), minutes

    def cost_of_facts(self):
        pours = (self.gone(site) for site in self.sites if site not in self.follower)
        made = [(pour[:place], run) for pour in pours for place, run in enumerate(pour)]
        return sum(self.waiting_cost(run.load.site, pour, run.load.unload_start) for pour, run in made)

    def pour_decline_cost(self, sites):
        return inf if self.gone(sites[0]) or len(self.up_to(sites[0])) > 1 else sum(map(self.decline_cost, sites))

    def rank(self, loads):
        """(cost, trucks, truck minutes) of the plan with these new loads; None if it breaks a rule."""
        cost, runs = self.cost_of_facts(), []
        for sites in self.open_pours():
            if not any(load.site in sites for load in loads):
                cost += self.pour_decline_cost(sites)
                continue
            pour = self.gone(sites[0])
            for site in sites:
                left = self.left(site)
                for load in sorted((load for load in loads if load.site == site), key=lambda load: load.unload_start):
                    run = next((run for run in self.next_loads(site, pour, left) if run.load[:5] == load[:5]), None)
                    if run is None or not left:
                        return None
                    cost, left = cost + self.waiting_cost(site, pour, load.unload_start), left - run.volume
                    pour.append(run)
                    runs.append(run._replace(load=load))
                if left:
                    return None
        return self.total(runs, cost) if len(runs) == len(loads) and self.pumps_fit([*self.facts, *runs]) else None


def _best(rules, most_steps):
    steps = 0
    pours = rules.open_pours()
    per_minute, per_truck = rules.weights["truck_minute"], rules.weights["truck"]
    washout = rules.day.get("washout_minutes", 0)
    named = {each.get("truck") for field in ("pins", "dispatched", "trucks_out") for each in rules.day.get(field, [])}
    named |= {number for site in rules.sites.values() for number in site.get("trucks", [])} | set(rules.called)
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
        key = (site, len(pour), left, pour[-1].load.plant, pour[-1].load.unload_start, pour[-1].end) if pour else ()
        if key not in known:
            known[key] = found = []
            for run in rules.next_loads(site, pour, left):
                count(8)
                _, plant, truck, start, begin, _ = run.load
                back = min(rules.way_back(site, plant, to) for to in rules.plants)
                if run.end + washout + back > _time(rules.trucks[truck], "until", inf):
                    continue
                minutes, waiting = begin - run.loaded + back, rules.waiting_cost(site, pour, begin)
                goes_on = site if run.volume < left else rules.follower.get(site)
                to_come = left - run.volume or (goes_on and rules.left(goes_on))
                rest = options(goes_on, [*pour, run], to_come, known) if to_come else None
                if rest != []:
                    floor = (waiting + per_minute * minutes, minutes)
                    floor = (floor[0] + rest[0][0][0], floor[1] + rest[0][0][1]) if rest else floor
                    spans = span(start, run.loaded), span(start, run.end + washout + back)
                    found.append((floor, run, waiting, minutes, *spans, rest))
            found.sort(key=lambda option: option[0])
        return known[key]

    firsts = [options(site, rules.gone(site), rules.left(site), {}) for site, *_ in pours]
    lone = [
        min([(rules.pour_decline_cost(sites), 0), *(option[0] for option in first[:1])])
        for sites, first in zip(pours, firsts, strict=True)
    ]
    later = [[sum(floor[part] for floor in lone[index + 1 :]) for part in (0, 1)] for index in range(len(pours))]
    bays, busy, runs, best = defaultdict(int), {}, [], Best((inf, 0, 0), ())
    for run in rules.facts:
        bays[run.load.plant] |= span(0, run.loaded)
        busy[run.load.truck] = span(0, min(run.end, _time(run.fact, "back", inf)))

    def next_site(index, site_cost, minutes):
        nonlocal best
        if index == len(pours):
            count(30)
            if (rank := rules.total(runs, site_cost)) and rank < best.rank:
                pumped = rules.with_pumps(runs)
                best = best if pumped is None else Best(rank, tuple(run.load for run in pumped))
            return
        next_load(index, firsts[index], site_cost, minutes)
        if (declined := rules.pour_decline_cost(pours[index])) < inf:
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

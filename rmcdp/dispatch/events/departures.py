"""Keeping the day's record of the time and of the loads that have left."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import present_minute
from rmcdp.dayfile.validate import edited, parse_edit
from rmcdp.dayfile.values import Json
from rmcdp.dispatch.call_in import still_at_home, with_starts_kept, without_pending_drivers
from rmcdp.dispatch.events.lifting import without_overtaken_pins
from rmcdp.model.clock import DAY_MINUTES, clock, minute
from rmcdp.model.plan import Load, Plan

_NIGHT_MARGIN = 6 * 60
_EARLY_MINUTES = 60
_MOST_EARLY = 3


@dataclass(frozen=True)
class Correction:
    """What really became of one of the plan's loads. None leaves a figure as it is."""

    load: Load
    left: bool = True
    load_start: int | None = None
    truck: int | None = None
    volume: float | None = None
    back: int | None = None
    plant: str | None = None


def advance(day: Day, plan: Plan, now: int, corrections: Sequence[Correction] = ()) -> Day:
    """Returns the day at `now`: the loads planned before it have left, but for the corrections.

    None is assumed for a driver who was never called in. Raises `InputError` naming facts that contradict each other.
    """
    at_home, day = still_at_home(day, plan, now), with_starts_kept(day, plan, now)
    corrected = {load: False for load in plan.loads if load.truck in at_home}
    corrected |= {correction.load: correction.left for correction in corrections}
    recorder = _Recorder(day, now)
    facts = [recorder.record(load) for load in plan.all_loads if load not in corrected and _has_left(load, now)]
    facts += [recorder.corrected(correction) for correction in corrections if correction.left]
    facts.sort(key=lambda fact: (fact["load_start"], fact["truck"]))
    to_come = (load for load in plan.loads if not corrected.get(load, _has_left(load, now)))
    transfers = list(_transfers(day, (load for load in to_come if load.truck not in at_home), now))
    last_loads = {load.truck: load for load in plan.all_loads}.values()
    transfers += _drives_home(day, (load for load in last_loads if load not in corrected), now)
    later = edited(day, now=clock(now), dispatched=facts, transfers=transfers)
    if not corrected:
        return later
    return without_overtaken_pins(parse_edit(later, later.to_json(), {load.site for load in corrected}))


def rewind(day: Day) -> Day:
    """Returns the day as if it had not begun. Drivers who were given a start keep it."""
    sites = [site.to_json() | {"paused_until": None} for site in day.sites]
    return edited(without_pending_drivers(day), now=None, dispatched=None, transfers=None, sites=sites)


def on_plans_clock(plan: Plan, minutes: int) -> int:
    """During a night pour, 01:30 means the next morning."""
    first = min((load.load_start for load in plan.loads), default=0)
    tomorrow = minutes + DAY_MINUTES
    is_nearer = tomorrow - (plan.last_back or 0) < min(first - minutes, _NIGHT_MARGIN)
    return tomorrow if minutes < min(first, DAY_MINUTES) and is_nearer else minutes


def _has_left(load: Load, now: int) -> bool:
    return load.load_start < now or (load.dispatched and load.load_start == now)


class _Recorder:
    """Writes down what the plan chose and the day does not imply, so that the same plan follows from the record."""

    def __init__(self, day: Day, now: int) -> None:
        self.day, self.now = day, now
        self.known = {(fact.truck, fact.load_start): fact.to_json() for fact in day.dispatched}
        self.stand_limits = _stand_limits(day)

    def record(self, load: Load) -> Json:
        fact = _bare(load) | self.known.get((load.truck, clock(load.load_start)), {})
        if load.pump:
            fact["pump"] = load.pump
        if self.stand_limits[load.site]:
            fact["unload_start"] = clock(load.unload_start)
        # Until it has unloaded, a truck can still be sent to another plant.
        if load.unload_end <= self.now:
            fact |= self._return(load, load.back)
        return fact

    def corrected(self, correction: Correction) -> Json:
        load = correction.load
        typed: Json = {"truck": correction.truck, "volume": correction.volume, "plant": correction.plant}
        if correction.load_start is not None:
            typed["load_start"] = clock(correction.load_start)
        old = self.record(load)
        fact = old | {name: value for name, value in typed.items() if value is not None}
        if (fact["load_start"], fact["plant"]) != (old["load_start"], old["plant"]):
            fact = {name: fact[name] for name in (*_bare(load), "pump") if name in fact}
        elif fact["truck"] != old["truck"] and len(self.day.plants) > 1:
            fact |= {"back": None, "returns_to": None}
        if correction.volume is None and (group := self.day.group_of(fact["truck"])):
            fact["volume"] = min(fact["volume"], group.capacity)
        return fact if correction.back is None else fact | self._return(load, correction.back)

    def _return(self, load: Load, back: int) -> Json:
        return {"back": clock(back)} | ({"returns_to": load.returns_to} if len(self.day.plants) > 1 else {})


def _bare(load: Load) -> Json:
    start = clock(load.load_start)
    return {"site": load.site, "truck": load.truck, "load_start": start, "volume": load.volume, "plant": load.plant}


def _transfers(day: Day, to_come: Iterable[Load], now: int) -> Iterator[Json]:
    """The trucks that have set out empty for the plant of their next load."""
    known = {(transfer.truck, transfer.plant): minute(transfer.leaves) for transfer in day.transfers}
    for load in {load.truck: load for load in sorted(to_come, key=lambda load: -load.load_start)}.values():
        leaves = min(load.load_start - load.transfer_minutes, known.get((load.truck, load.plant), now))
        if load.transfer_minutes and leaves < now:
            yield {"truck": load.truck, "plant": load.plant, "leaves": clock(leaves)}


def _drives_home(day: Day, last_loads: Iterable[Load], now: int) -> Iterator[Json]:
    """The trucks that were sent to another plant and have no more to do. Unrecorded, their shifts would never end."""
    known = {(transfer.truck, transfer.plant): minute(transfer.leaves) for transfer in day.transfers}
    for load in last_loads:
        if load.dispatched and (group := day.group_of(load.truck)) and load.returns_to != group.home:
            leaves = max(load.back, known.get((load.truck, group.home), present_minute(day) or 0))
            if leaves < now:
                yield {"truck": load.truck, "plant": group.home, "leaves": clock(leaves)}


def correctable_loads(plan: Plan, now: int) -> list[Load]:
    """Lists the loads that have left, and the next few in case one went early, the latest first."""
    to_come = [load for load in plan.loads if not load.dispatched and load.load_start <= now + _EARLY_MINUTES]
    return [*(load for load in plan.loads if load.dispatched), *to_come[:_MOST_EARLY]][::-1]


def left_during_stops(day: Day, plan: Plan) -> list[Load]:
    """Loads that count as gone although their plant was stopped: most likely they did not leave."""
    stops = {plant.name: plant.stops for plant in day.plants}
    gone = (load for load in plan.loads if load.dispatched)
    return [load for load in gone if any(stop.start <= clock(load.load_start) < stop.end for stop in stops[load.plant])]


def queueing(day: Day, plan: Plan, now: int) -> list[Load]:
    """Loads still to unload whose trucks stand on site for longer than the site allows."""
    limits = _stand_limits(day)
    return [load for load in plan.loads if load.unload_start >= now and load.standing_minutes > limits[load.site]]


def _stand_limits(day: Day) -> dict[str, int]:
    return {site.name: day.stand_minutes if site.stand_minutes is None else site.stand_minutes for site in day.sites}

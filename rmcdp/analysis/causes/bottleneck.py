"""What holds the day up. Each suspect is eased a little, and the day is solved again."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from rmcdp.analysis.effort import Effort, ShouldStop, never
from rmcdp.analysis.fleet.trucks import PlantAndSize, TruckKind, count_trucks, is_mixed, owned, used, usual_size
from rmcdp.analysis.measure import judged_cost
from rmcdp.analysis.what_if.changes import Changes, TruckChange
from rmcdp.analysis.what_if.effect import luck
from rmcdp.analysis.what_if.hours import limits_shifts
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.dayfile.day import Day, Plant2
from rmcdp.dayfile.derive import present_minute
from rmcdp.dayfile.derive.hours import shift_rules
from rmcdp.dayfile.format_1 import full_loading_minutes
from rmcdp.dayfile.pours import sent_orders
from rmcdp.model.amounts import exact, round_up
from rmcdp.model.clock import DAY_MINUTES, minute
from rmcdp.model.plan import Plan

Suspect = Literal["fleet", "bay", "opening", "stop", "step", "pump", "shift"]
_LONGEST_EARLIER = 120
_LONGER_SHIFT = 60


@dataclass(frozen=True)
class Easing:
    suspect: Suspect
    changes: Changes
    plan: Plan
    day: Day
    """As eased."""
    gain: int
    """In cost; 0 unless it is more than another search of today might find by chance."""


@dataclass(frozen=True)
class Bottleneck:
    day: Day
    today: Plan
    """The best plan known for the day as it is. Gains are measured against it."""
    trials: tuple[Easing, ...]
    """The greatest gain first."""

    @property
    def worst(self) -> Easing | None:
        """None where nothing that was tried helps."""
        return next((trial for trial in self.trials if trial.gain), None)

    def of(self, suspect: Suspect) -> Easing | None:
        return next((trial for trial in self.trials if trial.suspect == suspect), None)


def find_bottleneck(
    what_if: WhatIf, effort: Effort, should_stop: ShouldStop = never, only: tuple[Suspect, ...] = ()
) -> Bottleneck | None:
    """Eases each limit of the day in turn, to see which one holds the plan back. It returns None if stopped."""
    today = what_if.solve(effort=effort, should_stop=should_stop)
    easings = [easing for easing in easings_of(what_if.day, today) if not only or easing[0] in only]
    for _, changes in easings:
        if should_stop():
            return None
        what_if.effect(changes, effort, should_stop)
    if should_stop():
        return None
    # Only now, since each search may have improved the plans of the others.
    today = what_if.best_known()
    trials = (_trial(suspect, changes, today, *what_if.known(changes)) for suspect, changes in easings)
    return Bottleneck(what_if.day, today, tuple(sorted(trials, key=lambda trial: -trial.gain)))


def _trial(suspect: Suspect, changes: Changes, today: Plan, plan: Plan, day: Day) -> Easing:
    gain = judged_cost(today) - judged_cost(plan) if today.found and plan.found else 0
    return Easing(suspect, changes, plan, day, gain if gain > luck(today) else 0)


def easings_of(day: Day, plan: Plan) -> Iterator[tuple[Suspect, Changes]]:
    """Yields the changes that ease each suspect.

    With several plants, they are made at the plant whose sites wait most.
    """
    plants = day.plants
    waiting: Counter[str] = Counter()
    for delivery in plan.deliveries:
        waiting[delivery.loads[-1].plant] += delivery.cost
    loads = Counter(load.plant for load in plan.loads)
    plant = max(plants, key=lambda plant: (waiting[plant.name], loads[plant.name]))
    there = plant.name if len(plants) > 1 else None
    if truck := _one_more_truck(day, plan, plant):
        yield "fleet", truck
    if faster := _faster(day, plant):
        yield "bay", faster.model_copy(update={"plant": there})
    if earlier := _earlier(day, plan):
        yield "opening", earlier
    if any(minute(stop.end) > (present_minute(day) or 0) for stop in plant.stops):
        yield "stop", Changes(plant=there, no_stops=True)
    if plant.step_minutes > 1:
        yield "step", Changes(plant=there, step=1)
    if pump := _scarcest_pump(day, plan):
        yield "pump", Changes(pump=pump)
    if limits_shifts(day) and (not plan.found or plan.declined or _has_long_shift(day, plan)):
        yield "shift", Changes(shift=_LONGER_SHIFT)


def _scarcest_pump(day: Day, plan: Plan) -> str | None:
    """The pump whose pours start latest or are not served, of those that have not begun."""
    deliveries, scores = {delivery.site: delivery for delivery in plan.deliveries}, Counter[str]()
    for site in sent_orders(day):
        delivery = deliveries.get(site.name)
        if delivery is None:
            scores.update(dict.fromkeys(site.pumps, DAY_MINUTES))
        elif not delivery.loads[0].dispatched and delivery.delay_minutes:
            scores.update(dict.fromkeys(site.pumps, site.priority * delivery.delay_minutes))
    return max(scores, key=scores.__getitem__, default=None)


def _has_long_shift(day: Day, plan: Plan) -> bool:
    """Whether some driver is so near the longest shift that one more trip might not fit."""
    longest_trip = max((load.back - load.load_start for load in plan.loads), default=0)
    groups = day.groups_of(shift.truck for shift in plan.shifts)
    shifts = (shift for shift in plan.shifts if shift.truck in groups)
    return any(shift.minutes + longest_trip > shift_rules(day, groups[shift.truck]).longest for shift in shifts)


def _one_more_truck(day: Day, plan: Plan, plant: Plant2) -> Changes | None:
    """Of a mixed fleet, a kind with none to spare: at that plant if there is one, and then the largest."""
    fleet = count_trucks(day)
    if fleet is None:
        return None
    if not is_mixed(day):
        return Changes(trucks=fleet + 1)
    counts, working = owned(day), used(day, plan)
    kinds = [*counts] if any(kind.plant == plant.name for kind in counts) else [TruckKind(plant.name, usual_size(day))]
    kind = min(kinds, key=lambda kind: ((counts.get(kind) or 0) > working[kind], kind.plant != plant.name, -kind.size))
    return Changes(fleet=(TruckChange(plant=kind.plant, size=kind.size, count=1),))


def _faster(day: Day, plant: Plant2) -> Changes | None:
    """About a fifth off a full load's time, and at least a minute. A step that is one loading follows it."""
    if plant.output_per_hour is None:
        return None
    size = usual_size(day, PlantAndSize(plant.name))
    loading = full_loading_minutes(size, plant.output_per_hour)
    shorter = loading - max(1, round(loading / 5))
    if not shorter or plant.min_loading_minutes > loading:
        return None
    return Changes(output=-(-60 * exact(size) // shorter), step=shorter if plant.step_minutes == loading > 1 else None)


def _earlier(day: Day, plan: Plan) -> Changes | None:
    """Early enough for the first load that was wanted before its plant opened, in whole steps."""
    plants = {plant.name: plant for plant in day.plants}
    wanted = (
        delivery.loads[0] for delivery in plan.deliveries if not delivery.loads[0].dispatched and delivery.delay_minutes
    )
    too_early = ((minute(plants[load.plant].opens) - load.load_start + load.waited, load.plant) for load in wanted)
    minutes, name = max(too_early, default=(0, ""))
    if minutes <= 0:
        return None
    step = plants[name].step_minutes if plants[name].step_minutes > 1 else 5
    room = min(_LONGEST_EARLIER, minute(plants[name].opens) - (present_minute(day) or 0))
    earlier = min(round_up(minutes, step), room // step * step)
    return Changes(plant=name if len(plants) > 1 else None, opens=-earlier) if earlier > 0 else None

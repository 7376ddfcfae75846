"""The fleet by plant and size."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from rmcdp.dayfile.day import Day, TruckGroup
from rmcdp.dayfile.derive.hours import called_starts, shift_rules
from rmcdp.model.plan import Plan

TruckMinutes = tuple[tuple[int, int], ...]
"""Truck numbers with their minutes on the road in some plan."""


class TruckKind(NamedTuple):
    plant: str
    size: float


class PlantAndSize(NamedTuple):
    """The plant and the truck size that a change is about; None is all."""

    plant: str | None = None
    size: float | None = None

    def covers(self, kind: TruckKind) -> bool:
        return self.plant in (None, kind.plant) and self.size in (None, kind.size)

    def has(self, group: TruckGroup) -> bool:
        return self.covers(kind_of(group))


EVERYWHERE = PlantAndSize()


def kind_of(group: TruckGroup) -> TruckKind:
    return TruckKind(group.home, group.capacity)


def owned(day: Day) -> dict[TruckKind, int | None]:
    """Counts the trucks by plant, then by size. None is a number with no limit."""
    counts: dict[TruckKind, int | None] = {}
    for group in day.trucks:
        so_far = counts.get(kind_of(group), 0)
        counts[kind_of(group)] = None if so_far is None or group.count == "unlimited" else so_far + group.count
    plants = [plant.name for plant in day.plants]
    return dict(sorted(counts.items(), key=lambda item: (plants.index(item[0].plant), item[0].size)))


def used(day: Day, plan: Plan, without: Iterable[int] = ()) -> Counter[TruckKind]:
    """Counts the trucks that the plan uses, apart from those with the numbers in `without`."""
    numbers = frozenset(load.truck for load in plan.all_loads)
    return Counter(map(kind_of, day.as_format_2(numbers).groups_of(numbers.difference(without)).values()))


def out_for_the_day(day: Day) -> set[int]:
    """Returns the trucks that take no further load today."""
    return {absence.truck for absence in day.trucks_out if absence.until is None}


def at_work(day: Day, plan: Plan) -> Counter[TruckKind]:
    """Counts the trucks that the plan uses, less those that took a load and are now out for the day."""
    return used(day, plan, without=out_for_the_day(day))


def is_mixed(day: Day) -> bool:
    """Whether a truck has to be named by its plant or size."""
    return len(owned(day)) > 1 or len(day.plants) > 1


def named_trucks(day: Day) -> set[int]:
    """Returns the trucks that have a load, a pin, a time out of service or a driver who was called in."""
    gone_out = {fact.truck for fact in day.dispatched} | {transfer.truck for transfer in day.transfers}
    pinned = {pin.truck for pin in day.pins if pin.truck}
    return gone_out | pinned | {absence.truck for absence in day.trucks_out} | called_starts(day).keys()


def trucks_are_alike(day: Day, scope: PlantAndSize = EVERYWHERE) -> bool:
    """Whether these trucks have one home, size and shift, and may all serve the same orders."""
    groups = [group for group in day.trucks if scope.has(group)]
    shapes = {
        (kind_of(group), group.start, group.until, shift_rules(day, group), group.unload_minutes, group.stays_home)
        for group in groups
    }
    allowed = [{number for number in site.trucks if any(group.has(number) for group in groups)} for site in day.sites]
    return len(shapes) <= 1 and all(len(numbers) in (0, count_trucks(day, scope)) for numbers in allowed)


def trucks_differ(day: Day, scope: PlantAndSize = EVERYWHERE) -> bool:
    """Whether it can matter which of these trucks are sold, and not only how many."""
    has_named = any(map(scope.has, day.groups_of(named_trucks(day)).values()))
    return has_named or not trucks_are_alike(day, scope)


def is_a_choice(day: Day, trucks: int, scope: PlantAndSize = EVERYWHERE) -> bool:
    """Whether today's fleet could be brought to this number in another way, which might do better."""
    today = count_trucks(day, scope)
    if today is None or trucks < today:
        return trucks > 0 and trucks_differ(day, scope)
    return trucks > today and is_mixed(day) and not (scope.size and (scope.plant or len(day.plants) == 1))


def truck_numbers(day: Day, scope: PlantAndSize = EVERYWHERE) -> dict[int, TruckKind]:
    """Returns the trucks that are not out for the whole day. A group with no limit is left out."""
    out = out_for_the_day(day)
    return {
        number: kind_of(group)
        for group in day.trucks
        if group.count != "unlimited" and scope.has(group)
        for number in range(group.number, group.number + group.count)
        if number not in out
    }


def count_trucks(day: Day, scope: PlantAndSize = EVERYWHERE) -> int | None:
    """Count the trucks of a plant and size, in service or not. None is a number with no limit."""
    counts = [group.count for group in day.trucks if scope.has(group)]
    return None if "unlimited" in counts else sum(map(int, counts))


def usual_size(day: Day, scope: PlantAndSize = EVERYWHERE) -> float:
    """Returns the size that most trucks there have, or else most trucks anywhere."""
    groups = day.trucks
    sizes: Counter[float] = Counter()
    for group in [group for group in groups if scope.has(group)] or groups:
        sizes[group.capacity] += 10**6 if group.count == "unlimited" else group.count
    return scope.size or sizes.most_common(1)[0][0]


def work_of(plan: Plan) -> TruckMinutes:
    minutes: Counter[int] = Counter()
    for load in plan.all_loads:
        minutes[load.truck] += load.back - load.load_start
    return tuple(sorted(minutes.items()))

"""The fleet by plant and size."""

from collections import Counter
from typing import NamedTuple

from rmcdp.model.day import Day, TruckGroup
from rmcdp.model.formats import upgrade
from rmcdp.model.plan import Plan

Work = tuple[tuple[int, int], ...]
"""Truck numbers with their minutes on the road in some plan."""


class Kind(NamedTuple):
    plant: str
    size: float


class Scope(NamedTuple):
    """The plant and the truck size that a change is about; None is all."""

    plant: str | None = None
    size: float | None = None

    def covers(self, kind: Kind) -> bool:
        return self.plant in (None, kind.plant) and self.size in (None, kind.size)

    def has(self, group: TruckGroup) -> bool:
        return self.covers(kind_of(group))


EVERYWHERE = Scope()


def kind_of(group: TruckGroup) -> Kind:
    return Kind(group.home, group.capacity)


def owned(typed: Day) -> dict[Kind, int | None]:
    """By plant, then by size. None is a number with no limit."""
    day = upgrade(typed)
    counts: dict[Kind, int | None] = {}
    for group in day.trucks:
        so_far = counts.get(kind_of(group), 0)
        counts[kind_of(group)] = None if so_far is None or group.count == "unlimited" else so_far + group.count
    plants = [plant.name for plant in day.plants]
    return dict(sorted(counts.items(), key=lambda item: (plants.index(item[0].plant), item[0].size)))


def used(day: Day, plan: Plan) -> Counter[Kind]:
    numbers = frozenset(load.truck for load in plan.all_loads)
    return Counter(map(kind_of, filter(None, map(upgrade(day, numbers).group_of, numbers))))


def is_mixed(day: Day) -> bool:
    """Whether a truck has to be named by its plant or size."""
    return len(owned(day)) > 1 or len(upgrade(day).plants) > 1


def fleet_size(day: Day, scope: Scope = EVERYWHERE) -> int | None:
    counts = [group.count for group in upgrade(day).trucks if scope.has(group)]
    return None if "unlimited" in counts else sum(map(int, counts))


def usual_size(day: Day, scope: Scope = EVERYWHERE) -> float:
    """The size that most trucks there have, or else most trucks anywhere."""
    groups = upgrade(day).trucks
    sizes: Counter[float] = Counter()
    for group in [group for group in groups if scope.has(group)] or groups:
        sizes[group.capacity] += 10**6 if group.count == "unlimited" else group.count
    return scope.size or sizes.most_common(1)[0][0]


def work_of(plan: Plan) -> Work:
    minutes: Counter[int] = Counter()
    for load in plan.all_loads:
        minutes[load.truck] += load.back - load.load_start
    return tuple(sorted(minutes.items()))

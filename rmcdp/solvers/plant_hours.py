"""Whether a pour can keep its gaps at the minutes at which its plants may load, with all the trucks that it wants."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rmcdp.model.clock import wall_clock
from rmcdp.model.problem import NO_LIMIT, Order, Plant, Problem, Truck
from rmcdp.model.timelines import lawful_starts, span, starts_that_touch

_MOST_STEPS = 3000
"""A pour that can be made up of loads in more ways than this is taken to fit."""


def hours_obstacle(problem: Problem, order: Order, trucks: Sequence[Truck]) -> str | None:
    """Why the step, the stops or the output of its plants rule the order out; None if they are not shown to."""
    if order.left <= problem.load_sizes(order)[-1]:
        return None
    plants = {index: problem.plants[index] for index in order.plants}
    names = " and ".join(plant.name for plant in plants.values())
    gaps = _gaps_in_words(order, trucks)
    if loading := _too_slow_loading(problem, order, trucks):
        return (
            f"{order.name} needs its trucks {gaps}, but {names} takes at least {loading} min to load one. "
            "Allow the site more idle time, or load faster."
        )
    if not all(_may_break_gap(plant, order, trucks) for plant in plants.values()):
        return None
    if _fits(problem, order, trucks, plants):
        return None
    if _fits(problem, order, trucks, {index: replace(plant, step=1) for index, plant in plants.items()}):
        steps = " or ".join(map(str, sorted({plant.step for plant in plants.values()})))
        return (
            f"{order.name} needs its trucks {gaps}, but {names} only starts loads on a step of {steps} min. "
            "Use a finer step, allow the site more idle time, or let trucks stand on site."
        )
    if _fits(problem, order, trucks, {index: replace(plant, stops=()) for index, plant in plants.items()}):
        stops = sorted({stop for plant in plants.values() for stop in plant.stops})
        when = ", ".join(f"{wall_clock(start)} to {wall_clock(end)}" for start, end in stops[:3])
        return (
            f"{order.name} needs its trucks {gaps}, and the pour fits neither before nor after the stops at {names} "
            f"({when}). Shorten a stop, allow longer gaps or move the order."
        )
    return None


def _paces(order: Order, trucks: Sequence[Truck]) -> list[int]:
    """The minutes from the start of a full load's unloading until the next is due, by truck."""
    return [order.spacing or order.unloading(truck, order.volume(truck, order.left)) for truck in trucks]


def _longest_gap(order: Order, pace: int) -> int:
    return min(order.limits.max_gap, pace + order.limits.max_idle)


def _gaps_in_words(order: Order, trucks: Sequence[Truck]) -> str:
    paces = _paces(order, trucks)
    shortest, longest = min(paces), _longest_gap(order, max(paces))
    return f"exactly {shortest} min apart" if shortest == longest else f"{shortest} to {longest} min apart"


def _too_slow_loading(problem: Problem, order: Order, trucks: Sequence[Truck]) -> int | None:
    """The shortest loading, if one bay cannot keep up with the pour even by loading ahead."""
    if order.split and len(order.plants) > 1:
        return None
    sizes = problem.load_sizes(order)
    gaps_between_full_loads = -(-order.left // sizes[-1]) - 2
    loading = min(problem.plants[plant].loading(sizes[0]) for plant in order.plants)
    lost_each_gap = loading - _longest_gap(order, max(_paces(order, trucks)))
    return loading if lost_each_gap > 0 and gaps_between_full_loads * lost_each_gap > order.stand else None


def _may_break_gap(plant: Plant, order: Order, trucks: Sequence[Truck]) -> bool:
    """A quick test that spares nearly every order the full one."""
    slack = min(_longest_gap(order, pace) - pace for pace in _paces(order, trucks))
    stopped = sum(end - start + plant.loading(order.load_size) for start, end in plant.stops)
    return slack < plant.step - 1 + stopped


def _fits(problem: Problem, order: Order, trucks: Sequence[Truck], plants: dict[int, Plant]) -> bool:
    """Follows, load by load, the minutes at which the next one may begin to unload."""
    # By the volume left, and by the plant that the rest must come from.
    allowed: dict[int, dict[int | None, int]] = defaultdict(lambda: defaultdict(int))
    allowed[order.left][None] = span(order.release, order.deadline + 1)
    steps = 0
    while allowed:
        left = max(allowed)
        for only_plant, minutes in allowed.pop(left).items():
            choices = plants if only_plant is None else {only_plant: plants[only_plant]}
            for index, volume, pace, unloads in _loads(problem, order, trucks, choices, left):
                steps += 1
                if not unloads & minutes:
                    continue
                if volume == left or steps > _MOST_STEPS:
                    return True
                following = _later_by(unloads & minutes, pace, _longest_gap(order, pace))
                allowed[left - volume][None if order.split else index] |= following
    return False


def _loads(
    problem: Problem, order: Order, trucks: Sequence[Truck], plants: dict[int, Plant], left: int
) -> Iterator[tuple[int, int, int, int]]:
    """Each next load: its plant, its volume, its pace and the minutes at which it could begin to unload."""
    for index, plant in plants.items():
        for truck in trucks:
            volume = order.volume(truck, left)
            loading, unloading = plant.loading(volume), order.unloading(truck, volume)
            lead = loading + order.haul(index)
            stand = min(order.stand, order.setting - lead - unloading)
            unloads = _later_by(lawful_starts(plant, loading, problem.now or 0), lead, lead + stand)
            yield index, volume, order.spacing or unloading, unloads & span(0, order.limits.finish_by - unloading + 1)


def _later_by(minutes: int, least: int, most: int) -> int:
    """Every minute that is from `least` to `most` after one of these."""
    most = min(most, NO_LIMIT)
    return starts_that_touch(minutes << most, most - least + 1) if least <= most else 0

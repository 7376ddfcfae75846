"""Whether a pour can keep its gaps at the minutes at which its plants may load, with all the trucks that it wants."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from rmcdp.model.clock import wall_clock
from rmcdp.model.problem import Order, Plant, Problem, Truck
from rmcdp.model.timelines import later_by, lawful_starts, span
from rmcdp.model.timing import LoadShape

_MOST_STEPS = 3000
"""A pour that can be made up of loads in more ways than this is taken to fit."""


def hours_obstacle(problem: Problem, order: Order, trucks: Sequence[Truck]) -> str | None:
    """Says why the step, the stops or the output of its plants rule the order out, if they provably do."""
    if problem.fewest_loads(order) == 1:
        return None
    plants = {index: problem.plants[index] for index in order.plants}
    names = " and ".join(plant.name for plant in plants.values())
    full_loads = [problem.shape(order, order.plants[0], truck, order.left) for truck in trucks]
    gaps = _gaps_in_words(full_loads)
    if loading := _too_slow_loading(problem, order, full_loads):
        return (
            f"{order.name} needs its trucks {gaps}, but {names} takes at least {loading} min to load one. "
            "Allow the site more idle time, or load faster."
        )
    if not all(_may_break_gap(plant, order, full_loads) for plant in plants.values()):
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


def _gaps_in_words(full_loads: Sequence[LoadShape]) -> str:
    shortest, longest = min(shape.pace for shape in full_loads), max(shape.longest_gap for shape in full_loads)
    return f"exactly {shortest} min apart" if shortest == longest else f"{shortest} to {longest} min apart"


def _too_slow_loading(problem: Problem, order: Order, full_loads: Sequence[LoadShape]) -> int | None:
    """The shortest loading, if one bay cannot keep up with the pour even by loading ahead."""
    if order.split and len(order.plants) > 1:
        return None
    gaps_between_full_loads = problem.fewest_loads(order) - 2
    loading = min(problem.plants[plant].loading(problem.load_sizes(order)[0]) for plant in order.plants)
    lost_each_gap = loading - max(shape.longest_gap for shape in full_loads)
    return loading if lost_each_gap > 0 and gaps_between_full_loads * lost_each_gap > order.stand else None


def _may_break_gap(plant: Plant, order: Order, full_loads: Sequence[LoadShape]) -> bool:
    """A quick test that spares nearly every order the full one."""
    slack = min(shape.slack for shape in full_loads)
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
            for index, truck in product(plants if only_plant is None else [only_plant], trucks):
                steps += 1
                shape = problem.shape(order, index, truck, left)
                starts = lawful_starts(plants[index], shape.loading, problem.now or 0)
                unloads = minutes & later_by(starts, shape.lead, shape.lead + shape.stand)
                unloads &= span(0, order.limits.finish_by - shape.unloading + 1)
                if not unloads:
                    continue
                if shape.volume == left or steps > _MOST_STEPS:
                    return True
                following = later_by(unloads, shape.pace, shape.longest_gap)
                allowed[left - shape.volume][None if order.split else index] |= following
    return False

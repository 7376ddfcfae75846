"""Where the gain over the baseline comes from.

The day is first solved with every choice but the loading order left as the baseline made it. The choices are then
freed one after another. Each day allows every plan of the one before, so no step can lose.

A step would be credited with whatever the search before it missed. So each day is searched twice: from the plan of the
looser day, and from that of the tighter one.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from rmcdp.analysis.compare import Gain
from rmcdp.analysis.effort import Effort, ShouldStop, never
from rmcdp.analysis.measure import judged_cost
from rmcdp.dayfile.derive import present_minute
from rmcdp.model.plan import Load, Plan
from rmcdp.model.problem import Order, Problem
from rmcdp.solvers.api import prepare, solve_problem
from rmcdp.solvers.registry import DEFAULT_SOLVER

Source = Literal["order", "standing", "sizes", "plant", "sharing", "rest"]
"""`rest` is what the plan has gained beyond these searches; negative where they did better than the plan."""


@dataclass(frozen=True)
class SavingStep:
    source: Source
    gain: int


def saving_steps(
    gain: Gain, effort: Effort, should_stop: ShouldStop = never, offer: Callable[[Plan], None] | None = None
) -> list[SavingStep]:
    """Splits the gain into steps that add up to it. The list is empty where there is no gain, or if stopped.

    offer: is given any better plan that these searches find for a day that has not begun.
    """
    if gain.judged_cost is None or gain.judged_cost <= 0:
        return []
    levels = list(_levels(prepare(gain.day, gain.booked), gain.booked))
    if len(levels) == 1:
        return [SavingStep("order", gain.judged_cost)]

    def search(problem: Problem, start: Plan) -> Plan:
        return solve_problem(problem, DEFAULT_SOLVER, effort.job(DEFAULT_SOLVER, should_stop, problem), start)

    from_above, looser = {}, gain.plan
    for source, problem in reversed(levels[:-1]):
        if (found := search(problem, looser)).found:
            from_above[source] = looser = found
    steps, best = [], gain.booked
    for source, problem in levels:
        start = min(best, from_above.get(source, best), key=judged_cost)
        found = search(problem, start)
        if should_stop():
            return []
        better = found if found.found and judged_cost(found) < judged_cost(start) else start
        steps.append(SavingStep(source, judged_cost(best) - judged_cost(better)))
        best = better
    if offer and judged_cost(best) < judged_cost(gain.plan) and present_minute(gain.day) is None:
        offer(best)
    return adding_up_to(gain, steps)


def adding_up_to(gain: Gain, steps: list[SavingStep]) -> list[SavingStep]:
    """Adapts the steps of one plan to another plan of the same day."""
    choices = [step for step in steps if step.source != "rest"]
    if len(choices) == 1:
        return [SavingStep(choices[0].source, gain.judged_cost or 0)]
    rest = (gain.judged_cost or 0) - sum(step.gain for step in choices)
    return [*choices, SavingStep("rest", rest)] if choices and rest else choices


def _levels(free: Problem, booked: Plan) -> Iterator[tuple[Source, Problem]]:
    """The tightest first. A choice that the day does not offer is left out."""
    looser = [free]
    sources: list[Source] = []
    for source, restrict in reversed(_RESTRICTIONS.items()):
        if (tighter := restrict(looser[0], booked)) != looser[0]:
            looser.insert(0, tighter)
            sources.insert(0, source)
    first: Source = "order"
    return zip([first, *sources], looser, strict=True)


def _each_order(problem: Problem, booked: Plan, restrict: Callable[[Order, list[Load]], Order]) -> Problem:
    """Orders that the baseline declined stay free."""
    pours = {delivery.site: [load for load in delivery.loads if not load.dispatched] for delivery in booked.deliveries}
    orders = (restrict(order, pours[order.name]) if pours.get(order.name) else order for order in problem.orders)
    return replace(problem, orders=tuple(orders))


def _no_longer_standing(problem: Problem, booked: Plan) -> Problem:
    return _each_order(
        problem, booked, lambda order, pour: replace(order, stand=max(load.standing_minutes for load in pour))
    )


def _same_sizes(problem: Problem, booked: Plan) -> Problem:
    sizes = {truck.number: truck.capacity for truck in problem.trucks}

    def restrict(order: Order, pour: list[Load]) -> Order:
        sent = {sizes[load.truck] for load in pour}
        allowed = frozenset(range(len(problem.trucks))) if order.trucks is None else order.trucks
        same = frozenset(index for index in allowed if problem.trucks[index].capacity in sent)
        return order if same == allowed else replace(order, trucks=same)

    return _each_order(problem, booked, restrict)


def _same_plants(problem: Problem, booked: Plan) -> Problem:
    def restrict(order: Order, pour: list[Load]) -> Order:
        loading = {load.plant for load in pour}
        return replace(order, plants=tuple(plant for plant in order.plants if problem.plants[plant].name in loading))

    return _each_order(problem, booked, restrict)


def _no_more_sharing(problem: Problem, booked: Plan) -> Problem:
    homes = {truck.number: problem.plants[truck.home].name for truck in problem.trucks}
    shared = {load.truck for load in booked.all_loads if load.plant != homes[load.truck]}
    trucks = (truck if truck.number in shared else replace(truck, stays_home=True) for truck in problem.trucks)
    return replace(problem, trucks=tuple(trucks))


_RESTRICTIONS: dict[Source, Callable[[Problem, Plan], Problem]] = {
    "standing": _no_longer_standing,
    "sizes": _same_sizes,
    "plant": _same_plants,
    "sharing": _no_more_sharing,
}

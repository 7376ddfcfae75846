"""The cost, and what breaks ties in it, in terms of the variables."""

from rmcdp.solvers.construct.placement import settled_cost
from rmcdp.solvers.exact.mip.variables import ONE, Sum, Variables


def cost(variables: Variables) -> Sum:
    """Returns the plan's cost as a sum of variables.

    A load's wait is its own begin less the time at which the load before made it due.
    """
    problem, total = variables.problem, Sum().add([(ONE, settled_cost(variables.problem))])
    for index, choices in variables.pours.items():
        order = problem.orders[index]
        first_weight, idle_weight = problem.costs.wait_prices(order)
        due = order.next_due
        total[ONE] += order.decline_cost or 0
        for choice in choices:
            total.add(choice.begin.after(due), idle_weight if choice.arc.source.poured else first_weight)
            if choice.arc.target is not None:
                total.add(choice.begin.after(due - choice.arc.gap), -idle_weight)
            if not choice.arc.source.poured:
                total[choice.is_sent] -= order.decline_cost or 0
    total.add(_minutes(variables).items(), problem.costs.per_truck_minute)
    return total.add(_new_trucks(variables).items(), problem.costs.per_truck)


def trucks_then_minutes(variables: Variables) -> Sum:
    most_minutes = sum(variables.most[term] * abs(group.minutes[at]) for (group, at), term in variables.at_work.items())
    for choices in variables.pours.values():
        arcs = [choice.arc for choice in choices]
        longest = max((arc.load.lead + arc.load.stand + arc.way_back for arc in arcs), default=0)
        most_minutes += longest * len({arc.source.poured for arc in arcs})
    minutes = _minutes(variables)
    # Where every plan drives the same, small coefficients let CBC round its bound up.
    is_fixed = not any(coefficient for term, coefficient in minutes.items() if term != ONE)
    return minutes.add(_new_trucks(variables).items(), 1 if is_fixed else most_minutes + 1)


def _new_trucks(variables: Variables) -> Sum:
    return Sum(term for (group, _), term in variables.at_work.items() if group.is_new)


def _minutes(variables: Variables) -> Sum:
    """Of driving and standing."""
    total = Sum().add((term, group.minutes[plant]) for (group, plant), term in variables.at_work.items())
    for arc, start, begin in variables.choices:
        origin = start.minutes[0]
        total.add(begin.after(origin + arc.load.loading - arc.way_back)).add(start.after(origin), -1)
    return total

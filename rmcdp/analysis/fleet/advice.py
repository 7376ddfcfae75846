"""What the truck curve says: how many are enough, and which fleet is cheapest."""

from dataclasses import dataclass

from rmcdp.analysis.fleet.trucks import EVERYWHERE, PlantAndSize, at_work, count_trucks, is_a_choice, is_mixed
from rmcdp.analysis.measure import judged_cost
from rmcdp.analysis.money import Bill, Rates, bill
from rmcdp.analysis.what_if.effect import luck
from rmcdp.analysis.what_if.sliders import trucks_wanted
from rmcdp.analysis.what_if.sweep import Curve, Point
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan

_MOST_FLEETS = 16
_MOST_MIXED_FLEETS = 9


def fleets_to_try(day: Day, plan: Plan | None = None, scope: PlantAndSize = EVERYWHERE) -> list[int]:
    """Lists fleets from a few short of what is needed to where more trucks are likely to stop helping."""
    today = count_trucks(day, scope)
    if is_mixed(day) and today is not None:
        needed = _at_work(day, plan, scope)
        fewest = max(int(scope == EVERYWHERE), needed - max(4, needed // 5))
        return mixed_fleets_between(day, plan, scope, fewest, max(today, needed + max(3, needed // 10)))
    wanted = trucks_wanted(day)
    if today is None or today > wanted + 4:
        return list(range(max(1, wanted - 8), wanted + 3))
    fewest = max(1, min(today - 3, wanted - 5))
    return list(range(fewest, min(max(today, wanted) + 3, fewest + _MOST_FLEETS)))


def mixed_fleets_between(day: Day, plan: Plan | None, scope: PlantAndSize, fewest: int, most: int) -> list[int]:
    """Close together around the trucks that the plan uses, as the curve is flat well above those."""
    needed, today = _at_work(day, plan, scope), count_trucks(day, scope) or most
    flat_from = needed + max(3, needed // 10)
    close = spread(fewest, flat_from if fewest < flat_from < most else most, needed)
    return sorted({*close, most, min(max(today, fewest), most)})


def _at_work(day: Day, plan: Plan | None, scope: PlantAndSize) -> int:
    if plan is None or not plan.found:
        return count_trucks(day, scope) or trucks_wanted(day)
    return sum(count for kind, count in at_work(day, plan).items() if scope.covers(kind))


def spread(fewest: int, most: int, through: int | None, points: int = _MOST_MIXED_FLEETS) -> list[int]:
    """Returns about that many evenly spaced fleets, with both ends and `through` if it lies between."""
    step = max(1, -(-(most - fewest) // points))
    anchor = through if through is not None and fewest <= through <= most else most
    return sorted({fewest, most, *range(anchor, fewest, -step), *range(anchor, most, step)})


def lowest(curve: Curve) -> Point | None:
    """Returns the smallest fleet that does as well as any that was tried."""
    return min(
        (point for point in curve.best if point.plan.found), key=lambda point: judged_cost(point.plan), default=None
    )


def enough(curve: Curve) -> Point | None:
    """Returns the point with the fewest trucks at work that no other beats by more than the luck of a search."""
    best = lowest(curve)
    found = (point for point in curve.best if point.plan.found)
    as_good = (
        point for point in found if best and judged_cost(point.plan) - judged_cost(best.plan) <= luck(point.plan)
    )
    return min(as_good, key=lambda point: trucks_needed(curve, point), default=None)


def trucks_needed(curve: Curve, point: Point) -> int:
    """Counts the trucks that the point's plan puts to work, which can be fewer than its fleet."""
    return min(int(point.value), _at_work(point.day, point.plan, curve.slider.scope))


def is_proved_enough(curve: Curve, point: Point) -> bool:
    """Whether the bounds show that no larger fleet, up to the largest tried, can do better."""
    largest = curve.best[-1]
    if curve.day.spread:
        return False
    if point.plan.cost and is_a_choice(
        curve.day, (count_trucks(curve.day, curve.slider.scope) or 0) + 1, curve.slider.scope
    ):
        return False
    return point.plan.cost <= curve.bounds.get(largest.value, 0)


@dataclass(frozen=True)
class FleetCost:
    trucks: int
    bill: Bill
    plan: Plan
    day: Day


def fleet_costs(curve: Curve, rates: Rates) -> list[FleetCost]:
    """Prices each fleet that has a plan. The list is empty unless the rates are complete."""
    points = (point for point in curve.best if rates.complete and point.plan.found)
    return [FleetCost(int(point.value), bill(point.day, point.plan, rates), point.plan, point.day) for point in points]


def cheapest(costs: list[FleetCost]) -> FleetCost:
    """Picks the cheapest fleet, and on a tie the smallest.

    A fleet cannot win by declining more where that has no rate.
    """
    return min(costs, key=lambda cost: (cost.bill.unpriced_volume, round(cost.bill.total, 6)))


def recommended(curve: Curve, rates: Rates) -> Point | None:
    """Returns the cheapest point if there are rates, and otherwise the first that is enough."""
    if costs := fleet_costs(curve, rates):
        return next(point for point in curve.best if point.value == cheapest(costs).trucks)
    return enough(curve)

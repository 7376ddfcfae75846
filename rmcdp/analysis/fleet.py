"""What the truck curve says: how many are enough, which fleet is cheapest, and whether trucks are the trouble."""

from collections.abc import Callable
from dataclasses import dataclass

from rmcdp.analysis.changes import Changes
from rmcdp.analysis.effect import cost_name
from rmcdp.analysis.money import Rates, truck_hours
from rmcdp.analysis.sliders import SLIDERS, trucks_wanted
from rmcdp.analysis.sweep import Curve
from rmcdp.analysis.whatif import Effort, WhatIf
from rmcdp.model.amounts import exact
from rmcdp.model.day import Day
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.model.starts.timing import loading_minutes

_MOST_FLEETS = 16


def fleets_to_try(day: Day) -> range:
    """From a few short of today's fleet to where more trucks are likely to stop helping."""
    wanted = trucks_wanted(day)
    if day.plant.trucks is None or day.plant.trucks > wanted + 4:
        return range(max(1, wanted - 8), wanted + 3)
    fewest = max(1, min(day.plant.trucks - 3, wanted - 5))
    return range(fewest, min(max(day.plant.trucks, wanted) + 3, fewest + _MOST_FLEETS))


def fleet_verdict(curve: Curve) -> str:
    """Such as: 13 trucks are enough; with 12, waiting grows by 15 min."""
    points, name = curve.best, curve.cost_name
    found = [point for point in points if point.plan.found]
    if not found:
        return f"No plan with up to {counted(int(points[-1].value), 'truck')}. {points[-1].plan.reason}"
    best = min(found, key=lambda point: point.plan.cost)
    count, place = int(best.value), points.index(best)
    if best is found[-1] and best.plan.cost and best.plan.trucks_used >= count:
        opening = f"Of the fleets tried, {counted(count, 'truck')} {'does' if count == 1 else 'do'} best"
        ending = " More trucks may help further."
    else:
        opening, ending = f"{counted(count, 'truck')} {'is' if count == 1 else 'are'} enough", ""
    if place == 0:
        return f"{opening}{'' if count == 1 else '; fewer were not tried'}.{ending}"
    fewer = points[place - 1]
    if fewer.plan.found:
        outcome = f"{name} grows by {fewer.plan.cost - best.plan.cost:,} min"
    else:
        outcome = "the day cannot be done" if fewer.plan.status == "infeasible" else "no plan was found"
    return f"{opening}; with {fewer.value:g}, {outcome}.{ending}"


@dataclass(frozen=True)
class FleetCost:
    trucks: int
    for_trucks: float
    for_waiting: float

    @property
    def total(self) -> float:
        return self.for_trucks + self.for_waiting


def fleet_costs(curve: Curve, rates: Rates) -> list[FleetCost]:
    """For each fleet that has a plan; empty unless both rates are given."""
    if rates.truck_hour is None or rates.waiting_hour is None:
        return []
    return [
        FleetCost(
            int(point.value),
            rates.truck_hour * truck_hours(point.plan, int(point.value)),
            rates.waiting_hour * point.plan.waiting_minutes / 60,
        )
        for point in curve.best
        if point.plan.found
    ]


def cheapest_verdict(curve: Curve, rates: Rates) -> str | None:
    costs = fleet_costs(curve, rates)
    if not costs:
        return None
    best = min(costs, key=lambda cost: cost.total)
    text = (
        f"At your rates the cheapest fleet is {counted(best.trucks, 'truck')}: {rates.show(best.total)} for the day "
        f"({rates.show(best.for_trucks)} for trucks, {rates.show(best.for_waiting)} for waiting)."
    )
    today = next((cost for cost in costs if cost.trucks == curve.day.plant.trucks), best)
    if today is not best:
        text += f" That is {rates.show(today.total - best.total)} less than with today's {today.trucks}."
    if best.trucks == curve.best[-1].value or best.trucks == curve.best[0].value > 1:
        text += " It lies at the end of the fleets tried, so look further that way."
    return text


def faster_output(day: Day) -> int | None:
    """An output that takes about a fifth off the loading time, and at least a whole minute."""
    loading = loading_minutes(day.plant)
    shorter = loading - max(1, round(loading / 5))
    return -(-60 * exact(day.plant.truck_capacity) // shorter) if shorter else None


def truck_or_plant(what_if: WhatIf, effort: Effort, should_stop: Callable[[], bool] = lambda: False) -> str | None:
    """Whether one more truck or a faster plant would help more; None if stopped."""
    day, output = what_if.day, faster_output(what_if.day)
    options = {}
    if day.plant.trucks is not None:
        options["one more truck"] = Changes(trucks=day.plant.trucks + 1)
    if output is not None:
        options[f"a faster plant ({SLIDERS['output'].show(day, output)})"] = Changes(output=output)
    if not options:
        return "The fleet has no limit and loading takes one minute, so neither trucks nor the plant hold the day up."
    for changes in options.values():
        what_if.effect(changes, effort, should_stop)
    if should_stop():
        return None
    plans = {label: what_if.best_known(changes) for label, changes in options.items()}
    text = _which_helps_more(day, what_if.best_known(), plans)
    return text[0].upper() + text[1:]


def _which_helps_more(day: Day, today: Plan, plans: dict[str, Plan]) -> str:
    if not today.found:
        cures = " or ".join(label for label, plan in plans.items() if plan.found)
        return f"{cures} would make the day possible." if cures else f"no plan with {' or '.join(plans)} either."
    gains = {label: max(0, today.cost - plan.cost) if plan.found else 0 for label, plan in plans.items()}
    (first, most), *others = sorted(gains.items(), key=lambda gain: -gain[1])
    saving = f"{most:,} min less {cost_name(day)}"
    if not others:
        other = "The fleet already has no limit." if day.plant.trucks is None else "Loading cannot be faster."
        return f"{first} would {f'give {saving}' if most else 'not help'}. {other}"
    second, least = others[0]
    if most == 0:
        return f"neither {first} nor {second} would help."
    if most == least:
        return f"{first} and {second} would help alike: {saving}."
    return f"{first} would help more than {second}: {saving}, against {f'{least:,} min' if least else 'none'}."

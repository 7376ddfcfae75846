"""A sweep in words and rows, and the answer to "how many trucks?"."""

from collections import defaultdict

from rmcdp.analysis.fleet import cheapest, enough, fleet_costs
from rmcdp.analysis.money import NO_RATES, Rates
from rmcdp.analysis.sweep import Curve
from rmcdp.analysis.trucks import is_mixed, owned, used
from rmcdp.model.faults import counted
from rmcdp.model.formats import upgrade
from rmcdp.solvers.registry import SOLVERS
from rmcdp.wording.changes import MIXED_FLEET, label, position, trucks_of
from rmcdp.wording.measure import NOTHING, Row, amount, cost_cell, definition, figure, result
from rmcdp.wording.money import money
from rmcdp.wording.solvers import ratio_cell


def _trucks(curve: Curve, count: float) -> str:
    return trucks_of(curve.day, int(count), curve.slider.scope)


def fleet_answer(curve: Curve, rates: Rates = NO_RATES) -> list[str]:
    """The headline, and what goes with it. With rates it is in money, and the other measure is set against that."""
    costs, best = fleet_costs(curve, rates), enough(curve)
    if not costs or best is None:
        return [fleet_verdict(curve)]
    least = cheapest(costs)
    bill, today = least.bill, next((own for own in costs if own.trucks == curve.slider.today(curve.day)), least)
    parts = f"{money(bill.trucks, rates)} for trucks, {money(bill.waiting, rates)} for waiting"
    parts += f", {money(bill.declined, rates)} for declined orders" if bill.declined else ""
    lines = [
        f"At your rates the cheapest fleet is {_trucks(curve, least.trucks)}: {money(bill.total, rates)} for the day.",
        f"That is {parts}.",
    ]
    if round(more := today.bill.total - bill.total):
        lines[1] += f" Today's {today.trucks} would cost {money(more, rates)} more."
    other = next(own for own in costs if own.trucks == best.value)
    if other.trucks > least.trucks and other is not today:
        lines[1] += (
            f" With {other.trucks} the {curve.measure} is the least of those tried, "
            f"but the day costs {money(other.bill.total - bill.total, rates)} more."
        )
    if least.trucks == curve.best[-1].value or least.trucks == curve.best[0].value > curve.slider.limits[0]:
        lines[1] += " It lies at the end of the fleets tried, so look further that way."
    return lines


def fleet_verdict(curve: Curve) -> str:
    """Such as: 13 trucks are enough; with 12, waiting grows by 15 min."""
    points, best = curve.best, enough(curve)
    if best is None:
        return f"No plan with up to {_trucks(curve, points[-1].value)}. {points[-1].plan.reason}"
    count, place, trucks = int(best.value), points.index(best), _trucks(curve, best.value)
    working = sum(own for kind, own in used(best.day, best.plan).items() if curve.slider.scope.covers(kind))
    if not any(point.plan.found for point in points[place + 1 :]) and best.plan.cost and working >= count:
        opening = f"Of the fleets tried, {trucks} {'does' if count == 1 else 'do'} best"
        ending = " More trucks may help further."
    else:
        opening, ending = f"{trucks} {'is' if count == 1 else 'are'} enough", ""
    if place == 0:
        return f"{opening}{'' if count == curve.slider.limits[0] else '; fewer were not tried'}.{ending}"
    fewer = points[place - 1]
    if fewer.plan.found:
        outcome = f"{curve.measure} grows by {amount(curve.measure, fewer.plan.cost - best.plan.cost)}"
    else:
        outcome = "the day cannot be done" if fewer.plan.status == "infeasible" else "no plan was found"
    return f"{opening}; with {fewer.value:g}, {outcome}.{ending}"


def kind_rows(curve: Curve, rates: Rates = NO_RATES) -> list[Row]:
    """The trucks that the headline's fleet puts to work, by plant and size. Empty where all are alike."""
    costs = fleet_costs(curve, rates)
    chosen = cheapest(costs) if costs else enough(curve)
    if chosen is None or not is_mixed(curve.day):
        return []
    day, today, working = curve.day, owned(curve.day), used(chosen.day, chosen.plan)
    rows = []
    for kind in today | dict.fromkeys(working):
        have = today.get(kind, 0)
        spare = None if have is None else have - working[kind]
        row = {"Plant": kind.plant} if len(upgrade(day).plants) > 1 else {}
        row |= {"Size": f"{kind.size:g} {day.volume_unit}", "Today": "no limit" if have is None else str(have)}
        row["At work"] = str(working[kind])
        rows.append(row | {"Difference": f"{abs(spare)} {'spare' if spare > 0 else 'more'}" if spare else NOTHING})
    return rows


def curve_rows(curve: Curve, rates: Rates = NO_RATES) -> list[Row]:
    """The measure of the headline comes first."""
    day, slider, bounds, several = curve.day, curve.slider, curve.bounds, len(curve.solvers) > 1
    bills = {cost.trucks: cost.bill for cost in fleet_costs(curve, rates)} if slider.name == "trucks" else {}
    declines = any(point.plan.declined for point in curve.points)
    rows = []
    for point in sorted(curve.points, key=lambda point: point.value):
        plan, bound = point.plan, bounds.get(point.value, 0)
        row = {label(day, slider): position(day, slider, point.value)}
        if several:
            row["Solver"] = SOLVERS[point.solver].label
        row["Result"] = result(plan, bound)
        if bills and not several:
            row["At your rates"] = money(bills[int(point.value)].total, rates) if plan.found else NOTHING
        row |= cost_cell(curve.measure, plan) | {"Lower bound": figure(plan, bound)}
        if curve.measure == "cost":
            row["Waiting"] = figure(plan, plan.waiting_minutes, " min")
        row["Trucks used"] = figure(plan, plan.trucks_used)
        if declines:
            row["Orders declined"] = figure(plan, len(plan.declined))
        if several:
            row |= {"Ratio to bound": ratio_cell(plan, bound), "Run time": f"{plan.seconds:.2f} s"}
        rows.append(row)
    return rows


def curve_notes(curve: Curve) -> list[str]:
    """How sure the curve is, why points have no plan, and what is wrong with those that have one."""
    day, slider, bounds = curve.day, curve.slider, curve.bounds
    values: dict[str, list[str]] = defaultdict(list)
    for point in curve.best:
        for text in point.plan.warnings[:1] if point.plan.found else [f"No plan. {point.plan.reason}"]:
            values[text].append(position(day, slider, point.value))
    notes = [f"{label(day, slider)} {', '.join(shown)}: {text}" for text, shown in values.items()]
    if gap := max((point.plan.cost - bounds[point.value] for point in curve.best if point.plan.found), default=0):
        most = amount(curve.measure, gap)
        notes.insert(0, f"Not every point is proved best: a longer search could lower some, by {most} at most.")
    best = enough(curve)
    if best and best.plan.declined:
        notes.append(f"The best plan here declines {counted(len(best.plan.declined), 'order')}.")
    if slider.name == "trucks" and sum(map(slider.scope.covers, owned(day))) > 1:
        notes.append(MIXED_FLEET)
    return [*notes, *filter(None, [definition(day)])]

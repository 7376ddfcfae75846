"""A sweep in words and rows, and the answer to "how many trucks?"."""

from collections import Counter, defaultdict

from rmcdp.analysis.fleet.advice import enough, fleet_costs, is_proved_enough, lowest, recommended, trucks_needed
from rmcdp.analysis.fleet.trucks import (
    PlantAndSize,
    at_work,
    is_a_choice,
    is_mixed,
    out_for_the_day,
    owned,
    truck_numbers,
    trucks_differ,
)
from rmcdp.analysis.measure import judged_cost, judged_waiting
from rmcdp.analysis.money import NO_RATES, Rates
from rmcdp.analysis.what_if.effect import luck
from rmcdp.analysis.what_if.sweep import Curve, Point
from rmcdp.dispatch.events.time_changes import duration
from rmcdp.model.faults import counted
from rmcdp.solvers.registry import SOLVERS
from rmcdp.wording.changes import MIXED_FLEET, label, numbered_trucks, position, trucks_of, where
from rmcdp.wording.measure import (
    NOTHING,
    TextRow,
    definition,
    figure,
    listed,
    no_plan,
    overall_cell,
    result,
    waiting_cell,
    waiting_name,
)
from rmcdp.wording.money import bill_cells, breakdown, money, why_no_cheapest
from rmcdp.wording.outlook import likely_means
from rmcdp.wording.plan_difference import outcome, waiting_tells_it

_WITHIN = "“Within 4% of best” sets a plan against the best that its own row allows."


def _trucks(curve: Curve, count: float) -> str:
    return trucks_of(curve.day, int(count), curve.slider.scope)


def fleet_answer(curve: Curve, rates: Rates = NO_RATES) -> list[str]:
    """Returns the headline, and what goes with it.

    With rates it is in money, and the other measure is set against that.
    """
    chosen = recommended(curve, rates)
    if chosen is None:
        return [fleet_verdict(curve)]
    if not rates.complete:
        return [fleet_verdict(curve), *_which_trucks(curve, chosen), *why_no_cheapest(rates)]
    bills = {cost.trucks: cost.bill for cost in fleet_costs(curve, rates)}
    bill, trucks = bills[int(chosen.value)], _trucks(curve, trucks_needed(curve, chosen))
    lines = [
        f"At your rates the cheapest fleet found is {trucks}: {money(bill.total, rates)} for the day.",
        f"That is {breakdown(bill, rates, curve.day.volume_unit)}.",
        *_which_trucks(curve, chosen),
    ]
    today, best = curve.slider.today(curve.day), lowest(curve) or chosen
    more = {size: round(other.total) - round(bill.total) for size, other in bills.items()}
    if today is not None and more.get(int(today), 0) > 0:
        lines.append(f"Today's {today:g} would cost {money(more[int(today)], rates)} more.")
    does_better = best.value > chosen.value and judged_cost(chosen.plan) - judged_cost(best.plan) > luck(chosen.plan)
    if does_better and best.value != today and more[int(best.value)] > 0:
        working = trucks_needed(curve, best)
        fleet = f"{best.value:g}" + (f" ({working} at work)" if working < best.value else "")
        lines.append(
            f"With {fleet} there is {outcome(curve.day, chosen.plan, best.plan)}, "
            f"but the day costs {money(more[int(best.value)], rates)} more."
        )
    if passed_over := [str(size) for size, other in bills.items() if other.unpriced_volume > bill.unpriced_volume]:
        lines.append(
            f"With {listed(passed_over, 'or')}, more is declined. That has no rate, so those fleets are not compared."
        )
    if chosen.value == curve.best[-1].value or chosen.value == curve.best[0].value > curve.slider.limits[0]:
        lines.append("It lies at the end of the fleets tried, so look further that way.")
    return lines


def _which_trucks(curve: Curve, point: Point) -> list[str]:
    """How to get from today's fleet to the trucks that the point's plan puts to work."""
    idle = _in_service(curve, point) - trucks_needed(curve, point)
    change = fleet_change(curve, point, at_work_only=True)
    lines = [f"The plan for {point.value:g} leaves {idle} of them parked."] if idle else []
    if change:
        lines.append(f"From today's fleet: {change}.")
    if _in_service(curve, point) < point.value:
        lines.append(f"On the chart that is {point.value:g}, as its fleets count trucks that are out for the day.")
    if curve.day.dispatched:
        lines.append(
            "The day is under way, so this is the fleet from now on: loads that have left count in every figure, "
            "whichever truck took them. Many days studies the day from its start."
        )
    return lines


def fleet_change(curve: Curve, point: Point, at_work_only: bool = False) -> str:
    """Says how to reach this fleet, such as "sell trucks 6 and 7, add 1 of 10 m³ at North".

    It is empty where all trucks are alike.
    """
    day, scope = curve.day, curve.slider.scope
    if not (is_mixed(day) or trucks_differ(day)):
        return ""
    before, after = truck_numbers(day, scope), truck_numbers(point.day, scope)
    if at_work_only:
        working = {load.truck for load in point.plan.all_loads}
        after = {number: kind for number, kind in after.items() if number in working}
    if curve.slider.today(day) is None:
        return f"keep only {numbered_trucks(after)}" if after else ""
    sold = before.keys() - after.keys()
    added = Counter(kind for number, kind in after.items() if number not in before)
    # Once loads have left, a truck that is spare now may have been needed earlier.
    verb = "stand down" if day.dispatched else "sell"
    parts = [f"{verb} {numbered_trucks(sold)}"] if sold else []
    if dropped := _out_and_dropped(curve, point, at_work_only):
        parts.append(f"do without {numbered_trucks(dropped)} (out for the day)")
    if added:
        parts.append("add " + listed([f"{count}{where(day, PlantAndSize(*kind))}" for kind, count in added.items()]))
    return ", ".join(parts)


def _out_and_dropped(curve: Curve, point: Point, at_work_only: bool) -> list[int]:
    """The trucks that count in today's fleet but not in the point's, and are out for the day anyway."""
    day, scope = curve.day, curve.slider.scope
    out = sorted(number for number, group in day.groups_of(out_for_the_day(day)).items() if scope.has(group))
    kept = int(point.value) - _in_service(curve, point)
    return out if at_work_only else out[kept:]


def _in_service(curve: Curve, point: Point) -> int:
    """The point's number of trucks, less those that are out for the day."""
    if not out_for_the_day(curve.day):
        return int(point.value)
    return min(int(point.value), len(truck_numbers(point.day, curve.slider.scope)))


def fleet_verdict(curve: Curve) -> str:
    """Gives a verdict such as "13 trucks are enough; with 12, waiting grows by 15 min".

    Without proof they only seem enough.
    """
    points, best = curve.best, enough(curve)
    if best is None:
        return f"{no_plan(points[-1].plan)} with up to {_trucks(curve, points[-1].value)}. {points[-1].plan.reason}"
    count = trucks_needed(curve, best)
    trucks, is_one, ending = _trucks(curve, count), count == 1, ""
    if not any(point.plan.found for point in points if _in_service(curve, point) > count) and judged_cost(best.plan):
        opening = f"Of the fleets tried, {trucks} {'does' if is_one else 'do'} best"
        ending = " More trucks may help further."
    elif is_proved_enough(curve, best):
        opening = f"{trucks} {'is' if is_one else 'are'} enough"
    else:
        opening = f"{trucks} {'seems' if is_one else 'seem'} enough"
    as_many = (point for point in points if _in_service(curve, point) == count and point.value < best.value)
    if any(as_many) and is_mixed(curve.day):
        opening += ", in another mix"
    fewer = next((point for point in reversed(points) if _in_service(curve, point) < count), None)
    if fewer is None:
        return f"{opening}{'' if count <= curve.slider.limits[0] else '; fewer were not tried'}.{ending}"
    if fewer.plan.found:
        minutes = judged_waiting(fewer.plan) - judged_waiting(best.plan)
        if waiting_tells_it(curve.day, best.plan, fewer.plan):
            loss = f"{waiting_name(best.plan)} grows by {minutes:,} min"
        else:
            loss = f"there is {outcome(curve.day, best.plan, fewer.plan, trucks=False)}"
        is_sure = fewer.plan.cost == curve.bounds[fewer.value] and not (_is_chosen(curve, fewer) or curve.day.spread)
        loss += "" if is_sure else " in the best plan found"
    else:
        loss = "the day cannot be done" if fewer.plan.status == "infeasible" else "no plan was found"
    in_service = _in_service(curve, fewer)
    return f"{opening}; with {in_service}{' in service' if in_service < fewer.value else ''}, {loss}.{ending}"


def _is_chosen(curve: Curve, point: Point) -> bool:
    """Whether the point's trucks are one choice among several of that number."""
    return curve.slider.name == "trucks" and is_a_choice(curve.day, int(point.value), curve.slider.scope)


def kind_rows(curve: Curve, rates: Rates = NO_RATES) -> list[TextRow]:
    """Returns the trucks that the headline's fleet puts to work, by plant and size. Empty where all are alike."""
    chosen = recommended(curve, rates)
    if chosen is None or not is_mixed(curve.day):
        return []
    day, today, working = curve.day, owned(curve.day), at_work(chosen.day, chosen.plan)
    rows = []
    for kind in today | dict.fromkeys(working):
        have = today.get(kind, 0)
        spare = None if have is None else have - working[kind]
        row = {"Plant": kind.plant} if len(day.plants) > 1 else {}
        row |= {"Size": f"{kind.size:g} {day.volume_unit}", "Today": "no limit" if have is None else str(have)}
        row["At work"] = str(working[kind])
        rows.append(row | {"Difference": f"{abs(spare)} {'spare' if spare > 0 else 'more'}" if spare else NOTHING})
    return rows


def curve_rows(curve: Curve, rates: Rates = NO_RATES) -> list[TextRow]:
    """Makes a row for each fleet. The measure of the headline comes first."""
    day, slider, bounds, several = curve.day, curve.slider, curve.bounds, len(curve.solvers) > 1
    bills = {cost.trucks: cost.bill for cost in fleet_costs(curve, rates)} if slider.name == "trucks" else {}
    declines = any(point.plan.declined for point in curve.points)
    changes = {point.value: fleet_change(curve, point) for point in curve.points if slider.name == "trucks"}
    rows, best = [], lowest(curve)
    for point in sorted(curve.points, key=lambda point: point.value):
        plan, bound = point.plan, bounds.get(point.value, 0)
        row = {label(day, slider): position(day, slider, point.value)}
        if any(changes.values()):
            row["Which"] = changes[point.value] or ("as today" if point.value == slider.today(day) else NOTHING)
        if several:
            row["Solver"] = SOLVERS[point.solver].label
        row["Result"] = result(plan, bound)
        if bills and not several:
            row |= bill_cells(bills.get(int(point.value)), rates)
        row |= waiting_cell(plan, best.plan if best else plan) | {"Trucks used": figure(plan, plan.trucks_used)}
        if day.weights.truck_minute:
            row["Driving"] = duration(plan.driving_minutes) if plan.found else NOTHING
        if curve.measure != "waiting" and slider.name != "gap_weight":
            row |= overall_cell(plan, best.plan if best else None)
        if declines:
            row["Orders declined"] = figure(plan, len(plan.declined))
        if several:
            row["Run time"] = f"{plan.seconds:.2f} s"
        rows.append(row)
    return rows


def curve_notes(curve: Curve) -> list[str]:
    """Says how sure the curve is, why points have no plan, and what is wrong with those that have one."""
    day, slider, bounds = curve.day, curve.slider, curve.bounds
    values: dict[str, list[str]] = defaultdict(list)
    for point in curve.best:
        for text in point.plan.warnings[:1] if point.plan.found else [_no_plan(point)]:
            values[text].append(position(day, slider, point.value))
    notes = [f"{label(day, slider)} {', '.join(shown)}: {text}" for text, shown in values.items()]
    if day.spread:
        notes.insert(0, f"{likely_means(day.spread)} A longer search could improve some plans.")
    elif any(point.plan.found and point.plan.cost > bounds[point.value] for point in curve.best):
        notes.insert(0, f"Not every plan is proved best, so a longer search could improve some. {_WITHIN}")
    best = lowest(curve)
    if best and best.plan.declined:
        notes.append(f"The best plan here declines {counted(len(best.plan.declined), 'order')}.")
    if any(_is_chosen(curve, point) for point in curve.points):
        notes.append(f"Each figure holds for the trucks named; another choice of as many may do better. {MIXED_FLEET}")
    return [*notes, *filter(None, [definition(day)])]


def _no_plan(point: Point) -> str:
    return f"{'No plan' if point.plan.status == 'infeasible' else 'Found no plan'}. {point.plan.reason}"

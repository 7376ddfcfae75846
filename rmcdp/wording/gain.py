"""What the plan gains over taking the orders as booked, and where that comes from."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rmcdp.analysis.by_rates import is_planned_by
from rmcdp.analysis.compare import Gain, worst_site
from rmcdp.analysis.fleet.trucks import count_trucks
from rmcdp.analysis.measure import judged_cost, judged_waiting, sites_on_time
from rmcdp.analysis.money import NO_RATES, Rates
from rmcdp.analysis.savings import SavingStep
from rmcdp.model.faults import counted
from rmcdp.model.plan import Load, Plan
from rmcdp.wording.measure import (
    NOTHING,
    TextRow,
    declined,
    definition,
    listed,
    more_or_fewer,
    percent,
    waiting_change,
    waiting_name,
)
from rmcdp.wording.money import breakdown, how_money_is_counted, money, what_is_counted
from rmcdp.wording.outlook import likely_means
from rmcdp.wording.plan_difference import main_differences, overall, waiting_tells_it, where_it_counts

_DO_NOT_FIT = "Taken as booked, the orders do not fit in the day."
_SOURCES = {
    "order": "A better loading order",
    "standing": "Letting trucks stand",
    "sizes": "Choosing truck sizes",
    "plant": "Choosing the plant",
    "sharing": "Sharing trucks between plants",
}


class Figure(NamedTuple):
    label: str
    planned: str
    booked: str


def headline(gain: Gain, rates: Rates = NO_RATES) -> str:
    """Leads with the day's own total. Minutes are set against as booked only where they do not mislead."""
    if is_planned_by(gain.day, rates):
        return _in_money(gain, rates)
    plan, booked, minutes = gain.plan, gain.booked, gain.judged_minutes or 0
    with_plan = f"{judged_waiting(plan):,} min of {waiting_name(plan)} with this plan"
    if gain.judged_cost is None:
        return f"{with_plan}. {_DO_NOT_FIT}"
    if gain.judged_cost == minutes == 0:
        return f"{with_plan}, the same as taking the orders as booked."
    trucks = plan.trucks_used - booked.trucks_used
    if _saves_trucks_not_waiting(gain):
        fewer = f"{-trucks} fewer than as booked ({booked.trucks_used})"
        return f"{counted(plan.trucks_used, 'truck')} with this plan: {fewer}, and {overall(booked, plan)}."
    if gain.judged_cost * minutes <= 0:
        against = "than as booked" if gain.judged_cost else "as taking the orders as booked"
        return f"{with_plan}, which is {overall(booked, plan)} {against}."
    fleet = f", with {more_or_fewer(trucks, 'truck')}" if trucks and gain.measure == "cost" else ""
    direction = "less" if minutes > 0 else "more"
    return f"{with_plan}: {abs(minutes):,} min {direction} than as booked ({judged_waiting(booked):,}){fleet}."


def _saves_trucks_not_waiting(gain: Gain) -> bool:
    has_fewer = gain.day.weights.truck and gain.plan.trucks_used < gain.booked.trucks_used
    return bool(has_fewer) and (gain.judged_cost or 0) > 0 >= (gain.judged_minutes or 0)


def details(gain: Gain, rates: Rates) -> list[str]:
    if is_planned_by(gain.day, rates):
        lines = ["" if gain.booked.found else _DO_NOT_FIT]
    else:
        lines = [_beyond_waiting(gain), _in_money(gain, rates)]
    lines.append(declined(gain.plan))
    if gain.booked.declined and gain.booked.declined != gain.plan.declined:
        lines.append(f"As booked declines {len(gain.booked.declined):,}.")
    return list(filter(None, lines))


def _beyond_waiting(gain: Gain) -> str:
    day, booked, plan, minutes = gain.day, gain.booked, gain.plan, gain.judged_minutes or 0
    if not gain.judged_cost or waiting_tells_it(day, booked, plan):
        return ""
    if gain.judged_cost * minutes > 0:
        return f"That is {overall(booked, plan)}."
    if gain.measure != "cost" and gain.judged_cost > 0 > minutes:
        return f"It accepts {waiting_change(-minutes, plan)}, to have less {where_it_counts(day)}."
    parts = listed(main_differences(day, booked, plan, trucks=not _saves_trucks_not_waiting(gain)))
    return f"It has {parts}." if parts else ""


def _in_money(gain: Gain, rates: Rates) -> str:
    if not rates.given:
        return ""
    booked, planned = (round(bill.total) for bill in gain.bills(rates))
    costs = "is likely to cost" if gain.day.spread else "costs"
    text = f"At your rates{what_is_counted(rates)}, the day {costs} {money(planned, rates)}"
    if gain.booked.found and booked != planned:
        direction = "less" if planned < booked else "more"
        text += f": {money(abs(booked - planned), rates)} {direction} than as booked ({money(booked, rates)})"
    if gain.booked.found and planned > booked and rates.complete and not is_planned_by(gain.day, rates):
        text += ". The plan was not made by these rates"
    unpriced = (gain.plan.declined or gain.booked.declined) and not rates.declined_volume
    return f"{text}." + (" Declined orders have no rate, and are not in it." if unpriced else "")


def baseline_note(gain: Gain) -> str:
    trucks, day = count_trucks(gain.day), gain.day
    fleet = "a fleet with no limit" if trucks is None else f"the same {counted(trucks, 'truck')}"
    nearest = ", from the nearest plant" if len(day.plants) > 1 else ""
    return (
        f"“As booked” is computed for the same orders and {fleet}: whole pours, first come, first served{nearest}. "
        "Your dispatchers may well do better. It moves with the fleet, so compare fleets by their totals, not by gains."
    )


def footnotes(gain: Gain, rates: Rates) -> list[str]:
    of_money = how_money_is_counted(gain.day, rates) if rates.given else None
    of_cost = "The planner keeps the sum at your rates low." if is_planned_by(gain.day, rates) else definition(gain.day)
    of_road = f"{likely_means(gain.day.spread)} Both plans meet the same delays." if gain.day.spread else None
    return list(filter(None, [baseline_note(gain), of_road, of_cost, *_sums(gain, rates), of_money]))


def _sums(gain: Gain, rates: Rates) -> list[str]:
    if not rates.given:
        return []
    booked, planned = gain.bills(rates)
    bills = {"This plan": planned} | ({"As booked": booked} if gain.booked.found else {})
    return [
        f"{name}, {money(bill.total, rates)}: {breakdown(bill, rates, gain.day.volume_unit)}."
        for name, bill in bills.items()
    ]


def worst_hit(gain: Gain) -> str:
    worst = {"as booked": worst_site(gain.booked), "with this plan": worst_site(gain.plan)}
    parts = [f"{when}, {site.site} ({site.waiting_minutes:,} min)" for when, site in worst.items() if site]
    return f"The worst-hit site: {'; '.join(parts)}." if parts else ""


def figures(gain: Gain, rates: Rates) -> list[Figure]:
    plan, booked = gain.plan, gain.booked

    def of(label: str, value: Callable[[Plan], float], form: str = "{:,}") -> Figure:
        before = form.format(value(booked)) if booked.found else NOTHING
        return Figure(label, form.format(value(plan)), before)

    def longest(either: Plan) -> int:
        return max((delivery.waiting_minutes for delivery in either.deliveries), default=0)

    rows = [
        of("Planned waiting" if gain.day.spread else "Waiting", lambda either: either.waiting_minutes, "{:,} min"),
        *([of("Likely waiting", judged_waiting, "{:,} min")] if gain.day.spread else []),
        of("Worst-hit site", longest, "{:,} min"),
        of("Sites on time", sites_on_time, f"{{}} of {len(plan.deliveries) + len(plan.declined)}"),
        of("Trucks used", lambda either: either.trucks_used),
    ]
    if gain.measure == "cost" or (booked.found and plan.driving_minutes != booked.driving_minutes):
        rows.append(of("Driving", lambda either: round(either.driving_minutes / 60, 1), "{:,.1f} h"))
    # On the road trucks stand under any plan, so the planned minutes would say little.
    if (plan.standing_minutes or booked.standing_minutes) and not gain.day.spread:
        rows.append(of("Standing", lambda either: either.standing_minutes, "{:,} min"))
    if plan.overtime_minutes or booked.overtime_minutes:
        rows.append(of("Overtime", lambda either: either.overtime_minutes, "{:,} min"))
    if plan.declined or booked.declined:
        rows.append(of("Orders declined", lambda either: len(either.declined)))
    if rates.given:
        before, after = (round(bill.total) for bill in gain.bills(rates))
        shown = money(before, rates) if booked.found else NOTHING
        rows.append(Figure("At your rates", money(after, rates), shown))
    return rows


def step_name(gain: Gain, step: SavingStep) -> str:
    if step.source == "rest":
        return "A longer search" if step.gain > 0 else "Not taken by this plan"
    if step.source == "order" and any(site.may_decline for site in gain.day.sites):
        return "A better loading order and choice of orders"
    return _SOURCES[step.source]


def step_rows(gain: Gain, steps: Sequence[SavingStep]) -> list[TextRow]:
    named = [*((step_name(gain, step), step.gain) for step in steps), ("In all", gain.judged_cost or 0)]
    return [{"Step": name, "Saves": step_size(gain, saving)} for name, saving in named if steps]


def step_size(gain: Gain, saving: int) -> str:
    """Gives minutes where the plan is judged by plain waiting, and otherwise a share of the day as booked."""
    size = f"{abs(saving):,} min" if gain.measure == "waiting" else percent(saving, judged_cost(gain.booked))
    return "nothing" if not saving else size if saving > 0 else f"−{size}".replace("−under", "loses under")


def steps_note(gain: Gain, steps: Sequence[SavingStep]) -> str:
    if not gain.booked.found:
        return "Taken as booked the orders do not fit in the day, so there is no saving to split."
    if not steps:
        return "This plan saves nothing against as booked, so there is nothing to split."
    if len(steps) == 1:
        return "On this day the plan can only choose what loads when, so the whole saving comes from that."
    return (
        "Each step frees one choice that the steps before it left as booked, and is solved again. "
        "The split depends on the order of the steps: a gain that needs two choices counts for the later one. "
        "A small step may be only the luck of a search."
    )


def plant_rows(gain: Gain) -> list[TextRow]:
    """Makes a row for each plant, if there are several.

    A site's waiting counts for the plant that loaded the truck it waited for.
    """
    day = gain.day

    def row(plant: str) -> TextRow:
        planned, booked = ([load for load in plan.loads if load.plant == plant] for plan in (gain.plan, gain.booked))

        def both(count: Callable[[list[Load]], float], form: str) -> str:
            before = f"{count(booked):,.12g} → " if gain.booked.found else ""
            return f"{before}{count(planned):,.12g}{form}"

        return {
            "Plant": plant,
            "Orders": both(lambda loads: len({load.site for load in loads}), ""),
            "Volume": both(lambda loads: round(sum(load.volume for load in loads), 1), f" {day.volume_unit}"),
            "Waiting": both(lambda loads: sum(load.waited for load in loads), " min"),
            "Trucks that load here": both(lambda loads: len({load.truck for load in loads}), ""),
        }

    return [row(plant.name) for plant in day.plants] if len(day.plants) > 1 else []

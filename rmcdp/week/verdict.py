"""Whether a day fits, in a few words, and whether that comes from its orders or from a plan."""

from typing import Literal, NamedTuple

from rmcdp.analysis.causes.long_waits import LONG_IDLE, LONG_WAIT
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.week.booked_day import BookedDay
from rmcdp.week.needs import Need, Spell

Level = Literal["fits", "tight", "over"]
FROM_THE_ORDERS = "from the orders"
_SPELLS_NAMED = 3


class Verdict(NamedTuple):
    level: Level
    headline: str
    detail: str
    source: str


def verdict_of(booked: BookedDay) -> Verdict:
    """Judge the day by its plan once it has one, and until then by its orders."""
    if booked.week_plan is None:
        return _by_orders(booked)
    plan, is_accepted = booked.week_plan
    verdict = Verdict(*_by_plan(plan), "from the accepted plan" if is_accepted else "from a trial plan")
    if verdict.level == "fits":
        return verdict
    if short := [(need, need.overbooked) for need in booked.limits if need.overbooked]:
        cause = f"The orders ask {_shortages(short, len(booked.day.plants) > 1)}"
        return verdict._replace(detail=f"{verdict.detail} {cause}")
    if plan.found and not plan.declined and booked.day.weights.counts_trucks:
        reason = "No hour is overbooked: the plan may let sites wait in order to save trucks."
        return verdict._replace(level="tight", detail=f"{verdict.detail} {reason}")
    return verdict


def _by_orders(booked: BookedDay) -> Verdict:
    needs, has_plants = booked.limits, len(booked.day.plants) > 1
    if short := [(need, need.overbooked) for need in needs if need.overbooked]:
        return Verdict("over", "Looks overbooked", f"It asks {_shortages(short, has_plants)}", FROM_THE_ORDERS)
    if short := [(need, spells) for need in needs if (spells := need.overbooked_with_will_calls)]:
        detail = f"If the will-calls come, it asks {_shortages(short, has_plants)}"
        return Verdict("tight", "Tight with will-calls", detail, FROM_THE_ORDERS)
    return Verdict("fits", "Looks to fit", "No hour is overbooked.", FROM_THE_ORDERS)


def spells_in_words(spells: list[Spell]) -> str:
    named = [f"{wall_clock(start)}–{wall_clock(end)}" for start, end in spells[:_SPELLS_NAMED]]
    more = f" and {counted(len(spells) - _SPELLS_NAMED, 'more spell')}" if len(spells) > _SPELLS_NAMED else ""
    return ", ".join(named) + more


def _shortages(short: list[tuple[Need, list[Spell]]], has_plants: bool) -> str:
    def name(need: Need) -> str:
        return f"the bay at {need.plant}" if need.resource == "bay" and has_plants else f"the {need.resource}"

    return "too much of " + "; ".join(f"{name(need)} {spells_in_words(spells)}" for need, spells in short) + "."


def _by_plan(plan: Plan) -> tuple[Level, str, str]:
    if not plan.found:
        headline = "Cannot be planned" if plan.status == "infeasible" else "No plan found"
        return "over", headline, f"{headline}. {plan.reason or ''}"
    waits = {delivery.site: max(load.waited for load in delivery.loads) for delivery in plan.deliveries}
    long = [site for site, minutes in waits.items() if minutes > LONG_IDLE]
    if long:
        worst = max(long, key=waits.__getitem__)
        detail = (
            f"{counted(len(long), 'site')} would wait over {LONG_IDLE} min for a truck. "
            f"The longest wait is {waits[worst]} min, at {worst}."
        )
    else:
        detail = f"No site waits over {LONG_IDLE} min for a truck."
    detail += f" It uses {counted(plan.trucks_used, 'truck')}."
    if plan.declined:
        declined = counted(len(plan.declined), "order")
        return "over", f"{declined} declined", f"It leaves out {declined}. {detail}"
    if not long:
        return "fits", "Fits", detail
    level: Level = "over" if max(waits.values()) > LONG_WAIT else "tight"
    return level, f"{counted(len(long), 'site')} kept waiting", detail

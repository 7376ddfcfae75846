"""Planning a day by the user's rates, so that the solver keeps the bill itself low."""

from fractions import Fraction

from rmcdp.analysis.effort import Effort, ShouldStop, never
from rmcdp.analysis.money import Rates
from rmcdp.dayfile.day import Day, ShiftRecord, Weights
from rmcdp.dayfile.validate import edited
from rmcdp.model.assemble import plan_from_trips
from rmcdp.model.faults import InputError
from rmcdp.model.limits import MAX_COST_WEIGHT
from rmcdp.model.plan import Plan
from rmcdp.solvers.api import prepare, solve_problem
from rmcdp.solvers.hints import Keep, hint_of, trips_of
from rmcdp.solvers.registry import DEFAULT_SOLVER


def missing_rate(day: Day, rates: Rates) -> str | None:
    """Says which rate the day cannot be planned without, or returns None if it has all that it needs."""
    if rates.truck_hour is None or rates.waiting_hour is None or not (rates.truck_hour or rates.waiting_hour):
        return "To plan by your rates, give one for a truck-hour and one for an hour of waiting."
    if rates.declined_volume is None and any(site.may_decline for site in day.sites):
        return "To plan by your rates, give one for declined volume too: this day has orders that may be declined."
    return None


def weights_from(rates: Rates, today: Weights) -> Weights:
    """Returns the rates as a day's weights. They are rounded only where exact ones would pass the limit for a weight.

    Without a rate for declined orders, declining keeps its weight against waiting, for any that are added later.
    """
    costs, _ = rates.as_weights()
    exact = {
        "waiting": costs.per_waiting_minute,
        "truck_minute": costs.per_truck_minute,
        "truck": costs.per_truck,
        "declined": costs.per_declined_volume,
        "paid_minute": costs.per_paid_minute,
        "overtime_minute": costs.per_overtime_minute,
    }
    scale = min(Fraction(1), Fraction(MAX_COST_WEIGHT, max(1, *exact.values())))
    weights = {name: max(round(weight * scale), min(weight, 1)) for name, weight in exact.items()}
    if rates.declined_volume is None and today.declined:
        kept = -(-today.declined * max(1, weights["waiting"]) // max(1, today.waiting))
        weights["declined"] = min(kept, MAX_COST_WEIGHT)
    return Weights(**weights)


def is_planned_by(day: Day, rates: Rates) -> bool:
    """Whether the day's cost is its bill at these rates."""
    if missing_rate(day, rates):
        return False
    least_paid = (day.shift or ShiftRecord()).min_paid_minutes or 0
    return weights_from(rates, day.weights) == day.weights and rates.call_out_minutes in (None, least_paid)


def day_by_rates(day: Day, rates: Rates) -> Day:
    """Gives the day the rates as its weights, and the call-out as its least paid time. Raises `InputError`."""
    if missing := missing_rate(day, rates):
        raise InputError(missing)
    shift = day.shift.to_json() if day.shift else {}
    if rates.call_out_minutes is not None:
        shift["min_paid_minutes"] = rates.call_out_minutes or None
    has_rules = any(value is not None for value in shift.values())
    return edited(day, weights=weights_from(rates, day.weights).to_json(), shift=shift if has_rules else None)


def plan_by_rates(
    day: Day, plan: Plan, effort: Effort, solver: str = DEFAULT_SOLVER, should_stop: ShouldStop = never
) -> Plan:
    """Plans a day from `day_by_rates`. The bill is never above that of `plan`, which was made by the old weights."""
    problem = prepare(day, plan)
    same_loads = plan_from_trips(problem, trips_of(hint_of(problem, plan.loads, Keep.BOTH)), plan.solver)
    found = solve_problem(problem, solver, effort.job(solver, should_stop, problem), plan)
    is_no_dearer = found.found and found.likely_cost <= same_loads.likely_cost
    return found if is_no_dearer else same_loads.with_bound(found.lower_bound)

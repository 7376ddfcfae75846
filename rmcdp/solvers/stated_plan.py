"""Plans that come from outside, as JSON: read them back, and judge them by the rules."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count
from math import isclose
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from rmcdp.dayfile.checks.json_limits import in_words
from rmcdp.dayfile.day import AnyDay, Day
from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.formats import upgrade
from rmcdp.dayfile.pours import pours_in
from rmcdp.dayfile.spelling import names_in, respelled
from rmcdp.dayfile.values import ClockMinute
from rmcdp.model.assemble import UnlawfulPlanError, plan_from_trips
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import InputError
from rmcdp.model.limits import MAX_ORDERS, MAX_TRIPS, MAX_TRUCK_NUMBER
from rmcdp.model.plan import Plan
from rmcdp.model.problem import Problem, Trip
from rmcdp.solvers.hints import Keep, TripMaker, by_site, with_pumps_named
from rmcdp.solvers.under_way import concede_cold_joints, with_limits_lifted, with_shifts_lifted


class _StatedLoad(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)

    site: str
    truck: int
    volume: float
    load_start: ClockMinute
    arrive: ClockMinute
    back: ClockMinute
    plant: str | None = None
    unload_start: ClockMinute | None = None
    returns_to: str | None = None
    pump: str | None = None


class StatedSite(BaseModel):
    site: str | None = None
    pump: str | None = None


class _StatedPlan(BaseModel):
    solver: str = "unknown"
    status: str = "feasible"
    cost: int | None = None
    waiting_minutes: int | None = None
    driving_minutes: int | None = None
    standing_minutes: int | None = None
    lower_bound: int | None = Field(default=None, ge=0)
    unbuffered_cost: int | None = None
    seconds: float | None = None
    note: str | None = None
    warnings: Any = None
    declined: Annotated[list[str], Field(max_length=MAX_ORDERS, fail_fast=True)] | None = None
    sites: Annotated[list[StatedSite], Field(max_length=MAX_ORDERS, fail_fast=True)] | None = None
    loads: list[_StatedLoad] = Field(max_length=MAX_TRIPS, fail_fast=True)


def check(day: AnyDay, plan: Plan | dict[str, Any]) -> list[str]:
    """Lists every rule that the plan (a `Plan` or its JSON) breaks on this day. The list is empty for a lawful plan."""
    try:
        plan_from_json(upgrade(day), plan.to_json() if isinstance(plan, Plan) else plan)
    except UnlawfulPlanError as error:
        return list(error.faults)
    return []


def plan_from_json(day: Day, data: Any, *, stored: bool = False) -> Plan:
    """Reads what `Plan.to_json` wrote.

    It raises `InputError` if that is no plan, and `UnlawfulPlanError` if it is a bad one.

    stored: rmcdp saved it for this day. The cold joints that it warned of then stand, whatever would be conceded now.
    """
    stated = _parse(respelled(data, names_in(day)))
    if stated.status not in ("optimal", "feasible"):
        raise UnlawfulPlanError([f"There is no plan to judge: its status is {stated.status}."])
    stated = _on_known_trucks(day, stated)
    pumps = pumps_by_order(day, stated.sites or ())
    for load in stated.loads:
        load.pump = pumps.get(load.site)
    day = with_pumps_named(day, stated.loads)
    problem = derive(day, frozenset(load.truck for load in stated.loads if 0 < load.truck <= MAX_TRUCK_NUMBER))
    trips, bound = _new_trips(problem, stated), stated.lower_bound or 0
    try:
        plan = plan_from_trips(problem, trips, stated.solver)
    except UnlawfulPlanError:
        if problem.now is None:
            raise
        eased = (
            with_shifts_lifted(with_limits_lifted(problem, problem.open_orders))
            if stored and stated.warnings
            else concede_cold_joints(problem)
        )
        plan = plan_from_trips(eased, trips, stated.solver)
    if bound > plan.cost:
        raise UnlawfulPlanError([f"The lower bound, {bound}, is above the cost, {plan.cost}."])
    plan = plan.with_bound(bound)
    if faults := list(_misstatements(stated, plan)):
        raise UnlawfulPlanError(faults)
    return replace(plan, seconds=stated.seconds or 0, note=stated.note, unbuffered_cost=stated.unbuffered_cost)


def pumps_by_order(day: Day, sites: Iterable[StatedSite]) -> dict[str, str | None]:
    """Gives each order the pump that a plan's `sites` name for the first order of its pour, if that needs one."""
    named = {site.site: site.pump for site in sites}
    return {site.name: named.get(pour[0].name) for pour in pours_in(day) if pour[0].pumps for site in pour}


def _parse(data: Any) -> _StatedPlan:
    try:
        return _StatedPlan.model_validate(data)
    except ValidationError as error:
        raise not_a_plan("This", error) from None


def not_a_plan(subject: str, error: ValidationError) -> InputError:
    """Names the first field of a plan's JSON that cannot be read."""
    detail = error.errors()[0]
    place = in_words(detail["loc"])
    what = {"missing": "is missing", "too_long": "is longer than any day's"}.get(detail["type"], "cannot be read")
    return InputError(f"{subject} is not a plan as `rmcdp solve --json` writes it: {place or 'it'} {what}.")


def _on_known_trucks(day: Day, stated: _StatedPlan) -> _StatedPlan:
    """Format 1 lets another program count its trucks from 0."""
    numbers = {load.truck for load in stated.loads}
    odd = sorted(number for number in numbers if not 0 < number <= MAX_TRUCK_NUMBER)
    if day.file_format > 1 or not odd:
        return stated
    taken = numbers | {out.truck for out in day.trucks_out}
    new = dict(zip(odd, (number for number in count(1) if number not in taken), strict=False))
    loads = [load.model_copy(update={"truck": new.get(load.truck, load.truck)}) for load in stated.loads]
    return stated.model_copy(update={"loads": loads})


def _new_trips(problem: Problem, stated: _StatedPlan) -> list[Trip]:
    orders = {order.name: index for index, order in enumerate(problem.orders)}
    plants: dict[str | None, int] = {plant.name: index for index, plant in enumerate(problem.plants)}
    plants |= {None: 0} if len(plants) == 1 else {}
    trucks = {truck.number: index for index, truck in enumerate(problem.trucks)}
    loads, faults = _without_facts(problem, stated.loads), []
    extra = Counter(load.site for load in loads if load.site not in orders)
    faults += [f"R1 {site} has no loads to plan, but gets {number}." for site, number in extra.items()]
    if unknown := sorted({load.truck for load in loads} - trucks.keys()):
        needed = len(
            {load.truck for load in stated.loads} | {truck.number for truck in problem.trucks if truck.out_until}
        )
        if problem.fleet is not None and needed > problem.fleet:
            faults.append(f"R6 The plan needs {needed} trucks, but the fleet has {problem.fleet}.")
        else:
            faults += [f"R6 Truck {number} is not in the fleet." for number in unknown]
    for load in loads:
        if load.site not in orders:
            continue
        comes = f"R7 {load.site}: the {wall_clock(load.load_start)} load comes from"
        if load.plant not in plants:
            faults.append(
                f"{comes} {load.plant}, but the day has no such plant." if load.plant else f"{comes} no plant."
            )
        elif problem.orders[orders[load.site]].hauls[plants[load.plant]] is None:
            faults.append(f"{comes} {load.plant}, which does not serve it.")
    if faults:
        raise UnlawfulPlanError(faults)

    maker, trips = TripMaker(problem, Keep.BOTH), []
    for site, pour in by_site(loads).items():
        for load, trip in zip(pour, maker.pour(orders[site], pour), strict=True):
            # A stated volume need not be whole units, so a wrong one is passed on as none at all.
            is_right = isclose(load.volume, problem.amount(trip.volume), abs_tol=1e-6)
            trips.append(trip if is_right else trip._replace(volume=0))
    return trips


def _without_facts(problem: Problem, loads: list[_StatedLoad]) -> list[_StatedLoad]:
    rest: dict[tuple[str, int, int], list[_StatedLoad]] = defaultdict(list)
    for load in loads:
        rest[load.site, load.truck, load.load_start].append(load)
    missing = []
    for order in problem.orders:
        for fact in order.made:
            same = rest[order.name, problem.trucks[fact.truck].number, fact.load_start]
            if not (
                same
                and isclose((load := same.pop()).volume, problem.amount(fact.volume), abs_tol=1e-6)
                and load.plant in (None, problem.plants[fact.plant].name)
                and fact.back in (None, load.back)
            ):
                missing.append(
                    f"The {wall_clock(fact.load_start)} load for {order.name} has left, and must stand unchanged."
                )
    if missing:
        raise UnlawfulPlanError(missing)
    return [load for same in rest.values() for load in same]


def _misstatements(stated: _StatedPlan, plan: Plan) -> Iterator[str]:
    judged = {(load.site, load.truck, load.load_start): load for load in plan.loads}
    for load in stated.loads:
        true, which = (
            judged[load.site, load.truck, load.load_start],
            f"{load.site}: the {wall_clock(load.load_start)} load",
        )
        if load.arrive != true.arrive:
            yield f"{which} arrives at {wall_clock(true.arrive)}."
        elif load.unload_start not in (None, true.unload_start):
            yield f"{which} begins to unload at {wall_clock(true.unload_start)}."
        elif load.returns_to not in (None, true.returns_to):
            yield f"R6 {which} returns to {true.returns_to}, not {load.returns_to}."
        elif load.back != true.back:
            yield f"R6 {which} is back at {wall_clock(true.back)}, not {wall_clock(load.back)}."
    for site in sorted(set(stated.declined or ()).symmetric_difference(plan.declined)):
        yield f"R9 {site} " + (
            "gets no load, but is not listed as declined." if site in plan.declined else "is not declined."
        )
    if stated.cost not in (None, plan.cost):
        yield f"The cost is {plan.cost}, not {stated.cost}."
    for what in ("waiting", "driving", "standing"):
        said, minutes = (getattr(either, f"{what}_minutes") for either in (stated, plan))
        if said not in (None, minutes):
            yield f"The {what} is {minutes} min, not {said}."
    if stated.status == "optimal" and plan.status != "optimal":
        yield "The plan is called optimal, but its lower bound is below its cost."

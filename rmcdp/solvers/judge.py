"""Plans that come from outside, as JSON: read them back, and judge them by the rules."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from rmcdp.model.assemble import UnlawfulPlanError
from rmcdp.model.clock import minute, wall_clock
from rmcdp.model.day import Day
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.model.starts.assemble import plan_from_trips
from rmcdp.model.starts.facts import Trip
from rmcdp.model.starts.problem import Problem
from rmcdp.solvers.api import prepare


class _StatedLoad(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)

    site: str
    truck: int
    volume: float
    load_start: int
    arrive: int
    back: int

    @field_validator("load_start", "arrive", "back", mode="before")
    @classmethod
    def _read_clock(cls, value: object) -> int:
        return minute(str(value))


class _StatedPlan(BaseModel):
    solver: str = "unknown"
    status: str = "feasible"
    cost: int | None = None
    waiting_minutes: int | None = None
    lower_bound: int | None = Field(default=None, ge=0)
    seconds: float | None = None
    note: str | None = None
    loads: list[_StatedLoad]


def check(day: Day, plan: Plan | dict[str, Any]) -> list[str]:
    """Every rule that the plan (a `Plan` or its JSON) breaks on this day; empty for a lawful plan."""
    try:
        plan_from_json(day, plan.to_json() if isinstance(plan, Plan) else plan)
    except UnlawfulPlanError as error:
        return list(error.faults)
    return []


def plan_from_json(day: Day, data: Any) -> Plan:
    """The inverse of `Plan.to_json`. Raises `InputError` if it is no plan, `UnlawfulPlanError` if it is a bad one."""
    stated = _parse(data)
    if stated.status not in ("optimal", "feasible"):
        raise UnlawfulPlanError([f"There is no plan to judge: its status is {stated.status}."])
    problem = prepare(day)
    plan = plan_from_trips(problem, _new_trips(problem, stated), stated.solver, stated.lower_bound or 0)
    if faults := list(_misstatements(stated, plan)):
        raise UnlawfulPlanError(faults)
    return replace(plan, seconds=stated.seconds or 0, note=stated.note)


def _parse(data: Any) -> _StatedPlan:
    try:
        return _StatedPlan.model_validate(data)
    except ValidationError as error:
        detail = error.errors()[0]
        place = " ".join(f"no. {part + 1}," if isinstance(part, int) else part for part in detail["loc"])
        what = "is missing" if detail["type"] == "missing" else "cannot be read"
        raise InputError(f"This is not a plan as `rmcdp solve --json` writes it: {place or 'it'} {what}.") from None


def _new_trips(problem: Problem, stated: _StatedPlan) -> list[Trip]:
    trips = [Trip(load.site, load.truck, load.volume, load.load_start, load.back) for load in stated.loads]
    missing = []
    for fact in (trip for order in problem.orders for trip in order.made):
        if fact in trips:
            trips.remove(fact)
        else:
            missing.append(f"The {wall_clock(fact.start)} load for {fact.site} has left, and must stand unchanged.")
    if missing:
        raise UnlawfulPlanError(missing)
    return trips


def _misstatements(stated: _StatedPlan, plan: Plan) -> Iterator[str]:
    arrivals = {(load.site, load.load_start): load.arrive for load in plan.loads}
    for load in stated.loads:
        if load.arrive != (arrive := arrivals[load.site, load.load_start]):
            yield f"{load.site}: the {wall_clock(load.load_start)} load arrives at {wall_clock(arrive)}."
    if stated.cost not in (None, plan.cost):
        yield f"The cost is {plan.cost}, not {stated.cost}."
    if stated.waiting_minutes not in (None, plan.waiting_minutes):
        yield f"The waiting is {plan.waiting_minutes} min, not {stated.waiting_minutes}."
    if stated.status == "optimal" and plan.status != "optimal":
        yield "The plan is called optimal, but its lower bound is below its cost."

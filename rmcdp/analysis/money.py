"""Plans in money. The user's rates are one more set of weights for the `CostEvaluator`; there are no default rates.

A day that is planned by the rates has these weights as its own, so its cost is its bill, counted in a smaller unit.
"""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from fractions import Fraction
from math import ceil, gcd, lcm
from statistics import fmean
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from rmcdp.analysis.plan_trips import problem_and_trips
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.model.amounts import exact
from rmcdp.model.cost import CostEvaluator
from rmcdp.model.faults import InputError
from rmcdp.model.hours.shifts import Shift, ShiftRules
from rmcdp.model.limits import MAX_AMOUNT
from rmcdp.model.plan import DriverShift, Plan
from rmcdp.model.road.simulator import judge_on_the_road

_Rate = Annotated[float, Field(ge=0, le=MAX_AMOUNT)] | None


class Rates(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    truck_hour: _Rate = None
    """For each hour of a truck's shift, whatever it does."""
    waiting_hour: _Rate = None
    call_out_hours: Annotated[float, Field(ge=0, le=24)] | None = None
    """A truck that works is paid for at least this long. It takes the place of the day's `min_paid_minutes`."""
    driving_hour: _Rate = None
    """On top of `truck_hour`, for fuel and wear while it drives or stands loaded on site."""
    overtime_hour: _Rate = None
    """On top of `truck_hour`, once the day's `overtime_after_minutes` have passed."""
    declined_volume: _Rate = None
    currency: str = ""

    @property
    def given(self) -> bool:
        return any((self.truck_hour, self.waiting_hour, self.driving_hour, self.overtime_hour, self.declined_volume))

    @property
    def complete(self) -> bool:
        """Whether trucks can be set against waiting. If either is free, the other alone would pick the fleet."""
        return bool(self.truck_hour and self.waiting_hour)

    @property
    def call_out_minutes(self) -> int | None:
        return None if self.call_out_hours is None else round(60 * self.call_out_hours)

    def as_weights(self) -> tuple[CostEvaluator, Fraction]:
        """Returns the least whole weights that are in proportion to the rates, and the money that a cost of 1 is."""
        hourly = self.waiting_hour, self.driving_hour, self.truck_hour, self.overtime_hour
        prices = [*(exact(rate or 0) / 60 for rate in hourly), exact(self.declined_volume or 0)]
        unit = Fraction(gcd(*(price.numerator for price in prices)) or 1, lcm(*(price.denominator for price in prices)))
        waiting, driving, paid, overtime, declined = (int(price / unit) for price in prices)
        costs = CostEvaluator(
            per_waiting_minute=waiting,
            per_truck_minute=driving,
            per_truck=0,
            per_declined_volume=declined,
            gap_weight=1,
            per_paid_minute=paid,
            per_overtime_minute=overtime,
        )
        return costs, unit


NO_RATES = Rates()


def parse_rates(data: Any) -> Rates:
    try:
        return Rates.model_validate(data)
    except ValidationError as error:
        if error.errors()[0]["loc"] == ("call_out_hours",):
            raise InputError("The call-out must be a number of hours from 0 to 24.") from None
        what = "declined volume" if error.errors()[0]["loc"] == ("declined_volume",) else "an hour"
        raise InputError(f"The cost of {what} must be a number from 0 to {MAX_AMOUNT:,}.") from None


@dataclass(frozen=True)
class Bill:
    """What a plan costs, and what is charged for. A part with no rate is 0."""

    paid_hours: float
    overtime_hours: float
    driving_hours: float
    standing_hours: float
    waiting_hours: float
    """Weighted by the sites' priorities and the gap weight."""
    plain_waiting_hours: float
    declined_volume: float
    """Where it has a rate, each order's is rounded up and weighted by its priority."""
    shifts: float
    overtime: float
    driving: float
    """Standing included."""
    waiting: float
    declined: float

    @property
    def unpriced_volume(self) -> float:
        """What is declined with no rate, which makes the total look lower than it is."""
        return 0 if self.declined else round(self.declined_volume, 6)

    @property
    def trucks(self) -> float:
        return self.shifts + self.overtime + self.driving

    @property
    def total(self) -> float:
        return self.trucks + self.waiting + self.declined


@dataclass(frozen=True)
class Quantities:
    """What a plan's bill charges for. They are slow to work out and quick to price."""

    shifts: tuple[DriverShift, ...] = ()
    own_minimum: frozenset[int] = frozenset()
    """The trucks that have a least paid time of their own, which the call-out does not replace."""
    driving_minutes: int = 0
    standing_minutes: int = 0
    waiting_minutes: int = 0
    weighted_waiting: int = 0
    declined: tuple[tuple[int, float], ...] = ()
    """The priority and the volume of each order."""
    more_paid: int = 0
    more_overtime: int = 0
    """The minutes that ordinary delays add to the shifts."""

    def _paid_minutes(self, shift: DriverShift, call_out: int | None) -> int:
        if call_out is None or shift.truck in self.own_minimum:
            return shift.paid_minutes
        return Shift(shift.start, shift.end, ShiftRules(min_paid=call_out)).paid_minutes

    def bill(self, rates: Rates) -> Bill:
        costs, unit = rates.as_weights()
        paid = self.more_paid + sum(self._paid_minutes(shift, rates.call_out_minutes) for shift in self.shifts)
        overtime = self.more_overtime + sum(shift.overtime_minutes for shift in self.shifts)
        declined = sum(costs.of_declining(priority, ceil(volume)) for priority, volume in self.declined)
        plain_volume = sum(volume for _, volume in self.declined)
        return Bill(
            paid_hours=paid / 60,
            overtime_hours=overtime / 60,
            driving_hours=self.driving_minutes / 60,
            standing_hours=self.standing_minutes / 60,
            waiting_hours=self.weighted_waiting / 60,
            plain_waiting_hours=self.waiting_minutes / 60,
            declined_volume=declined / costs.per_declined_volume if declined else plain_volume,
            shifts=float(unit * costs.total(paid_minutes=paid)),
            overtime=float(unit * costs.total(overtime_minutes=overtime)),
            driving=float(unit * costs.total(truck_minutes=self.driving_minutes + self.standing_minutes)),
            waiting=float(unit * costs.total(weighted_waiting=self.weighted_waiting)),
            declined=float(unit * costs.total(declined=declined)),
        )


def quantities_of(day: Day, plan: Plan) -> Quantities:
    """On a day with a `spread` they are the means on the road, which is what the planner then keeps low."""
    planned = _as_planned(day, plan)
    if not (day.spread and plan.all_loads):
        return planned
    problem, trips = problem_and_trips(day, plan)
    assert problem.spread, "the day has one"
    road = judge_on_the_road(problem, problem.spread, trips)
    return replace(
        planned,
        driving_minutes=round(road.driving.mean()),
        standing_minutes=round(road.expected_standing) + sum(load.standing_minutes for load in plan.rejected),
        waiting_minutes=round(road.expected_waiting),
        weighted_waiting=round(road.weighted_waiting.mean()),
        more_paid=round(road.paid.mean()) - plan.paid_minutes if problem.has_shifts else 0,
        more_overtime=round(road.overtime.mean()) - plan.overtime_minutes,
    )


def _as_planned(day: Day, plan: Plan) -> Quantities:
    problem = derive(day)
    orders, weight = {order.name: order for order in problem.orders}, problem.costs.wait_weight
    groups = day.groups_of(shift.truck for shift in plan.shifts)
    return Quantities(
        shifts=plan.shifts,
        own_minimum=frozenset(
            number for number, group in groups.items() if group.shift and group.shift.min_paid_minutes is not None
        ),
        driving_minutes=plan.driving_minutes,
        standing_minutes=plan.standing_minutes,
        waiting_minutes=plan.waiting_minutes,
        weighted_waiting=sum(load.waited * weight(orders[load.site], has_begun=load.number > 1) for load in plan.loads),
        declined=tuple((site.priority, site.demand) for site in day.sites if site.name in plan.declined),
    )


def bill(day: Day, plan: Plan, rates: Rates) -> Bill:
    return quantities_of(day, plan).bill(rates)


def mean_bill(bills: Sequence[Bill]) -> Bill:
    return Bill(*map(fmean, zip(*map(astuple, bills), strict=True)))

"""Plans in money, by the user's own rates. There are no default rates."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from math import ceil, gcd
from statistics import fmean
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from rmcdp.dayfile.day import Day, Weights
from rmcdp.dayfile.derive import derive
from rmcdp.model.faults import InputError
from rmcdp.model.limits import MAX_AMOUNT, MAX_COST_WEIGHT
from rmcdp.model.plan import Load, Plan

_Rate = Annotated[float, Field(ge=0, le=MAX_AMOUNT)] | None
_STEPS = 10
"""The smallest rate becomes this weight, so that rounding moves no weight by more than 5%."""


class Rates(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    truck_hour: _Rate = None
    """For each hour of a truck's shift, whatever it does."""
    waiting_hour: _Rate = None
    call_out_hours: Annotated[float, Field(ge=0, le=24)] | None = None
    """A truck that works is paid for at least this long."""
    driving_hour: _Rate = None
    """On top of `truck_hour`, for fuel and wear."""
    declined_volume: _Rate = None
    currency: str = ""

    @property
    def given(self) -> bool:
        return any((self.truck_hour, self.waiting_hour, self.driving_hour, self.declined_volume))

    @property
    def complete(self) -> bool:
        """Whether trucks can be set against waiting. If either is free, the other alone would pick the fleet."""
        return bool(self.truck_hour and self.waiting_hour)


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
    """What a plan costs. A part with no rate is 0."""

    paid_hours: float
    driving_hours: float
    waiting_hours: float
    declined_volume: float
    shifts: float
    driving: float
    waiting: float
    declined: float

    @property
    def unpriced_volume(self) -> float:
        """What is declined with no rate, which makes the total look lower than it is."""
        return 0 if self.declined else round(self.declined_volume, 6)

    @property
    def trucks(self) -> float:
        return self.shifts + self.driving

    @property
    def total(self) -> float:
        return self.trucks + self.waiting + self.declined


def shift_minutes(day: Day, plan: Plan) -> dict[int, int]:
    """Returns each working truck's minutes from leaving home, or its first loading, until it is home again."""
    tours: dict[int, list[Load]] = {}
    for load in plan.all_loads:
        tours.setdefault(load.truck, []).append(load)
    problem = derive(day, frozenset(tours))
    homes = {truck.number: truck.home for truck in problem.trucks}
    travel = {plant.name: plant.travel for plant in problem.plants}
    return {
        number: last.back + (travel[last.returns_to][homes[number]] or 0) - first.load_start + first.transfer_minutes
        for number, (first, last) in ((number, (tour[0], tour[-1])) for number, tour in tours.items())
    }


@dataclass(frozen=True)
class Quantities:
    """What a plan's bill charges for. They are slow to work out and quick to price."""

    shift_minutes: tuple[int, ...]
    driving_minutes: int
    waiting_minutes: int
    declined_volume: float

    def bill(self, rates: Rates) -> Bill:
        hours = sum(max(minutes / 60, rates.call_out_hours or 0) for minutes in self.shift_minutes)
        return Bill(
            paid_hours=hours,
            driving_hours=self.driving_minutes / 60,
            waiting_hours=self.waiting_minutes / 60,
            declined_volume=self.declined_volume,
            shifts=hours * (rates.truck_hour or 0),
            driving=self.driving_minutes / 60 * (rates.driving_hour or 0),
            waiting=self.waiting_minutes / 60 * (rates.waiting_hour or 0),
            declined=self.declined_volume * (rates.declined_volume or 0),
        )


def quantities_of(day: Day, plan: Plan) -> Quantities:
    declined = sum(site.demand for site in day.sites if site.name in plan.declined)
    return Quantities(tuple(shift_minutes(day, plan).values()), plan.driving_minutes, plan.waiting_minutes, declined)


def bill(day: Day, plan: Plan, rates: Rates) -> Bill:
    return quantities_of(day, plan).bill(rates)


def mean_bill(bills: Sequence[Bill]) -> Bill:
    return Bill(*map(fmean, zip(*map(astuple, bills), strict=True)))


def weights_from(rates: Rates, today: Weights) -> Weights | None:
    """Returns the weights nearest to what is paid; None unless trucks and waiting have rates, and one costs something.

    Without a rate for declined orders, declining keeps its weight against waiting.
    """
    truck, waiting = rates.truck_hour or 0, rates.waiting_hour or 0
    if rates.truck_hour is None or rates.waiting_hour is None or not (truck or waiting):
        return None
    declined = 60 * (rates.declined_volume or 0)
    if rates.declined_volume is None:
        declined = today.declined * (waiting or truck) / (today.waiting or 1)
    amounts = waiting, truck + (rates.driving_hour or 0), truck * 60 * (rates.call_out_hours or 0), declined
    scale = min(_STEPS / min(filter(None, amounts)), MAX_COST_WEIGHT / max(amounts))
    whole = [round(amount * scale) or ceil(min(amount, 1)) for amount in amounts]
    return Weights(**{name: weight // gcd(*whole) for name, weight in zip(Weights.model_fields, whole, strict=False)})

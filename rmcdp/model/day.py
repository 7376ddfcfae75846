"""The day as its file holds it (format 1). `validate.parse_day` makes one."""

import datetime
import math
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, StrictBool, StrictStr, model_validator

from rmcdp.model.clock import DAY_MINUTES, END_OF_TIME, clock, minute

FORMAT = 1
MAX_ORDERS = 300
MAX_LOADS = 2000
MAX_FILE_BYTES = 10_000_000
# Far above any real day; they keep every cost exact in the solvers' arithmetic.
MAX_WEIGHT = 1000
MAX_TRUCK_NUMBER = 100_000
MAX_AMOUNT = 10**9


def _is_number(value: object) -> bool:
    return type(value) is int or (isinstance(value, float) and math.isfinite(value))


def _whole(least: int, most: int) -> BeforeValidator:
    def check(value: Any) -> int:
        if not (_is_number(value) and value == int(value) and least <= value <= most):
            raise ValueError(f"must be a whole number from {least} to {most:,}")
        return int(value)

    return BeforeValidator(check)


def _amount(*, zero_allowed: bool) -> BeforeValidator:
    def check(value: Any) -> float:
        if not _is_number(value) or value < 0 or (value == 0 and not zero_allowed):
            raise ValueError("must be a number, 0 or more" if zero_allowed else "must be a number above 0")
        if value > MAX_AMOUNT:
            raise ValueError(f"must be at most {MAX_AMOUNT:,}")
        return value

    return BeforeValidator(check)


def _time(latest: int) -> BeforeValidator:
    def check(value: Any) -> str:
        try:
            minutes = minute(value)
        except (TypeError, ValueError):
            minutes = None
        if minutes is None or minutes > latest:
            raise ValueError('must be a time such as "07:30" (hours 24 to 47 are the next day)')
        return clock(minutes)

    return BeforeValidator(check)


def _iso_date(value: str) -> str:
    try:
        return datetime.date.fromisoformat(value).isoformat()
    except ValueError:
        raise ValueError('must be a date such as "2026-05-31"') from None


def _not_blank(value: str) -> str:
    if not value.strip():
        raise ValueError("must have a letter or a digit in it")
    return value


def _printable(value: str) -> str:
    try:
        value.encode()
    except UnicodeEncodeError:
        raise ValueError("must be whole Unicode text") from None
    return value


Text = Annotated[StrictStr, AfterValidator(_printable)]
Time = Annotated[str, _time(END_OF_TIME - 1)]
EndTime = Annotated[str, _time(END_OF_TIME)]
Minutes = Annotated[int, _whole(1, DAY_MINUTES)]
MinutesOrZero = Annotated[int, _whole(0, DAY_MINUTES)]
Weight = Annotated[int, _whole(1, MAX_WEIGHT)]
TruckNumber = Annotated[int, _whole(1, MAX_TRUCK_NUMBER)]
Amount = Annotated[int | float, _amount(zero_allowed=False)]
AmountOrZero = Annotated[int | float, _amount(zero_allowed=True)]


class _Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _null_means_absent(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        return {key: value for key, value in data.items() if value is not None or key not in cls.model_fields}

    def to_json(self) -> dict[str, Any]:
        """The fields as a day file holds them, defaults left out."""
        return self.model_dump(mode="json", exclude_defaults=True)


class Stop(_Record):
    """A spell in which nothing is loaded. The file's `from` and `to` are `start` and `end` here."""

    model_config = ConfigDict(
        alias_generator=lambda name: {"start": "from", "end": "to"}[name], serialize_by_alias=True
    )

    start: Time
    end: EndTime


class TruckOut(_Record):
    """A truck that takes no new load before `until`, or for the rest of the day."""

    truck: TruckNumber
    until: EndTime | None = None


class Plant(_Record):
    opens: Time
    closes: EndTime = clock(END_OF_TIME)
    output_per_hour: Amount
    truck_capacity: Amount
    trucks: TruckNumber | None = None
    speed: Amount | None = None
    setting_minutes: Minutes = 90
    washout_minutes: MinutesOrZero = 0
    step_minutes: Minutes = 1
    stops: tuple[Stop, ...] = ()
    trucks_out: tuple[TruckOut, ...] = ()


class Site(_Record):
    name: Annotated[Text, AfterValidator(_not_blank)]
    demand: Amount
    distance: AmountOrZero | None = None
    travel_minutes: MinutesOrZero | None = None
    unload_minutes: Minutes
    requested: Time
    spacing_minutes: Minutes | None = None
    speed: Amount | None = None
    setting_minutes: Minutes | None = None
    max_gap_minutes: Minutes | None = None
    priority: Weight = 1
    on_hold: StrictBool = False
    note: Text | None = None


class Dispatched(_Record):
    """A load that has left. `volume` and `back` are given where they differ from what the order implies."""

    site: Text
    truck: TruckNumber
    load_start: Time
    volume: Amount | None = None
    back: Annotated[str, _time(2 * END_OF_TIME)] | None = None


class Day(_Record):
    format: Literal[1]
    name: Text | None = None
    date: Annotated[StrictStr, AfterValidator(_iso_date)] | None = None
    units: Literal["metric", "us"] = "metric"
    gap_weight: Weight = 1
    plant: Plant
    sites: tuple[Site, ...]
    now: Time | None = None
    dispatched: tuple[Dispatched, ...] = ()

    @property
    def volume_unit(self) -> str:
        return "yd³" if self.units == "us" else "m³"

    @property
    def distance_unit(self) -> str:
        return "miles" if self.units == "us" else "km"

"""The kinds of value in a day file, each with its range and its complaint."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, StrictStr, model_validator
from pydantic.fields import FieldInfo

from rmcdp.model.clock import DAY_MINUTES, END_OF_TIME, clock, minute
from rmcdp.model.limits import (
    MAX_AMOUNT,
    MAX_COST_WEIGHT,
    MAX_LOADS,
    MAX_SPREAD_PERCENT,
    MAX_TRAFFIC_PERCENT,
    MAX_TRUCK_NUMBER,
    MAX_TRUCKS,
    MAX_WEIGHT,
)

Json = dict[str, Any]
"""A record as a file holds it."""


class ValueKind(StrEnum):
    """How a value is typed into a cell, and shown in one."""

    TEXT = "text"
    FLAG = "flag"
    TIME = "time"
    DURATION = "duration"
    VOLUME = "volume"
    DISTANCE = "distance"
    SPEED = "speed"
    RATE = "rate"
    WHOLE = "whole"
    COUNT = "count"
    """A whole number, or "unlimited"."""
    POSITION = "position"
    PLANT = "plant"
    """A plant's name. It follows when the plant is renamed."""
    PLANTS = "plants"
    NAMES = "names"
    NUMBERS = "numbers"


def _is_number(value: object) -> bool:
    return type(value) is int or (isinstance(value, float) and math.isfinite(value))


@dataclass(frozen=True)
class WholeNumbers:
    least: int
    most: int

    def __call__(self, value: Any) -> int:
        if not (_is_number(value) and value == int(value) and self.least <= value <= self.most):
            raise ValueError(f"must be a whole number from {self.least} to {self.most:,}")
        return int(value)


def _whole(least: int, most: int) -> BeforeValidator:
    return BeforeValidator(WholeNumbers(least, most))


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


def _position(value: Any) -> Any:
    is_pair = isinstance(value, list | tuple) and len(value) == 2 and all(map(_is_number, value))
    if not (is_pair and abs(value[0]) <= 90 and abs(value[1]) <= 180):
        raise ValueError("must be [latitude, longitude], such as [46.81, -71.21]")
    return value


def _truck_count(value: Any) -> Any:
    if value == "unlimited":
        return value
    if not (_is_number(value) and value == int(value) and 1 <= value <= MAX_TRUCK_NUMBER):
        raise ValueError(f'must be a whole number from 1 to {MAX_TRUCKS:,}, or "unlimited"')
    return int(value)


def _without_nulls(table: Any) -> Any:
    return {key: value for key, value in table.items() if value is not None} if isinstance(table, dict) else table


class _Table(dict[str, Any]):
    """Hashable, so that a day can be a key."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))


Text = Annotated[StrictStr, AfterValidator(_printable), ValueKind.TEXT]
Time = Annotated[str, _time(END_OF_TIME - 1), ValueKind.TIME]
EndTime = Annotated[str, _time(END_OF_TIME), ValueKind.TIME]
Minutes = Annotated[int, _whole(1, DAY_MINUTES), ValueKind.DURATION]
MinutesOrZero = Annotated[int, _whole(0, DAY_MINUTES), ValueKind.DURATION]
Weight = Annotated[int, _whole(1, MAX_WEIGHT), ValueKind.WHOLE]
TruckNumber = Annotated[int, _whole(1, MAX_TRUCK_NUMBER), ValueKind.WHOLE]
Volume = Annotated[int | float, _amount(zero_allowed=False), ValueKind.VOLUME]
Rate = Annotated[int | float, _amount(zero_allowed=False), ValueKind.RATE]
Speed = Annotated[int | float, _amount(zero_allowed=False), ValueKind.SPEED]
Distance = Annotated[int | float, _amount(zero_allowed=True), ValueKind.DISTANCE]
PlantName = Annotated[Text, ValueKind.PLANT]
Name = Annotated[Text, AfterValidator(_not_blank)]
Date = Annotated[StrictStr, AfterValidator(_iso_date)]
LateTime = Annotated[str, _time(2 * END_OF_TIME), ValueKind.TIME]
"""A truck that loads on the second night may be back after it."""
ClockMinute = Annotated[int, BeforeValidator(lambda value: minute(str(value)))]
"""A time in a plan's JSON, read as minutes since midnight."""
CostWeight = Annotated[int, _whole(0, MAX_COST_WEIGHT), ValueKind.WHOLE]
TrafficPercent = Annotated[int, _whole(0, MAX_TRAFFIC_PERCENT), ValueKind.WHOLE]
SpreadPercent = Annotated[int, _whole(0, MAX_SPREAD_PERCENT), ValueKind.WHOLE]
LoadNumber = Annotated[int, _whole(1, MAX_LOADS), ValueKind.WHOLE]
Position = Annotated[tuple[float, float], BeforeValidator(_position), ValueKind.POSITION]
TruckCount = Annotated[int | Literal["unlimited"], BeforeValidator(_truck_count), ValueKind.COUNT]
MinutesByPlant = Annotated[dict[Text, MinutesOrZero], BeforeValidator(_without_nulls), AfterValidator(_Table)]
DistanceByPlant = Annotated[dict[Text, Distance], BeforeValidator(_without_nulls), AfterValidator(_Table)]


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _null_means_absent(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        known = cls.file_fields()
        return {key: value for key, value in data.items() if value is not None or key not in known}

    @classmethod
    @cache
    def file_fields(cls) -> Mapping[str, FieldInfo]:
        """Give the fields by the names that they have in a file."""
        return {field.alias or name: field for name, field in cls.model_fields.items()}

    def to_json(self) -> dict[str, Any]:
        """Give the fields as a day file holds them, defaults left out."""
        return self.model_dump(mode="json", exclude_defaults=True)

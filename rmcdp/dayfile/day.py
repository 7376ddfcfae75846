"""The day as its file holds it, in either format. `validate.parse_day` makes one.

Only what the formats share is read from a `Day`. For the rest, take `formats.upgrade(day)` or `derive(day)`.
"""

from bisect import bisect_right
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import ConfigDict, Field, ModelWrapValidatorHandler, StrictBool, model_validator

from rmcdp.dayfile.values import (
    Amount,
    AmountOrZero,
    CostWeight,
    Date,
    DistanceByPlant,
    EndTime,
    LateTime,
    LoadNumber,
    Minutes,
    MinutesByPlant,
    MinutesOrZero,
    Name,
    Position,
    Record,
    Text,
    Time,
    TruckCount,
    TruckNumber,
    Weight,
)
from rmcdp.model.clock import END_OF_TIME, clock

FORMAT = 2
"""The newest that this release reads."""


class Stop(Record):
    """A spell in which nothing is loaded. The file's `from` and `to` are `start` and `end` here."""

    model_config = ConfigDict(
        alias_generator=lambda name: {"start": "from", "end": "to"}[name], serialize_by_alias=True
    )

    start: Time
    end: EndTime


class TruckOut(Record):
    """A truck that takes no new load before `until`, or for the rest of the day."""

    truck: TruckNumber
    until: EndTime | None = None


class Day(Record):
    """A day of either format. Making one gives a `Day1` or a `Day2`, by its `format`."""

    format: int
    name: Text | None = None
    date: Date | None = None
    units: Literal["metric", "us"] = "metric"
    gap_weight: Weight = 1

    if TYPE_CHECKING:

        @property
        def plant(self) -> "Plant1": ...
        @property
        def sites(self) -> "tuple[Site1, ...] | tuple[Site2, ...]": ...
        @property
        def now(self) -> str | None: ...
        @property
        def dispatched(self) -> "tuple[Dispatched1, ...]": ...

    def __new__(cls, /, **fields: Any) -> Self:
        return super().__new__(_class_for(fields) if cls is Day else cls)

    @model_validator(mode="wrap")
    @classmethod
    def _by_format(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Any:
        return _class_for(data).model_validate(data) if cls is Day and isinstance(data, dict) else handler(data)

    @property
    def volume_unit(self) -> str:
        return "yd³" if self.units == "us" else "m³"

    @property
    def distance_unit(self) -> str:
        return "miles" if self.units == "us" else "km"


def check_is_day(day: object) -> None:
    if not isinstance(day, Day):
        raise TypeError(f"Expected a Day from read_day or parse_day, not {type(day).__name__}.")


def _class_for(fields: dict[str, Any]) -> Any:
    return Day2 if fields.get("format") == 2 else Day1


class Plant1(Record):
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


class Site1(Record):
    name: Name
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


class Dispatched1(Record):
    """A load that has left. `volume` and `back` are given where they differ from what the order implies."""

    site: Text
    truck: TruckNumber
    load_start: Time
    volume: Amount | None = None
    back: LateTime | None = None


class Day1(Day):
    format: Literal[1]
    plant: Plant1
    sites: tuple[Site1, ...]
    now: Time | None = None
    dispatched: tuple[Dispatched1, ...] = ()


class Weights(Record):
    waiting: CostWeight
    truck_minute: CostWeight
    truck: CostWeight
    declined: CostWeight


LEAST_WAITING = Weights(waiting=1, truck_minute=0, truck=0, declined=0)
BALANCED = Weights(waiting=3, truck_minute=1, truck=120, declined=0)


class Plant2(Record):
    name: Name
    opens: Time
    closes: EndTime = clock(END_OF_TIME)
    output_per_hour: Amount | None = None
    min_loading_minutes: MinutesOrZero = 0
    step_minutes: Minutes = 1
    stops: tuple[Stop, ...] = ()
    travel_minutes: MinutesByPlant | None = None
    estimated: tuple[Text, ...] = ()
    """The plants whose travel time was estimated from the straight line. The rules never read it."""
    position: Position | None = None


class TruckGroup(Record):
    """`count` alike trucks, numbered on from `number`. The file's `from` is `start` here."""

    model_config = ConfigDict(serialize_by_alias=True)

    number: TruckNumber
    count: TruckCount = 1
    capacity: Amount
    home: Text
    name: Text | None = None
    driver: Text | None = None
    start: Time | None = Field(default=None, alias="from")
    until: LateTime | None = None
    unload_minutes: MinutesOrZero = 0
    stays_home: StrictBool = False

    def has(self, number: int) -> bool:
        return self.number <= number and (self.count == "unlimited" or number < self.number + self.count)


class Site2(Record):
    name: Name
    demand: Amount
    requested: Time
    distance: DistanceByPlant | None = None
    travel_minutes: MinutesByPlant | None = None
    estimated: tuple[Text, ...] = ()
    """As for a plant."""
    unload_minutes: MinutesOrZero = 0
    pour_rate: Amount | None = None
    spacing_minutes: Minutes | None = None
    plants: tuple[Text, ...] = ()
    trucks: tuple[TruckNumber, ...] = Field(default=(), fail_fast=True)
    split: StrictBool = False
    load_size: Amount | None = None
    stand_minutes: MinutesOrZero | None = None
    speed: Amount | None = None
    setting_minutes: Minutes | None = None
    max_gap_minutes: Minutes | None = None
    max_idle_minutes: MinutesOrZero | None = None
    finish_by: LateTime | None = None
    paused_until: Time | None = None
    """No further unloading begins before this."""
    may_decline: StrictBool = False
    priority: Weight = 1
    on_hold: StrictBool = False
    note: Text | None = None
    position: Position | None = None


class Pin(Record):
    site: Text
    number: LoadNumber
    truck: TruckNumber | None = None
    unload_start: LateTime | None = None


class Dispatched2(Dispatched1):
    plant: Text | None = None
    """It may be left out where there is only one."""
    load_end: LateTime | None = None
    arrive: LateTime | None = None
    unload_start: LateTime | None = None
    unload_end: LateTime | None = None
    next_due: LateTime | None = None
    """When the site wanted the load after it."""
    returns_to: Text | None = None
    rejected: StrictBool = False
    """It held the bay and its truck, but counts for nothing towards the order."""


class Transfer(Record):
    """A truck that set out empty at `leaves` for another plant, and has not loaded there yet."""

    truck: TruckNumber
    plant: Text
    leaves: Time


class Day2(Day):
    format: Literal[2]
    weights: Weights
    speed: Amount | None = None
    setting_minutes: Minutes = 90
    washout_minutes: MinutesOrZero = 0
    stand_minutes: MinutesOrZero = 0
    plants: tuple[Plant2, ...]
    trucks: tuple[TruckGroup, ...]
    trucks_out: tuple[TruckOut, ...] = ()
    sites: tuple[Site2, ...]
    pins: tuple[Pin, ...] = ()
    now: Time | None = None
    dispatched: tuple[Dispatched2, ...] = ()
    transfers: tuple[Transfer, ...] = ()

    def group_of(self, number: int) -> TruckGroup | None:
        return next((group for group in self.trucks if group.has(number)), None)

    def groups_of(self, numbers: Iterable[int]) -> dict[int, TruckGroup]:
        """`group_of` for many trucks at once. Those that are not in the fleet are left out."""
        by_first = {group.number: group for group in self.trucks}
        firsts = sorted(by_first)
        nearest = ((number, by_first[firsts[bisect_right(firsts, number) - 1]]) for number in numbers if firsts)
        return {number: group for number, group in nearest if group.has(number)}

    @property
    def fleet_size(self) -> int | None:
        """None if it has no limit."""
        counts = [group.count for group in self.trucks if group.count != "unlimited"]
        return sum(counts) if len(counts) == len(self.trucks) else None

    @property
    def plant(self) -> Plant1:
        """For programs written for format 1: the first plant, with the whole fleet at its largest size."""
        first = self.plants[0]
        return Plant1.model_construct(
            **{name: getattr(first, name) for name in ("opens", "closes", "output_per_hour", "step_minutes", "stops")},
            **{name: getattr(self, name) for name in ("speed", "setting_minutes", "washout_minutes", "trucks_out")},
            truck_capacity=max(group.capacity for group in self.trucks),
            trucks=self.fleet_size,
        )

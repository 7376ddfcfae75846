"""The records of a day file. `validate.parse_day` makes a `Day`, which is format 2 whatever its file was.

Format 1 is met only in a file, and as the `Day1` that the public `read_day` and `parse_day` give to programs.
"""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self

from pydantic import (
    ConfigDict,
    Field,
    ModelWrapValidatorHandler,
    SerializationInfo,
    SerializerFunctionWrapHandler,
    StrictBool,
    ValidationInfo,
    field_validator,
    model_serializer,
    model_validator,
)
from pydantic_core import PydanticKnownError

from rmcdp.dayfile.format_1 import ONLY_PLANT, full_loading_minutes, numbered_fleet, to_format_1, to_format_2
from rmcdp.dayfile.values import (
    CostWeight,
    Date,
    Distance,
    DistanceByPlant,
    EndTime,
    LateTime,
    LoadNumber,
    Minutes,
    MinutesByPlant,
    MinutesOrZero,
    Name,
    PlantName,
    Position,
    Rate,
    Record,
    Speed,
    SpreadPercent,
    Text,
    Time,
    TrafficPercent,
    TruckCount,
    TruckNumber,
    Volume,
    Weight,
)
from rmcdp.model.clock import END_OF_TIME, clock
from rmcdp.model.road.draws import USUAL_SPREAD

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


class AnyDay(Record):
    """The public `rmcdp.Day`, in the format of its file. Making one gives a `Day1` or a `Day`."""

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
        return super().__new__(_class_for(fields) if cls is AnyDay else cls)

    @model_validator(mode="wrap")
    @classmethod
    def _by_format(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Any:
        if cls is AnyDay and isinstance(data, dict):
            return _class_for(data).model_validate(data)
        is_format_1 = isinstance(data, Day1) or (isinstance(data, dict) and _class_for(data) is Day1)
        return Day1.model_validate(data).upgraded() if cls is Day and is_format_1 else handler(data)

    @property
    def volume_unit(self) -> str:
        return "yd³" if self.units == "us" else "m³"

    @property
    def distance_unit(self) -> str:
        return "miles" if self.units == "us" else "km"


def _class_for(fields: dict[str, Any]) -> Any:
    return Day if fields.get("format") == 2 else Day1


class Plant1(Record):
    opens: Time
    closes: EndTime = clock(END_OF_TIME)
    output_per_hour: Rate
    truck_capacity: Volume
    trucks: TruckNumber | None = None
    speed: Speed | None = None
    setting_minutes: Minutes = 90
    washout_minutes: MinutesOrZero = 0
    step_minutes: Minutes = 1
    stops: tuple[Stop, ...] = ()
    trucks_out: tuple[TruckOut, ...] = ()


class Site1(Record):
    name: Name
    demand: Volume
    distance: Distance | None = None
    travel_minutes: MinutesOrZero | None = None
    unload_minutes: Minutes
    requested: Time
    spacing_minutes: Minutes | None = None
    speed: Speed | None = None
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
    volume: Volume | None = None
    back: LateTime | None = None


class Day1(AnyDay):
    format: Literal[1]
    plant: Plant1
    sites: tuple[Site1, ...]
    now: Time | None = None
    dispatched: tuple[Dispatched1, ...] = ()

    def upgraded(self) -> "Day":
        """Give the format 2 day with the same plans and costs. It is still written as format 1."""
        day = Day.model_validate(to_format_2(self.to_json()) | {"weights": LEAST_WAITING})
        # Not validated: format 1 allows a loading of more than a day, which only fails once there are orders.
        loading = full_loading_minutes(self.plant.truck_capacity, self.plant.output_per_hour)
        day = day.model_copy(update={"plants": (day.plants[0].model_copy(update={"min_loading_minutes": loading}),)})
        day._format_1_fleet = _Format1Fleet(self.plant.trucks, self.plant.trucks_out)
        return day


class Weights(Record):
    waiting: CostWeight
    truck_minute: CostWeight
    truck: CostWeight
    declined: CostWeight
    paid_minute: CostWeight = 0
    overtime_minute: CostWeight = 0

    @property
    def counts_trucks(self) -> bool:
        """Whether trucks or their drivers cost anything, as `CostEvaluator.counts_trucks` says of a problem."""
        return bool(self.truck or self.truck_minute or self.paid_minute or self.overtime_minute)


LEAST_WAITING = Weights(waiting=1, truck_minute=0, truck=0, declined=0)
BALANCED = Weights(waiting=3, truck_minute=1, truck=120, declined=0)


class Plant2(Record):
    name: Name
    opens: Time
    closes: EndTime = clock(END_OF_TIME)
    output_per_hour: Rate | None = None
    min_loading_minutes: MinutesOrZero = 0
    step_minutes: Minutes = 1
    stops: tuple[Stop, ...] = ()
    travel_minutes: MinutesByPlant | None = None
    estimated: tuple[Text, ...] = ()
    """The plants whose travel time was estimated from the straight line. The rules never read it."""
    position: Position | None = None
    mixes: tuple[Text, ...] | None = None
    """Those that it makes; None is every mix."""


class ShiftRecord(Record):
    """The drivers' hours. A truck's own record overrides the day's field by field."""

    max_minutes: Minutes | None = None
    break_minutes: MinutesOrZero | None = None
    break_from: Time | None = None
    break_by: Time | None = None
    min_paid_minutes: MinutesOrZero | None = None
    overtime_after_minutes: MinutesOrZero | None = None


class PumpRecord(Record):
    """The file's `from` is `start` here."""

    model_config = ConfigDict(serialize_by_alias=True)

    name: Name
    set_up_minutes: MinutesOrZero = 0
    move_minutes: MinutesOrZero = 0
    start: Time | None = Field(default=None, alias="from")
    until: LateTime | None = None


class TrafficSpell(Record):
    """A spell in which driving takes `percent` longer. The file's `from` and `to` are `start` and `end` here."""

    model_config = ConfigDict(serialize_by_alias=True)

    start: Time = Field(alias="from")
    end: EndTime = Field(alias="to")
    percent: TrafficPercent


class SpreadRecord(Record):
    """The standard deviations of a drive and of an unloading, in percent."""

    travel: SpreadPercent = USUAL_SPREAD.travel
    unload: SpreadPercent = USUAL_SPREAD.unload

    @model_serializer(mode="wrap")
    def _with_both_figures(self, handler: SerializerFunctionWrapHandler) -> Any:
        """They are the user's assumption, which a later change of the defaults must not alter."""
        return {"travel": self.travel, "unload": self.unload}


class CalledDriver(Record):
    truck: TruckNumber
    start: Time
    pending: StrictBool = False
    """A re-plan needed the driver, who has yet to be told. The rules never read it."""


class CallIn(Record):
    """The starts that the drivers were given. Their shifts run from then, whatever their first load."""

    drivers: tuple[CalledDriver, ...] = ()
    notice_minutes: MinutesOrZero = 60
    """Once the day is under way, any other driver can start no sooner than this after `now`."""

    @property
    def told(self) -> tuple[CalledDriver, ...]:
        """The drivers who know their starts."""
        return tuple(driver for driver in self.drivers if not driver.pending)


class TruckGroup(Record):
    """`count` alike trucks, numbered on from `number`. The file's `from` is `start` here."""

    model_config = ConfigDict(serialize_by_alias=True)

    number: TruckNumber
    count: TruckCount = 1
    capacity: Volume
    home: PlantName
    name: Text | None = None
    driver: Text | None = None
    start: Time | None = Field(default=None, alias="from")
    until: LateTime | None = None
    unload_minutes: MinutesOrZero = 0
    stays_home: StrictBool = False
    shift: ShiftRecord | None = None

    def has(self, number: int) -> bool:
        return self.number <= number and (self.count == "unlimited" or number < self.number + self.count)


class Site2(Record):
    name: Name
    demand: Volume
    follows: Text | None = None
    """The order that it is poured straight after."""
    requested: Time | None = Field(default=None, validate_default=True)
    """Only a follower may leave it out. `pours.requested_minute` gives the time that counts."""
    distance: DistanceByPlant | None = None
    travel_minutes: MinutesByPlant | None = None
    estimated: tuple[Text, ...] = ()
    """As for a plant."""
    unload_minutes: MinutesOrZero = 0
    pour_rate: Rate | None = None
    spacing_minutes: Minutes | None = None
    plants: tuple[PlantName, ...] = ()
    trucks: tuple[TruckNumber, ...] = Field(default=(), fail_fast=True)
    split: StrictBool = False
    load_size: Volume | None = None
    stand_minutes: MinutesOrZero | None = None
    speed: Speed | None = None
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
    customer: Text | None = None
    phone: Text | None = None
    reference: Text | None = None
    """The office's order number."""
    mix: Text | None = None
    pumps: tuple[Text, ...] = ()
    """Any one of them will do, for the whole pour."""
    will_call: StrictBool = False
    plus: StrictBool = False
    """A last load of unknown size is likely. The rules never read it."""

    @field_validator("requested")
    @classmethod
    def _needed_by_a_first_order(cls, requested: str | None, info: ValidationInfo) -> str | None:
        if requested is None and not info.data.get("follows"):
            raise PydanticKnownError("missing")
        return requested


class PinRecord(Record):
    site: Text
    number: LoadNumber
    truck: TruckNumber | None = None
    unload_start: LateTime | None = None


class Observed(Record):
    """The times of a load that a person or a ticket really saw, in the order in which they happen."""

    loading: LateTime | None = None
    left: LateTime | None = None
    on_site: LateTime | None = None
    unloading: LateTime | None = None
    unloaded: LateTime | None = None
    back: LateTime | None = None


class Dispatched2(Dispatched1):
    """Its own times are those that planning uses. They are assumed, unless `observed` has them too."""

    plant: PlantName | None = None
    """It may be left out where there is only one."""
    load_end: LateTime | None = None
    arrive: LateTime | None = None
    unload_start: LateTime | None = None
    unload_end: LateTime | None = None
    next_due: LateTime | None = None
    """When the site wanted the load after it."""
    returns_to: PlantName | None = None
    rejected: StrictBool = False
    """It held the bay and its truck, but counts for nothing towards the order."""
    pump: Text | None = None
    """That of its pour. One load is enough to name it; with none, it is the first of the order's that is free."""
    ticket: Text | None = None
    """Its number in the batch computer."""
    observed: Observed | None = None

    @property
    def is_observed(self) -> bool:
        """Whether it is known to have left, rather than assumed from the plan."""
        return bool(self.ticket) or self.observed not in (None, Observed())


class Transfer(Record):
    """A truck that set out empty at `leaves` for another plant, and has not loaded there yet."""

    truck: TruckNumber
    plant: PlantName
    leaves: Time


class _Format1Fleet(NamedTuple):
    """The fleet as a format 1 file gives it, before its trucks get numbers."""

    size: int | None
    trucks_out: tuple[TruckOut, ...]


class Day(AnyDay):
    """A day in format 2. One that came from format 1 is written as format 1 again, wherever it is stored."""

    format: Literal[2]
    weights: Weights
    speed: Speed | None = None
    setting_minutes: Minutes = 90
    washout_minutes: MinutesOrZero = 0
    stand_minutes: MinutesOrZero = 0
    plants: tuple[Plant2, ...]
    trucks: tuple[TruckGroup, ...]
    trucks_out: tuple[TruckOut, ...] = ()
    sites: tuple[Site2, ...]
    pins: tuple[PinRecord, ...] = ()
    now: Time | None = None
    dispatched: tuple[Dispatched2, ...] = ()
    transfers: tuple[Transfer, ...] = ()
    pumps: tuple[PumpRecord, ...] = ()
    shift: ShiftRecord | None = None
    traffic: tuple[TrafficSpell, ...] = ()
    call_in: CallIn | None = None
    spread: SpreadRecord | None = None

    _format_1_fleet: _Format1Fleet | None = None

    def group_of(self, number: int) -> TruckGroup | None:
        return next((group for group in self.trucks if group.has(number)), None)

    def groups_of(self, numbers: Iterable[int]) -> dict[int, TruckGroup]:
        """Do `group_of` for many trucks at once. Those that are not in the fleet are left out."""
        by_first = {group.number: group for group in self.trucks}
        firsts = sorted(by_first)
        nearest = ((number, by_first[firsts[bisect_right(firsts, number) - 1]]) for number in numbers if firsts)
        return {number: group for number, group in nearest if group.has(number)}

    @property
    def fleet_size(self) -> int | None:
        """The number of trucks that the day's file gives, or None if there is no limit."""
        if self._format_1_fleet:
            return self._format_1_fleet.size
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

    @property
    def file_format(self) -> int:
        """The format in which the day is written. In format 1 any number may name a truck."""
        return 1 if self._format_1_fleet else 2

    def stated_fleet(self) -> dict[str, Any]:
        """Give `trucks` and `trucks_out` as format 2 JSON, without the numbers that a format 1 fleet was given."""
        trucks, trucks_out = self.trucks, self.trucks_out
        if self._format_1_fleet:
            size, trucks_out = self._format_1_fleet
            trucks = (trucks[0].model_copy(update={"number": 1, "count": size or "unlimited"}),)
        return {"trucks": [group.to_json() for group in trucks], "trucks_out": [out.to_json() for out in trucks_out]}

    def as_format_2(self, numbers: frozenset[int] = frozenset()) -> "Day":
        """Give the same day to be written as format 2, where each truck has a number of its own.

        numbers: trucks that a plan names. A format 1 fleet takes these numbers as far as it has trucks for them.
        """
        if not self._format_1_fleet:
            return self
        if not numbers:
            return self.model_copy(update={"trucks": self.trucks})
        truck = {"capacity": self.trucks[0].capacity, "home": ONLY_PLANT}
        named = self.stated_fleet() | {"dispatched": [{"truck": load.truck} for load in self.dispatched]}
        groups = numbered_fleet(truck, self.fleet_size, named, numbers)["trucks"]
        return self.model_copy(update={"trucks": tuple(TruckGroup.model_construct(**group) for group in groups)})

    def as_written(self) -> AnyDay:
        """Give the day in the format of its file."""
        if not self._format_1_fleet:
            return self
        return Day1.model_validate(to_format_1(self.as_format_2().to_json() | self.stated_fleet(), self.fleet_size))

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """Give a copy. With a change to a field that format 1 lacks, it is written as format 2."""
        copy = super().model_copy(update=update, deep=deep)
        if update and not update.keys() <= Day1.file_fields().keys():
            copy._format_1_fleet = None
        return copy

    @model_serializer(mode="wrap")
    def _in_the_format_of_its_file(self, handler: SerializerFunctionWrapHandler, info: SerializationInfo) -> Any:
        if not self._format_1_fleet:
            return handler(self)
        options = ("mode", "include", "exclude", "exclude_defaults", "exclude_none")
        return self.as_written().model_dump(**{option: getattr(info, option) for option in options})

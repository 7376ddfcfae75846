"""A what-if as data. Saved scenarios store these fields by name."""

from collections.abc import Iterable
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

from rmcdp.analysis.fleet.trucks import PlantAndSize, TruckMinutes
from rmcdp.model.limits import MAX_AMOUNT, MAX_TRUCKS

_Size = Annotated[int | float, Field(gt=0, le=MAX_AMOUNT)]


class _Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class OrderChange(_Record):
    name: str
    requested: int | None = None
    demand: int | float | None = None
    on_hold: bool | None = None
    will_call: bool | None = None


class TruckChange(_Record):
    plant: str
    size: _Size
    count: int = Field(ge=-MAX_TRUCKS, le=MAX_TRUCKS)
    """Trucks added; negative is sold."""


class TruckMove(_Record):
    plant: str
    size: _Size
    to: str
    count: int = Field(ge=1, le=MAX_TRUCKS)


class Changes(_Record):
    """None leaves a setting as the day has it."""

    plant: str | None = None
    """The one plant that `trucks`, `output`, `truck_size`, `opens`, `stop`, `step` and `no_stops` are about."""
    size: _Size | None = None
    """The one size that `trucks` and `truck_size` are about."""
    trucks: int | None = None
    output: int | float | None = None
    """Of all the plants meant together; each keeps its share."""
    truck_size: int | float | None = None
    """For the trucks that have the usual size."""
    opens: int | None = None
    """Minutes later; negative is earlier."""
    traffic: int | None = None
    """Percent on every travel time."""
    unload: int | None = None
    """Minutes on every unload time."""
    demand: int | None = None
    """Percent on every order."""
    setting: int | None = None
    """The day's setting time; a site's own moves by as many minutes."""
    gap_weight: int | None = None
    stand: int | None = None
    """The day's standing time; a site's own stays."""
    step: int | None = None
    stop: tuple[int, int] | None = None
    no_stops: bool | None = None
    order: OrderChange | None = None
    fleet: tuple[TruckChange, ...] | None = None
    move: TruckMove | None = None
    closed: tuple[str, ...] | None = None
    """Plants that load no more today. Their trucks and orders go to the others."""
    pump: str | None = None
    """There is one more pump like the one with this name."""
    shift: int | None = None
    """Minutes on every longest shift."""
    others: tuple["Changes", ...] | None = None
    """Changes to all plants or to other plants than `plant`. They are made first, in this order."""
    truck_minutes: TruckMinutes | None = None
    """The work that decides which trucks go or come. A saved scenario keeps it, and so always means the same ones."""

    @property
    def parts(self) -> tuple["Changes", ...]:
        """Each has one scope."""
        return *(self.others or ()), self.model_copy(update={"others": None})

    @property
    def picks_trucks(self) -> bool:
        return any(part.trucks is not None or part.fleet or part.move for part in self.parts)

    @property
    def scope(self) -> PlantAndSize:
        return PlantAndSize(self.plant, self.size)


AS_TODAY = Changes()
PLANT_FIELDS = ("trucks", "output", "truck_size", "opens", "stop", "step", "no_stops")
"""Those that are about `Changes.plant`."""


def joined(parts: Iterable[Changes], **fields: Any) -> Changes:
    """Makes one what-if of the plant fields of several, with further `fields` that are about no one plant."""
    made = []
    for part in parts:
        of_the_plant = {name: value for name in PLANT_FIELDS if (value := getattr(part, name)) is not None}
        if of_the_plant:
            made.append(Changes(plant=part.plant, size=part.size, **of_the_plant))
    *others, last = made or [AS_TODAY]
    changes = last.model_copy(update=fields | {"others": tuple(others) or None})
    return changes if changes.picks_trucks else changes.model_copy(update={"truck_minutes": None})

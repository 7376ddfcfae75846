"""The kinds of bar, and how each looks wherever it is drawn."""

from dataclasses import dataclass
from enum import Enum
from typing import Literal

from rmcdp.charts.style import NEUTRAL, STANDING, WAITING, faded


@dataclass(frozen=True)
class Hatch:
    shape: Literal["x", "/"]
    colour: str


@dataclass(frozen=True)
class Look:
    label: str
    """Its name in the legend."""
    thickness: float = 1
    """As a share of the row's height."""
    drop: float = 0
    """How far below the row's middle it lies, as a share of the row's height."""
    colour: str | None = None
    """None for bars that take their site's colour."""
    opacity: float = 1
    hatch: Hatch | None = None
    outline: str | None = None
    marker: Literal["diamond", "triangle-down"] | None = None
    """For a kind that is a sign at the middle of its time, not a bar."""
    in_legend: bool = True

    def fill(self, site_colour: str = NEUTRAL) -> str:
        """Return the colour of a bar of this look, for a site of that colour."""
        colour = self.colour or site_colour
        return colour if self.opacity == 1 else faded(colour, self.opacity)


class BarKind(Enum):
    """In the order of the legend. A later kind is drawn over an earlier one, and markers over all bars."""

    LOADING = Look("Loading", 0.62, in_legend=False)
    REQUEST = Look("Requested time", marker="diamond")
    UNLOADING = Look("Unloading", 0.62)
    # Only waiting is hatched, so it stands out for those who see no red.
    LATE_START = Look("Late start", 0.86, colour=WAITING, hatch=Hatch("x", "#a81d19"))
    IDLE = Look("Idle mid-pour", 0.86, colour=WAITING, opacity=0.3, hatch=Hatch("/", WAITING), outline=WAITING)
    # Under the row's other bars, as a truck stands while the one before unloads.
    STANDING_AT_SITE = Look("Truck stands", 0.16, drop=0.41, colour=STANDING)
    REJECTED = Look("Rejected load", 0.86, colour=NEUTRAL, opacity=0.25, outline=NEUTRAL)
    WILL_CALL = Look("Will-call", 0.62, opacity=0.15, outline=NEUTRAL)
    PUMP_MOVES = Look("Pump sets up or moves", 0.3, opacity=0.45)
    PUMPING = Look("Pumping", 0.62, in_legend=False)
    PIN = Look("Pinned", marker="triangle-down")

    TRUCK_TRANSFERS = Look("Empty to another plant", 0.36, colour=NEUTRAL)
    TRUCK_LOADS = Look("Load", 0.52, opacity=0.75)
    TRUCK_DRIVES = Look("Drive", 0.2, opacity=0.9)
    TRUCK_STANDS = Look("Stand", 0.36, colour=STANDING)
    TRUCK_UNLOADS = Look("Unload", 0.78)
    TRUCK_WASHES = Look("Wash", 0.52, opacity=0.35)
    TRUCK_RETURNS = Look("Return", 0.2, opacity=0.35)
    # Under the row's other bars, so that each can be pointed at.
    SHIFT = Look("Shift", 0.1, drop=0.44, colour=NEUTRAL)
    OVERTIME = Look("Overtime", 0.24, drop=0.38, colour="#b0399b")
    BREAK = Look("Break", 0.62, colour=NEUTRAL, opacity=0.25, outline=NEUTRAL)

    PLANT_STOP = Look("Plant stop", colour="#d9a520", opacity=0.2)
    RUSH_HOUR = Look("Rush hour", colour="#8672d6", opacity=0.14)

    def __init__(self, look: Look) -> None:
        self.look = look

"""The day file's fields as the editor shows them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

FieldKind = Literal["text", "list", "flag", "time", "minutes", "volume", "distance", "rate", "speed", "count"]

_UNITS = {
    "metric": {"volume": "m³", "distance": "km", "rate": "m³/h", "speed": "km/h", "minutes": "min"},
    "us": {"volume": "yd³", "distance": "miles", "rate": "yd³/h", "speed": "mph", "minutes": "min"},
}


@dataclass(frozen=True)
class Field:
    label: str
    kind: FieldKind
    help: str
    required: bool = False
    when_empty: str | None = None

    def unit(self, units: str) -> str | None:
        return _UNITS[units].get(self.kind)

    def heading(self, units: str, plant: str = "") -> str:
        label = f"{self.label} from {plant}" if plant else self.label
        return f"{label} ({self.unit(units)})" if self.unit(units) else label


Fields = Mapping[str, Field]

BY_PLANT = ("distance", "travel_minutes")
"""These have one cell for each plant."""


OF_THE_SITE = (*BY_PLANT, "unload_minutes", "pour_rate", "speed", "position", "plants", "trucks", "load_size")
"""The fields of an order that depend on where it goes."""


def by_plant(field: str, plant: str) -> str:
    """The key of such a cell."""
    return f"{field}@{plant}"


def split_key(key: str) -> tuple[str, str]:
    """A cell's field, and its plant or ""."""
    field, _, plant = key.partition("@")
    return field, plant


def cell_keys(fields: Iterable[str], plants: Iterable[str]) -> list[str]:
    names = list(plants)
    return [key for one in fields for key in ([by_plant(one, name) for name in names] if one in BY_PLANT else [one])]


_NEXT_DAY = "After midnight add 24 hours: 01:30 is 25:30."
_POSITION = Field("Position", "list", "Latitude and longitude, as 46.81, -71.21, or a pasted map link.")
_TRAVEL = "One way. It is used in place of a distance. A ~ marks an estimate."

ORDER_FIELDS = {
    "name": Field("Site", "text", "Each order needs a name of its own.", required=True),
    "demand": Field("Volume", "volume", "The whole order. The last load may be a part load.", required=True),
    "distance": Field("Distance", "distance", "From the plant, one way."),
    "unload_minutes": Field("Unload", "minutes", "For each load. With a pour rate, it is the least for a load."),
    "requested": Field("Requested", "time", f"When the first truck should arrive. {_NEXT_DAY}", required=True),
    "on_hold": Field("Hold", "flag", "Keep the order, but leave it out of the plan."),
    "travel_minutes": Field("Travel", "minutes", _TRAVEL),
    "spacing_minutes": Field("Spacing", "minutes", "Wanted time between trucks. If empty, the unload time."),
    "max_gap_minutes": Field("Longest gap", "minutes", "Between trucks, before a cold joint. If empty, setting time."),
    "setting_minutes": Field("Sets in", "minutes", "How long this mix stays workable. If empty, as for the day."),
    "speed": Field("Speed", "speed", "On the way to this site. If empty, as for the day."),
    "priority": Field("Priority", "count", "At 2, this site's waiting counts double. If empty, 1."),
    "note": Field("Note", "text", "Customer, mix, address: it is printed on the sheets."),
    "pour_rate": Field("Pour rate", "rate", "How fast the site takes concrete, so that a larger load takes longer."),
    "load_size": Field("Largest load", "volume", "The most in one load, as on a weak road. If empty, a full truck."),
    "stand_minutes": Field("May stand", "minutes", "How long a loaded truck may wait here. If empty, as for the day."),
    "max_idle_minutes": Field("Longest idle", "minutes", "The longest that the crew may wait for its next load."),
    "finish_by": Field("Finish by", "time", f"The last load is unloaded by then. {_NEXT_DAY}"),
    "paused_until": Field("Paused until", "time", "No further load is unloaded before then."),
    "trucks": Field("Only trucks", "list", "The trucks that may serve it, as 1, 4, 7-9. If empty, any."),
    "plants": Field("Only from", "list", "The plants that may serve it, with commas between. If empty, any."),
    "split": Field("May split", "flag", "Its loads may come from more than one plant."),
    "may_decline": Field("May decline", "flag", "The plan may leave the whole order out, at a price that you set."),
    "position": _POSITION,
}

PLANT_FIELDS = {
    "name": Field("Plant", "text", "Each plant needs a name of its own.", required=True),
    "opens": Field("Opens", "time", "The earliest start of a load.", required=True),
    "closes": Field("Closes", "time", f"The latest end of a load. {_NEXT_DAY}", when_empty="no limit"),
    "output_per_hour": Field("Output", "rate", "With the truck size, it sets the loading time."),
    "position": _POSITION,
    "step_minutes": Field("Loads start every", "minutes", "At 5, loads start at 07:00, 07:05, …", when_empty="1"),
    "min_loading_minutes": Field(
        "Shortest loading",
        "minutes",
        "However small the load. If empty, as long as the smallest truck takes to fill.",
        when_empty="as for a full truck",
    ),
    "travel_minutes": Field("Travel", "minutes", "For an empty truck. One direction serves for both."),
}

TRUCK_FIELDS = {
    "number": Field("First number", "count", "The row's trucks are numbered on from it. If empty, the next one free."),
    "count": Field("Trucks", "count", "How many alike are working today.", when_empty="as many as needed"),
    "capacity": Field("Truck size", "volume", "What a full truck carries.", required=True),
    "home": Field("Home plant", "text", "Where it starts and ends the day."),
    "name": Field("Name", "text", "For screens and papers."),
    "driver": Field("Driver", "text", "For screens and papers."),
    "from": Field("From", "time", "It leaves home no earlier. If empty, all day."),
    "until": Field("Until", "time", f"It is home no later. {_NEXT_DAY}"),
    "unload_minutes": Field("Unload", "minutes", "The least that this truck takes to unload."),
    "stays_home": Field("Stays home", "flag", "It loads only at its home plant."),
}

STOP_FIELDS = {
    "plant": Field("Plant", "text", "The plant that stops."),
    "from": Field("From", "time", _NEXT_DAY, required=True),
    "to": Field("To", "time", _NEXT_DAY, required=True),
    "daily": Field("Daily", "flag", "A new day has this stop too."),
}

DAY_FIELDS = {
    "speed": Field("Average speed", "speed", "Turns distances into travel times.", when_empty="needed for distances"),
    "washout_minutes": Field("Washout", "minutes", "On site, before the truck drives back.", when_empty="0"),
    "setting_minutes": Field("Concrete sets in", "minutes", "From loading to the end of unloading.", when_empty="90"),
    "gap_weight": Field(
        "Gap weight", "count", "At 3, a minute idle in mid-pour counts as 3 minutes of late start.", when_empty="1"
    ),
    "stand_minutes": Field(
        "Trucks may stand on site",
        "minutes",
        "How long a loaded truck may wait for its turn. Some 10 minutes often cut the sites' waiting by much.",
        when_empty="0",
    ),
}

WEIGHT_FIELDS = {
    "waiting": Field("A minute that a site waits", "count", "Late start or idle crew.", required=True),
    "truck_minute": Field("A minute that a truck is out", "count", "Driving, or standing on site.", required=True),
    "truck": Field("Each truck that is used", "count", "However short its day.", required=True),
    "declined": Field("Price of declining", "count", "For each m³ or yd³ of an order that is left out."),
}

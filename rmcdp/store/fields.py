"""The day file's fields as the editor shows them."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal["text", "time", "minutes", "volume", "distance", "rate", "speed", "count"]

_UNITS = {
    "metric": {"volume": "m³", "distance": "km", "rate": "m³/h", "speed": "km/h", "minutes": "min"},
    "us": {"volume": "yd³", "distance": "miles", "rate": "yd³/h", "speed": "mph", "minutes": "min"},
}


@dataclass(frozen=True)
class Field:
    label: str
    kind: Kind
    help: str
    required: bool = False
    when_empty: str | None = None

    def heading(self, units: str) -> str:
        unit = _UNITS[units].get(self.kind)
        return f"{self.label} ({unit})" if unit else self.label


_NEXT_DAY = "After midnight add 24 hours: 01:30 is 25:30."

ORDER_FIELDS = {
    "name": Field("Site", "text", "Each order needs a name of its own.", required=True),
    "demand": Field("Volume", "volume", "The whole order. The last load may be a part load.", required=True),
    "distance": Field("Distance", "distance", "From the plant, one way."),
    "unload_minutes": Field("Unload", "minutes", "For each load.", required=True),
    "requested": Field("Requested", "time", f"When the first truck should arrive. {_NEXT_DAY}", required=True),
    "travel_minutes": Field("Travel", "minutes", "One way. If given, it is used in place of the distance."),
    "spacing_minutes": Field("Spacing", "minutes", "Wanted time between trucks. If empty, the unload time."),
    "max_gap_minutes": Field("Longest gap", "minutes", "Between trucks, before a cold joint. If empty, setting time."),
    "setting_minutes": Field("Sets in", "minutes", "How long this mix stays workable. If empty, as for the plant."),
    "speed": Field("Speed", "speed", "On the way to this site. If empty, as for the plant."),
    "priority": Field("Priority", "count", "At 2, this site's waiting counts double. If empty, 1."),
    "note": Field("Note", "text", "Customer, mix, address: it is printed on the sheets."),
}
EVERYDAY_FIELDS = ("name", "demand", "distance", "unload_minutes", "requested")

PLANT_FIELDS = {
    "opens": Field("Opens", "time", "The earliest start of a load.", required=True),
    "closes": Field("Closes", "time", f"The latest end of a load. {_NEXT_DAY}", when_empty="no limit"),
    "output_per_hour": Field("Output", "rate", "With the truck size, it sets the loading time.", required=True),
    "trucks": Field("Trucks", "count", "How many are working today.", when_empty="as many as needed"),
    "truck_capacity": Field("Truck size", "volume", "What a full truck carries.", required=True),
    "speed": Field("Average speed", "speed", "Turns distances into travel times.", when_empty="needed for distances"),
    "washout_minutes": Field("Washout", "minutes", "On site, before the truck drives back.", when_empty="0"),
    "setting_minutes": Field("Concrete sets in", "minutes", "From loading to the end of unloading.", when_empty="90"),
    "step_minutes": Field("Loads start every", "minutes", "At 5, loads start at 07:00, 07:05, …", when_empty="1"),
    "gap_weight": Field(
        "Gap weight", "count", "At 3, a minute idle in mid-pour counts as 3 minutes of late start.", when_empty="1"
    ),
}

STOP_FIELDS = {
    "from": Field("From", "time", _NEXT_DAY, required=True),
    "to": Field("To", "time", _NEXT_DAY, required=True),
}

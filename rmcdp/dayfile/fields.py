"""The table of fields. File checks, the cell reader, the editor and the order sheet all take their fields from here.

A field is a line in its record (`day.py`) and a row here. The record's type gives its kind and limits.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import StrictBool

from rmcdp.dayfile.day import Day, Plant2, PumpRecord, Site2, Stop, TrafficSpell, TruckGroup, Weights
from rmcdp.dayfile.field import Field, RecordList, fields_of, kinds_in
from rmcdp.dayfile.values import PlantName, ValueKind
from rmcdp.model.limits import MAX_LOADS, MAX_ORDERS, MAX_PLANTS, MAX_PUMPS, MAX_RUSH_HOURS, MAX_TRUCKS
from rmcdp.model.road.draws import USUAL_SPREAD

_NEXT_DAY = "After midnight add 24 hours: 01:30 is 25:30."
_AS_THE_DAY = "If empty, as for the day."
_SPREAD = (
    "Two loads in three are off by less than this. With either figure, plans leave room for such delays, and this one "
    "is {} if empty."
)
_POSITION = Field("Position", "Latitude and longitude, as 46.81, -71.21, or a pasted map link.", of_the_site=True)

ORDER_FIELDS = fields_of(
    Site2,
    {
        "name": Field("Site", "A second order at one site gets its own name by itself."),
        "demand": Field("Volume", "The whole order. Write 30+ if one more load of unknown size is likely."),
        "distance": Field("Distance", "From the plant, one way. A site needs this or a travel time.", of_the_site=True),
        "unload_minutes": Field(
            "Unload",
            "For each load. A site needs this or a pour rate; with both, it is the least for a load.",
            in_full="Unload time",
            of_the_site=True,
        ),
        "requested": Field(
            "Requested",
            f'When the first truck should arrive, or "Will call". {_NEXT_DAY}',
            in_full="Requested time",
            needed_unless="follows",
        ),
        "travel_minutes": Field(
            "Travel", "One way. It is used in place of a distance.", in_full="Travel time", of_the_site=True
        ),
        "spacing_minutes": Field(
            "Spacing", "From one truck to the next, if the site wants them slower than it unloads them."
        ),
        "max_gap_minutes": Field("Longest gap", "Between trucks, before a cold joint. If empty, the setting time."),
        "setting_minutes": Field("Sets in", f"How long this mix stays workable. {_AS_THE_DAY}", in_full="Setting time"),
        "speed": Field("Speed", f"On the way to this site. {_AS_THE_DAY}", of_the_site=True),
        "priority": Field("Priority", "A whole number. At 2, this site's waiting counts double. If empty, 1."),
        "on_hold": Field("On hold", "Keep the order, but leave it out of the plan."),
        "note": Field("Note", "An address or a remark: it is printed on the papers."),
        "customer": Field("Customer", "For screens and papers."),
        "phone": Field("Phone", "Whom to call on site."),
        "reference": Field("Order no.", "The office's own number, by which sheets and tickets find the order."),
        "mix": Field("Mix", "It comes only from a plant that makes it."),
        "follows": Field(
            "Follows", "The order that this one is poured straight after, as a slab after its grout. It needs no time."
        ),
        "pumps": Field("Pump", "The pump that it needs, or several with commas between if any of them will do."),
        "will_call": Field("Will call", "It is expected, but gets no loads until the customer rings."),
        "plus": Field("Plus", "A last load of unknown size is likely, as in 30+."),
        "plants": Field(
            "Only from",
            "The plants that may serve it, with commas between. If empty, any with a distance or a travel time.",
            of_the_site=True,
            of_several_plants=True,
        ),
        "pour_rate": Field(
            "Pour rate", "How fast the site takes concrete, so that a larger load takes longer.", of_the_site=True
        ),
        "load_size": Field(
            "Load size", "The most in one load, as on a weak road. If empty, a full truck.", of_the_site=True
        ),
        "max_idle_minutes": Field("Longest idle", "The longest that the crew may wait for its next load."),
        "stand_minutes": Field("Truck may wait", f"How long a loaded truck may wait here. {_AS_THE_DAY}"),
        "finish_by": Field("Finish by", f"The last load is unloaded by then. {_NEXT_DAY}"),
        "trucks": Field(
            "Only these trucks", "The trucks that may serve it, as 1, 4, 7-9. If empty, any.", of_the_site=True
        ),
        "split": Field("From several plants", "Its loads may come from more than one plant.", of_several_plants=True),
        "may_decline": Field("May be declined", "The plan may leave the whole order out, at a price that you set."),
        "position": _POSITION,
        "paused_until": Field("Paused until", "No further load is unloaded before then.", of_one_day=True),
    },
)

PLANT_FIELDS = fields_of(
    Plant2,
    {
        "name": Field("Plant", "Each plant needs a name of its own."),
        "opens": Field("Opens", "The earliest start of a load."),
        "closes": Field("Closes", f"The latest end of a load. {_NEXT_DAY}", when_empty="no limit"),
        "output_per_hour": Field(
            "Output", "How much the plant batches in an hour. At 60 m³/h, a truck of 8 m³ is full in 8 minutes."
        ),
        "position": _POSITION,
        "step_minutes": Field("Loads start every", "At 5, loads start at 07:00, 07:05, …", when_empty="1"),
        "min_loading_minutes": Field(
            "Shortest loading",
            "However small the load. If empty, as long as the smallest truck takes to fill.",
            when_empty="as for a full truck",
        ),
        "travel_minutes": Field("Travel", "For an empty truck. One direction serves for both."),
        "mixes": Field("Mixes", "Those that it makes, with commas between. If empty, all.", when_empty="every mix"),
    },
)

_SHIFT = {
    "shift.max_minutes": Field(
        "Longest shift", "From leaving the plant until back, as 10 or 9:30.", when_empty="no limit", in_hours=True
    ),
    "shift.break_minutes": Field("Break", "Taken in one piece, at a plant between two trips.", when_empty="none"),
    "shift.break_from": Field("Earliest break", "The break begins at this time or later."),
    "shift.break_by": Field("Latest break", "The break begins at this time or earlier."),
    "shift.min_paid_minutes": Field(
        "Paid at least", "A driver who is called in is paid for this long.", when_empty="0", in_hours=True
    ),
    "shift.overtime_after_minutes": Field(
        "Overtime after", "The rest of a longer shift is overtime.", when_empty="never", in_hours=True
    ),
}
SHIFT_KEYS = tuple(_SHIFT)
"""The drivers' hours. The day has them for all trucks, and each truck may have its own."""

TRUCK_FIELDS = fields_of(
    TruckGroup,
    {
        "number": Field(
            "Truck no.",
            "A row of several trucks is numbered on from it. If empty, the next one free.",
            can_be_implied=True,
        ),
        "count": Field("Trucks", "How many alike are working today.", when_empty="as many as needed"),
        "capacity": Field("Truck size", "What a full truck carries."),
        "home": Field("Home plant", "Where it starts and ends the day.", can_be_implied=True, of_several_plants=True),
        "name": Field("Name", "For screens and papers."),
        "driver": Field("Driver", "For screens and papers."),
        "from": Field("From", "It leaves home no earlier. If empty, all day."),
        "until": Field("Until", f"It is home no later. {_NEXT_DAY}"),
        "unload_minutes": Field("Unload", "The least that this truck takes to unload."),
        "stays_home": Field("Stays home", "It loads only at its home plant.", of_several_plants=True),
        **_SHIFT,
    },
)

# The editor has one table for the stops of all plants, with two columns that the file does not have.
STOP_FIELDS = {
    "plant": Field("Plant", "The plant that stops.", annotation=PlantName),
    **fields_of(Stop, {"from": Field("From", _NEXT_DAY), "to": Field("To", _NEXT_DAY)}),
    "daily": Field("Daily", "Tick it if each new day has this stop too, as with lunch.", annotation=StrictBool),
}

PUMP_FIELDS = fields_of(
    PumpRecord,
    {
        "name": Field("Pump", "Each pump needs a name of its own."),
        "set_up_minutes": Field("Set-up", "On site, before the first load is unloaded."),
        "move_minutes": Field("Pack up and move", "After the last load: washing out, packing up and driving on."),
        "from": Field("From", "It begins to set up no earlier. If empty, all day."),
        "until": Field("Until", f"Its last move ends no later. {_NEXT_DAY}"),
    },
)

TRAFFIC_FIELDS = fields_of(
    TrafficSpell,
    {
        "from": Field("From", _NEXT_DAY),
        "to": Field("To", _NEXT_DAY),
        "percent": Field("Percent longer", "At 50, a drive of 20 minutes takes 30."),
    },
)

DAY_FIELDS = fields_of(
    Day,
    {
        "speed": Field("Average speed", "Turns distances into travel times.", when_empty="needed for distances"),
        "washout_minutes": Field("Washout", "On site, before the truck drives back.", when_empty="0"),
        "setting_minutes": Field("Concrete sets in", "From loading to the end of unloading.", when_empty="90"),
        "gap_weight": Field(
            "Mid-pour wait counts (times)",
            "At 3, a crew that waits 10 minutes for its next load is as bad as a pour that starts 30 minutes late.",
            when_empty="1",
        ),
        "stand_minutes": Field(
            "Trucks may stand on site",
            "How long a loaded truck may wait for its turn. Allowing 10 minutes often saves the sites much waiting.",
            when_empty="0",
        ),
        "spread.travel": Field("Drives vary by (%)", _SPREAD.format(USUAL_SPREAD.travel)),
        "spread.unload": Field("Unloading varies by (%)", _SPREAD.format(USUAL_SPREAD.unload)),
        **_SHIFT,
    },
)

WEIGHT_FIELDS = fields_of(
    Weights,
    {
        "waiting": Field("A minute that a site waits", "Late start or idle crew."),
        "truck_minute": Field("A minute that a truck is out", "Driving, or standing on site."),
        "truck": Field("Each truck that is used", "However short its day."),
        "declined": Field(
            "Price of declining", "For each m³ or yd³ of an order that is left out.", can_be_implied=True
        ),
        "paid_minute": Field("A minute that a driver is paid", "The whole shift, or the least paid.", when_empty="0"),
        "overtime_minute": Field("A minute of overtime", "On top of the paid minute.", when_empty="0"),
    },
)

LISTS = {
    "sites": RecordList("orders", ORDER_FIELDS, MAX_ORDERS, row_name="Order"),
    "plants": RecordList("plants", PLANT_FIELDS, MAX_PLANTS, row_name="Plant"),
    "trucks": RecordList("trucks", TRUCK_FIELDS, MAX_TRUCKS, listed="groups of trucks are listed"),
    "pumps": RecordList("pumps", PUMP_FIELDS, MAX_PUMPS, row_name="Pump"),
    "traffic": RecordList("rush hours", TRAFFIC_FIELDS, MAX_RUSH_HOURS),
    "dispatched": RecordList("loads", most=MAX_LOADS, listed="loads are dispatched"),
    "pins": RecordList("loads", most=MAX_LOADS, listed="loads are pinned"),
}

BY_PLANT = tuple(name for name, field in ORDER_FIELDS.items() if field.is_by_plant)
OF_THE_SITE = tuple(name for name, field in ORDER_FIELDS.items() if field.of_the_site)


def _kinds_by_name() -> dict[str, ValueKind]:
    kinds: dict[str, ValueKind] = {}
    for name, kind in (*kinds_in(Day), *((name, field.kind) for name, field in STOP_FIELDS.items())):
        if kinds.setdefault(name, kind) != kind:
            raise TypeError(f'"{name}" is {kinds[name]} in one record and {kind} in another. Rename one.')
    return kinds


KINDS = _kinds_by_name()
"""Of every value in a day file. A name has the same kind in every record."""


def names_of_kind(*kinds: ValueKind) -> tuple[str, ...]:
    return tuple(name for name, kind in KINDS.items() if kind in kinds)


def by_plant(field: str, plant: str) -> str:
    """Give the key of a cell that holds a field's figure for one plant."""
    return f"{field}@{plant}"


def split_key(key: str) -> tuple[str, str]:
    """Give a cell's field, and its plant or ""."""
    field, _, plant = key.partition("@")
    return field, plant


def cell_keys(fields: Iterable[str], plants: Iterable[str]) -> list[str]:
    """Give the keys of these fields' cells, with one for each plant where a field is by plant."""
    names = list(plants)
    return [key for one in fields for key in ([by_plant(one, name) for name in names] if one in BY_PLANT else [one])]


def flattened(record: Mapping[str, Any]) -> dict[str, Any]:
    """Give a record's JSON with each field b of an inner record a under the name "a.b", as the table has it."""
    values: dict[str, Any] = {}
    for name, value in record.items():
        if isinstance(value, dict) and value and name not in BY_PLANT:
            values |= {f"{name}.{inner}": entry for inner, entry in value.items()}
        else:
            values[name] = value
    return values


def nested(values: Mapping[str, Any]) -> dict[str, Any]:
    """Undo `flattened`."""
    record: dict[str, Any] = {}
    for name, value in values.items():
        outer, _, inner = name.rpartition(".")
        if outer:
            record[outer] = record.get(outer, {}) | {inner: value}
        else:
            record[name] = value
    return record

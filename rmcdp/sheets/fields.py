"""What a column of an order sheet can hold."""

from rmcdp.dayfile.fields import BY_PLANT, ORDER_FIELDS
from rmcdp.sheets.cells.parser import quantity_of

_ONLY_IN_SHEETS = {
    "plant": "Plant",
    "status": "Status",
    "confirmed": "Confirmed",
    "date": "Date",
    "am_pm": "AM or PM",
    "minute": "Minutes past the hour",
    "order_date": "Order date",
    "new_requested": "Changed time",
    "new_demand": "Changed volume",
    "new_date": "Changed date",
    "ticket": "Ticket or truck",
    "unit": "Unit of the volume",
    "latitude": "Latitude",
    "longitude": "Longitude",
}
OTHER_NAMES = {"rate": "pour_rate", "truck_numbers": "trucks", "plants": "plant", "order_number": "reference"}
"""These may stand for a column's field on the command line, and in the remembered columns."""

LABELS = {name: field.full_name for name, field in ORDER_FIELDS.items() if name not in OTHER_NAMES} | _ONLY_IN_SHEETS
"""Every field of an order, and the columns that only help to read one. An order's `plants` come from `plant`."""

QUANTITIES = {name: quantity for name in ORDER_FIELDS if (quantity := quantity_of(name))}
"""What each field with a unit measures."""

CHANGES = {"new_requested": "requested", "new_demand": "demand", "new_date": "date"}
"""A cell of one of these columns, if it is filled, replaces that of the other."""

DETAILS = ("customer", "phone", "reference", "mix", "follows", "pumps")
"""The fields of an order that are free text."""

REPEATABLE = ("note", "status", "on_hold", "confirmed", "will_call", "ticket", *CHANGES)
"""Several columns may hold these."""

PACE = ("unload_minutes", "pour_rate")
"""The fields of an order that set how long a load takes to unload."""

NEEDED = {"the site's name": ("name",), "the volume": ("demand",), "the requested time": ("requested",)}
"""What only the sheet can give."""
FILLABLE = {
    "distance or travel time": BY_PLANT,
    "unload time, spacing or pour rate": ("unload_minutes", "spacing_minutes", "pour_rate"),
}
"""Every order needs one field of each group too, but these may come from elsewhere."""

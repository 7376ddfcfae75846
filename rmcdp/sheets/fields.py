"""What a column of an order sheet can hold."""

LABELS = {
    "name": "Site",
    "demand": "Volume",
    "distance": "Distance",
    "unload_minutes": "Unload time",
    "requested": "Requested time",
    "travel_minutes": "Travel time",
    "spacing_minutes": "Spacing",
    "rate": "Pour rate",
    "status": "Status",
    "on_hold": "On hold",
    "confirmed": "Confirmed",
    "note": "Note",
    "date": "Date",
    "am_pm": "AM or PM",
    "minute": "Minutes past the hour",
    "plant": "Plant",
    "load_size": "Load size",
    "priority": "Priority",
    "order_number": "Order number",
    "ticket": "Ticket or truck",
    "unit": "Unit of the volume",
    "speed": "Speed",
    "setting_minutes": "Setting time",
    "max_gap_minutes": "Longest gap",
    "max_idle_minutes": "Longest idle",
    "stand_minutes": "Truck may wait",
    "finish_by": "Finish by",
    "truck_numbers": "Only these trucks",
    "split": "From several plants",
    "may_decline": "May be declined",
    "position": "Position",
    "latitude": "Latitude",
    "longitude": "Longitude",
}

REPEATABLE = ("note", "status", "on_hold", "confirmed", "ticket")
"""Several columns may hold these."""
BY_PLANT = ("distance", "travel_minutes")

PACE = ("unload_minutes", "pour_rate")
"""The fields of an order that set how long a load takes to unload."""

NEEDED = {"the site's name": ("name",), "the volume": ("demand",), "the requested time": ("requested",)}
"""What only the sheet can give."""
FILLABLE = {
    "distance or travel time": BY_PLANT,
    "unload time, spacing or pour rate": ("unload_minutes", "spacing_minutes", "rate"),
}
"""Every order needs one field of each group too, but these may come from elsewhere."""

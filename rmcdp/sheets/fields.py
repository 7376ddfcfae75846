"""What a column of an order sheet can hold."""

import re

LABELS = {
    "name": "Site",
    "demand": "Volume",
    "distance": "Distance",
    "unload_minutes": "Unload time",
    "requested": "Requested time",
    "travel_minutes": "Travel time",
    "spacing_minutes": "Spacing",
    "rate": "Pour rate",
    "speed": "Speed",
    "setting_minutes": "Setting time",
    "max_gap_minutes": "Longest gap",
    "priority": "Priority",
    "on_hold": "On hold",
    "note": "Note",
    "date": "Date",
    "unit": "Unit of the volume",
    "status": "Status",
}

NEEDED = {
    "the site's name": ("name",),
    "the volume": ("demand",),
    "the distance or travel time": ("distance", "travel_minutes"),
    "the unload time, spacing or pour rate": ("unload_minutes", "spacing_minutes", "rate"),
    "the requested time": ("requested",),
}
"""Every order needs one field of each group."""

_HOLDING = re.compile(
    r"\b(hold|held|will.?call|cancel\w*|postponed|void|attente|annul\w*|reporte\w*|storn\w*|abgesagt|zuruckgestellt"
    r"|abruf|anulad\w*|espera|suspen\w*|aplazad\w*|adiad\w*)\b"
)


def status_holds(status: str) -> bool:
    """Whether a folded status such as "will call" or "cancelled" keeps the order out of the plan."""
    return bool(_HOLDING.search(status))

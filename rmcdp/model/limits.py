"""The largest input that rmcdp takes."""

from rmcdp.model.faults import InputError

MAX_FILE_BYTES = 10_000_000
MAX_PLANTS = 30
MAX_TRUCKS = 1000
MAX_ORDERS = 600
MAX_PUMPS = 100
MAX_RUSH_HOURS = 24
MAX_TRAFFIC_PERCENT = 300
MAX_SPREAD_PERCENT = 100
MAX_LOADS = 4000
"""Counted with the largest truck that each order can have."""
MAX_TRIPS = 10 * MAX_LOADS
"""Counted with the smallest, and so the most that any plan has."""

# Far above any real day.
MAX_WEIGHT = 1000
MAX_COST_WEIGHT = 1_000_000
MAX_TRUCK_NUMBER = 100_000
MAX_AMOUNT = 10**9
MAX_TEXT = 1000
MAX_NOTE = 40_000
"""More than a spreadsheet's cell holds."""
MAX_ENTRIES = 1000
"""Of a list that has no limit of its own, such as a plant's stops."""
MAX_FIELDS = 100
"""Of one group or table."""
MAX_DEPTH = 8
MAX_VALUES = 250_000
"""In a whole file. The largest day, with every field filled in, has about 150,000."""


def check_size(content: bytes, name: str) -> None:
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_FILE_BYTES // 10**6} MB.")

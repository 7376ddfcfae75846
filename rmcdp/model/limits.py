"""The largest input that rmcdp takes."""

from rmcdp.model.faults import InputError

MAX_FILE_BYTES = 10_000_000
MAX_PLANTS = 30
MAX_TRUCKS = 1000
MAX_ORDERS = 600
MAX_LOADS = 4000
"""Counted with the largest truck that each order can have."""
MAX_TRIPS = 10 * MAX_LOADS
"""Counted with the smallest, and so the most that any plan has."""

# Far above any real day.
MAX_WEIGHT = 1000
MAX_COST_WEIGHT = 1_000_000
MAX_TRUCK_NUMBER = 100_000
MAX_AMOUNT = 10**9


def check_size(content: bytes, name: str) -> None:
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_FILE_BYTES // 10**6} MB.")

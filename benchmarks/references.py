"""Tables of the best known results, to set runs against."""

import csv
from dataclasses import dataclass
from pathlib import Path

from rmcdp import InputError


@dataclass(frozen=True)
class Reference:
    best_cost: int
    least_cost: int
    """Of all the plans that the table lists. No true bound is above it."""
    demand: int | None = None
    """Where the table counts demand served, which is this less the cost."""
    is_proved: bool = False


def read_references(path: Path) -> dict[str, Reference]:
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            return {row["day"]: _reference(row) for row in csv.DictReader(file) if row.get("best_cost") != ""}
    except (KeyError, TypeError, ValueError):
        raise InputError(
            f"{path} must be comma-separated UTF-8 with whole numbers. Its columns are day and best_cost, "
            "or day, demand, upper_bound and best_published."
        ) from None


def _reference(row: dict[str, str]) -> Reference:
    if "best_cost" in row:
        cost = int(row["best_cost"])
        return Reference(cost, cost, is_proved=row.get("best_bound") == row["best_cost"])
    demand, served, upper_bound = (int(row[name]) for name in ("demand", "best_published", "upper_bound"))
    most = max(served, int(row.get("baseline_10s") or 0))
    return Reference(demand - served, demand - most, demand, served == upper_bound)

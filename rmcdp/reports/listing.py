"""A table of a paper, whatever the file format."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from rmcdp.model.clock import wall_clock


@dataclass(frozen=True)
class ClockTime:
    minutes: int


Entry = str | float | ClockTime | None
Item = TypeVar("Item")


@dataclass(frozen=True)
class Listing:
    title: str
    headings: tuple[str, ...]
    rows: tuple[tuple[Entry, ...], ...]
    summary: str = ""
    note: str = ""
    plant: str = ""
    """The one of several plants that it is for, if any."""


def shown(entry: Entry) -> str:
    if isinstance(entry, ClockTime):
        return wall_clock(entry.minutes)
    if isinstance(entry, int | float):
        return f"{entry:.10g}"
    return entry or ""


def listing_of(
    title: str,
    columns: Mapping[str, Callable[[Item], Entry]],
    rows: Iterable[Item],
    summary: str = "",
    note: str = "",
    *,
    plant: str = "",
) -> Listing:
    entries = tuple(tuple(entry(row) for entry in columns.values()) for row in rows)
    return Listing(title, tuple(columns), entries, summary, note, plant)

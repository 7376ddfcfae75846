"""A table of a paper, whatever the file format."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from rmcdp.model.clock import wall_clock


@dataclass(frozen=True)
class ClockTime:
    minutes: int


@dataclass(frozen=True)
class TimeSpan:
    """A length of time, shown as "8 h 05"."""

    minutes: int


Entry = str | float | ClockTime | TimeSpan | None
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
    ghosts: frozenset[tuple[Entry, ...]] = frozenset()
    """Those of its rows that are no firm work, such as a will-call or a break. They are printed in grey."""

    def with_ghosts(self, ghosts: Iterable[Mapping[str, Entry]]) -> "Listing":
        """Add rows, given by heading, to a listing that runs by the time in its first column."""
        rows = [tuple(ghost.get(heading) for heading in self.headings) for ghost in ghosts]
        if not rows:
            return self
        in_turn = sorted((*self.rows, *rows), key=lambda row: row[0].minutes if isinstance(row[0], ClockTime) else 0)
        return replace(self, rows=tuple(in_turn), ghosts=frozenset(rows))

    def records(self) -> list[dict[str, Entry]]:
        """Give each row's entries by heading."""
        return [dict(zip(self.headings, row, strict=True)) for row in self.rows]


def shown(entry: Entry) -> str:
    if isinstance(entry, ClockTime):
        return wall_clock(entry.minutes)
    if isinstance(entry, TimeSpan):
        return f"{entry.minutes // 60} h {entry.minutes % 60:02}"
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

"""The sample days that come with rmcdp."""

from functools import cache
from pathlib import Path

from rmcdp.dayfile.bundled import SAMPLES
from rmcdp.dayfile.day import Day, Stop
from rmcdp.dayfile.files import read_day

_FIRST = SAMPLES / "ordinary-morning.json"


@cache
def sample_days() -> tuple[Day, ...]:
    """List the everyday samples, and then the paper's."""
    paths = sorted(SAMPLES.glob("*.json"), key=lambda path: (path != _FIRST, path.stem.startswith("paper"), path.stem))
    return tuple(read_day(path) for path in paths)


def sample_tickets(day: Day) -> Path | None:
    """Give the export that comes with a sample, if the day is that sample."""
    return _ticket_files().get(day.name)


@cache
def _ticket_files() -> dict[str | None, Path]:
    return {read_day(path.with_suffix(".json")).name: path for path in SAMPLES.glob("*.csv")}


def first_sample() -> Day:
    """Give what a new user sees."""
    return read_day(_FIRST)


@cache
def sample_stops() -> frozenset[tuple[str, Stop]]:
    """List the samples' stops, each with the time at which its plant opens."""
    plants = (plant for day in sample_days() for plant in day.plants)
    return frozenset((plant.opens, stop) for plant in plants for stop in plant.stops)

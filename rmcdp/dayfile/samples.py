"""The sample days that come with rmcdp."""

from functools import cache

from rmcdp.dayfile.bundled import SAMPLES
from rmcdp.dayfile.day import Day, Stop
from rmcdp.dayfile.files import read_day

_FIRST = SAMPLES / "ordinary-morning.json"


@cache
def sample_days() -> tuple[Day, ...]:
    """List the everyday samples, and then the paper's."""
    paths = sorted(SAMPLES.glob("*.json"), key=lambda path: (path != _FIRST, path.stem.startswith("paper"), path.stem))
    return tuple(read_day(path) for path in paths)


def first_sample() -> Day:
    """Give what a new user sees."""
    return read_day(_FIRST)


@cache
def sample_stops() -> frozenset[tuple[str, Stop]]:
    """List the samples' stops, each with the time at which its plant opens."""
    plants = (plant for day in sample_days() for plant in day.plants)
    return frozenset((plant.opens, stop) for plant in plants for stop in plant.stops)

"""The sample days that come with rmcdp."""

from functools import cache

from rmcdp.files.bundled import SAMPLES
from rmcdp.files.dayfile import read_day
from rmcdp.model.day import Day

_FIRST = SAMPLES / "ordinary-morning.json"


@cache
def sample_days() -> tuple[Day, ...]:
    """The everyday ones first, then the paper's."""
    paths = sorted(SAMPLES.glob("*.json"), key=lambda path: (path != _FIRST, path.stem.startswith("paper"), path.stem))
    return tuple(read_day(path) for path in paths)


def first_sample() -> Day:
    """What a new user sees."""
    return read_day(_FIRST)

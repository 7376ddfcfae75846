"""Stretches of the day as the bits of an integer: bit t is minute t."""

from functools import lru_cache

from rmcdp.model.problem import NO_LIMIT, Plant


def span(start: int, end: int) -> int:
    start = max(start, 0)
    return ((1 << max(0, end - start)) - 1) << start


def first_from(minutes: int, start: int) -> int | None:
    ahead = minutes >> start
    return start + (ahead & -ahead).bit_length() - 1 if ahead else None


def starts_that_touch(busy: int, length: int) -> int:
    """Returns the starts at which something this long would overlap a busy minute."""
    covered = 1
    while covered < length:
        more = min(covered, length - covered)
        busy |= busy >> more
        covered += more
    return busy if length else 0


def later_by(minutes: int, least: int, most: int) -> int:
    """Returns every minute that is from `least` to `most` minutes after one of these."""
    most = min(most, NO_LIMIT)
    return starts_that_touch(minutes << most, most - least + 1) if least <= most else 0


@lru_cache(maxsize=2048)
def lawful_starts(plant: Plant, loading: int, now: int) -> int:
    """Returns the minutes at which the plant's hours, step and stops let a loading this long begin."""
    steps = (plant.closes - plant.opens) // plant.step + 1
    on_step = span(0, steps * plant.step) // span(0, plant.step) << plant.opens
    starts = on_step & span(now, plant.closes - loading + 1)
    for start, end in plant.stops:
        starts &= ~span(start - loading + 1, end)
    return starts


def best_start(starts: int, earliest: int, on_time: tuple[int, int]) -> int | None:
    """Returns the last start from `earliest` on that is within `LoadShape.starts_for`, or else the first after them."""
    first, ideal = on_time
    if earliest <= ideal and (in_time := starts & span(max(earliest, first), ideal + 1)):
        return in_time.bit_length() - 1
    return first_from(starts, max(earliest, ideal + 1, 0))

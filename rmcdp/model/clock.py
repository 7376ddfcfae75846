"""Times of day, as minutes since the midnight that starts the day."""

import re

DAY_MINUTES = 24 * 60
NOON = 12 * 60
END_OF_TIME = 2 * DAY_MINUTES
NO_LIMIT = 2 * END_OF_TIME
"""For a latest time or a longest wait that was not given."""

_CLOCK = re.compile(r"([0-9]{1,3}):([0-5][0-9])")


def minute(text: str) -> int:
    """Read "HH:MM"; hours from 24 on are the next day."""
    match = _CLOCK.fullmatch(text)
    if match is None:
        raise ValueError(f"{text!r} is not a time such as 07:30")
    return int(match[1]) * 60 + int(match[2])


def clock(minutes: int) -> str:
    """Writes a time as files store it: 25:30 is half past one the next morning."""
    return f"{minutes // 60:02d}:{minutes % 60:02d}"


def wall_clock(minutes: int) -> str:
    """Writes a time as people read it: "01:30 +1 day"."""
    days, rest = divmod(minutes, DAY_MINUTES)
    if days == 0:
        return clock(rest)
    return f"{clock(rest)} {days:+d} day{'s' if abs(days) > 1 else ''}"

"""The rush hours as tables, for compiled code."""

from collections.abc import Iterable

import numpy as np

from rmcdp.model.hours.traffic import Traffic


def traffic_tables(traffic: Traffic, drives: Iterable[int]) -> tuple[np.ndarray, np.ndarray]:
    """Returns how much longer each of these drives takes, by the minute at which it begins and by which it must end.

    The rows are free-flowing minutes. Past the last column no drive takes longer.
    """
    lengths = sorted(set(drives) - {0}) if traffic else []
    if not lengths:
        return np.zeros((0, 0), np.int16), np.zeros((0, 0), np.int16)
    longest = lengths[-1]
    columns = len(traffic.covered) + traffic.longest(longest)
    minutes = np.arange(-longest, columns + longest + 1)
    steps = [traffic.covered_at(minute) for minute in minutes.tolist()]
    # Many different percentages can pass 64 bits.
    covered = np.array(steps, np.int64 if steps[-1] < 2**62 else object)
    at, times = covered[longest : longest + columns], np.arange(columns)
    by_start, by_end = (np.zeros((longest + 1, columns), np.int16) for _ in range(2))
    for length in lengths:
        by_start[length] = minutes[np.searchsorted(covered, at + length * traffic.scale)] - times - length
        by_end[length] = times - length - minutes[np.searchsorted(covered, at - length * traffic.scale, "right") - 1]
    return by_start, by_end

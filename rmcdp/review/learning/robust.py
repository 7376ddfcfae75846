"""Means and spreads of durations that a forgotten button or a breakdown cannot move.

Durations vary in proportion to their length, so outliers are looked for among their logarithms: those further from
their group's median than three standard deviations, as estimated from the median of absolute differences.
"""

from collections.abc import Hashable, Iterable
from math import sqrt

import numpy as np
from numpy.typing import NDArray

Durations = NDArray[np.float64]
Groups = NDArray[np.intp]
"""For each duration, the number of its group, from 0."""
Mask = NDArray[np.bool_]

_DEVIATIONS = 3
_DEVIATION_PER_MEDIAN_DIFFERENCE = 1 / (0.6745 * sqrt(2))
_LEAST_DEVIATION, _DEVIATION_OF_FEW = 0.08, 0.25
_FEWEST_PAIRS = 10
_NEVER_ODD_MINUTES = 3
_ROUNDING_VARIANCE = 1 / 6
"""Of the minutes between two stamps, each of which is rounded to a minute."""


def numbered(keys: Iterable[Hashable]) -> Groups:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.intp)


def members(groups: Groups) -> list[Groups]:
    """Give the places of each group's durations."""
    return np.split(np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups))[:-1]) if len(groups) else []


def usual(minutes: Durations, groups: Groups) -> Mask:
    """Mark the durations that are no outliers. A group with enough of them may vary more than the others."""
    logs, places = np.log(minutes), members(groups)
    pooled = _deviation([logs[own] for own in places]) or _DEVIATION_OF_FEW
    is_usual = np.ones(len(minutes), np.bool_)
    for own in places:
        centre, deviation = np.median(logs[own]), max(pooled, _deviation([logs[own]]) or 0)
        is_near = np.abs(minutes[own] - np.exp(centre)) <= _NEVER_ODD_MINUTES
        is_usual[own] = is_near | (np.abs(logs[own] - centre) <= _DEVIATIONS * deviation)
    return is_usual


def _deviation(groups: list[Durations]) -> float | None:
    """From pairs within each group, which unlike distances from the median is not too small in a small group."""
    differences = [np.abs(logs - np.roll(logs, len(logs) // 2)) for logs in groups if len(logs) > 1]
    if sum(map(len, differences)) < 2 * _FEWEST_PAIRS:
        return None
    return max(_LEAST_DEVIATION, float(np.median(np.concatenate(differences))) * _DEVIATION_PER_MEDIAN_DIFFERENCE)


def group_means(values: Durations, groups: Groups) -> Durations:
    """Give each value the mean of its group."""
    means: Durations = (np.bincount(groups, values) / np.maximum(np.bincount(groups), 1))[groups]
    return means


def relative_spread(minutes: Durations, groups: Groups) -> tuple[float, int]:
    """Give the standard deviation around the groups' means as a share of them, and its degrees of freedom."""
    freedom = len(minutes) - len(np.unique(groups))
    if not freedom:
        return 0, 0
    means = group_means(minutes, groups)
    variance = ((minutes / means - 1) ** 2).sum() / freedom - (_ROUNDING_VARIANCE / means**2).mean()
    return sqrt(max(0, variance)), freedom

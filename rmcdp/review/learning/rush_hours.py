"""The spells in which the same drives take longer.

Drives are compared only with others of their route, so far sites that are served early pass for no rush hour. Spells
are added one at a time by least squares, for as long as each explains far more than chance would. The loads of one pour
share their luck, so a spell is kept only if it does not rest on a few pours.
"""

from typing import NamedTuple

import numpy as np

from rmcdp.model.clock import DAY_MINUTES
from rmcdp.model.hours.traffic import RushHour, Traffic
from rmcdp.model.limits import MAX_TRAFFIC_PERCENT
from rmcdp.review.learning.robust import Durations, Groups, Mask, group_means, members, numbered, usual

FEWEST_DRIVES = 10
"""In a spell, and outside it."""
_FEWEST_POURS = 5
_STEP = 15
_SHORTEST, _LONGEST = 45 // _STEP, 300 // _STEP
_MOST_SPELLS = 4
_LEAST_PERCENT, _PERCENT_STEP = 10, 5
_PROOF = 16
"""In variances of one drive: four standard errors, because a thousand spells are tried."""

_Steps = tuple[int, int]
"""A spell's start and end, in steps since midnight."""


class DriveTimes(NamedTuple):
    leaves: Durations
    minutes: Durations
    routes: Groups
    pours: Groups
    """The drives of one route on one date."""

    def only(self, mask: Mask) -> "DriveTimes":
        routes, pours = (numbered(groups[mask].tolist()) for groups in (self.routes, self.pours))
        return DriveTimes(self.leaves[mask], self.minutes[mask], routes, pours)

    def free_flowing(self, traffic: Traffic) -> Durations:
        """Give the minutes that each drive would have taken on a free road."""
        minutes = self.minutes.copy()
        for start, end, percent in traffic.spells:
            within = np.clip(np.minimum(self.leaves + self.minutes, end) - np.maximum(self.leaves, start), 0, None)
            minutes -= within * percent / (100 + percent)
        return minutes

    def mostly_in(self, spell: RushHour) -> Mask:
        middle = self.leaves + self.minutes / 2
        return (spell.start <= middle) & (middle < spell.end)


def learned_traffic(drives: DriveTimes, typed: Traffic) -> Traffic:
    """Give the rush hours that the drives show, or `typed` itself unless they fit clearly better.

    A typed spell in which hardly anything was driven stays.
    """
    if len(drives.minutes) < 2 * FEWEST_DRIVES:
        return typed
    found = Traffic()
    # A slow drive in a rush hour passes for an outlier until that rush hour is known.
    for _ in range(2):
        sound = drives.only(usual(drives.free_flowing(found), drives.routes))
        found = _SpellSearch(sound).traffic()
    unseen = (spell for spell in typed.spells if drives.mostly_in(spell).sum() < FEWEST_DRIVES)
    apart = [one for one in unseen if all(one.end <= new.start or new.end <= one.start for new in found.spells)]
    found = Traffic(tuple(sorted([*found.spells, *apart])))
    misfit, freedom = _misfit(sound, found), len(sound.minutes) - len(members(sound.routes))
    return found if (_misfit(sound, typed) - misfit) * freedom > _PROOF * misfit else typed


def _misfit(drives: DriveTimes, traffic: Traffic) -> float:
    """The sum of squares of log minutes around what the rush hours make of each route's mean."""
    free = group_means(drives.free_flowing(traffic), drives.routes)
    times = np.arange(drives.leaves.max() + traffic.longest(int(free.max()) + 1) + 1)
    covered = np.array([traffic.covered_at(int(at)) / traffic.scale for at in times]) if traffic else times
    expected = np.interp(np.interp(drives.leaves, times, covered) + free, covered, times) - drives.leaves
    errors = np.log(drives.minutes / expected)
    return float(((errors - group_means(errors, drives.routes)) ** 2).sum())


class _SpellSearch:
    """Fits: log minutes = the route's own figure + Σ over spells, a slowness × the share of the drive within it."""

    def __init__(self, drives: DriveTimes) -> None:
        leaves, minutes, routes, self.pours = drives
        edges = np.arange(0, DAY_MINUTES + 1, _STEP)
        # By the route's usual length: by its own, a drive that was slow by chance would reach into later spells.
        self.share_before = np.clip((edges - leaves[:, None]) / group_means(minutes, routes)[:, None], 0, 1)
        self.drives_before = self.share_before.sum(axis=0)
        columns = np.column_stack([self.share_before, np.log(minutes)])
        for own in members(routes):
            columns[own] -= columns[own].mean(axis=0)
        self.columns, self.products = columns, columns.T @ columns
        """Of each edge's shares and, last, of the log minutes."""
        self.freedom = len(minutes) - len(members(routes))

    def traffic(self) -> Traffic:
        spells: list[_Steps] = []
        while len(spells) < _MOST_SPELLS and (spell := self._best_beside(spells)):
            spells.append(spell)
            for place in range(len(spells)):
                spells[place] = self._best_beside(spells[:place] + spells[place + 1 :]) or spells[place]
        spells = [spell for spell in spells if self._holds_across_pours(spell, spells)]
        hours = (
            RushHour(start * _STEP, end * _STEP, _percent(slowness))
            for (start, end), slowness in zip(spells, self._slowness(spells), strict=True)
        )
        return Traffic(tuple(sorted(spell for spell in hours if spell.percent >= _LEAST_PERCENT)))

    def _holds_across_pours(self, spell: _Steps, spells: list[_Steps]) -> bool:
        """Judge a spell by how far its slowness moves when each pour in turn is left out."""
        shares, slowness = self.columns @ self._shares(spells), self._slowness(spells)
        share, errors = shares[:, spells.index(spell)], self.columns[:, -1] - shares @ slowness
        without_each = np.maximum(share @ share - np.bincount(self.pours, share**2), 1e-9)
        moves = np.bincount(self.pours, share * errors) / without_each
        within = self.share_before[:, spell[1]] - self.share_before[:, spell[0]] > 0.5
        has_enough = len(np.unique(self.pours[within])) >= _FEWEST_POURS
        return has_enough and bool(slowness[spells.index(spell)] ** 2 > _PROOF * (moves @ moves))

    def _shares(self, spells: list[_Steps]) -> Durations:
        """A column for each spell, which picks its share out of the edges' shares."""
        picks = np.zeros((len(self.products), len(spells)))
        for column, (start, end) in enumerate(spells):
            picks[start, column], picks[end, column] = -1, 1
        return picks

    def _slowness(self, spells: list[_Steps]) -> Durations:
        picks = self._shares(spells)
        return np.linalg.pinv(picks.T @ self.products @ picks) @ picks.T @ self.products[:, -1]

    def _best_beside(self, others: list[_Steps]) -> _Steps | None:
        """Give the spell that explains most of what these leave unexplained, if it is beyond doubt."""
        picks = self._shares(others)
        shared = self.products @ picks
        left = self.products - shared @ np.linalg.pinv(picks.T @ shared) @ shared.T
        best, most = None, 0.0
        for start, end in self._candidates(others):
            size = left[end, end] - 2 * left[start, end] + left[start, start]
            slowness = (left[end, -1] - left[start, -1]) / size if size > 1 else 0
            # Of spells that explain the same, the shortest comes first and stays.
            if _percent(slowness) >= _LEAST_PERCENT and slowness**2 * size > most * (1 + 1e-9):
                best, most = (start, end), slowness**2 * size
        return best if most * self.freedom > _PROOF * (left[-1, -1] - most) else None

    def _candidates(self, others: list[_Steps]) -> list[_Steps]:
        before, total = self.drives_before, len(self.pours)
        return [
            (start, start + length)
            for length in range(_SHORTEST, _LONGEST + 1)
            for start in range(len(before) - length)
            if FEWEST_DRIVES <= before[start + length] - before[start] <= total - FEWEST_DRIVES
            and all(start + length <= other[0] or other[1] <= start for other in others)
        ]


def _percent(slowness: float) -> int:
    percent = 100 * (np.exp(min(slowness, 2)) - 1)
    return min(MAX_TRAFFIC_PERCENT, _PERCENT_STEP * round(float(percent) / _PERCENT_STEP))

"""What observed loads show of drives, paces and spreads. No planned time goes into them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import sqrt
from typing import NamedTuple

import numpy as np

from rmcdp.dayfile.spelling import without_number
from rmcdp.model.hours.traffic import RushHour, Traffic
from rmcdp.review.learning.robust import Durations, Groups, members, numbered, relative_spread, usual
from rmcdp.review.learning.rush_hours import DriveTimes
from rmcdp.review.learning.seen_loads import SeenLoad
from rmcdp.sheets.values import fold

FEWEST_LOADS = 3
"""For a site's figure."""
_FEWEST_FOR_A_SPREAD = 20
_SMALLEST_SHARE = 0.6
"""Of a site's usual load. A smaller one, such as the last, says little of the pace."""


class Evidence(NamedTuple):
    loads: int
    days: int
    left_out: int = 0
    """Outliers, which are not among `loads`."""


@dataclass(frozen=True)
class Estimate:
    mean: float
    error: float
    """The standard error of the mean."""
    evidence: Evidence


@dataclass(frozen=True)
class DriveLesson:
    site: str
    plant: str
    minutes: Estimate
    """On a free road, where there are rush hours."""


@dataclass(frozen=True)
class PaceLesson:
    site: str
    minutes: Estimate
    """To unload a load of `cubic_metres`."""
    cubic_metres: float | None


class SiteKeys:
    """Tells which names mean one site: capitals and accents aside, and "Mill Lane (2)" beside "Mill Lane"."""

    def __init__(self, names: Iterable[str]) -> None:
        self._known = set(map(fold, set(names)))

    def __call__(self, name: str) -> str:
        key = fold(name)
        return without_number(key) if without_number(key) in self._known else key


class Lessons:
    def __init__(self, loads: Sequence[SeenLoad], other_names: Iterable[str] = ()) -> None:
        """other_names: the sites of orders and of the site book."""
        self.loads = loads
        self.site_key = SiteKeys([*other_names, *(load.site for load in loads if load.is_site_known)])
        self._driven = [load for load in loads if load.minutes("left", "on_site")]
        routes = numbered((self._place(load), fold(load.plant) or load.date) for load in self._driven)
        self.drive_times = DriveTimes(
            np.array([load.stamps["left"] for load in self._driven], np.float64),
            np.array([load.minutes("left", "on_site") for load in self._driven], np.float64),
            routes,
            numbered(zip(routes.tolist(), (load.date for load in self._driven), strict=True)),
        )

    def _place(self, load: SeenLoad) -> tuple[str, ...]:
        return (self.site_key(load.site),) if load.is_site_known else (load.date, load.site)

    def drives(self, traffic: Traffic) -> tuple[list[DriveLesson], Estimate | None]:
        """Give each route's drive as it must be typed beside these rush hours, and the spread of all in percent."""
        found, spread = _estimates(self._driven, self.drive_times.free_flowing(traffic), self.drive_times.routes)
        return [DriveLesson(_name(loads), loads[-1].plant, minutes) for loads, minutes in found], spread

    def evidence_in(self, spell: RushHour) -> Evidence:
        within = [self._driven[place] for place in np.flatnonzero(self.drive_times.mostly_in(spell))]
        return Evidence(len(within), len({load.date for load in within}))

    @cached_property
    def paces(self) -> tuple[list[PaceLesson], Estimate | None]:
        """Each site's unloading, and the spread of all in percent."""
        timed = [load for load in self.loads if load.minutes("unloading", "unloaded")]
        loads, minutes = [], []
        for own in members(numbered(map(self._place, timed))):
            full = _full_loads([timed[place] for place in own])
            loads += full
            minutes += _minutes_for_the_usual_load(full)
        found, spread = _estimates(loads, np.array(minutes, np.float64), numbered(map(self._place, loads)))
        return [PaceLesson(_name(own), estimate, _usual_volume(own)) for own, estimate in found], spread


def _name(loads: Sequence[SeenLoad]) -> str:
    return min((load.site for load in reversed(loads)), key=len)


def _usual_volume(loads: Sequence[SeenLoad]) -> float | None:
    volumes = sorted(load.cubic_metres for load in loads if load.cubic_metres)
    return volumes[len(volumes) // 2] if volumes else None


def _full_loads(loads: list[SeenLoad]) -> list[SeenLoad]:
    volume = _usual_volume(loads) or 0
    return [load for load in loads if (load.cubic_metres or volume) >= _SMALLEST_SHARE * volume]


def _minutes_for_the_usual_load(loads: Sequence[SeenLoad]) -> list[float]:
    """A larger load is taken to need longer only at a site whose times agree better that way."""
    volume = _usual_volume(loads) or 1
    plain = np.array([load.minutes("unloading", "unloaded") for load in loads], np.float64)
    scaled = plain * np.array([volume / (load.cubic_metres or volume) for load in loads])

    def scatter(minutes: Durations) -> float:
        return float(np.abs(np.log(minutes / np.median(minutes))).sum())

    return list(min(plain, scaled, key=scatter))


def _estimates(
    loads: Sequence[SeenLoad], minutes: Durations, groups: Groups
) -> tuple[list[tuple[list[SeenLoad], Estimate]], Estimate | None]:
    """Give the loads and the mean of each known site that has enough, and the spread of all the groups."""
    if not loads:
        return [], None
    is_usual = usual(minutes, groups)
    spread, freedom = relative_spread(minutes[is_usual], groups[is_usual])
    found = []
    for own in members(groups):
        kept = own[is_usual[own]]
        if len(kept) >= FEWEST_LOADS and loads[own[0]].is_site_known:
            mean = float(minutes[kept].mean())
            error = max(spread * mean, float(minutes[kept].std(ddof=1))) / sqrt(len(kept))
            evidence = Evidence(len(kept), len({loads[place].date for place in kept}), len(own) - len(kept))
            found.append(([loads[place] for place in own], Estimate(mean, error, evidence)))
    if freedom < _FEWEST_FOR_A_SPREAD:
        return found, None
    evidence = Evidence(int(is_usual.sum()), len({load.date for load in loads}), int((~is_usual).sum()))
    return found, Estimate(100 * spread, 100 * spread / sqrt(2 * freedom), evidence)

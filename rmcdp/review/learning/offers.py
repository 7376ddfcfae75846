"""Where what was learned differs from what was typed, and the cells that would put it in its place."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil, floor

from rmcdp.dayfile.day import Day, SpreadRecord
from rmcdp.dayfile.derive.hours import traffic_of
from rmcdp.dayfile.fields import by_plant
from rmcdp.editor.cells import cell_text, value_of
from rmcdp.editor.draft import Cells, Draft, Row
from rmcdp.editor.site_book.book import SiteBook
from rmcdp.model.amounts import exact
from rmcdp.model.hours.traffic import RushHour, Traffic
from rmcdp.model.limits import MAX_SPREAD_PERCENT
from rmcdp.review.learning.lessons import DriveLesson, Estimate, Evidence, Lessons, PaceLesson
from rmcdp.review.learning.rush_hours import learned_traffic
from rmcdp.review.learning.seen_loads import CUBIC_METRES
from rmcdp.sheets.values import fold

_LEAST_MINUTES = 1
_LEAST_PERCENT = 3
_STANDARD_ERRORS = 2


@dataclass(frozen=True)
class TypedRow:
    """An order or a site of the site book, with what its cells are read by."""

    row: Row
    units: str
    day_speed: float | None

    def value(self, key: str) -> float | None:
        return value_of(self.row, key, self.units)


@dataclass(frozen=True)
class DriveFigure:
    plant: str
    minutes: int

    def typed_in(self, typed: TypedRow) -> int | None:
        minutes, distance = (typed.value(by_plant(field, self.plant)) for field in ("travel_minutes", "distance"))
        speed = typed.value("speed") or typed.day_speed
        if minutes is None and distance is not None and speed:
            return ceil(60 * exact(distance) / exact(speed))
        return None if minutes is None else int(minutes)

    def cells_for(self, typed: TypedRow) -> Cells:
        return {by_plant("travel_minutes", self.plant): str(self.minutes)}


@dataclass(frozen=True)
class PaceFigure:
    cubic_metres: float
    minutes: int
    """To unload that much."""

    def volume(self, units: str) -> float:
        return round(self.cubic_metres / CUBIC_METRES[units], 2)

    def _by_rate(self, typed: TypedRow) -> int:
        rate = typed.value("pour_rate")
        return ceil(60 * exact(self.volume(typed.units)) / exact(rate)) if rate else 0

    def typed_in(self, typed: TypedRow) -> int | None:
        return max(int(typed.value("unload_minutes") or 0), self._by_rate(typed)) or None

    def cells_for(self, typed: TypedRow) -> Cells:
        """The cell that sets the pace is changed, and the other only if it would stand in the way."""
        least, by_rate, cells = typed.value("unload_minutes") or 0, self._by_rate(typed), {}
        if by_rate > min(least, self.minutes):
            # Rounded up, so that the minutes come out as learned.
            cells["pour_rate"] = cell_text(ceil(600 * exact(self.volume(typed.units)) / self.minutes) / 10)
        if least >= by_rate or least > self.minutes:
            cells["unload_minutes"] = str(self.minutes)
        return cells


@dataclass(frozen=True)
class SiteOffer:
    site: str
    key: str
    """By `Lessons.site_key`."""
    figure: DriveFigure | PaceFigure
    evidence: Evidence
    typed: tuple[int, ...]
    """The different minutes that its orders and the site book have."""
    is_on_a_day: bool
    differs: bool
    """By more than chance explains. It does if nothing is typed."""


@dataclass(frozen=True)
class TrafficOffer:
    typed: Traffic
    learned: Traffic
    evidence: dict[RushHour, Evidence]
    """For the spells of both."""


@dataclass(frozen=True)
class SpreadOffer:
    typed: SpreadRecord | None
    learned: SpreadRecord
    travel: Evidence | None
    unload: Evidence | None
    """With None that figure is as typed, or the usual one."""


class Offers:
    """What these lessons have to offer to some days and the site book. `set_up` has the typed rush hours and spread."""

    def __init__(self, lessons: Lessons, set_up: Day, drafts: Sequence[Draft], book: SiteBook) -> None:
        self.lessons, self.set_up = lessons, set_up
        self._orders: dict[str, list[TypedRow]] = defaultdict(list)
        for draft in drafts:
            for typed in typed_orders(draft):
                self._orders[lessons.site_key(typed.row.name)].append(typed)
        self._book = book

    def traffic(self) -> TrafficOffer | None:
        typed = traffic_of(self.set_up)
        learned = learned_traffic(self.lessons.drive_times, typed)
        if learned == typed:
            return None
        spells = (*learned.spells, *typed.spells)
        return TrafficOffer(typed, learned, {spell: self.lessons.evidence_in(spell) for spell in spells})

    def spread(self, traffic: Traffic) -> SpreadOffer | None:
        """traffic: the rush hours that will be in force. Any that are left out count as spread."""
        typed = self.set_up.spread
        estimates = {"travel": self.lessons.drives(traffic)[1], "unload": self.lessons.paces[1]}
        known = {name: estimate for name, estimate in estimates.items() if estimate}
        if not any(not typed or _differs(one, getattr(typed, name), _LEAST_PERCENT) for name, one in known.items()):
            return None
        percents = {name: min(MAX_SPREAD_PERCENT, round(estimate.mean)) for name, estimate in known.items()}
        travel, unload = (estimate.evidence if estimate else None for estimate in estimates.values())
        return SpreadOffer(typed, (typed or SpreadRecord()).model_copy(update=percents), travel, unload)

    def sites(self, traffic: Traffic) -> list[SiteOffer]:
        """List every figure that is known, those of the days' orders first, and then by the minutes at stake."""
        offers = [*self._drives(traffic), *map(self._pace, self.lessons.paces[0])]
        return sorted(offers, key=lambda offer: (not offer.is_on_a_day, -_at_stake(offer), offer.key))

    def _drives(self, traffic: Traffic) -> Iterator[SiteOffer]:
        plants = {fold(plant.name): plant.name for plant in self.set_up.plants}
        for lesson in self.lessons.drives(traffic)[0]:
            if plant := plants.get(fold(lesson.plant)):
                yield self._offer(lesson, DriveFigure(plant, _whole(lesson.minutes.mean)))

    def _pace(self, lesson: PaceLesson) -> SiteOffer:
        full_truck = max(group.capacity for group in self.set_up.trucks) * CUBIC_METRES[self.set_up.units]
        return self._offer(lesson, PaceFigure(lesson.cubic_metres or full_truck, _whole(lesson.minutes.mean)))

    def _offer(self, lesson: DriveLesson | PaceLesson, figure: DriveFigure | PaceFigure) -> SiteOffer:
        key = self.lessons.site_key(lesson.site)
        on_days, site = self._orders.get(key, []), self._book.find(lesson.site)
        rows = [*on_days, *([TypedRow(site, self._book.units, self.set_up.speed)] if site else [])]
        typed = sorted({minutes for row in rows if (minutes := figure.typed_in(row)) is not None})
        differs = not typed or any(_differs(lesson.minutes, minutes, _LEAST_MINUTES) for minutes in typed)
        name = site.name if site else min((typed.row.name for typed in on_days), key=len, default=lesson.site)
        return SiteOffer(name, key, figure, lesson.minutes.evidence, tuple(typed), bool(on_days), differs)


def typed_orders(draft: Draft) -> list[TypedRow]:
    speed = value_of(draft.settings, "speed", draft.units)
    return [TypedRow(row, draft.units, speed) for row in draft.rows]


def _whole(mean: float) -> int:
    return max(1, floor(mean + 0.5))


def _differs(estimate: Estimate, typed: int, least: float) -> bool:
    return abs(estimate.mean - typed) >= max(least, _STANDARD_ERRORS * estimate.error)


def _at_stake(offer: SiteOffer) -> int:
    return offer.evidence.loads * max((abs(offer.figure.minutes - typed) for typed in offer.typed), default=0)

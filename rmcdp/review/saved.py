"""The saved days that have observed times, read for a review or for learning."""

import datetime
from collections.abc import Container, Iterable
from contextlib import suppress
from functools import cached_property, lru_cache
from itertools import groupby
from pathlib import Path

from rmcdp.dayfile.day import Day
from rmcdp.editor.draft import Draft
from rmcdp.editor.sample_parts import is_sample
from rmcdp.model.faults import InputError
from rmcdp.review import past_tickets
from rmcdp.review.day_review import DayReview, review_of
from rmcdp.review.learning.seen_loads import SeenLoad, each_once, seen_on
from rmcdp.sheets.values import fold
from rmcdp.store.day_index import DaySummary, ListedDay
from rmcdp.store.folder import Folder
from rmcdp.store.work import Work

LEARNING_DATES = 90
"""Learning looks at this many dates, the latest that have observed times. Roads and crews change."""


class _Figures:
    """What is wanted of one version of a saved day, each worked out once."""

    def __init__(self, work: Work) -> None:
        self.day, self._accepted = work.day, work.accepted

    @cached_property
    def review(self) -> DayReview:
        return review_of(self.day, self._accepted)

    @cached_property
    def loads(self) -> list[SeenLoad]:
        return seen_on(self.day)


@lru_cache(maxsize=LEARNING_DATES + 10)
def _figures(path: Path, key: str, stamp: object) -> _Figures | None:
    with suppress(InputError):
        if work := Folder(path).peek(key):
            return _Figures(work)
    return None


def _read(folder: Folder, keys: Iterable[str]) -> list[_Figures]:
    return [found for key in keys if (found := _figures(folder.path, key, folder.stamp(key)))]


def observed_days(listed: Iterable[ListedDay], like: Draft) -> dict[str, DaySummary]:
    """Give the days with observed times by their keys, in date order. Samples and a firm's own days are kept apart."""
    found = ((day.key, day.summary) for day in listed if day.summary and day.summary.has_observed_times)
    wants_samples = is_sample(like)
    alike = [(key, summary) for key, summary in found if summary.is_sample == wants_samples]
    return dict(sorted(alike, key=lambda day: (day[1].date or "", day[0])))


def reviews_between(
    folder: Folder, days: dict[str, DaySummary], first: datetime.date, last: datetime.date
) -> list[DayReview]:
    keys = (key for key, day in days.items() if first.isoformat() <= (day.date or "") <= last.isoformat())
    return [figures.review for figures in _read(folder, keys)]


def loads_to_learn_from(folder: Folder, days: dict[str, DaySummary], like: Draft) -> list[SeenLoad]:
    """List the observed loads of these days and of past exports that came from the plants of `like`."""
    past_dates = [] if is_sample(like) else past_tickets.dates_kept(folder)
    dates = set(sorted({*past_dates, *(day.date or "" for day in days.values())})[-LEARNING_DATES:])
    keys = (key for key, day in days.items() if (day.date or "") in dates)
    loads = [load for figures in _read(folder, keys) for load in figures.loads]
    loads += [load for date in past_dates if date in dates for load in past_tickets.loads_on(folder, date)]
    loads, plants = sorted(each_once(loads), key=lambda load: load.date), set(map(fold, like.plant_names))
    if len(plants) == 1 and _are_of_one_plant(loads):
        return [load._replace(plant=like.plant_names[0]) for load in loads]
    return [load for load in loads if not load.plant or fold(load.plant) in plants]


def _are_of_one_plant(loads: list[SeenLoad]) -> bool:
    """A plant that was renamed is still one: no date has two names, and no name comes back."""
    used = dict.fromkeys((load.date, fold(load.plant)) for load in loads)
    names_in_turn = [name for name, _ in groupby(name for _, name in used)]
    return len(used) == len({date for date, _ in used}) and len(names_in_turn) == len(set(names_in_turn))


def days_on(folder: Folder, listed: Iterable[ListedDay], dates: Container[str]) -> list[Day]:
    """Read the saved days of these dates that have any order numbers or other contacts."""
    keys = (day.key for day in listed if day.summary and day.summary.contacts and day.summary.date in dates)
    return [figures.day for figures in _read(folder, keys)]

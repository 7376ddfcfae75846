"""The saved days that have observed times, read for a review or for learning."""

import datetime
from collections.abc import Callable, Container, Iterable
from contextlib import suppress
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import Any, TypeVar

from rmcdp.editor.draft import Draft
from rmcdp.editor.sample_parts import is_sample
from rmcdp.model.faults import InputError
from rmcdp.review import past_tickets
from rmcdp.review.day_review import DayReview, review_of
from rmcdp.review.learning.past_exports import sites_by_order_number
from rmcdp.review.learning.seen_loads import SeenLoad, each_once, seen_on
from rmcdp.sheets.values import fold
from rmcdp.store.day_index import DaySummary, ListedDay
from rmcdp.store.folder import Folder
from rmcdp.store.work import Work

LEARNING_DATES = 90
"""Learning looks at this many dates, the latest that have observed times. Roads and crews change."""
_MOST_DAYS_REMEMBERED = 800

Figures = TypeVar("Figures")


def _of_days(folder: Folder, keys: Iterable[str], work_out: Callable[[Work], Figures]) -> list[Figures]:
    """Work something out for each day that can be opened. It is not done again until the day changes."""
    found = (_of_version(folder.path, key, folder.stamp(key), work_out) for key in keys)
    return [figures for figures in found if figures is not None]


@lru_cache(maxsize=_MOST_DAYS_REMEMBERED)
def _of_version(path: Path, key: str, stamp: object, work_out: Callable[[Work], Any]) -> Any:
    with suppress(InputError):
        if work := Folder(path).peek(key):
            return work_out(work)
    return None


def _review(work: Work) -> DayReview:
    return review_of(work.day, work.accepted)


def _seen_loads(work: Work) -> list[SeenLoad]:
    return seen_on(work.day)


def _order_numbers(work: Work) -> dict[tuple[str, str], str]:
    return sites_by_order_number(work.day)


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
    return _of_days(folder, keys, _review)


def loads_to_learn_from(folder: Folder, days: dict[str, DaySummary], like: Draft) -> list[SeenLoad]:
    """List the observed loads of these days and of past exports that came from the plants of `like`."""
    past_dates = [] if is_sample(like) else past_tickets.dates_kept(folder)
    dates = set(sorted({*past_dates, *(day.date or "" for day in days.values())})[-LEARNING_DATES:])
    keys = (key for key, day in days.items() if (day.date or "") in dates)
    loads = [load for of_a_day in _of_days(folder, keys, _seen_loads) for load in of_a_day]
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


def sites_on(folder: Folder, listed: Iterable[ListedDay], dates: Container[str]) -> dict[tuple[str, str], str]:
    """Do `sites_by_order_number` for the saved days of these dates."""
    keys = (day.key for day in listed if day.summary and day.summary.contacts and day.summary.date in dates)
    return {number: site for sites in _of_days(folder, keys, _order_numbers) for number, site in sites.items()}

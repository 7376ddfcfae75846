"""Putting learned times into the coming days and the site book. A day that has passed is never changed."""

import datetime
import time
from dataclasses import dataclass
from itertools import count

from rmcdp.dayfile.day import Day
from rmcdp.editor.sample_parts import is_sample
from rmcdp.editor.site_book.book import SiteBook
from rmcdp.model.faults import InputError, counted
from rmcdp.review.learning.taking import ChosenOffers
from rmcdp.session.shared_step import StepOnDays, step_on_days
from rmcdp.session.titles import day_title, short_date
from rmcdp.store.history import SharedStep
from rmcdp.store.work import Work
from rmcdp.week import changes
from rmcdp.week.order_book import OrderBook
from rmcdp.week.pours import refuse_new_problems
from rmcdp.wording.measure import listed


@dataclass(frozen=True)
class TakenOffers:
    """What a click changed, and all that is needed to take it back."""

    sentence: str
    step: SharedStep | None
    book_before: SiteBook
    book_after: SiteBook


class Learners:
    """The days and the site book that learned times would go into. A sample keeps them to itself."""

    def __init__(self, book: OrderBook, *, with_days_under_way: bool = False) -> None:
        self._book, current = book, book.days.current
        self.is_sample = is_sample(current.draft)
        coming = {current.key: current.work} if self.is_sample else self._coming()
        self.under_way = {key: work for key, work in coming.items() if work.day.dispatched and not self.is_sample}
        self.days = {key: work for key, work in coming.items() if with_days_under_way or key not in self.under_way}

    def _coming(self) -> dict[str, Work]:
        book, current = self._book, self._book.days.current
        days = (day for date in sorted(book.summaries) if date >= book.today for day in book.on(date))
        works = {day.key: day.work for day in days} | ({} if current.draft.date else {current.key: current.work})
        # A firm may keep a day for each of its plants.
        plants = set(current.draft.plant_names)
        alike = ((key, work) for key, work in works.items() if not plants.isdisjoint(work.draft.plant_names))
        return {key: work for key, work in alike if not is_sample(work.draft)}

    @property
    def set_up(self) -> Day:
        """A day with the plants, rush hours and spread that the next new day would get."""
        current = self._book.days.current.work
        return current.day if self.is_sample else self._book.new_work(self._book.today, current).day

    def site_book(self) -> SiteBook:
        return SiteBook(format=2) if self.is_sample else self._book.days.site_book.catch_up()

    def take(self, chosen: ChosenOffers) -> TakenOffers:
        """Make the change, on the days as one step of Undo. Raises `InputError`, with nothing changed."""
        days, before = self._book.days, self.site_book()
        after, units = before, days.current.draft.units
        teaches_book = bool(chosen.sites) and not self.is_sample
        with step_on_days(days) as step:
            step.label = f"using {counted(len(chosen), 'learned figure')}"
            steps_before = days.folder.shared_steps().steps
            changed = [key for key in self.days if self._change(step, key, chosen)]
            begun = self._begin_a_day(step, chosen)
            if teaches_book:
                # Tried first, so that a full book stops the whole change.
                chosen.in_book(before, units)
        if teaches_book:
            try:
                before = days.site_book.read()
                days.site_book.change(lambda book: chosen.in_book(book, units))
            except InputError as error:
                raise InputError(f"{counted(len(changed), 'day')} got the figures, but: {error}") from None
            after = days.site_book.read()
        places = ["this sample" if self.is_sample else counted(len(changed), "day")] * bool(changed)
        places += ["the site book"] * teaches_book + ["days that you begin from now on"] * bool(begun)
        sentence = (
            f"{counted(len(chosen), 'figure')} went into {listed(places)}." if places else "Nothing had to change."
        )
        sentence += f" {short_date(begun)} was begun to hold the set-up." if begun else ""
        last = days.folder.shared_steps().steps[-1:]
        return TakenOffers(sentence, last[0] if last != steps_before[-1:] else None, before, after)

    def _change(self, step: StepOnDays, key: str, chosen: ChosenOffers) -> bool:
        day = step.saved_day(key)
        if day.work.day.dispatched and not self.days[key].day.dispatched:
            raise InputError(f"Nothing was changed, because {day_title(day.draft)} has begun meanwhile. Look again.")
        draft = chosen.in_draft(day.draft, day.work.day)
        if draft == day.draft:
            return False
        refuse_new_problems([day.draft], draft)
        day.take_over(draft)
        return True

    def _begin_a_day(self, step: StepOnDays, chosen: ChosenOffers) -> datetime.date | None:
        """New days copy their set-up from a saved one. Where that one must not change, a new day takes its place."""
        book = self._book
        if self.is_sample or not chosen.changes_set_up or book.days.set_up_key() in self.days:
            return None
        dates = (book.today + datetime.timedelta(days=ahead) for ahead in count(1))
        date = next(date for date in dates if book.is_working_day(date) and not book.keys_on(date))
        day = step.new_day(book.new_work(date, book.days.current.work))
        day.take_over(chosen.in_draft(day.draft, day.work.day))
        day.mark_set_up(time.time())
        return date

    def take_back(self, taken: TakenOffers) -> str:
        """Raises `InputError`, with nothing changed, if one of the days has changed since."""
        days = self._book.days
        if taken.step:
            changes.undo(days, taken.step)
        if taken.book_after is not taken.book_before:
            days.site_book.change(lambda book: _book_set_back(book, taken))
        return "The figures are as they were."


def _book_set_back(book: SiteBook, taken: TakenOffers) -> SiteBook:
    """A site whose figures have been changed again since stays as it is."""
    before = {site.id: site for site in taken.book_before.in_units(book.units).sites}
    after = {site.id: site.cells for site in taken.book_after.in_units(book.units).sites}
    sites = (before.get(site.id) if site.cells == after.get(site.id) else site for site in book.sites)
    return book.but(sites=tuple(site for site in sites if site))

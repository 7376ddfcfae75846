"""Finding an order on any day, by its site, customer, phone or number."""

import datetime
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from rmcdp.editor.draft import Row, filled
from rmcdp.sheets.values import fold
from rmcdp.store.day_index import CONTACTS
from rmcdp.week.booked_day import BookedDay, booked_day
from rmcdp.week.order_book import OrderBook
from rmcdp.week.pours import time_typed

_NUMBER = re.compile(r"[\d\s()+./-]+")


class FoundOrder(NamedTuple):
    day: BookedDay
    row: Row


def find_orders(book: OrderBook, text: str, most: int) -> list[FoundOrder]:
    """List the orders that have every word of the text: those from today on, and then the past from the latest."""
    return list(islice(_found(book, text), most))


def _found(book: OrderBook, text: str) -> Iterator[FoundOrder]:
    def nearness(date: datetime.date) -> tuple[bool, datetime.timedelta]:
        return date < book.today, abs(date - book.today)

    for date in sorted(book.summaries, key=nearness):
        for key, summary in book.summaries[date].items():
            # The index rules out most days without opening them.
            if _matches(text, [*summary.site_names, *summary.contacts]) and (day := booked_day(book.days.folder, key)):
                for row in sorted(filled(day.work.draft.rows), key=time_typed):
                    if _matches(text, [row.name, *(row.cells.get(field, "") for field in CONTACTS)]):
                        yield FoundOrder(day, row)


def _matches(text: str, cells: Iterable[str]) -> bool:
    """Capitals and accents do not count, nor does the way in which a phone number is spaced."""
    if _NUMBER.fullmatch(text) and (digits := re.sub(r"\D", "", text)):
        return digits in re.sub(r"[\s()+./-]", "", "|".join(cells))
    words, folded = fold(text).split(), "|".join(map(fold, cells))
    return bool(words) and all(word in folded for word in words)

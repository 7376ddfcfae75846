"""A sheet's weekdays are one week."""

from datetime import date

import pytest

from rmcdp.sheets.orders.all_days import read_all_days
from tests.days import make_day
from tests.sheets.reading import HEADER, layout_of, read, sent

WEEK = "Monday Tuesday Wednesday Thursday Friday"


def in_a_column(days):
    rows = (f"Site {number},8,5,20,9:00,{day}\n" for number, day in enumerate(days.split()))
    return f"{HEADER.strip()},Date\n{''.join(rows)}"


def in_titles(days):
    return HEADER + "".join(f"{day}\nSite {number},8,5,20,9:00\n" for number, day in enumerate(days.split()))


def in_june(day):
    """The 8th is a Monday."""
    return make_day(plant={"opens": "06:00", "speed": 50}, date=f"2026-06-{day:02}")


@pytest.mark.parametrize("sheet", [in_a_column, in_titles])
@pytest.mark.parametrize(
    ("days", "today", "dates"),
    [
        *((WEEK, today, [8, 9, 10, 11, 12]) for today in (8, 9, 10, 11)),
        *((WEEK, today, [15, 16, 17, 18, 19]) for today in (12, 13, 14)),
        ("Friday Saturday Monday", 9, [12, 13, 15]),
        ("Friday Saturday Monday", 13, [12, 13, 15]),
        ("Wednesday Monday Friday Tuesday", 12, [17, 15, 19, 16]),
        ("Today Tomorrow Monday", 12, [12, 13, 15]),
    ],
)
def test_weekdays_are_dated_together(sheet, days, today, dates):
    found = read_all_days(layout_of(sheet(days)), in_june(today))
    assert {day: list(sent(orders)) for day, orders in found.items()} == {
        date(2026, 6, day): [f"Site {number}"] for number, day in enumerate(dates)
    }


@pytest.mark.parametrize("sheet", [in_a_column, in_titles])
def test_a_friday_takes_its_own_orders_from_the_weeks_sheet(sheet):
    assert list(sent(read(sheet(WEEK), in_june(12)))) == ["Site 4"]
    assert list(sent(read(sheet(WEEK), in_june(12), date=date(2026, 6, 16)))) == ["Site 1"]

"""A sheet of several days is read in one go, and each row lands on one day."""

from datetime import date

from rmcdp.sheets.orders.all_days import read_all_days
from tests.sheets.reading import HEADER, dated_day, layout_of, plant_day, read, said, sent

TUESDAY, WEDNESDAY, FRIDAY = (date(2026, 6, day) for day in (9, 10, 12))


def week(*rows):
    return layout_of("\n".join(["Date,Site,Qty,km,Unload,Time,Status", *rows]))


def test_each_day_gets_its_own_orders_notices_and_faults():
    sheet = week("12/6/26,A,8,5,20,soon,", "9/6/26,A,8,5,20,7:00,", "10/6/26,B,8,5,20,8:00,Cancelled")
    days = read_all_days(sheet, dated_day())
    assert list(days) == [TUESDAY, WEDNESDAY, FRIDAY]
    assert (sent(days[TUESDAY]), days[TUESDAY].notices) == ({"A": "07:00"}, ())
    assert days[WEDNESDAY].day.date == "2026-06-10" and "Cancelled" in said(days[WEDNESDAY])
    assert days[FRIDAY].day is None and '"soon"' in days[FRIDAY].faults[0].message


def test_a_pour_past_midnight_is_on_one_day_only():
    sheet = week("9/6/26,A,8,5,20,22:00,", "10/6/26,B,8,5,20,1:30,", "10/6/26,C,8,5,20,7:00,")
    days = read_all_days(sheet, dated_day())
    assert [sent(one) for one in days.values()] == [{"A": "22:00", "B": "25:30"}, {"C": "07:00"}]
    assert [sent(one) for one in read_all_days(sheet, dated_day(), first=WEDNESDAY).values()] == [{"C": "07:00"}]


def test_a_day_may_have_settings_of_its_own_or_nothing_left_to_send():
    sheet = week("9/6/26,A,8,5,20,7:00,Completed", "10/6/26,B,8,5,20,8:00,")
    days = read_all_days(sheet, dated_day(trucks=3), settings={WEDNESDAY: plant_day(trucks=5)})
    assert [one.day.fleet_size for one in days.values()] == [3, 5]
    assert (days[TUESDAY].sites, [order.sheet_name for order in days[TUESDAY].stopped]) == ((), ["A"])


def test_a_sheet_with_no_dates_or_no_headings_is_one_day():
    assert sent(read_all_days(layout_of(f"{HEADER}A,8,5,20,7:00"), dated_day())[TUESDAY]) == {"A": "07:00"}
    assert read_all_days(layout_of("Who,What,Else\nA,8,9"), dated_day())[TUESDAY].faults


def test_many_orders_of_other_days_are_counted_last_and_not_named():
    rows = [f"{day}/6/26,Site {number},8,5,20,7:00," for day in (10, 11) for number in range(50)]
    orders = read("\n".join(["Date,Site,Qty,km,Unload,Time,Status", *rows, "9/6/26,A,8,5,20,7:00,Hold"]), dated_day())
    assert orders.notices == (
        'Put on hold, as the status is "Hold": "A" (row 102).',
        "Left out, as they are for other days, 2026-06-10, 2026-06-11: 100 rows.",
    )

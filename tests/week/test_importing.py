"""A sheet of several days, imported and imported again."""

import pytest

from rmcdp.sheets.orders.all_days import read_all_days
from rmcdp.week import changes
from rmcdp.week.importing import import_days
from tests.days import make_day
from tests.drafts import with_cells, with_row
from tests.sheets.reading import layout_of
from tests.week.days import FRI, MON, THU, TUE, WED

ROWS = [(MON, "Mill Lane", 20, 4711), (MON, "Quay", 8, 4712), (TUE, "School", 30, 4713), (THU, "Bridge", 12, 4714)]
FIRST = {MON: ["Mill Lane", "Quay"], TUE: ["School"], THU: ["Bridge"]}


@pytest.fixture(autouse=True)
def own_plant(week):
    week.days.add(make_day(plant={"trucks": 6}, name="Set-up"))


def take(week, rows, numbered=True):
    lines = ["Date,Site,Volume,Travel,Unload,Requested" + ",Order no." * numbered]
    lines += [f"{date},{name},{volume},10,15,08:00" + f",{number}" * numbered for date, name, volume, number in rows]
    return import_days(week.days, read_all_days(layout_of("\n".join(lines)), week.book.new_work(MON).day))


def redated(name, date, rows=ROWS):
    return [(date, *row[1:]) if row[1] == name else row for row in rows]


def edit(week, date, change):
    week.days.open(week.on(date).key)
    week.days.current.type(change(week.days.current.draft))


def test_all_days_come_as_one_step_and_the_same_sheet_again_changes_nothing(week):
    take(week, ROWS)
    assert week.names() == FIRST and week.on(TUE).day.fleet_size == 6
    again = take(week, ROWS)
    assert week.names() == FIRST and not again.moves and not any(day.changes for day in again.days.values())
    assert len(week.days.folder.shared_steps().steps) == 1
    changes.undo(week.days, week.last_step())
    assert week.names() == {}


@pytest.mark.parametrize("numbered", [True, False])
def test_an_order_whose_date_changed_moves_with_the_dispatchers_edits(week, numbered):
    take(week, ROWS, numbered)
    edit(week, TUE, lambda draft: with_cells(draft, 0, note="Back gate"))
    result = take(week, redated("School", WED), numbered)
    assert week.names() == FIRST | {TUE: [], WED: ["School"]} and result.moves == [("School", TUE, WED)]
    assert week.on(WED).day.sites[0].note == "Back gate"
    assert take(week, ROWS, numbered).moves == [("School", WED, TUE)] and week.names() == FIRST | {WED: []}


def test_an_order_that_left_the_sheet_goes_though_it_was_its_days_only_one_and_a_typed_one_stays(week):
    take(week, ROWS)
    cells = {"name": "Typed", "demand": "8", "travel_minutes": "10", "unload_minutes": "15", "requested": "9:00"}
    edit(week, TUE, lambda draft: with_row(draft, **cells))
    take(week, [row for row in ROWS if row[1] != "School"])
    assert week.names() == FIRST | {TUE: ["Typed"]}


def test_an_order_moves_from_a_day_that_the_sheet_no_longer_covers_by_its_number(week):
    take(week, ROWS)
    result = take(week, [(FRI, "Mill Lane", 25, 4711), *ROWS[2:]])
    assert week.names() == FIRST | {MON: ["Quay"], FRI: ["Mill Lane"]}
    assert week.on(FRI).day.sites[0].demand == 25 and result.left_behind == {MON: 1}


@pytest.mark.parametrize("numbered", [True, False])
def test_a_site_that_is_served_daily_is_not_moved_when_the_sheet_rolls_on(week, numbered):
    take(week, [(date, "Tunnel", 40, 900) for date in (MON, TUE, WED)], numbered)
    assert take(week, [(date, "Tunnel", 40, 900) for date in (TUE, WED, THU)], numbered).moves == []
    assert week.names() == {date: ["Tunnel"] for date in (MON, TUE, WED, THU)}


@pytest.mark.parametrize("numbered", [True, False])
def test_an_order_that_was_moved_by_hand_is_not_doubled(week, numbered):
    take(week, ROWS, numbered)
    changes.move_order(week.days, week.on(MON).key, week.row_id(MON, "Quay"), TUE)
    moved = FIRST | {MON: ["Mill Lane"], TUE: ["School", "Quay"]}
    take(week, ROWS, numbered)
    assert week.names() == moved
    take(week, redated("Quay", THU), numbered)
    assert week.names() == moved | {TUE: ["School"], THU: ["Bridge", "Quay"]}


def test_another_sheets_orders_stay(week):
    take(week, ROWS)
    take(week, [(MON, "Barn", 5, 1), (THU, "Shed", 6, 2)])
    assert week.names() == FIRST | {MON: ["Mill Lane", "Quay", "Barn"], THU: ["Bridge", "Shed"]}


def test_an_order_that_was_moved_by_hand_and_has_left_the_sheet_is_pointed_out_once(week):
    assert take(week, ROWS).moved_and_gone == []
    changes.move_order(week.days, week.on(MON).key, week.row_id(MON, "Quay"), TUE)
    assert take(week, ROWS).moved_and_gone == []
    without = [row for row in ROWS if row[1] not in ("Quay", "School")]
    assert take(week, without).moved_and_gone == [("Quay", TUE)] and week.names()[TUE] == ["Quay"]
    assert take(week, without).moved_and_gone == []

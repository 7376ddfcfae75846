"""The office's sheet changes all morning, and is imported again and again."""

import pytest

from rmcdp.dayfile.validate import edited
from rmcdp.editor.drafting import draft_of, redrafted
from rmcdp.editor.importing.merge import imported
from rmcdp.editor.importing.rows import sheet_row, stopped_row, with_plants_of
from rmcdp.editor.reading import cells_to_mend, read_draft
from rmcdp.sheets.orders.order_row import Choices, KnownSites
from rmcdp.sheets.orders.plants import plant_names
from rmcdp.sheets.orders.reading import read_orders
from tests.days import make_day, sample, site
from tests.drafts import GOOD_CELLS, day_of, with_cells, with_row
from tests.sheets.reading import layout_of

HEADER = "Site,Qty,Travel,Unload,Time,Status\n"
A, B, C = "Alder,20,10,15,8:00,\n", "Birch,10,12,15,9:00,\n", "Cedar,6,14,15,10:00,\n"
EMPTY = draft_of(make_day(plant={"trucks": 4}))


def take(draft, text, way="update", header=HEADER, **choices):
    day = day_of(draft.but(rows=(), rest={}, under_way=None)).as_format_2()
    orders = read_orders(layout_of(header + text), day, Choices(**choices))
    sheet = [sheet_row(order, draft.units, plant_names(orders.settings)) for order in orders.rows]
    stopped = [stopped_row(order, draft.units) for order in orders.stopped]
    return imported(with_plants_of(draft, orders.settings), sheet, way, stopped)


def changes(result):
    return {change.row.name: change.kind for change in result.changes}


def column(draft, field):
    return {one.name: getattr(one, field) for one in day_of(draft).sites}


def through_the_day(draft, **fields):
    """As the Plan page and the live page change it."""
    return redrafted(draft, day_of(draft), edited(day_of(draft), **fields))


@pytest.fixture
def draft():
    return take(EMPTY, A + B + C).draft


def test_the_same_sheet_in_another_order_changes_nothing(draft):
    again = take(draft, C + A + B)
    assert (again.changes, again.recognised, again.draft.rows) == ([], 3, draft.rows)


def test_new_changed_and_gone(draft):
    result = take(draft, A + B.replace("9:00", "9:30") + "Damson,8,9,15,11:00,")
    assert changes(result) == {"Birch": "changed", "Cedar": "gone", "Damson": "new"}
    assert column(result.draft, "requested") == {"Alder": "08:00", "Birch": "09:30", "Damson": "11:00"}


def test_the_dispatchers_edits_stay_unless_the_same_cell_changed(draft):
    draft = with_cells(with_cells(draft, 0, name="Alder gate 2", requested="8:20"), 1, demand="11", unload_minutes="25")
    result = take(with_row(draft, **GOOD_CELLS), A + B.replace(",10,", ",16,") + C)
    (change,) = result.changes
    assert (change.cells, change.overwritten) == ({"demand": ("11", "16")}, ["demand"])
    found = [(one.name, one.demand, one.unload_minutes, one.requested) for one in day_of(result.draft).sites]
    assert found == [
        ("Alder gate 2", 20, 15, "08:20"),
        ("Birch", 16, 25, "09:00"),
        ("Cedar", 6, 15, "10:00"),
        ("New", 8, 15, "09:00"),
    ]


def test_an_order_that_the_dispatcher_deleted_comes_back_only_if_it_changes(draft):
    without = take(draft.but(rows=draft.rows[1:]), A + B + C)
    assert (changes(without), without.draft.order_count) == ({"Alder": "deleted here"}, 2)
    back = take(without.draft, A.replace("20", "30") + B + C)
    assert changes(back) == {"Alder": "new"} and back.changes[0].comes_back


def test_pins_stay_where_the_row_did_not_change(draft):
    pins = [{"site": name, "number": 1, "truck": truck} for truck, name in enumerate(["Alder", "Birch", "Cedar"], 1)]
    result = take(through_the_day(draft, pins=pins), A + B.replace("9:00", "13:00"))
    assert [pin.site for pin in day_of(result.draft).pins] == ["Alder"]
    assert [change.pins_lifted for change in result.changes] == [1, 1]


@pytest.mark.parametrize("way", ["update", "replace"])
@pytest.mark.parametrize(
    ("row", "held"),
    [
        ("", False),
        ("Alder,20,10,15,8:00,Done\n", True),
        ("Alder,0,,,,Cancelled\n", True),
        (A[:-1] + "Cancelled\n", True),
    ],
)
def test_an_order_with_loads_on_the_road_is_never_dropped(draft, way, row, held):
    load = {"site": "Alder", "truck": 1, "load_start": "07:45", "plant": "Plant"}
    day = day_of(take(through_the_day(draft, now="07:50", dispatched=[load]), row + B, way).draft)
    assert [(one.name, one.on_hold) for one in day.sites] == [("Alder", held), ("Birch", False)]
    assert [fact.site for fact in day.dispatched] == ["Alder"]


def test_two_pours_of_one_customer_are_told_apart():
    later = "Alder,7,10,15,14:00,\n"
    draft = with_cells(take(EMPTY, A + later).draft, 1, note="the second")
    result = take(draft, later.replace("14:00", "14:30"))
    assert (changes(result), column(result.draft, "note")) == (
        {"Alder": "gone", "Alder (2)": "changed"},
        {"Alder (2)": "the second"},
    )


def test_an_order_is_followed_by_its_number_or_a_mended_spelling(draft):
    assert changes(take(draft, A.replace("Alder", "Alder Court") + B.replace("Birch", "Elm") + C)) == {
        "Alder Court": "changed",
        "Birch": "gone",
        "Elm": "new",
    }
    numbered = take(EMPTY, f"51,{A}52,{B}", header=f"Order no,{HEADER}").draft
    result = take(numbered, f"51,{C}53,{B}", header=f"Order no,{HEADER}")
    assert [(change.kind, change.row.name) for change in result.changes] == [
        ("gone", "Birch"),
        ("changed", "Cedar"),
        ("new", "Birch"),
    ]


@pytest.mark.parametrize(
    ("typed", "in_the_sheet"),
    [
        ("Mill", "Millbrook School"),
        ("Station Road East", "Station Road West"),
        ("Harbour View block A", "Harbour View block B"),
        ("Mill Lane", "Hill Lane"),
    ],
)
def test_a_site_with_a_like_name_in_the_same_slot_is_another_order(typed, in_the_sheet):
    draft = draft_of(make_day(site(typed, travel_minutes=44)))
    result = take(draft, f"{in_the_sheet},20,8:00", header="Site,Qty,Time\n", travel=9, unload=9)
    assert column(result.draft, "travel_minutes") == {typed: {"Plant": 44}, in_the_sheet: {"Plant": 9}}


@pytest.mark.parametrize(
    "typed", ["Staton Road", "Station Raod", "Station Rd", "Stationroad", "Statión Road", "Station"]
)
def test_a_slip_in_a_typed_name_makes_no_second_order(typed):
    draft = draft_of(make_day(site(typed, travel_minutes=44)))
    result = take(draft, "Station Road,20,8:00", header="Site,Qty,Time\n", travel=9, unload=9)
    assert column(result.draft, "travel_minutes") == {"Station Road": {"Plant": 44}}


@pytest.mark.parametrize(
    ("rows", "changed"),
    [(f"1,{B}2,{C}", {"Alder": "gone"}), (f"1,Quay,8,9,15,7:00,\n2,{A}3,{B}4,{C}", {"Quay": "new"})],
)
def test_numbers_that_only_count_the_rows_move_no_hold_to_another_order(rows, changed):
    header = f"Order,{HEADER}"
    draft = with_cells(take(EMPTY, f"1,{A}2,{B}3,{C}", header=header).draft, 1, on_hold="yes")
    result = take(draft, rows, header=header)
    assert changes(result) == changed
    assert [name for name, is_held in column(result.draft, "on_hold").items() if is_held] == ["Birch"]


@pytest.mark.parametrize(
    ("rows", "volumes"),
    [
        ("7,Alder,30,10,15,13:30,\n7,Alder,22,10,15,8:15,", {"Alder": 22, "Alder (2)": 30}),
        ("7,Alder,30,10,15,15:00,", {"Alder (2)": 30}),
        ("7,Alder,6,10,15,10:00,\n7,Alder,22,10,15,8:15,\n7,Alder,30,10,15,13:30,", {"Alder": 22, "Alder (2)": 30}),
    ],
)
def test_pours_under_one_number_are_told_apart_by_their_times(rows, volumes):
    header = f"Order no,{HEADER}"
    draft = take(EMPTY, "7,Alder,20,10,15,8:00,\n7,Alder,32,10,15,13:00,", header=header).draft
    assert column(take(draft, rows, header=header).draft, "demand").items() >= volumes.items()


def test_a_sites_pours_that_each_move_to_the_next_slot_are_followed_by_number():
    header = f"Order no,{HEADER}"
    draft = take(EMPTY, "51,Alder,20,10,15,8:00,\n52,Alder,20,10,15,10:00,", header=header).draft
    result = take(draft, "51,Alder,20,10,15,10:00,\n52,Alder,20,10,15,12:00,", header=header)
    assert column(result.draft, "requested") == {"Alder": "10:00", "Alder (2)": "12:00"}


def test_a_second_sheet_is_not_gone_when_the_first_comes_again(draft):
    both = take(draft, "Quay,8,9,15,11:00,\n" + A, "add").draft
    assert list(column(take(both, B + C).draft, "demand")) == ["Birch", "Cedar", "Quay", "Alder (2)"]


def test_a_typed_order_is_taken_over_and_keeps_what_the_sheet_lacks():
    draft = draft_of(make_day(site("Alder", note="pump"), site("Own")))
    result = take(draft, "alder,30,8:00", header="Customer,Qty,Time\n", travel=40, unload=40)
    first, second = day_of(result.draft).sites
    assert (first.demand, first.travel_minutes, first.note, second.name) == (30, {"Plant": 10}, "pump", "Own")


def test_a_typed_order_that_the_sheet_cancels_is_put_on_hold(draft):
    result = take(with_row(draft, **GOOD_CELLS), A + B + C + "New,0,,,09:00,Cancelled")
    assert column(result.draft, "on_hold") == {"Alder": False, "Birch": False, "Cedar": False, "New": True}


def pours(draft):
    return [(one.name, one.demand, one.requested, one.on_hold) for one in day_of(draft).sites]


@pytest.mark.parametrize(
    ("row", "added"),
    [
        ("Mill Lane,32,10,15,13:00,", [("Mill Lane (2)", 32, "13:00", False)]),
        ("Mill Lane,20,10,15,13:00,", [("Mill Lane (2)", 20, "13:00", False)]),
        ("Mill Lane,32,10,15,13:00,Cancelled", [("Mill Lane (2)", 32, "13:00", True)]),
        ("Mill Lane,32,10,15,13:00,Done", []),
        ("Mill Lane,0,,,13:00,Cancelled", []),
        ("Mill Lane,0,,,,Cancelled", []),
    ],
)
def test_a_typed_order_stays_beside_the_sheets_other_pour_and_is_pointed_out(draft, row, added):
    typed = with_row(draft, **GOOD_CELLS | {"name": "Mill Lane", "demand": "20", "requested": "8:00"})
    result = take(typed, A + B + C + row)
    assert pours(result.draft)[3:] == [("Mill Lane", 20, "08:00", False), *added]
    assert [own.name for own, _ in result.namesakes] == ["Mill Lane"]
    assert pours(take(result.draft, A + B + C + row).draft) == pours(result.draft)


@pytest.mark.parametrize(
    "cells",
    [
        {"demand": "20", "requested": "1:00 pm"},
        {"demand": "32", "requested": "12:30"},
        {"demand": "", "requested": ""},
        {"demand": "32.0", "requested": "1300", "name": "Mill Lane (2)"},
    ],
)
def test_the_sheet_catches_up_with_a_typed_order_however_it_was_typed(cells):
    typed = GOOD_CELLS | {"name": "Mill Lane"} | cells
    result = take(with_row(EMPTY, **typed), "Mill Lane,32,10,15,13:00,")
    assert (pours(result.draft), result.namesakes) == ([(typed["name"], 32, "13:00", False)], [])


@pytest.mark.parametrize(("first", "held"), [("", False), ("Alder,20,10,15,8:00,Done\n", True)])
def test_loads_that_have_left_never_count_for_the_sites_next_pour(draft, first, held):
    load = {"site": "Alder", "truck": 1, "load_start": "07:45", "plant": "Plant"}
    result = take(through_the_day(draft, now="07:50", dispatched=[load]), f"{first}Alder,20,10,15,13:00,\n{B}")
    assert pours(result.draft) == [
        ("Alder", 20, "08:00", held),
        ("Birch", 10, "09:00", False),
        ("Alder (2)", 20, "13:00", False),
    ]
    assert [fact.site for fact in day_of(result.draft).dispatched] == ["Alder"]


def test_another_sheet_is_not_taken_for_the_first_because_of_one_name(draft):
    result = take(draft, "Alder,32,10,15,13:00,")
    assert not result.knows_the_sheet and changes(result) == {"Alder (2)": "new"}


def known(name, unload, **travel):
    return {"name": name, "travel_minutes": travel, "unload_minutes": unload}


BOOK = [
    KnownSites("the book", [known("Mill", 20, Plant=12), known("Quay", 9, Plant=35), known("Mill End", 7, Plant=5)])
]


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("Quay", {"travel_minutes@Plant": "35", "unload_minutes": "9"}),
        ("Mill End", {"travel_minutes@Plant": "5", "unload_minutes": "7"}),
        ("Nowhere", {}),
        ("Mill Lane", {"travel_minutes@Plant": "12", "unload_minutes": "25", "trucks": "1", "note": "Gate B"}),
    ],
)
def test_an_order_that_goes_to_another_site_keeps_nothing_of_the_old_one(name, figures):
    options = {"header": "Order no,Site,Qty,Time\n", "known": BOOK}
    first = take(EMPTY, "1,Mill,20,8:00", **options).draft
    first = with_cells(first, 0, unload_minutes="25", trucks="1", note="Gate B", priority="2")
    (row,) = take(first, f"1,{name},20,8:00", **options).draft.rows
    assert (
        row.cells == {"name": name, "demand": "20", "requested": "08:00", "priority": "2", "reference": "1"} | figures
    )


def test_a_change_of_site_after_loads_have_left_is_pointed_out():
    options = {"header": "Order no,Site,Qty,Time\n", "known": BOOK}
    load = {"site": "Mill", "truck": 1, "load_start": "07:43", "plant": "Plant"}
    first = through_the_day(take(EMPTY, "1,Mill,20,8:00", **options).draft, now="07:50", dispatched=[load])
    assert [change.takes_loads_along for change in take(first, "1,Quay,20,8:00", **options).changes] == [True]


def test_an_order_that_goes_to_another_plant_gets_the_way_from_there():
    start = take(EMPTY, f"East,{A}West,{B}", header=f"Plant,{HEADER}").draft
    book = [KnownSites("the book", [known("Alder", 15, East=10, West=31)])]
    result = take(start, "West,Alder,20,8:00", header="Plant,Site,Qty,Time\n", known=book)
    assert column(result.draft, "travel_minutes")["Alder"]["West"] == 31
    only_west = with_cells(result.draft, 0, **{"travel_minutes@East": ""})
    result = take(only_west, "East,Alder,20,8:00", header="Plant,Site,Qty,Time\n", known=book)
    assert column(result.draft, "travel_minutes")["Alder"] == {"East": 10, "West": 31}


def test_renaming_the_plant_is_no_change(draft):
    assert take(with_cells(draft, 0, "plants", name="North"), A + B + C).changes == []


def test_every_row_comes_in_and_its_bad_cells_are_marked():
    header = "Site,Qty,Unit,Travel,Unload,Time\n"
    text = "A,lots,m3,10,15,soon\nB,8,t,10,15,8:00\nC,8,m3,,,8:00\nD,8,m3,200,15,8:00\nE,8,m3,10,15,8:00"
    draft = take(EMPTY, text, header=header).draft
    marked = cells_to_mend(draft, read_draft(draft))
    assert {row.name: marked.get(row.id) for row in draft.rows} == {
        "A": {"demand", "requested"},
        "B": {"demand"},
        "C": {"distance@Plant", "unload_minutes"},
        "D": {"travel_minutes@Plant"},
        "E": None,
    }
    mended = with_cells(draft, 0, demand="9", requested="7:30")
    assert take(mended, text, header=header).draft.rows == mended.rows


def test_a_sheet_of_two_plants_widens_the_day(draft):
    result = take(draft, f"East,{A}West,{B}East,{C}", header=f"Plant,{HEADER}")
    day = day_of(result.draft)
    assert [(group.home, group.count) for group in day.trucks] == [("East", 3), ("West", 1)]
    assert [one.travel_minutes for one in day.sites] == [{"East": 10}, {"West": 12}, {"East": 14}]
    assert take(result.draft, f"East,{A}West,{B}East,{C}", header=f"Plant,{HEADER}").changes == []


def test_a_samples_orders_make_way():
    result = take(draft_of(sample("ordinary-morning")), A)
    assert (result.draft.name, list(column(result.draft, "demand"))) == ("Imported orders", ["Alder"])


def test_an_import_is_one_step_of_undo_and_outlives_a_restart(workspace, new_tab):
    current = workspace.current
    current.type(take(current.draft, A + B, "replace").draft)
    first = current.draft
    current.type(take(first, A + C).draft)
    current.undo()
    assert current.draft == first
    assert changes(take(new_tab().current.draft, A + C)) == {"Birch": "gone", "Cedar": "new"}


MIXES = {"header": "Site,Mix,Qty,Travel,Unload,Time\n"}
GROUT, SLAB = "Alder,Grout,1,10,15,13:00\n", "Alder,C30/37,30,10,15,13:00\n"


def test_a_follower_names_its_order_as_the_day_calls_it():
    typed = draft_of(make_day(site("Alder", requested="07:00")))
    first = take(typed, GROUT + SLAB, **MIXES).draft
    assert column(first, "follows") == {"Alder": None, "Alder (2)": None, "Alder (3)": "Alder (2)"}
    again = take(first, GROUT + SLAB, **MIXES)
    assert (again.changes, again.draft.rows) == ([], first.rows)


def test_the_mixes_of_a_pour_are_told_apart_when_they_change():
    first = take(EMPTY, GROUT + SLAB, **MIXES).draft
    result = take(first, SLAB.replace(",30,", ",24,") + GROUT.replace(",1,", ",2,"), **MIXES).draft
    assert column(result, "demand") == {"Alder": 2, "Alder (2)": 24}
    assert column(result, "follows") == {"Alder": None, "Alder (2)": "Alder"}
    assert column(take(result, SLAB, **MIXES).draft, "follows") == {"Alder (2)": None}


def test_a_typed_order_is_found_by_its_number():
    typed = with_cells(draft_of(make_day(site("The school", requested="07:00"))), 0, reference="51")
    result = take(typed, "51,Alder,20,10,15,13:00,", header=f"Order no,{HEADER}")
    assert column(result.draft, "requested") == {"Alder": "13:00"}


def test_details_that_arrive_later_lift_no_pin(draft):
    pinned = through_the_day(draft, pins=[{"site": "Alder", "number": 1, "truck": 2}])
    header = f"Customer,Mix,{HEADER}"
    result = take(pinned, f"Holt,C25/30,{A.replace('20', '20+')},,{B},,{C}", header=header)
    assert (changes(result), len(day_of(result.draft).pins)) == ({"Alder": "changed"}, 1)

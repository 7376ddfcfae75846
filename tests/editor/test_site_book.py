import datetime
import json

import pytest

from rmcdp import InputError
from rmcdp.dayfile.samples import sample_days
from rmcdp.editor.draft import Row
from rmcdp.editor.drafting import draft_of
from rmcdp.editor.site_book.book import BOOK_FORMAT, MAX_SITES, SiteBook, with_known_sites
from rmcdp.editor.site_book.edits import learned, with_edits, with_imported, with_plants_renamed
from rmcdp.editor.site_book.sheet import sites_from_sheet
from rmcdp.reports.site_book import site_book_workbook
from tests.days import make_day, site
from tests.drafts import EVERY_FIELD, with_cells, with_row

EMPTY = SiteBook(format=BOOK_FORMAT)
MILL = site("Café Mill", travel_minutes=12, unload_minutes=20, note="Gate B")
LEARNED = learned(EMPTY, make_day(MILL, site("Quay", travel_minutes=30)), "2026-06-01")
BOOK = LEARNED.but(sites=(LEARNED.sites[0].with_cells({"note": "Gate B"}), LEARNED.sites[1]))
TRAVEL = "travel_minutes@Plant"


def cells(book):
    return {own.name: own.cells for own in book.sites}


def typed(book, draft=None, **row):
    before = draft or draft_of(make_day())
    return with_known_sites(with_row(before, **row), before, book)[0].rows[-1].cells


def test_the_book_starts_from_the_users_days_and_never_from_samples(workspace, new_tab):
    for day in sample_days():
        workspace.add(day)
        workspace.current.type(with_cells(workspace.current.draft, 0, demand="9"))
        assert list(cells(workspace.site_book.catch_up())) == ["A", "B"]
    workspace.delete(next(entry.key for entry in workspace.entries() if entry.summary.name == "Monday"))
    assert list(cells(new_tab().site_book.catch_up())) == ["A", "B"]


def test_a_slip_in_the_day_being_typed_is_not_learned(workspace):
    current = workspace.current
    for name in ("Mil", "Mill"):
        current.type(with_cells(current.draft, 0, name=name))
        workspace.site_book.catch_up(but_not=current.key)
    workspace.new("", datetime.date(2026, 6, 2))
    assert list(cells(workspace.site_book.catch_up(but_not=workspace.current.key))) == ["B", "Mill"]


def test_a_change_to_the_book_alters_no_saved_day(workspace, data_dir):
    book = workspace.site_book.catch_up()
    before = {file: file.read_bytes() for file in data_dir.glob("*/*")}
    workspace.site_book.change(lambda own: with_edits(own, book.sites, [book.sites[0].with_cells({TRAVEL: "77"})]))
    assert cells(workspace.site_book.catch_up()) == {"A": {"name": "A", TRAVEL: "77", "unload_minutes": "15"}}
    assert {file: file.read_bytes() for file in data_dir.glob("*/*")} == before


@pytest.mark.parametrize("name", ["cafe  mill", "Café Mill (2)"])
def test_a_known_name_fills_the_rest_in(name):
    assert typed(BOOK, name=name) == {"name": name, TRAVEL: "12", "unload_minutes": "20", "note": "Gate B"}


def test_nothing_that_was_typed_is_replaced_or_overridden():
    assert typed(BOOK, name="Quay", distance="5", pour_rate="30").keys() == {"name", "distance@Plant", "pour_rate"}


def test_one_sites_figures_never_stay_with_another():
    before = draft_of(make_day(MILL))
    row = with_known_sites(with_cells(before, 0, name="Quay"), before, BOOK)[0].rows[0]
    assert (row.cells[TRAVEL], row.cells["unload_minutes"], "note" in row.cells) == ("30", "15", False)


def test_nor_do_figures_that_were_corrected_for_the_old_site():
    before = with_cells(draft_of(make_day(MILL)), 0, travel_minutes="19", load_size="4", note="C30")
    row = with_known_sites(with_cells(before, 0, name="Quay", unload_minutes="7"), before, BOOK)[0].rows[0]
    assert [row.cells.get(key) for key in (TRAVEL, "load_size", "unload_minutes", "note")] == ["30", None, "7", "C30"]


def test_a_second_pour_gets_the_figures_of_the_first_and_is_no_site_of_its_own():
    today = make_day(site("Quay", travel_minutes=41, note="Grout"))
    assert typed(BOOK, draft_of(today), name="Quay (2)") == {"name": "Quay (2)", TRAVEL: "41", "unload_minutes": "15"}
    assert list(cells(learned(EMPTY, make_day(site("Elm"), site("Elm (2)")), "2026-06-01"))) == ["Elm"]


def test_an_orders_note_reaches_no_other_order():
    assert "note" not in typed(LEARNED, name="Café Mill")
    sheet = b"Site,Qty,Time,Unload,Notes\nElm,8,9:00,15,Grout; Pump 1"
    book = with_imported(EMPTY, sites_from_sheet(sheet, "monday.csv", make_day()).rows)
    assert cells(book)["Elm"]["order_note"] == "Grout; Pump 1"
    assert typed(book, name="Elm") == {"name": "Elm", "unload_minutes": "15"}
    book = with_imported(EMPTY, sites_from_sheet(b"Site,Unload,Notes\nElm,15,Gate B", "sites.csv", make_day()).rows)
    assert typed(book, name="Elm")["note"] == "Gate B"


def test_a_book_of_format_1_keeps_every_note_and_gives_orders_only_those_typed_in_it(workspace, new_tab, data_dir):
    sites = [
        {"id": "1", "cells": {"name": "Elm", "unload_minutes": "9", "note": "Grout"}, "as_of": "2026-05-01"},
        {"id": "2", "cells": {"name": "Oak", "note": "Gate B"}, "chosen": ["note"]},
    ]
    (data_dir / "site-book.json").write_text(json.dumps({"format": 1, "sites": sites}))
    for book in (workspace.site_book.read(), workspace.site_book.catch_up(), new_tab().site_book.read()):
        assert cells(book)["Elm"] == {"name": "Elm", "unload_minutes": "9", "order_note": "Grout"}
        assert [typed(book, name=name).get("note") for name in ("Elm", "Oak")] == [None, "Gate B"]
        assert {own["name"]: own["note"] for own in book.as_json() if "note" in own} == {"Oak": "Gate B"}
        assert list(book.problems()) == []


def travel_to_a(workspace):
    return cells(workspace.site_book.catch_up())["A"][TRAVEL]


@pytest.mark.parametrize("looked_in_between", [True, False])
def test_a_correction_wins_over_the_copies_in_later_days(workspace, new_tab, looked_in_between):
    today = workspace.current.key
    workspace.copy(today, datetime.date(2026, 6, 2))
    tomorrow = workspace.current.key
    if looked_in_between:
        assert travel_to_a(workspace) == "10"
    workspace.open(today)
    workspace.current.type(with_cells(workspace.current.draft, 0, travel_minutes="25"))
    if looked_in_between:
        assert travel_to_a(workspace) == "25"
    later = new_tab(tomorrow)
    later.current.type(with_cells(later.current.draft, 0, demand="9", unload_minutes="18"))
    later.copy(tomorrow, datetime.date(2026, 6, 3))
    assert cells(later.site_book.catch_up())["A"] == {"name": "A", TRAVEL: "25", "unload_minutes": "18"}
    later.current.type(with_cells(later.current.draft, 0, travel_minutes="22"))
    assert travel_to_a(later) == "22"


def test_a_slip_in_an_old_day_does_not_bring_its_figure_back(workspace):
    monday = workspace.current.key
    workspace.add(make_day(site("A", travel_minutes=25), date="2026-06-02"))
    workspace.open(monday)
    workspace.current.type(with_cells(workspace.current.draft, 0, travel_minutes="far"))
    assert travel_to_a(workspace) == "25"


def test_a_correction_that_is_undone_leaves_the_book_too(workspace):
    workspace.current.type(with_cells(workspace.current.draft, 0, travel_minutes="29"))
    assert travel_to_a(workspace) == "29"
    workspace.current.undo()
    assert travel_to_a(workspace) == "10"


def test_only_the_days_plants_are_filled_in_and_in_its_units():
    book = learned(EMPTY, EVERY_FIELD, "2026-06-01")
    assert typed(book, name="C") == {"name": "C", "pour_rate": "6.88"}
    assert typed(with_plants_renamed(book, {"North": "Plant"}), name="C")["distance@Plant"] == "8.05"
    assert typed(book, draft_of(EVERY_FIELD), name="a").items() >= {"travel_minutes@North": "~10"}.items()


def test_the_latest_day_wins_but_not_over_the_books_own_edits():
    later = make_day(MILL | {"travel_minutes": 14, "unload_minutes": 25})
    assert cells(learned(BOOK, later, "2026-05-01")) == cells(BOOK)
    edited = with_edits(BOOK, BOOK.sites[:1], [BOOK.sites[0].with_cells({"unload_minutes": "18", "note": ""})])
    assert cells(learned(edited, later, "2026-06-02"))["Café Mill"] == {
        "name": "Café Mill",
        TRAVEL: "14",
        "unload_minutes": "18",
    }


def test_a_deleted_site_comes_back_only_with_a_later_day():
    book = with_edits(BOOK, BOOK.sites, BOOK.sites[1:])
    assert list(cells(learned(book, make_day(MILL), "2026-06-01"))) == ["Quay"]
    assert list(cells(learned(book, make_day(MILL), "2999-01-01"))) == ["Café Mill", "Quay"]


def test_a_bad_cell_is_named_kept_and_never_filled_in():
    book = with_edits(BOOK, [], [Row(cells={"name": "New", TRAVEL: "far", "unload_minutes": "9"})])
    assert list(book.problems()) == ['New: Travel "far" is not a number.']
    assert typed(book, name="New") == {"name": "New", "unload_minutes": "9"}


def test_past_the_limit_an_import_is_refused_and_the_longest_unused_site_makes_room():
    full = with_imported(BOOK, [{"name": f"S{number}"} for number in range(MAX_SITES - 2)])
    with pytest.raises(InputError, match="2,501 sites; the book holds at most 2,500"):
        with_imported(full, [{"name": "One more"}])
    names = cells(learned(full, make_day(site("New"), site("Quay")), "2026-07-01")).keys()
    assert len(names) == MAX_SITES and names >= {"New", "Quay"} and "Café Mill" not in names


@pytest.mark.parametrize("day", [make_day(MILL, site("=1+1"), site("007")), EVERY_FIELD], ids=["one plant", "two"])
def test_an_exported_book_imports_as_it_was(day):
    book = learned(EMPTY, day, "2026-06-01")
    book = book.but(sites=(book.sites[0].with_cells({"note": "Gate B", "order_note": "Grout"}), *book.sites[1:]))
    found = sites_from_sheet(site_book_workbook(book, draft_of(day).plant_names), "book.xlsx", day)
    again = with_imported(EMPTY.in_units(day.units), found.rows)
    assert found.remarks == []
    assert cells(again) == {name: {key: text.strip() for key, text in own.items()} for name, own in cells(book).items()}


def test_a_sheet_of_ones_own_is_read_and_its_bad_cells_are_named():
    sheet = "Site;Distance (miles);Unload;Latitude;Longitude;Phone\nMüller;7,5;soon;46,81;-71,21;1\n"
    sheet += ";3;10;;;\nTotal;9;9;;;\n"
    found = sites_from_sheet(sheet.encode("utf-16"), "sites.csv", make_day())
    assert found.rows == [{"name": "Müller", "distance@Plant": "12.07", "position": "46.81, -71.21"}]
    assert found.remarks == [
        'Column "Phone" is not used.',
        'Row 2, column "Unload" is left out: "soon" is not a number.',
        "Row 3 is left out: it names no site.",
        'Row 4 is left out: "Total" is a total, or has nothing beside it.',
    ]
    with pytest.raises(InputError, match='needs a column headed "Site"'):
        sites_from_sheet(b"1,2\n3,4\n", "other.csv", make_day())


@pytest.mark.parametrize("content", [b"", b"[1]", b'{"format": 1, "sites": [{"cells": {"what": "x"}}]}'])
def test_a_damaged_book_is_kept_and_starts_again(workspace, data_dir, content):
    (data_dir / "site-book.json").write_bytes(content)
    assert list(cells(workspace.site_book.catch_up())) == ["A", "B"] and "damaged" in workspace.site_book.warning
    assert [file.read_bytes() for file in (data_dir / "damaged").iterdir()] == [content]


@pytest.mark.parametrize(
    "flood",
    [
        lambda: {"sites": [{}] * 2_000_000},
        lambda: {"sites": [{}] * 20_000},
        lambda: {"removed": {"x" * 31 * 10**6: ""}},
    ],
)
def test_a_flooded_book_counts_as_damaged(workspace, data_dir, flood):
    (data_dir / "site-book.json").write_text(json.dumps({"format": 1} | flood()))
    assert workspace.site_book.read().sites == () and "damaged" in workspace.site_book.warning


def test_a_newer_book_is_left_alone(workspace, data_dir):
    (data_dir / "site-book.json").write_bytes(b'{"format": 9}')
    assert workspace.site_book.catch_up().sites == ()
    with pytest.raises(InputError, match="is format 9"):
        workspace.site_book.change(lambda book: BOOK)
    assert (data_dir / "site-book.json").read_bytes() == b'{"format": 9}'

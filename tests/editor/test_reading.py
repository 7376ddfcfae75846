import pytest

from rmcdp.dayfile import fields
from rmcdp.dayfile.day import Day, Plant2, ShiftRecord, Site2, SpreadRecord, TruckGroup, Weights
from rmcdp.dayfile.samples import sample_days
from rmcdp.dayfile.validate import parse_day
from rmcdp.editor.draft import Row
from rmcdp.editor.drafting import draft_of, order_row
from rmcdp.editor.edits import with_orders
from rmcdp.editor.reading import read_draft
from tests.brute_force import tiny_day
from tests.days import make_day, site
from tests.drafts import EVERY_FIELD, GOOD_CELLS, problems, with_cells, with_row, with_settings
from tests.yards import busy_yard

UNDER_WAY = make_day(
    site("A"),
    site("B"),
    plant={"trucks": 4, "trucks_out": [{"truck": 4, "until": "11:00"}]},
    now="08:00",
    dispatched=[{"site": "A", "truck": 1, "load_start": "07:45", "volume": 7, "back": "08:40"}],
)


def imported(*sites):
    return [order_row(own, "metric") for own in sites]


@pytest.mark.parametrize(
    "day", [*sample_days(), UNDER_WAY, EVERY_FIELD, *map(tiny_day, range(20)), *map(busy_yard, range(10))]
)
def test_an_untouched_draft_is_the_day(day):
    assert read_draft(draft_of(day)).day == day


def test_values_that_would_be_misread_as_text_survive_other_edits():
    day = make_day(site(" A ", demand=1.234, distance=1 / 3, note="two\nlines "), site("B"))
    assert read_draft(with_cells(draft_of(day), 1, demand="5")).day.sites[0] == day.sites[0]


def test_the_editor_offers_every_field():
    assert {*fields.ORDER_FIELDS, "estimated"} == set(Site2.file_fields())
    assert {*fields.PLANT_FIELDS, "estimated", "stops"} == set(Plant2.file_fields())
    shift = {f"shift.{name}" for name in ShiftRecord.file_fields()}
    assert {*fields.TRUCK_FIELDS, "shift"} == {*TruckGroup.file_fields(), *shift}
    assert set(fields.WEIGHT_FIELDS) == set(Weights.file_fields())
    single_values = {name for name, value in EVERY_FIELD.to_json().items() if isinstance(value, int | float)}
    spread = {f"spread.{name}" for name in SpreadRecord.file_fields()}
    assert {*fields.DAY_FIELDS, "format"} == single_values | shift | spread
    assert single_values <= set(Day.file_fields())


def test_cells_are_read_as_people_type_them():
    cells = GOOD_CELLS | {"name": "007", "demand": "7,5", "unload_minutes": "0:20", "requested": "2:15 PM"}
    order = read_draft(with_row(draft_of(make_day()), **cells)).day.sites[0]
    assert (order.name, order.demand, order.unload_minutes, order.requested) == ("007", 7.5, 20, "14:15")


def test_a_conversion_is_owned_up_to():
    reading = read_draft(with_cells(draft_of(make_day(site())), 0, demand="12 yd³"))
    assert reading.day.sites[0].demand == pytest.approx(9.17, abs=0.01)
    assert reading.notes[0].startswith('Row 1, A: "12 yd³" converted')


def test_every_kind_of_problem_is_listed_at_once_by_row():
    draft = draft_of(make_day(site("A"), site("B"), site("C"), site("D")))
    draft = with_cells(draft, 0, travel_minutes="80")
    draft = with_cells(draft, 1, requested="soon")
    draft = with_cells(draft, 2, demand="0")
    draft = with_cells(draft, 3, name="A")
    found = problems(with_row(with_row(draft), demand="5"))
    assert found[0].startswith("Row 1, A is out of reach: 5 + 80 + 15 = 100 min, concrete sets in 90")
    assert found[1].startswith('Row 2, B: Requested "soon" is not a time')
    assert found[2:] == [
        "Row 3, C: Volume must be a number above 0, not 0.",
        "Row 4, A: two orders have this name. Give each its own.",
        "Row 6: fill in Site, Distance, Unload, Requested.",
    ]


def test_a_site_named_like_a_field_keeps_its_name():
    (found,) = problems(with_cells(draft_of(make_day(site("demand"))), 0, demand="0"))
    assert found.startswith("Row 1, demand: Volume must")


def test_plant_problems_use_the_words_of_the_screen():
    draft = draft_of(make_day(site()))
    assert problems(with_cells(draft, 0, "trucks", capacity="0")) == [
        "Plant: Truck size must be a number above 0, not 0."
    ]
    assert problems(with_row(draft, "stops", **{"from": "12:00"})) == ["Stop 1: fill in To."]


def test_settings_and_stops_reach_the_day():
    draft = draft_of(make_day(site()))
    draft = with_cells(
        with_cells(with_settings(draft, gap_weight="3"), 0, "trucks", count="6"), 0, "plants", closes="5 PM"
    )
    day = read_draft(draft.but(stops=(Row(cells={"from": "1200", "to": "12:30"}), Row()), units="us")).day
    assert (day.gap_weight, day.plant.trucks, day.plant.closes, day.units) == (3, 6, "17:00", "us")
    assert [stop.to_json() for stop in day.plant.stops] == [{"from": "12:00", "to": "12:30"}]


def test_too_many_orders_or_loads_are_one_problem():
    draft = draft_of(make_day())
    (found,) = problems(draft.but(rows=tuple(Row(cells={"name": f"S{number}"}) for number in range(1, 701))))
    assert found.startswith("Row 601, S601 is order 601 of 700; a day can have at most 600 orders")
    (found,) = problems(with_cells(draft_of(make_day(site("A"), site("B"))), 1, demand="50000"))
    assert found.startswith("Row 2, B:") and "limit of 4,000 loads" in found


def test_what_the_editor_does_not_show_survives_an_edit():
    day = read_draft(with_cells(draft_of(UNDER_WAY), 1, demand="30")).day
    assert day.sites[1].demand == 30
    assert (day.now, day.dispatched, day.plant) == (UNDER_WAY.now, UNDER_WAY.dispatched, UNDER_WAY.plant)


def test_loads_that_have_left_follow_a_renaming():
    draft = with_row(with_cells(draft_of(UNDER_WAY), 0, name="A, slab"), **GOOD_CELLS | {"name": "A"})
    assert [load.site for load in read_draft(draft).day.dispatched] == ["A, slab"]


@pytest.mark.parametrize("first_name", ["B", "New"])
def test_loads_stay_with_their_site_when_the_orders_are_pasted_in_another_order(first_name):
    draft = with_cells(with_cells(draft_of(UNDER_WAY), 0, name=first_name), 1, name="A")
    assert [load.site for load in read_draft(draft).day.dispatched] == ["A"]


def test_deleting_an_order_whose_loads_have_left_is_a_problem():
    draft = draft_of(UNDER_WAY)
    (found,) = problems(draft.but(rows=draft.rows[1:]))
    assert "The load for A on truck 1" in found


def test_imported_orders_join_half_typed_rows_or_replace_them():
    draft = with_row(draft_of(make_day(site("A"))), name="Half")
    order = site("B", demand=1.234)
    assert [row.name for row in with_orders(draft, imported(order), replace=False).rows] == ["A", "Half", "B"]
    assert read_draft(with_orders(draft, imported(order), replace=True)).day == make_day(order)


def test_a_replacing_import_keeps_the_loads_of_an_order_with_the_same_name():
    day = read_draft(with_orders(draft_of(UNDER_WAY), imported(site("A", demand=40)), replace=True)).day
    assert day == parse_day(UNDER_WAY.to_json() | {"sites": [site("A", demand=40)]})


def test_a_time_long_before_opening_is_queried():
    reading = read_draft(with_cells(draft_of(make_day(site())), 0, requested="2:30"))
    assert any("long before the plant opens" in note for note in reading.notes)

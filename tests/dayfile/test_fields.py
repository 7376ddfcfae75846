"""The table of fields, and that everything which reads it agrees."""

import pytest
from pydantic import StrictBool

from rmcdp import InputError
from rmcdp.dayfile import fields
from rmcdp.dayfile.day import TruckOut
from rmcdp.dayfile.field import Field, RecordList, fields_of
from rmcdp.dayfile.fields import ORDER_FIELDS, flattened, nested
from rmcdp.dayfile.validate import edited, parse_day
from rmcdp.dayfile.values import Minutes, PlantName, Record, Text, Time, ValueKind, Volume
from rmcdp.editor.drafting import draft_of
from rmcdp.editor.edits import next_day
from rmcdp.editor.merging import merged_draft
from rmcdp.reports.order_sheet import orders_listing
from rmcdp.reports.worksheets import Worksheets
from rmcdp.sheets.cells.units import day_unit
from rmcdp.sheets.columns.headings import understand
from rmcdp.sheets.columns.memory import recalled
from rmcdp.sheets.fields import OTHER_NAMES, QUANTITIES
from tests.dashboard import open_page
from tests.drafts import EVERY_FIELD, day_of, problems, with_settings
from tests.sheets.reading import layout_of, read, with_column
from tests.yards import NORTH, SOUTH, make_yard, order, yard_data


class Hours(Record):
    start: Time
    longest: Minutes | None = None


class Example(Record):
    largest: Volume | None = None
    tags: tuple[Text, ...] = ()
    sources: tuple[PlantName, ...] = ()
    urgent: StrictBool = False
    hours: Hours | None = None
    share: float = 0


def example(name):
    return fields_of(Example, {name: Field("Label", "Help.")})[name]


@pytest.mark.parametrize(
    ("name", "kind", "allowed", "refused"),
    [
        ("largest", ValueKind.VOLUME, 7.5, 0),
        ("tags", ValueKind.NAMES, ["C25"], "C25"),
        ("sources", ValueKind.PLANTS, ["North"], [1]),
        ("urgent", ValueKind.FLAG, True, "yes"),
        ("hours.longest", ValueKind.DURATION, 1440, 1441),
    ],
)
def test_a_field_has_the_kind_and_limits_of_its_record(name, kind, allowed, refused):
    field = example(name)
    assert (field.kind, field.complaint(allowed)) == (kind, None)
    assert field.complaint(refused).startswith("must be")


def test_a_type_with_no_kind_is_pointed_out():
    with pytest.raises(TypeError, match="such as Volume"):
        example("share").heading("metric")


def test_an_inner_record_has_a_cell_for_each_field():
    record = {"urgent": True, "hours": {"start": "07:00"}, "distance": {"St. Paul": 5}}
    assert flattened(record) == {"urgent": True, "hours.start": "07:00", "distance": {"St. Paul": 5}}
    assert nested(flattened(record)) == record and not example("hours.start").required


@pytest.mark.parametrize("units", ["metric", "us"])
@pytest.mark.parametrize("name", ORDER_FIELDS)
def test_a_column_headed_as_in_the_editor_is_imported_as_that_field(name, units):
    field = ORDER_FIELDS[name]
    meant = {understand(heading).field for heading in (field.heading(units), field.full_name)}
    if name in ("customer", "reference"):
        # These name the order on a sheet that has no column of sites.
        assert meant == {"name"}
        meant = {layout_of(with_column(field.label, "J-1")).columns[-1].field}
    assert meant == {OTHER_NAMES.get(name, name)}
    assert name not in QUANTITIES or field.unit(units) == day_unit(QUANTITIES[name], units).symbol


def test_every_field_of_an_order_comes_back_from_an_exported_sheet():
    full = EVERY_FIELD.sites[0].to_json() | {"note": "Pump", "distance": {"Quay, east": 3}, "estimated": None}
    held = EVERY_FIELD.sites[2].to_json()
    full |= {"customer": "Holt", "phone": "0113 496 0000", "reference": "007", "mix": "Grout", "pumps": ["Boom, 36"]}
    slab = {"name": "A (2)", "demand": 30, "follows": "A", "mix": "C30/37", "plus": True, "will_call": True}
    sites = [full, held, slab | {"travel_minutes": {"North": 10}, "unload_minutes": 10}]
    day = edited(EVERY_FIELD, sites=sites, pumps=[{"name": "Boom, 36"}], pins=[], now=None, dispatched=[], transfers=[])
    assert {name for site in day.to_json()["sites"] for name in site} == set(ORDER_FIELDS)
    book = Worksheets(day.units)
    book.add(orders_listing(day))
    assert read(book.finish(), day).sites == day.sites


def test_a_zero_in_a_sheet_counts_only_where_it_means_something():
    (site,) = read(with_column("Spacing;Priority;Load size;Longest idle;Truck may wait", "0;0;0;0;0")).sites
    assert (site.spacing_minutes, site.priority, site.load_size) == (None, 1, None)
    assert (site.max_idle_minutes, site.stand_minutes) == (0, 0)


def test_columns_remembered_under_their_other_names_are_recalled():
    memory = [{"columns": {"job": "name", "p": "rate", "t": "truck_numbers"}, "statuses": {}}]
    layout, _ = recalled(layout_of("Job,P,T\nA,30,1"), memory)
    assert [column.field for column in layout.columns] == ["name", "pour_rate", "trucks"]


@pytest.mark.parametrize(
    ("change", "meant"),
    [
        ({"plants": [NORTH | {"stops": [{"from": "09:00", "too": "09:30"}]}, SOUTH]}, "to"),
        ({"trucks_out": [{"truck": 1, "untill": "09:00"}]}, "until"),
        ({"transfers": [{"truck": 1, "plant": "South", "leave": "07:00"}]}, "leaves"),
    ],
)
def test_a_misspelt_field_gets_advice_in_every_record(change, meant):
    with pytest.raises(InputError, match=f'Did you mean "{meant}"'):
        parse_day(yard_data(order(), **change))


def test_a_travel_time_of_0_can_be_given_for_a_sheet_on_the_page_as_in_a_file():
    page = open_page("orders", make_yard(order()))
    page.text_area(key="sheet-text-0").set_value("Site,Qty,Unload,Time\nYard slab,8,15,8:00").run()
    box = next(box for box in page.number_input if box.label == "Travel time where none is given")
    assert box.min == 0
    box.set_value(0).run()
    assert any("Travel filled with the 0 min" in caption.value for caption in page.caption)


@pytest.fixture
def with_absences(monkeypatch):
    """A day with a list that has no table in the product, and the row that gives it one."""
    columns = fields_of(TruckOut, {"truck": Field("Truck", "Its number."), "until": Field("Until", "Back by then.")})
    monkeypatch.setitem(fields.LISTS, "trucks_out", RecordList("absences", columns, most=2))
    return make_yard(order(), trucks_out=[{"truck": 2, "until": "09:00"}])


def with_absence(draft, **cells):
    (row,) = draft.table("trucks_out")
    return draft.with_table("trucks_out", [row.with_cells(cells)])


def test_a_list_with_a_row_in_the_table_is_typed_in_the_editor(with_absences):
    draft = draft_of(with_absences)
    assert day_of(draft) == with_absences and next_day(draft).lists == draft.lists != {}
    assert day_of(with_absence(draft, until="2:15 PM")).trucks_out[0].until == "14:15"
    assert problems(with_absence(draft, truck="")) == ["Absences, row 1: fill in Truck."]
    assert problems(with_absence(draft, truck="0")) == [
        "Absences, row 1: Truck must be a whole number from 1 to 100,000, not 0."
    ]
    assert "Absences" in [box.label for box in open_page("set_up", with_absences).expander]


def test_two_tabs_changes_to_such_a_list_are_merged(with_absences):
    start = draft_of(with_absences)
    theirs = with_settings(with_absence(start, until="10:00"), washout_minutes="5")
    day = day_of(merged_draft(start, with_absence(start, truck="3"), theirs))
    assert (day.trucks_out, day.washout_minutes) == ((TruckOut(truck=3, until="10:00"),), 5)


def test_such_a_list_is_checked_in_a_file(with_absences):
    with pytest.raises(InputError, match="3 absences are listed; a day can have at most 2 absences"):
        edited(with_absences, trucks_out=[{"truck": number} for number in (1, 2, 3)])
    with pytest.raises(InputError, match="Absences, row 1: until must be a time"):
        edited(with_absences, trucks_out=[{"truck": 1, "until": "soon"}])

import json

import pytest

from rmcdp import solve
from rmcdp.dayfile.day import BALANCED
from rmcdp.dayfile.files import read_day
from rmcdp.dayfile.validate import edited, parse_day
from rmcdp.editor.drafting import draft_of
from rmcdp.editor.edits import with_another_plant, with_objective, with_truck_table, with_trucks
from rmcdp.editor.reading import read_draft
from rmcdp.editor.renaming import with_plants
from tests.days import make_day, sample, site
from tests.drafts import EVERY_FIELD, day_of, problems, with_cells, with_row, with_settings

SIMPLE = make_day(site("A"), plant={"trucks": 4})
FULL = draft_of(EVERY_FIELD)
ODD_NUMBERS = make_day(
    site("A"),
    plant={"trucks": 2, "trucks_out": [{"truck": 8}, {"truck": 9, "until": "10:00"}]},
    dispatched=[{"site": "A", "truck": 17, "load_start": "07:45"}],
)


def with_text_changed(day, old, new):
    return parse_day(json.loads(json.dumps(day.to_json()).replace(json.dumps(old), json.dumps(new))))


def test_a_format_2_day_loses_no_field_through_an_edit_and_a_restart(workspace, new_tab):
    workspace.add(EVERY_FIELD)
    workspace.current.type(with_cells(workspace.current.draft, 1, demand="25"))
    wanted = EVERY_FIELD.to_json()
    wanted["sites"][1]["demand"] = 25
    assert read_day(workspace.folder.day_file(workspace.current.key)).to_json() == wanted
    assert new_tab().current.reading.day.to_json() == wanted
    assert json.loads(workspace.folder.work_file(workspace.current.key).read_bytes())["format"] == 5


@pytest.mark.parametrize(
    ("table", "row", "new"), [("plants", 0, "Hill; top"), ("plants", 1, "Q"), ("rows", 0, "Z"), ("rows", 1, "Z")]
)
def test_a_new_name_is_carried_to_everything_that_refers_to_it(table, row, new):
    old = getattr(FULL, table)[row].name
    assert day_of(with_cells(FULL, row, table, name=new)) == with_text_changed(EVERY_FIELD, old, new)


@pytest.mark.parametrize("on_the_way", ["", "Quay, east"])
def test_a_blank_or_clashing_plant_name_mixes_nothing_up(on_the_way):
    draft = with_cells(FULL, 0, "plants", name=on_the_way)
    assert problems(draft)[0].startswith("Plants, row ")
    assert day_of(with_cells(draft, 0, "plants", name="Hill")) == with_text_changed(EVERY_FIELD, "North", "Hill")


@pytest.mark.parametrize("table", ["plants", "rows"])
def test_the_accepted_plan_follows_a_new_name(workspace, new_tab, table):
    day = sample("three-plants")
    plan = solve(day, "booked")
    workspace.add(day)
    workspace.current.accept(day, plan)
    workspace.current.type(with_cells(workspace.current.draft, 0, table, name="New"))
    current = new_tab().current
    planned, kept = current.accepted()
    assert planned == current.reading.day != day
    assert [(own.truck, own.load_start) for own in kept.loads] == [(own.truck, own.load_start) for own in plan.loads]


def test_a_day_is_saved_in_the_lowest_format_that_holds_it():
    draft = draft_of(SIMPLE)
    assert day_of(with_truck_table(draft)) == SIMPLE
    assert day_of(with_row(with_truck_table(draft), "trucks", count="2", capacity="10")).plant.trucks == 6
    faster = day_of(with_cells(with_cells(draft, 0, "plants", output_per_hour="200"), 0, "trucks", capacity="7"))
    assert (faster.file_format, faster.plant.output_per_hour, faster.plant.truck_capacity) == (1, 200, 7)
    standing = with_settings(draft, stand_minutes="10")
    assert day_of(standing) == edited(SIMPLE, stand_minutes=10)
    assert day_of(with_settings(standing, stand_minutes="")) == SIMPLE
    assert day_of(draft_of(SIMPLE.as_format_2())) == SIMPLE


@pytest.mark.parametrize("fleet", [4, None])
def test_a_plant_can_be_added_and_taken_away_again(fleet):
    day = make_day(site("A"), plant={"trucks": fleet, "stops": [{"from": "12:00", "to": "12:30"}]})
    draft = with_another_plant(draft_of(day))
    two = day_of(draft)
    assert [(plant.name, len(plant.stops)) for plant in two.plants] == [("Plant", 1), ("Plant 2", 0)]
    assert (two.trucks, two.sites) == (day.trucks, day.sites)
    again = with_plants(draft, draft.plants[:1])
    assert again.has_plain_fleet and day_of(again) == day


def test_trucks_without_a_number_get_the_next_free_one():
    draft = with_row(with_another_plant(draft_of(SIMPLE)), "trucks", capacity="6", home="plant 2")
    day = day_of(with_row(draft, "trucks", number="10", count="2", capacity="8", home="Plant"))
    assert [(own.number, own.count, own.home) for own in day.trucks] == [
        (12, 4, "Plant"),
        (16, 1, "Plant 2"),
        (10, 2, "Plant"),
    ]
    assert day.plants[0].min_loading_minutes == 3


def test_a_trucks_number_stays_when_the_row_above_has_fewer():
    draft = with_truck_table(draft_of(SIMPLE))
    draft = with_trucks(draft, with_row(draft, "trucks", capacity="6").trucks)
    assert [own.number for own in day_of(with_cells(draft, 0, "trucks", count="2")).trucks] == [1, 5]


def test_the_numbers_of_a_format_1_fleet_stay_labels():
    assert day_of(draft_of(ODD_NUMBERS)) == ODD_NUMBERS
    assert day_of(with_settings(draft_of(ODD_NUMBERS), stand_minutes="5")).trucks == ODD_NUMBERS.trucks


def test_own_weights_are_kept_while_a_preset_is_tried():
    balanced = with_objective(FULL, "balanced")
    assert day_of(balanced).weights == BALANCED.model_copy(update={"declined": 40})
    assert day_of(with_objective(balanced, "own")) == EVERY_FIELD
    assert day_of(with_objective(with_objective(draft_of(SIMPLE), "balanced"), "own")).weights == BALANCED


@pytest.mark.parametrize(
    ("table", "row", "cells", "start"),
    [
        ("rows", 1, {"plants": "South"}, 'Row 2, B: there is no plant "South"'),
        ("rows", 1, {"trucks": "1, 5"}, "Row 2, B: there is no truck 5"),
        ("rows", 1, {"travel_minutes@North": "95"}, "Row 2, B is out of reach of every plant"),
        ("rows", 1, {"travel_minutes@North": "far"}, 'Row 2, B: Travel from North "far" is not a number'),
        ("rows", 1, {"travel_minutes@North": ""}, "Row 2, B: fill in Travel from at least one plant."),
        ("rows", 1, {"finish_by": "8:00"}, "Row 2, B: Finish by (08:00) must be after 09:00"),
        ("rows", 1, {"position": "north"}, 'Row 2, B: Position "north" '),
        ("trucks", 1, {"number": "2"}, "Trucks, row 2: Truck 2 is listed twice"),
        ("trucks", 1, {"home": "South"}, 'Trucks, row 2: there is no plant "South"'),
        ("trucks", 1, {"home": ""}, "Trucks, row 2: fill in Home plant."),
        ("trucks", 2, {"capacity": "0"}, "Trucks, row 3: Truck size must be a number above 0"),
        ("plants", 1, {"closes": "5:00"}, "Plants, row 2, Quay, east: closes (05:00) must be after opens"),
        ("plants", 1, {"min_loading_minutes": ""}, "Plants, row 2, Quay, east: fill in Output."),
        ("stops", 0, {"plant": "South"}, 'Stop 1: there is no plant "South".'),
    ],
)
def test_a_fault_is_named_on_its_row(table, row, cells, start):
    draft = with_cells(FULL, row, table, **cells)
    first = read_draft(draft).problems[0]
    assert (first.table, first.row, first.text[: len(start)]) == (table, row, start)
    assert all(getattr(draft, table)[row].cells.get(key, "") == text for key, text in cells.items())


def test_an_order_that_may_be_declined_needs_a_price():
    assert problems(with_cells(draft_of(SIMPLE), 0, may_decline="yes")) == ["Plant: fill in Price of declining."]


def test_a_pin_goes_with_its_order_or_its_truck_and_blocks_nothing():
    assert day_of(FULL.but(rows=FULL.rows[:1])).pins == ()
    fewer = read_draft(with_cells(with_cells(FULL, 0, "trucks", count="1"), 0, trucks=""))
    assert (fewer.day.pins, fewer.day.trucks_out) == ((), ())
    assert fewer.notes == ("The pin of B on truck 2 is lifted: that truck is not in the fleet.",)


def test_an_edit_leaves_a_finished_load_as_it_was():
    loads = [{"site": "A", "truck": 1, "load_start": "07:45"}]
    day = day_of(with_cells(draft_of(make_day(site("A"), now="08:20", dispatched=loads)), 0, unload_minutes="40"))
    assert solve(day, "booked").loads[0].unload_end == 8 * 60 + 15

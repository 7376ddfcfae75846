import datetime

import pytest

from rmcdp.dayfile.samples import first_sample, sample_days
from rmcdp.dayfile.validate import edited
from rmcdp.editor.drafting import draft_of, order_row
from rmcdp.editor.edits import with_orders, with_typed_orders
from rmcdp.editor.sample_parts import has_sample_plants, is_sample, sample_orders, without_sample_orders
from rmcdp.store.set_up import CONFIRMED, STEP
from tests.days import make_day, site
from tests.drafts import day_of, problems, with_cells

SAMPLE = draft_of(first_sample())
SHOWN = ["name", "demand", "distance@Plant", "travel_minutes@Plant", "unload_minutes", "requested", "on_hold"]
TUESDAY = datetime.date(2026, 6, 2)
SPREAD = {"travel": 20, "unload": 30}
LUNCH = {"from": "12:00", "to": "12:30"}


def pasted(draft, *orders):
    rows = [row.with_cells(cells) for row, cells in zip(draft.rows, orders, strict=False)]
    return with_typed_orders(draft, [*rows, *draft.rows[len(rows) :]], SHOWN)


@pytest.mark.parametrize("day", sample_days(), ids=lambda day: day.name)
def test_a_sample_is_known_for_one_after_an_edit(day):
    draft = with_cells(draft_of(day), 0, demand="9")
    assert is_sample(draft) and has_sample_plants(draft)


def test_a_users_own_day_is_no_sample():
    draft = draft_of(make_day(site("Site 1", demand=33), site("Mill Lane footings")))
    assert not sample_orders(draft) and not has_sample_plants(draft)


def test_orders_pasted_over_a_sample_keep_nothing_of_it():
    mixed, cleared = pasted(SAMPLE, {"name": "Mine"}, {"name": "Mine too", "demand": "9"})
    assert (len(sample_orders(mixed)), cleared) == (6, ["Harbour View flats", "Mill Lane footings"])
    day = day_of(without_sample_orders(mixed))
    assert [(order.name, order.note) for order in day.sites] == [("Mine", None), ("Mine too", None)]
    assert (day.name, day.plant.stops, day.gap_weight) == (None, (), 3)


@pytest.mark.parametrize("replace", [True, False])
def test_imported_orders_never_mix_with_a_samples(replace):
    orders = [order_row(site("A"), "metric")]
    day = day_of(with_orders(SAMPLE, orders, replace=replace))
    assert ([order.name for order in day.sites], day.name, day.plant.stops) == (["A"], "Imported orders", ())
    assert with_orders(SAMPLE.but(name="Monday"), orders, replace=replace).name == "Monday"


def test_hidden_cells_stay_with_their_order_and_not_with_its_row():
    draft = draft_of(make_day(site("A", note="pump"), site("B", priority=2), site("C", note="gate")))

    def hidden(*orders):
        return [(own.name, own.note, own.priority) for own in day_of(pasted(draft, *orders)[0]).sites[:2]]

    assert hidden({"name": "A, slab"}) == [("A, slab", "pump", 1), ("B", None, 2)]
    assert hidden({"name": "B"}, {"name": "A"}) == [("B", None, 2), ("A", "pump", 1)]
    assert hidden({"name": "Other", "demand": "9"}, {"demand": "9"}) == [("Other", None, 1), ("B", None, 2)]


def test_a_new_users_first_day_has_nothing_of_the_sample(new_tab):
    workspace = new_tab()
    workspace.new("", TUESDAY)
    current = workspace.current
    assert (current.work.memory, problems(current.draft)) == (
        {STEP: 1},
        ["Plant: fill in Output.", "Plant: fill in Truck size."],
    )
    day = day_of(with_cells(with_cells(current.draft, 0, "plants", output_per_hour="80"), 0, "trucks", capacity="9"))
    assert (day.plant.stops, day.plant.trucks, day.gap_weight, day.spread.to_json()) == ((), None, 3, SPREAD)


def test_a_samples_changed_plant_is_offered_in_the_set_up_without_its_stop(new_tab):
    workspace = new_tab()
    workspace.current.type(with_cells(workspace.current.draft, 0, "trucks", count="4"))
    workspace.new("", TUESDAY)
    plant = workspace.current.reading.day.plant
    assert (workspace.current.work.memory, plant.trucks, plant.stops) == ({STEP: 1}, 4, ())


def test_a_samples_plant_is_the_users_own_once_they_say_so(new_tab):
    workspace = new_tab()
    workspace.current.type(with_orders(SAMPLE, [order_row(site(), "metric")], replace=True))
    workspace.set_preference(CONFIRMED, True)
    workspace.new("", TUESDAY)
    assert (workspace.current.work.memory, workspace.current.reading.day.plant.trucks) == ({}, 9)


def test_a_new_day_has_lunch_but_not_yesterdays_breakdown(workspace):
    workspace.add(make_day(site(), plant={"stops": [LUNCH]}))
    day = workspace.current.reading.day
    plant = day.plants[0].to_json() | {"stops": [LUNCH, {"from": "08:00", "to": "08:40"}]}
    workspace.current.set_day(edited(day, plants=[plant], now="08:00"))
    workspace.new("", TUESDAY)
    new_day = make_day(plant={"stops": [LUNCH]}, date="2026-06-02", gap_weight=3)
    assert workspace.current.reading.day == edited(new_day, spread=SPREAD)


def test_a_gap_weight_that_the_user_chose_is_kept(workspace):
    workspace.current.type(workspace.current.draft.but(settings=SAMPLE.settings.with_cells({"gap_weight": "1"})))
    workspace.new("", TUESDAY)
    assert workspace.current.reading.day.gap_weight == 1

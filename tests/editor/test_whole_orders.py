"""Typing states, pours, pumps, drivers' hours and rush hours."""

import datetime

import pytest

from rmcdp import check, solve
from rmcdp.dayfile.samples import sample_days
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events.day_changes import release_order
from rmcdp.dispatch.events.departures import advance
from rmcdp.editor.draft import STATE, Draft, Row
from rmcdp.editor.drafting import draft_of, order_row, redrafted
from rmcdp.editor.edits import with_orders, with_row_for_each_truck, with_typed_orders
from rmcdp.editor.merging import merged_draft
from rmcdp.editor.orders.states import with_state_cell, without_state_cell
from rmcdp.editor.reading import read_draft
from rmcdp.editor.renaming import with_pumps
from rmcdp.editor.sample_parts import has_sample_plants
from rmcdp.editor.site_book.book import BOOK_FORMAT, SiteBook, with_known_sites
from tests.days import make_day, site
from tests.drafts import GOOD_CELLS, day_of, of_the_only_plant, problems, with_cells, with_settings
from tests.yards import NORTH, SOUTH, make_yard, order, pumped_yard

SIMPLE = draft_of(make_day(site("Mill"), plant={"trucks": 3}))
DAY = pumped_yard(name="Monday", date="2026-06-01", call_in={"drivers": [{"truck": 1, "start": "07:00"}]})
FULL = draft_of(DAY)


def typed(draft, index, **cells):
    """Type into the table of orders, as the page passes it on."""
    rows = [*draft.rows, Row()][: max(index + 1, len(draft.rows))]
    cells = of_the_only_plant(cells)
    rows[index] = without_state_cell(with_state_cell(rows[index]).with_cells(cells), rows[index])
    return with_typed_orders(draft, rows, {STATE, *cells, *rows[index].cells})[0]


def deleted(draft, *indexes):
    return with_typed_orders(draft, [row for index, row in enumerate(draft.rows) if index not in indexes], ["name"])[0]


def with_entry(draft, table, index, **cells):
    rows = [*draft.table(table), Row()]
    rows[index] = rows[index].with_cells(cells)
    return with_pumps(draft, rows) if table == "pumps" else draft.with_table(table, rows)


def pours(draft):
    return [(one.name, one.follows) for one in day_of(draft).sites]


@pytest.mark.parametrize(
    "day",
    [
        DAY,
        edited(DAY, call_in={}, shift={}),
        make_yard(order(demand=1.234, plus=True), plants=[NORTH, SOUTH | {"mixes": []}], shift={"max_minutes": 545}),
        make_yard(order(mix="c30"), order("B", mix="C30"), plants=[NORTH | {"mixes": ["C30", "a, b"]}, SOUTH]),
        make_yard(order(pumps=["Boom, long"], will_call=True, on_hold=True), pumps=[{"name": "Boom, long"}]),
    ],
)
def test_a_day_comes_back_from_its_saved_draft(day):
    assert day_of(Draft.model_validate_json(draft_of(day).model_dump_json())) == day


@pytest.mark.parametrize("text", ["30+", "30 +", "30 plus"])
def test_a_plus_is_typed_in_the_volume_and_shown_there(text):
    day = day_of(typed(SIMPLE, 0, demand=text))
    assert (day.sites[0].demand, day.sites[0].plus) == (30, True)
    assert draft_of(day).rows[0].cells["demand"] == "30+"
    assert not day_of(typed(draft_of(day), 0, demand="32")).sites[0].plus


@pytest.mark.parametrize(
    ("index", "text", "expected"), [(0, "Will call", "08:00"), (0, "w/c 9:30", "09:30"), (1, "will-call", "12:00")]
)
def test_will_call_typed_as_a_time_sets_the_state(index, text, expected):
    draft = typed(SIMPLE, index, **GOOD_CELLS | {"name": "Mill", "requested": text})
    booked = day_of(draft).sites[index]
    assert (booked.will_call, booked.requested) == (True, expected)
    assert with_state_cell(draft.rows[index]).cells[STATE] == "Will call"


def test_a_will_call_is_made_firm_by_a_time_by_its_state_or_by_a_call():
    draft = typed(SIMPLE, 0, requested="Will call 9:30")
    released = redrafted(draft, day_of(draft), release_order(day_of(draft), "Mill"))
    for firm in (typed(draft, 0, requested="9:30"), typed(draft, 0, state="Firm"), released):
        assert day_of(firm) == make_day(site("Mill", requested="09:30"), plant={"trucks": 3})


def test_a_firm_order_is_never_given_a_time_that_nobody_said():
    draft = typed(SIMPLE, 1, **GOOD_CELLS | {"requested": "Will call"})
    assert problems(typed(draft, 1, state="Firm")) == ["Row 2, New: fill in Requested."]


def test_an_order_has_one_state():
    held = day_of(typed(typed(SIMPLE, 0, state="Will call"), 0, state="On hold")).sites[0]
    assert (held.will_call, held.on_hold) == (False, True)


def test_further_orders_at_a_site_name_themselves_and_take_its_figures():
    draft = typed(SIMPLE, 1, name="Mill", demand="5", requested="14:00")
    draft, _ = with_known_sites(draft, SIMPLE, SiteBook(format=BOOK_FORMAT))
    assert [(one.name, one.unload_minutes) for one in day_of(draft).sites] == [("Mill", 15), ("Mill (2)", 15)]


def test_an_order_entered_twice_is_pointed_out():
    draft = with_typed_orders(SIMPLE, [*SIMPLE.rows, Row(cells=SIMPLE.rows[0].cells)], SIMPLE.rows[0].cells)[0]
    assert "Mill (2) has the same volume and time as Mill" in read_draft(draft).notes[0]


def test_a_will_calls_unknown_mix_is_pointed_out_before_the_call():
    draft = with_cells(typed(SIMPLE, 0, mix="C03", state="Will call"), 0, "plants", mixes="C30")
    assert read_draft(draft).notes == ('Mill cannot be released as it is: no plant makes the mix "C03".',)


@pytest.mark.parametrize("text", ["Mill", "mill", "grout", "SO-1"])
def test_follows_takes_a_name_a_mix_or_an_order_number(text):
    draft = typed(SIMPLE, 0, mix="Grout", reference="SO-1")
    draft = typed(draft, 1, **GOOD_CELLS | {"name": "Mill", "requested": "", "follows": text})
    assert pours(draft) == [("Mill", None), ("Mill (2)", "Mill")]


def test_a_third_mix_that_names_its_site_follows_the_second():
    draft = SIMPLE
    for index in (1, 2):
        draft = typed(draft, index, **GOOD_CELLS | {"name": "Mill", "follows": "Mill"})
    assert pours(draft) == [("Mill", None), ("Mill (2)", "Mill"), ("Mill (3)", "Mill (2)")]
    assert pours(typed(draft, 0, name="Dam")) == [("Dam", None), ("Mill (2)", "Dam"), ("Mill (3)", "Mill (2)")]


def test_a_follower_takes_the_place_of_a_deleted_order():
    assert pours(deleted(FULL, 1))[:2] == [("Grout", None), ("Top", "Grout")]
    top = day_of(deleted(FULL, 0, 1)).sites[0]
    assert (top.name, top.follows, top.requested, top.pumps) == ("Top", None, "08:00", ("Boom",))


def test_pumps_and_mixes_are_known_whatever_their_capitals():
    changed = day_of(with_cells(FULL, 3, pumps="boom; LINE", mix="c30")).sites[3]
    assert (changed.pumps, changed.mix) == (("Boom", "Line"), "C30")


@pytest.mark.parametrize(
    ("text", "minutes"),
    [("10", 600), ("9:30", 570), ("9,5", 570), ("9h30", 570), ("10 h", 600), ("600", 600), ("480 min", 480)],
)
def test_a_shift_is_typed_in_hours(text, minutes):
    assert day_of(with_settings(SIMPLE, **{"shift.max_minutes": text})).shift.max_minutes == minutes


def test_one_truck_of_a_plain_fleet_gets_its_own_hours():
    draft = with_row_for_each_truck(SIMPLE)
    assert day_of(draft) == day_of(SIMPLE)
    trucks = day_of(with_cells(draft, 1, "trucks", **{"shift.max_minutes": "6"})).trucks
    assert [(one.number, one.shift and one.shift.max_minutes) for one in trucks] == [(1, None), (2, 360), (3, None)]


@pytest.mark.parametrize(
    ("draft", "named"),
    [
        (with_cells(FULL, 0, follows="Top", pumps=""), "Row 1, Grout: these orders follow one another in a circle"),
        (with_cells(FULL, 0, follows="Top"), "Row 1, Grout: these orders follow one another in a circle"),
        (with_cells(FULL, 0, demand="much"), 'Row 1, Grout: Volume "much"'),
        (with_cells(FULL, 0, pumps="Bom"), 'Row 1, Grout: there is no pump "Bom"'),
        (with_cells(FULL, 1, follows="Gruot"), 'Row 2, Slab: it follows "Gruot"'),
        (with_cells(FULL, 3, mix="C99", plants="South"), 'Row 4, Wall: no plant in reach makes the mix "C99"'),
        (with_entry(FULL, "pumps", 0, until="1:30"), "Row 1, Grout needs a pump for"),
        (with_entry(FULL, "pumps", 2, name="Line"), "Pump 3, Line: two pumps have this name"),
        (with_entry(FULL, "traffic", 1, **{"from": "8", "to": "10", "percent": "5%"}), "Rush hours, row 2: The rush"),
        (with_entry(FULL, "traffic", 0, percent="301"), "Rush hours, row 1: Percent longer must be"),
        (with_settings(SIMPLE, **{"shift.max_minutes": "0:30"}), "Row 1, Mill: a trip there and back takes"),
        (with_settings(SIMPLE, **{"shift.max_minutes": "9.30"}), 'Drivers: Longest shift "9.30" could be'),
        (with_settings(SIMPLE, **{"shift.break_minutes": "30"}), "Drivers: a break needs"),
        (with_cells(FULL, 1, "trucks", **{"shift.break_by": "9:00"}), "Trucks, row 2: the break cannot begin"),
    ],
)
def test_bad_input_is_named_once_at_its_row(draft, named):
    (problem,) = problems(draft)
    assert problem.startswith(named)


def test_two_tabs_keep_each_others_names():
    mine = typed(with_entry(FULL, "pumps", 0, name="Big boom"), 3, name="Dam")
    theirs = with_cells(FULL, 3, pumps="Boom")
    theirs = theirs.but(rows=(*theirs.rows, order_row(order("Cap", follows="Wall"), "metric")))
    for merged in (merged_draft(FULL, mine, theirs), merged_draft(FULL, theirs, mine)):
        sites = {one.name: one for one in day_of(merged).sites}
        assert (sites["Dam"].pumps, sites["Cap"].follows) == (("Big boom",), "Dam")


def test_two_tabs_each_add_an_order_for_one_site():
    mine, theirs = (typed(SIMPLE, 1, **GOOD_CELLS | {"name": "Mill", "demand": volume}) for volume in "56")
    sites = day_of(merged_draft(SIMPLE, mine, theirs)).sites
    assert [(one.name, one.demand) for one in sites[1:]] == [("Mill (2)", 6), ("Mill (3)", 5)]


def test_new_names_move_no_load_on_a_day_under_way_and_can_be_undone(new_tab):
    later = advance(DAY, solve(DAY, "priority"), 8 * 60 + 10)
    plan, tab = solve(later, "priority"), new_tab()
    tab.add(later)
    tab.current.accept(later, plan)
    tab.current.type(with_entry(tab.current.draft, "pumps", 0, name="Big boom"))
    tab.current.type(typed(tab.current.draft, 0, name="Primer"))
    restarted = new_tab(tab.current.key).current
    day, kept = restarted.accepted()
    assert day == restarted.reading.day and check(day, kept) == []
    assert (day.sites[1].follows, day.dispatched[0].site, day.dispatched[0].pump) == ("Primer", "Primer", "Big boom")
    assert [load.load_start for load in kept.loads] == [load.load_start for load in plan.loads]
    assert restarted.undo() and restarted.undo() and restarted.reading.day == later


def test_a_customer_or_a_plus_leaves_the_plan_of_a_simple_day_in_force(workspace, day):
    current = workspace.current
    current.accept(day, solve(day, "priority"))
    current.type(typed(current.draft, 0, customer="Harker", demand="20+"))
    assert current.accepted()[0] == current.reading.day != day


def test_a_new_day_has_the_latest_set_up_and_no_call_in(new_tab):
    tab = new_tab()
    tab.add(DAY)
    monday = tab.current.key
    tab.new("", datetime.date(2026, 6, 2))
    tab.open(monday)
    tab.current.type(with_entry(tab.current.draft, "pumps", 0, name="Big boom"))
    tab.new("", datetime.date(2026, 6, 3))
    day = tab.current.reading.day
    assert (day.plants, day.trucks, day.shift, day.traffic) == (DAY.plants, DAY.trucks, DAY.shift, DAY.traffic)
    assert ([pump.name for pump in day.pumps], day.call_in) == (["Big boom", "Line"], None)
    tab.copy(monday, datetime.date(2026, 6, 4))
    assert tab.current.reading.day.call_in is None


def test_a_samples_rules_go_with_its_last_order():
    sample = next(day for day in sample_days() if day.pumps)
    mine = order_row(order(mix="Mine", travel_minutes={sample.plants[1].name: 10}), "metric")
    draft = with_orders(draft_of(sample), [mine], replace=False)
    day = day_of(draft)
    assert (day.pumps, day.traffic, day.shift) == ((), (), None)
    assert not any(group.shift for group in day.trucks) and has_sample_plants(draft)


def test_orders_at_one_site_that_are_pasted_together_share_its_figures():
    pasted = [GOOD_CELLS, {"name": "New", "demand": "30+", "requested": "14:00"}]
    rows = [*SIMPLE.rows, *(Row(cells=of_the_only_plant(cells)) for cells in pasted)]
    draft, _ = with_known_sites(with_typed_orders(SIMPLE, rows, rows[1].cells)[0], SIMPLE, SiteBook(format=BOOK_FORMAT))
    second = day_of(draft).sites[2]
    assert (second.name, second.travel_minutes, second.unload_minutes) == ("New (2)", {"Plant": 10}, 15)


def test_a_follower_with_a_name_of_its_own_takes_the_figures_that_it_lacks():
    before = typed(SIMPLE, 1, name="Slab", demand="30", unload_minutes="7")
    draft, _ = with_known_sites(typed(before, 1, follows="Mill"), before, SiteBook(format=BOOK_FORMAT))
    first, slab = day_of(draft).sites
    assert (slab.travel_minutes, slab.unload_minutes) == (first.travel_minutes, 7)

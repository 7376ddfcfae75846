"""Typing "1:00" for one in the afternoon."""

import pytest

from rmcdp.editor.afternoons import with_afternoons
from rmcdp.editor.draft import Row
from rmcdp.editor.drafting import draft_of
from rmcdp.editor.reading import read_draft
from tests.days import make_day, site
from tests.drafts import day_of, with_cells, with_settings


def opening_at(opens):
    return draft_of(make_day(site(), plant={"opens": opens}))


@pytest.mark.parametrize(
    ("opens", "typed", "meant"),
    [
        ("06:00", "1:00", "13:00"),
        ("06:00", "1", "13:00"),
        ("06:00", "2.30", "14:30"),
        ("06:00", "430", "16:30"),
        ("06:00", "Will call 1:30", "13:30"),
        ("06:00", "01:00", "01:00"),
        ("06:00", "1:00 am", "01:00"),
        ("06:00", "5:00", "05:00"),
        ("08:00", "6:30", "06:30"),
        ("02:00", "3:00", "03:00"),
        ("13:00", "2:00", "14:00"),
        ("21:00", "1:30", "25:30"),
    ],
)
def test_a_requested_time_is_moved_only_where_it_cannot_be_the_early_morning(opens, typed, meant):
    before = opening_at(opens)
    typed_draft = with_cells(before, 0, requested=typed)
    draft, notices = with_afternoons(typed_draft, before)
    assert day_of(draft).sites[0].requested == meant
    assert len(notices) == (day_of(typed_draft).sites[0].requested != meant)


def test_a_time_that_was_saved_earlier_keeps_its_meaning_and_is_queried():
    saved = with_cells(opening_at("06:00"), 0, requested="1:00")
    draft, notices = with_afternoons(with_cells(saved, 0, demand="9"), saved)
    assert (day_of(draft).sites[0].requested, notices) == ("01:00", [])
    assert "Write 13:00 for the afternoon, or 25:00 for the night after." in read_draft(draft).notes[0]


@pytest.mark.parametrize(("typed", "is_explained"), [("8", False), ("14", False), ("5", True), ("7.3", True)])
def test_only_a_time_that_is_open_to_doubt_is_explained(typed, is_explained):
    assert bool(read_draft(with_cells(opening_at("06:00"), 0, requested=typed)).notes) == is_explained


def test_the_set_up_takes_afternoons_too():
    before = opening_at("06:00")
    draft = with_settings(before, **{"shift.break_minutes": "30", "shift.break_from": "11", "shift.break_by": "1"})
    draft = with_cells(draft, 0, "plants", closes="6:00 pm")
    draft = draft.with_table("traffic", [Row(cells={"from": "4:00", "to": "6:00", "percent": "30"})])
    draft = draft.with_table("pumps", [Row(cells={"name": "Boom", "from": "4:30", "until": "3:30"})])
    draft = draft.with_table("stops", [Row(cells={"from": "12:45", "to": "1:15"})])
    day = day_of(with_afternoons(draft, before)[0])
    (rush,), (pump,), (stop,) = day.traffic, day.pumps, day.plants[0].stops
    assert (rush.start, rush.end, day.shift.break_by) == ("16:00", "18:00", "13:00")
    assert (pump.start, pump.until, stop.end) == ("04:30", "15:30", "13:15")


def test_a_night_shift_ends_the_next_morning():
    before = opening_at("21:00")
    draft, notices = with_afternoons(
        with_cells(with_cells(before, 0, requested="22:00"), 0, "plants", closes="5"), before
    )
    assert day_of(draft).plants[0].closes == "29:00"
    assert notices == ['"5" is taken as 05:00 the next day. For the early morning of this day, type 05:00.']

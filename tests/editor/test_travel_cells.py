from rmcdp.editor.drafting import draft_of
from rmcdp.editor.edits import with_another_plant
from rmcdp.editor.travel_cells import estimates_for, legs_of, with_times
from rmcdp.travel.times import routed_times
from tests.days import make_day, site
from tests.drafts import day_of, with_cells, with_row
from tests.router import mock_router

DRAFT = with_another_plant(draft_of(make_day(site("Typed"))))
DRAFT = with_cells(with_cells(DRAFT, 0, "plants", position="46, 7"), 1, "plants", position="46.1, 7")
DRAFT = with_cells(DRAFT, 0, position="46.2, 7", **{"travel_minutes@Plant 2": "-"})
DRAFT = with_row(DRAFT, name="New", demand="8", unload_minutes="10", requested="9:00", position="46.2, 7")


def estimated(draft):
    return with_times(draft, estimates_for(draft))


def test_estimates_are_marked_on_screen_and_in_the_day_file_and_replace_nothing_typed():
    draft = estimated(DRAFT)
    day = day_of(draft)
    assert (draft.rows[0], draft.rows[1].cells["travel_minutes@Plant"]) == (DRAFT.rows[0], "~44")
    assert (day.sites[1].travel_minutes, day.sites[1].estimated) == ({"Plant": 44, "Plant 2": 22}, ("Plant", "Plant 2"))
    assert (day.plants[0].travel_minutes, day.plants[1].travel_minutes) == ({"Plant 2": 22}, None)
    assert not estimates_for(draft).minutes and draft_of(day).rows[1].cells["travel_minutes@Plant"] == "~44"


def test_an_estimate_follows_a_new_position_and_gives_way_to_the_router():
    draft = estimated(with_cells(estimated(DRAFT), 1, position="46.1, 7", **{"travel_minutes@Plant 2": "3"}))
    assert day_of(draft).sites[1].travel_minutes == {"Plant": 22, "Plant 2": 3}
    with mock_router() as router:
        draft = with_times(draft, routed_times(legs_of(draft), router.url, 1.4))
    order = day_of(draft).sites[1]
    assert (order.travel_minutes, order.estimated, legs_of(draft)) == ({"Plant": 14, "Plant 2": 3}, (), [])

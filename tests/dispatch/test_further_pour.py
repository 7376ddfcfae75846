from rmcdp.dispatch.events.further_pour import earlier_pour, further_pour
from tests.days import make_day, site
from tests.drafts import EVERY_FIELD


def test_a_further_pour_takes_what_holds_for_the_site_and_nothing_of_the_first_pour():
    order = {"name": "a", "demand": 5, "requested": "14:00", "unload_minutes": 8}
    found = further_pour(EVERY_FIELD, order, earlier_pour(EVERY_FIELD, "a"))
    taken = {"travel_minutes", "distance", "estimated", "plants", "speed", "position", "trucks", "load_size"}
    assert found.keys() - order.keys() == taken
    assert (found["name"], found["unload_minutes"], found["trucks"]) == ("A (2)", 8, [1, 2, 20])


def test_sites_that_differ_in_their_own_numbers_are_two_sites():
    assert earlier_pour(make_day(site("Block (1)")), "Block (2)") is None

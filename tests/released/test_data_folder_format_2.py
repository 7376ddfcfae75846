import json
import shutil
from pathlib import Path

import pytest

from rmcdp import read_day
from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import Folder
from tests.dashboard import open_page
from tests.released.folders import assert_stands, button, shown

STORED = Path(__file__).with_name("format_2") / "data"
UNDER_WAY = "2026-09-14-two-yards-c4179b"
PINNED = "2026-09-15-pinned-587c11"


@pytest.fixture(autouse=True)
def tab(data_dir):
    shutil.copytree(STORED, data_dir, dirs_exist_ok=True)
    return lambda key=None: Workspace(Folder(data_dir), key)


def stored(key):
    return json.loads((STORED / "work" / f"{key}.work").read_text("utf-8"))


def test_every_day_is_listed_and_the_last_one_opens(tab):
    assert {entry.key for entry in tab().entries() if not entry.problem} == {UNDER_WAY, PINNED}
    assert tab().current.key == UNDER_WAY


@pytest.mark.parametrize("key", [UNDER_WAY, PINNED])
@pytest.mark.parametrize("name", ["plan", "orders", "during_the_day"])
def test_a_day_opens_with_its_pins_and_its_plan(tab, key, name):
    tab(key)
    page = open_page(name)
    assert not page.exception and not page.error
    assert_stands(tab().current, stored(key)["accepted"])
    assert tab().current.work.day.as_written() == read_day(STORED / "days" / f"{key}.json")
    assert {pin.site for pin in tab().current.work.day.pins} == {"Bridge pier", "Barn floor"}


def test_a_plant_chosen_on_the_board_is_still_known_as_such(tab):
    assert tab(PINNED).current.work.memory["plants-before-the-board"] == {"Depot slab": []}


def test_the_calls_still_to_make_are_shown():
    text = shown(open_page("during_the_day"))
    # The other driver whom that release listed learns of his load from its ticket.
    assert "Call 2 sites and 1 driver" in text and "Call in, to start at **08:20**" in text


def test_every_stored_step_can_be_undone(tab):
    states = stored(UNDER_WAY)["memory"]["during-the-day"]["states"]
    page = open_page("during_the_day")
    assert len(states) == 5
    for undone, before in zip(states[:0:-1], states[-2::-1], strict=True):
        assert undone["label"] in button(page, "Undo").label.replace("\\", "")
        button(page, "Undo").click().run()
        assert_stands(tab().current, before)
    assert button(page, "Undo").disabled


def test_scenarios_are_shown(tab):
    tab(PINNED)
    text = shown(open_page("what_if"))
    assert all(name in text for name in ("Côte closed", "Sell one", "Move one", "Seven trucks", "Longer standing"))


def test_the_site_book_keeps_every_entry(tab):
    sites = json.loads((STORED / "site-book.json").read_text("utf-8"))["sites"]
    assert not open_page("orders").exception
    book = {site.name: set(site.cells.values()) for site in tab().site_book.read().sites}
    assert len(sites) == 5
    assert all(set(site["cells"].values()) <= book[site["cells"]["name"]] for site in sites)


def test_preferences_are_kept(tab):
    assert not open_page("how_many_trucks").exception
    was = json.loads((STORED / "preferences.json").read_text("utf-8"))
    assert {name: tab().preference(name) for name in was} == was

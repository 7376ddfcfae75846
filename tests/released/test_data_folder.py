import json
import shutil
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from rmcdp import read_day
from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import Folder
from tests.dashboard import open_page
from tests.released.folders import assert_stands, button, shown

STORED = Path(__file__).with_name("format_1") / "data"
UNDER_WAY = "2026-06-01-quay-street-f23238"
NIGHT = "2026-06-02-night-deck-4042da"
HALF_TYPED = "2026-06-04-half-typed-253fb0"
DELETED = "2026-05-28-rained-off-207de2"
ROUTES = {"", "orders", "week", "during-the-day", "what-if", "how-many-trucks", "compare"}


@pytest.fixture(autouse=True)
def tab(data_dir):
    shutil.copytree(STORED, data_dir, dirs_exist_ok=True)
    return lambda key=None: Workspace(Folder(data_dir), key)


def stored(key):
    return json.loads((STORED / "work" / f"{key}.work").read_text("utf-8"))


def test_every_day_is_listed_and_the_last_one_opens(tab):
    assert {entry.key for entry in tab().entries() if entry.summary} == {UNDER_WAY, NIGHT, HALF_TYPED}
    assert tab().current.key == UNDER_WAY


@pytest.mark.parametrize("key", [UNDER_WAY, NIGHT, HALF_TYPED])
def test_an_accepted_plan_stands(tab, key):
    assert_stands(tab(key).current, stored(key)["accepted"])
    assert tab(key).current.work.day.as_written() == read_day(STORED / "days" / f"{key}.json")


def test_a_half_typed_row_is_kept(tab):
    assert tab(HALF_TYPED).current.draft.rows[-1].cells == {"name": "Orchard wall", "demand": "7,5"}


def test_a_deleted_day_comes_back_with_its_plan(tab):
    assert [entry.key for entry in tab().entries(deleted=True)] == [DELETED]
    tab().restore(DELETED)
    assert_stands(tab(DELETED).current, stored(DELETED)["accepted"])


def test_the_routes_of_the_pages():
    def script():
        import streamlit as st

        from rmcdp.ui.navigation import all_pages

        pages = all_pages()
        st.navigation(pages)
        st.session_state["routes"] = {page.url_path for page in pages}

    assert AppTest.from_function(script, default_timeout=120).run().session_state["routes"] >= ROUTES


@pytest.mark.parametrize("name", ["plan", "orders", "during_the_day"])
def test_looking_at_a_page_changes_no_plan(tab, name):
    page = open_page(name)
    assert not page.exception
    assert not page.error
    assert_stands(tab().current, stored(UNDER_WAY)["accepted"])


def test_cold_joints_and_the_calls_still_to_make_are_shown():
    text = shown(open_page("during_the_day"))
    assert "Cold joint at Quay" in text
    # Of the four drivers whom that release listed, only two have a new start.
    assert "Call 2 sites and 2 drivers" in text and "Start at **09:50** :gray[(was 08:10)]" in text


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
    text = shown(open_page("what_if"))
    assert all(name in text for name in ("Two more trucks", "Wet afternoon", "Bigger plant", "Mill later"))
    assert_stands(tab().current, stored(UNDER_WAY)["accepted"])


def test_rates_are_shown():
    page = open_page("how_many_trucks")
    assert {"85", "140"} <= {box.value for box in page.text_input}
    assert "€" in [box.value for box in page.text_input]

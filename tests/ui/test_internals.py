"""Each private part of Streamlit still does its work, and the dashboard goes on without it.

What the watch on clicks does is tested in test_two_tabs.py, and the keeping of downloads in test_downloads.py.
"""

from types import SimpleNamespace
from unittest.mock import Mock, create_autospec

import pytest
from streamlit import runtime
from streamlit.elements.widgets import data_editor
from streamlit.runtime import scriptrunner
from streamlit.runtime.state.session_state import SessionState
from streamlit.testing.v1 import AppTest

from rmcdp.ui.internals import guard
from rmcdp.ui.internals.clicks import watch_clicks
from rmcdp.ui.internals.connection import connection_check
from rmcdp.ui.internals.downloads import keep_downloads, keep_the_servers_downloads
from rmcdp.ui.internals.editors import MARK, identify_tables_by_key, sent_by_browser
from tests.dashboard import open_page
from tests.days import make_day, site


@pytest.fixture(autouse=True)
def forget_losses():
    yield
    guard.lost.clear()


def growing_table(key):
    import streamlit as st

    rows = st.session_state["rows"] = st.session_state.get("rows", 0) + 1
    st.data_editor({"Site": ["Quay"] * rows}, key=key, num_rows="dynamic")


@pytest.mark.parametrize(("key", "stays"), [(f"orders{MARK}tab", True), ("any other", False)])
def test_only_a_marked_table_stays_the_same_widget_when_it_grows(key, stays):
    """When the other table stays too, `identify_tables_by_key` is no longer needed."""
    identify_tables_by_key()
    page = AppTest.from_function(growing_table, args=(key,), default_timeout=60)
    first, second = (page.run().dataframe[0].proto.id for _ in range(2))
    assert first and (first == second) == stays


def box_that_is_read_first():
    import streamlit as st

    from rmcdp.ui.internals.editors import MARK, sent_by_browser

    st.session_state["sent"] = sent_by_browser()
    st.text_input("Name", key=f"day-name{MARK}tab")


def test_what_the_browser_sent_is_known_before_its_box_is_drawn():
    page = AppTest.from_function(box_that_is_read_first, default_timeout=60).run()
    assert page.text_input[0].input("Quay").run().session_state["sent"] == {f"day-name{MARK}tab": "Quay"}


def test_the_server_is_asked_whether_this_tab_is_connected(monkeypatch):
    server = create_autospec(runtime.Runtime, instance=True)
    server.is_active_session.side_effect = [True, False]
    monkeypatch.setattr(runtime, "exists", lambda: True)
    monkeypatch.setattr(runtime, "get_instance", lambda: server)
    monkeypatch.setattr(scriptrunner, "get_script_run_ctx", lambda: SimpleNamespace(session_id="tab"))
    is_connected = connection_check()
    assert [is_connected(), is_connected()] == [True, False]
    server.is_active_session.assert_called_with("tab")


def test_the_servers_downloads_are_where_they_are_looked_for(monkeypatch):
    server = create_autospec(runtime.Runtime, instance=True)
    usual = Mock()
    server.media_file_mgr = SimpleNamespace(remove_orphaned_files=usual)
    monkeypatch.setattr(runtime, "get_instance", lambda: server)
    keep_the_servers_downloads()
    assert hasattr(runtime.Runtime, "media_file_mgr") and server.media_file_mgr.remove_orphaned_files is not usual


@pytest.mark.parametrize("name", ["orders", "plan"])
def test_with_this_streamlit_a_page_does_without_nothing(name):
    assert not open_page(name, make_day(site())).run().exception
    assert guard.lost == set()


def test_a_part_that_has_moved_is_reported_once_and_done_without(monkeypatch, caplog):
    monkeypatch.delattr(scriptrunner, "get_script_run_ctx")
    monkeypatch.delattr(data_editor, "compute_and_register_element_id")
    monkeypatch.delattr(SessionState, "on_script_will_rerun")
    monkeypatch.delattr(runtime, "get_instance")
    register = SessionState.register_widget
    for _ in range(2):
        assert sent_by_browser() == {} and connection_check()()
        identify_tables_by_key()
        watch_clicks(Mock(), Mock())
        keep_the_servers_downloads()
    assert SessionState.register_widget is register
    assert len(guard.lost) == caplog.text.count("rmcdp cannot") == 5


def test_files_are_still_cleared_away_when_their_manager_has_changed():
    usual = Mock()
    manager = SimpleNamespace(remove_orphaned_files=usual)
    keep_downloads(manager)
    manager.remove_orphaned_files()
    assert usual.call_count == len(guard.lost) == 1


def test_clicks_go_through_when_the_widgets_that_are_drawn_cannot_be_seen(monkeypatch):
    received, admit = [], Mock(return_value=False)
    monkeypatch.setattr(SessionState, "register_widget", lambda self, metadata: "registered")
    monkeypatch.setattr(SessionState, "on_script_will_rerun", lambda self, sent: received.append(sent))
    monkeypatch.setattr(scriptrunner, "get_script_run_ctx", lambda **_: SimpleNamespace(fragment_ids_this_run=None))
    watch_clicks(Mock(), admit)
    click = SimpleNamespace(widgets=[SimpleNamespace(id="solve", trigger_value=True)])
    assert SessionState.register_widget(None, "a widget with no id") == "registered"
    SessionState.on_script_will_rerun(None, click)
    assert received == [click] and not admit.called

"""The dashboard without a browser."""

from streamlit.testing.v1 import AppTest

from rmcdp.dayfile.bundled import ROOT
from rmcdp.session.workspace import Workspace
from rmcdp.store.disk import data_dir
from rmcdp.store.folder import Folder, new_key
from rmcdp.store.work import fresh_work


def save_day(path, day, plan=None):
    """Makes it the day that the dashboard opens on."""
    folder, key = Folder(path), new_key(day)
    folder.write(key, fresh_work(day))
    current = Workspace(folder, key).current
    if plan is not None:
        current.accept(day, plan)


def open_page(name, day=None, plan=None):
    if day is not None:
        save_day(data_dir(), day, plan)
    return AppTest.from_function(_script, args=(str(ROOT / "pages" / f"{name}.py"),), default_timeout=120).run()


def _script(path):
    import runpy

    import streamlit as st

    from rmcdp.ui.frame import frame
    from rmcdp.ui.navigation import all_pages

    st.navigation(all_pages(), position="top")
    frame()
    runpy.run_path(path, run_name="__main__")

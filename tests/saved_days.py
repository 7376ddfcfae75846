"""Fixtures for tests of drafts and saved days."""

import pytest

from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import Folder
from tests.days import make_day, site


@pytest.fixture
def new_tab(data_dir):
    """Each call is a refresh, a restart or a second tab."""
    return lambda key=None: Workspace(Folder(data_dir), key)


@pytest.fixture
def day():
    return make_day(site("A"), site("B"), plant={"trucks": 7}, name="Monday", date="2026-06-01")


@pytest.fixture
def workspace(new_tab, day):
    workspace = new_tab()
    workspace.add(day)
    return workspace

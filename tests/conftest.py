import os

import pytest

from rmcdp.model.plan import STRICT_VARIABLE
from rmcdp.store.disk import DATA_DIR_VARIABLE

# Commands and dashboards that tests start inherit it.
os.environ[STRICT_VARIABLE] = "1"


@pytest.fixture(autouse=True)
def data_dir(tmp_path_factory, monkeypatch):
    """No test may touch the user's own saved days."""
    folder = tmp_path_factory.mktemp("data")
    monkeypatch.setenv(DATA_DIR_VARIABLE, str(folder))
    return folder

import pytest

from rmcdp.store.disk import DATA_DIR_VARIABLE


@pytest.fixture(autouse=True)
def data_dir(tmp_path_factory, monkeypatch):
    """No test may touch the user's own saved days."""
    folder = tmp_path_factory.mktemp("data")
    monkeypatch.setenv(DATA_DIR_VARIABLE, str(folder))
    return folder

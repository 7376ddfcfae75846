import os
import shutil
from contextlib import ExitStack

import pytest

from rmcdp.store.folder import Folder
from tests.browser.driver import Dashboard, NoChromiumError, chromium, serve


@pytest.fixture(scope="package")
def browser():
    with ExitStack() as stack:
        try:
            yield stack.enter_context(chromium())
        except NoChromiumError as error:
            give_up = pytest.fail if os.environ.get("RMCDP_REQUIRE_BROWSER") else pytest.skip
            give_up(f"No Chromium to test with; put one on the PATH or run `playwright install chromium`. {error}")


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    with serve(tmp_path_factory.mktemp("served")) as running:
        yield running


@pytest.fixture
def dashboard(server, browser):
    """A fresh tab on an empty data folder. The test fails if a page crashed or reached for the internet."""
    with Folder(server.data_dir).locked():
        for name in ("days", "work", "deleted", "damaged", "tabs"):
            shutil.rmtree(server.data_dir / name, ignore_errors=True)
        for name in ("preferences.json", "site-book.json"):
            (server.data_dir / name).unlink(missing_ok=True)
    logged = len(server.log())
    tab = Dashboard(server, browser)
    yield tab
    tab.close()
    assert "Uncaught app e" not in server.log()[logged:], server.log()[logged:]
    assert tab.outside_requests == []

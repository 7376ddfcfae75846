"""The pages on a folder with more days than they read as they draw."""

import pytest

from rmcdp.session.jobs import QUEUE, Priority
from rmcdp.session.upkeep import UPKEEP
from rmcdp.store.folder import Folder
from rmcdp.store.work import fresh_work
from rmcdp.ui.how_many_trucks import many_days
from rmcdp.ui.orders.saved_days import TAB_KEY
from tests.dashboard import open_page
from tests.days import make_day, site

DAYS = 20


@pytest.fixture(autouse=True)
def saved(data_dir):
    for number in range(DAYS):
        day = make_day(site(f"Site {number}", demand=10), name="Yard", date=f"2026-06-{number + 1:02}")
        Folder(data_dir).write(f"day-{number:02}", fresh_work(day))


def captions(page):
    assert not page.exception
    return " ".join(caption.value for caption in page.caption)


def on_tab(page, key, title):
    page.session_state[key] = title
    return page.run()


def test_orders_says_that_the_site_book_is_learning_until_it_has():
    # Upkeep gives way to this, so the page is seen before any of it is done.
    with QUEUE.running(Priority.ADVICE):
        page = open_page("orders")
        assert "site book is learning from your saved days (19 days to go)" in captions(page)
    assert page.session_state["jobs"].find(UPKEEP).result()
    assert "is learning" not in captions(page.run())
    assert len(page.selectbox("known-site").options) == DAYS - 1


def test_the_list_shows_at_once_and_finds_every_site_once_it_has_read_them():
    with QUEUE.running(Priority.ADVICE):
        page = on_tab(open_page("orders"), TAB_KEY, "Saved days and samples")
        assert "Reading your saved days" in captions(page)
        assert sum(button.label == "Open" for button in page.button) == 8
    assert page.session_state["jobs"].find(UPKEEP).result()
    next(box for box in page.text_input if box.label == "Find a day").set_value("site 0")
    assert "Reading" not in captions(on_tab(page, TAB_KEY, "Saved days and samples"))
    assert [button.key for button in page.button if button.label == "Open"] == ["open-day-00"]


def test_past_its_limit_many_days_studies_the_latest(monkeypatch):
    monkeypatch.setattr(many_days, "MOST_DAYS", 2)
    page = on_tab(open_page("how_many_trucks"), "trucks-tab", "Many days")
    assert page.button("study-days").label == "Study 2 days"
    page.button("study-days").click()
    tables = " ".join(table.proto.body for table in on_tab(page, "trucks-tab", "Many days").get("html"))
    assert [f"2026-06-{day} Yard" in tables.replace("\u2060", "") for day in (18, 19, 20)] == [False, True, True]

import datetime

from rmcdp.review import past_tickets
from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import Folder
from tests.dashboard import open_page
from tests.review.seen_days import save_slow_day, timed, two_pours


def on_tab(page, name):
    page.session_state["review-tab"] = name
    assert not page.run().exception
    return page


def press(page, label):
    next(button for button in page.button if button.label.startswith(label)).click()
    return on_tab(page, "Learned times")


def test_with_nothing_seen_each_tab_says_how_to_begin():
    page = open_page("review", two_pours())
    for tab in ("This day", "Several days", "Learned times"):
        assert "yet" in on_tab(page, tab).info[0].value


def test_a_day_and_a_span_show_their_totals(data_dir):
    days = Workspace(Folder(data_dir))
    for date in ("2026-06-01", "2026-06-02"):
        save_slow_day(days, date=date)
    page = open_page("review")
    for tab, waiting in (("This day", "16 min"), ("Several days", "32 min")):
        assert {figure.label: figure.value for figure in on_tab(page, tab).metric}["Sites waiting"] == waiting


def test_a_learned_drive_is_used_on_a_click_and_taken_back_on_another(data_dir):
    folder = Folder(data_dir)
    past_tickets.keep(folder, [timed("A", 24, leaves=600 + minutes) for minutes in range(9)])
    page = on_tab(open_page("review", two_pours(date=str(datetime.date.today()))), "Learned times")

    def typed():
        return folder.peek(folder.saved()[0]).day.sites[0].travel_minutes["Plant"]

    assert page.dataframe[0].value.iloc[0].tolist()[:4] == ["A", "Drive", "24 min in 9 loads", "10 min"]
    assert typed() == 10
    assert "agrees" in press(page, "Use 1").success[-1].value and typed() == 24
    assert not press(page, "Take back").success and typed() == 10


def test_several_days_says_that_it_leaves_out_a_day_with_no_date(data_dir):
    days = Workspace(Folder(data_dir))
    save_slow_day(days, date=None)
    (said,) = on_tab(open_page("review"), "Several days").info
    assert "leaves out 1 day with no date" in said.value
    save_slow_day(days, date="2026-06-01")
    page = on_tab(open_page("review"), "Several days")
    assert page.info[0].value == said.value and page.metric

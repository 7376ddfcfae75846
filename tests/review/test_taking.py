"""Past exports, and what a click on the offers changes in the data folder."""

import datetime

import pytest

from rmcdp.dayfile.derive.hours import traffic_of
from rmcdp.dayfile.validate import edited
from rmcdp.model.faults import InputError
from rmcdp.model.hours.traffic import RushHour, Traffic
from rmcdp.review import past_tickets
from rmcdp.review.learning.lessons import Lessons
from rmcdp.review.learning.offers import Offers, TrafficOffer
from rmcdp.review.learning.past_exports import past_loads, sites_by_order_number
from rmcdp.review.learning.taking import ChosenOffers
from rmcdp.review.saved import loads_to_learn_from, observed_days
from rmcdp.sheets.tickets.reading import open_export, read_tickets
from rmcdp.store.folder import Folder
from rmcdp.support.backup import backup_of
from rmcdp.support.restoring import restore
from rmcdp.week.learned_times import Learners
from rmcdp.week.order_book import OrderBook
from tests.days import sample
from tests.review.seen_days import save_slow_day, timed, two_pours
from tests.yards import make_yard, order

TUESDAY = datetime.date(2026, 6, 2)
RUSH = TrafficOffer(Traffic(), Traffic((RushHour(420, 540, 40),)), {})
EXPORT = b"""Date,TicketCode,OrderCode,Site,Plant,TruckCode,Quantity,LoadTime,ToJobTime,OnJobTime,UnloadTime,EndUnload
2026-06-01,1,77,Site A,North,1,10,07:45,07:50,08:14,08:14,08:34
2026-05-29,2,70,A,North,1,10,07:45,07:50,08:15,08:16,08:36
2026-05-29,3,71,,North,2,10,08:45,08:50,09:15,09:16,09:36
"""


def read(day, content=EXPORT, sites=None):
    return past_loads(read_tickets(open_export(content, "past.csv"), day), day, sites or {})


def learned_from(days):
    return loads_to_learn_from(days.folder, observed_days(days.entries(), days.current.draft), days.current.draft)


def learners_of(days, **options):
    return Learners(OrderBook(days, TUESDAY), **options)


def offers_of(learners, loads, traffic=None):
    lessons = Lessons(loads)
    offers = Offers(lessons, learners.set_up, [work.draft for work in learners.days.values()], learners.site_book())
    return ChosenOffers(lessons.site_key, tuple(one for one in offers.sites(Traffic()) if one.differs), traffic)


def drives_by_date(days):
    works = [days.folder.peek(day.key) for day in days.entries() if not day.summary.is_sample]
    return {work.day.date: work.day.sites[0].travel_minutes["Plant"] for work in works if work.day.sites}


def in_the_book(days):
    return {site.name: site.cells["travel_minutes@Plant"] for site in days.site_book.catch_up().sites}


@pytest.fixture
def days(new_tab):
    """Monday is over, and open."""
    days = new_tab()
    save_slow_day(days)
    return days


def test_an_export_that_is_read_twice_or_overlaps_a_day_counts_each_load_once(days, tmp_path):
    loads = read(days.current.work.day).loads
    assert [past_tickets.keep(days.folder, loads) for _ in range(2)] == [3, 0]
    assert [(load.site, load.minutes("left", "on_site")) for load in learned_from(days)] == [
        *(("A", 25), ("71", 25)),
        *(("A", 24), ("A", 24), ("B", 12)),
    ]
    restore(backup_of(days.folder), Folder(tmp_path))
    past_tickets.forget(days.folder)
    assert len(learned_from(days)) == 3
    assert past_tickets.loads_on(Folder(tmp_path), "2026-05-29") == tuple(loads[:2])


def test_tickets_find_their_sites_by_order_number_and_unknown_plants_are_named():
    day = make_yard(order("Quay", reference="071"), date="2026-05-29")
    loads, remarks = read(day, EXPORT.replace(b"A,North", b"A,Depot 9"), sites_by_order_number(day))
    assert [(load.site, load.plant) for load in loads] == [("Quay", "North")]
    assert len(remarks) == 1 and remarks[0].startswith("2 tickets") and "Depot 9" in remarks[0]


def test_a_damaged_file_is_named_and_copied_before_it_is_replaced(days):
    loads = read(days.current.work.day).loads
    past_tickets.keep(days.folder, loads)
    (days.folder.path / "past-tickets" / "2026-05-29.json").write_text("{")
    assert past_tickets.unreadable_dates(days.folder, past_tickets.dates_kept(days.folder)) == ["2026-05-29"]
    assert len(learned_from(days)) == 3 and past_tickets.keep(days.folder, loads) == 2
    assert [path.read_text() for path in (days.folder.path / "damaged").iterdir()] == ["{"]


def test_a_sample_and_the_firms_own_days_do_not_learn_from_each_other(days):
    past_tickets.keep(days.folder, read(days.current.work.day).loads)
    days.add(sample("ordinary-morning"))
    assert learned_from(days) == []


def test_figures_go_into_coming_days_and_the_book_and_can_be_taken_back(days):
    days.add(two_pours(date="2026-06-03"))
    learners, loads = learners_of(days), [timed("A", 24)] * 3 + [timed("New", 31)] * 3
    chosen = offers_of(learners, loads)
    as_typed = {"2026-06-01": 10, "2026-06-03": 10}, {"A": "10", "B": "10"}
    assert (drives_by_date(days), in_the_book(days)) == as_typed

    taken = learners.take(chosen)
    assert drives_by_date(days) == {"2026-06-01": 10, "2026-06-03": 24}
    assert in_the_book(days) == {"A": "24", "B": "10", "New": "31"}
    assert len(offers_of(learners_of(days), loads)) == 0

    learners_of(days).take_back(taken)
    assert (drives_by_date(days), in_the_book(days)) == as_typed


def test_a_day_under_way_is_changed_only_when_asked_and_keeps_its_past(new_tab):
    days = new_tab()
    save_slow_day(days, date=str(TUESDAY))
    seen = learned_from(days)
    for is_asked, drive in ((False, 10), (True, 24)):
        learners = learners_of(days, with_days_under_way=is_asked)
        learners.take(offers_of(learners, [timed("A", 24)] * 3))
        assert drives_by_date(days) == {str(TUESDAY): drive}
    assert learned_from(days) == seen


def test_rush_hours_reach_new_days_without_changing_one_that_has_passed(days):
    monday = days.current.work
    learners = learners_of(days)
    assert "Wed 3 Jun was begun" in learners.take(offers_of(learners, [], RUSH)).sentence
    assert days.current.work == monday
    days.new("", datetime.date(2026, 6, 10))
    assert traffic_of(days.current.work.day) == RUSH.learned


def test_a_days_own_rush_hours_stay(days):
    days.add(parade := edited(two_pours(date="2026-06-03"), traffic=[{"from": "11:00", "to": "13:00", "percent": 90}]))
    key = days.current.key
    days.add(two_pours(date="2026-06-04"))
    learners = learners_of(days)
    learners.take(offers_of(learners, [], RUSH))
    assert days.folder.peek(key).day == parade and traffic_of(days.current.work.day) == RUSH.learned


def test_a_figure_that_a_day_cannot_take_changes_nothing(days):
    days.add(two_pours(date="2026-06-03"))
    learners = learners_of(days)
    with pytest.raises(InputError, match="Nothing was changed"):
        learners.take(offers_of(learners, [timed("A", 85)] * 3))
    assert set(drives_by_date(days).values()) == {10} and in_the_book(days)["A"] == "10"

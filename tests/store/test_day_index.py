"""The index of saved days never says anything but what the day files say."""

import json
import shutil
from unittest import mock

import pytest

from rmcdp.session import jobs
from rmcdp.session.jobs import JobQueue
from rmcdp.session.tab_jobs import TabJobs
from rmcdp.session.upkeep import keep_up
from rmcdp.store.day_sets import days_on_offer, saved_days
from rmcdp.store.folder import Folder
from rmcdp.store.site_book_file import SiteBookFile
from rmcdp.store.work import fresh_work
from tests.days import make_day, site
from tests.yards import make_yard, order

DAYS = 12
NAMES = {f"Day {number}" for number in range(DAYS)}


@pytest.fixture
def folder(data_dir, monkeypatch):
    monkeypatch.setattr(jobs, "_QUIET_SECONDS", {})
    folder = Folder(data_dir)
    for number in range(DAYS):
        day = make_day(site(f"Site {number}"), name=f"Day {number}", date=f"2026-06-{number + 1:02}")
        folder.write(f"day-{number}", fresh_work(day))
    return folder


@pytest.fixture
def indexed(folder, new_tab):
    assert kept_up(new_tab("day-0"))
    return folder


def kept_up(tab):
    return keep_up(TabJobs(queue=JobQueue()), tab).result()


def names(tab, **which):
    return {entry.summary.name for entry in tab.entries(**which) if entry.summary}


def test_a_first_list_has_every_day_but_reads_only_a_few(folder, new_tab):
    listed = new_tab().entries(wait=False)
    assert len(listed) == DAYS and sum(day.is_read for day in listed) == 8
    assert len(days_on_offer(listed)[0]) == DAYS


def test_after_a_restart_no_day_is_opened_to_list_it(indexed, new_tab):
    tab = new_tab()
    with mock.patch.object(Folder, "peek", side_effect=AssertionError):
        assert names(tab) == NAMES


def test_a_day_edited_added_or_deleted_by_hand_shows(indexed, new_tab):
    tab = new_tab("day-0")
    assert names(tab) == NAMES
    edited = indexed.day_file("day-1")
    edited.write_text(edited.read_text("utf-8").replace("Day 1", "Day X"), "utf-8")
    indexed.day_file("copy").write_text(edited.read_text("utf-8").replace("Day X", "Copy"), "utf-8")
    indexed.day_file("day-2").unlink()
    assert names(tab) == names(new_tab()) == NAMES - {"Day 1", "Day 2"} | {"Day X", "Copy"}


@pytest.mark.parametrize("damage", [b"", b"\xff\x00", b"[]", b'{"format": 1, "summ', b'{"format": 9}', b"[" * 9999])
def test_a_damaged_index_is_rebuilt(indexed, new_tab, damage):
    path = indexed.path / "index.json"
    whole = json.loads(path.read_bytes())
    path.write_bytes(damage)
    assert names(new_tab()) == NAMES
    assert kept_up(new_tab()) and json.loads(path.read_bytes()) == whole


def test_an_index_that_cannot_be_written_does_no_harm(folder, new_tab):
    (folder.path / "index.json").mkdir()
    tab = new_tab()
    assert kept_up(tab) and names(tab, wait=False) == NAMES


def test_an_index_from_a_backup_of_other_days_is_not_believed(indexed, new_tab, tmp_path):
    shutil.copy(indexed.path / "index.json", tmp_path)
    new_tab().rename("day-3", "Day Y")
    shutil.copy(tmp_path / "index.json", indexed.path)
    assert names(new_tab()) == NAMES - {"Day 3"} | {"Day Y"}


def test_two_servers_see_each_others_changes(indexed, new_tab):
    one, other = new_tab("day-0"), new_tab("day-0")
    one.rename("day-1", "One")
    other.delete("day-2")
    assert kept_up(one) and kept_up(other)
    for tab in (one, other, new_tab()):
        assert (names(tab), names(tab, deleted=True)) == (NAMES - {"Day 1", "Day 2"} | {"One"}, {"Day 2"})


def test_a_day_that_cannot_be_read_is_left_out_of_a_study_by_name(indexed, new_tab):
    indexed.day_file("broken").write_text("{", "utf-8")
    titles, left_out = days_on_offer(new_tab("day-0").entries())
    assert len(titles) == DAYS and len(left_out) == 1 and left_out[0].startswith("broken.json is left out")


def test_the_site_book_of_many_days_is_left_to_the_background(folder, new_tab):
    tab = new_tab("day-0")
    assert tab.site_book.catch_up(but_not="day-0").sites == ()
    assert kept_up(tab)
    assert {site.name for site in tab.site_book.read().sites} == {f"Site {number}" for number in range(1, DAYS)}


def test_learning_goes_on_where_it_was_interrupted(folder):
    book = SiteBookFile(folder)
    book.learn(book.unread(), should_stop=lambda: True)
    assert len(book.read().sites) == 1 and len(SiteBookFile(folder).unread()) == DAYS - 1


def test_learning_never_overwrites_an_edit_made_meanwhile(folder):
    def edit():
        SiteBookFile(folder).change(lambda book: book.but(removed={"quay": "2026-06-01"}))
        return True

    book = SiteBookFile(folder)
    book.learn(book.unread(), should_stop=edit)
    assert book.read().removed == {"quay": "2026-06-01"} and len(book.unread()) == DAYS


def test_a_site_book_from_a_later_release_ends_the_job(folder, new_tab):
    (folder.path / "site-book.json").write_text('{"format": 99}', "utf-8")
    assert kept_up(new_tab()) is False


@pytest.mark.parametrize("unsent", ["on_hold", "will_call"])
def test_a_day_with_no_loads_is_left_out_of_a_study(indexed, new_tab, unsent):
    indexed.write("quiet", fresh_work(make_yard(order(**{unsent: True}), order("B", follows="A"), name="Quiet")))
    titles, left_out = days_on_offer(new_tab("day-0").entries())
    read = saved_days(indexed)
    assert len(titles) == len(read.days) == DAYS
    assert left_out == read.left_out == ["Quiet is left out: it has no orders to plan."]

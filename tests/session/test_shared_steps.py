"""One step on several days: saved whole or not at all, and undone on all or on none."""

import datetime
import errno
from contextlib import suppress
from itertools import count

import pytest

from rmcdp.model.faults import InputError
from rmcdp.session.shared_step import step_on_days
from rmcdp.session.view import View
from rmcdp.store import disk
from rmcdp.store.folder import Folder
from rmcdp.store.news import News
from tests.days import make_day, site
from tests.drafts import with_cells

TUESDAY = datetime.date(2026, 6, 2)


class Crash(BaseException):
    """No handler in the program catches it, as none would run after a power cut."""


def move_first_order(days, source, target=None):
    with step_on_days(days) as step:
        step.label = "move of A"
        one = step.saved_day(source)
        other = step.saved_day(target) if target else step.new_day(days.new_work("Tuesday", TUESDAY))
        other.type(other.draft.but(rows=(*other.draft.rows, one.draft.rows[0])))
        one.type(one.draft.but(rows=one.draft.rows[1:]))
    return other.key


def orders(days):
    """By the name of each day but the sample, from its work file and from its day file."""
    own = [entry for entry in days.entries() if not entry.summary.is_sample]
    for entry in own:
        assert tuple(order.name for order in days.folder.read(entry.key).work.day.sites) == entry.summary.site_names
    return {entry.summary.name: "".join(entry.summary.site_names) for entry in own}


@pytest.fixture
def keys(workspace):
    monday = workspace.current.key
    workspace.add(make_day(site("C"), plant={"trucks": 7}, name="Tuesday", date="2026-06-02"))
    return monday, workspace.current.key


@pytest.mark.parametrize("undone_on", [0, 1])
def test_undo_on_either_day_takes_it_back_on_both_after_a_restart(workspace, keys, new_tab, undone_on):
    move_first_order(workspace, *keys)
    assert orders(workspace) == {"Monday": "B", "Tuesday": "CA"}
    assert not workspace.sync() and not workspace.notices
    again = new_tab(keys[undone_on])
    assert again.current.last_step.label == "move of A"
    assert again.current.undo()
    assert orders(again) == {"Monday": "AB", "Tuesday": "C"}
    assert again.current.last_step is None and again.folder.shared_steps().steps == ()
    assert workspace.waiting_news() & News.DAY


def test_undo_waits_for_a_later_change_on_the_other_day(workspace, keys, new_tab):
    move_first_order(workspace, *keys)
    workspace.current.type(with_cells(workspace.current.draft, 1, demand="55"))
    monday = View(new_tab(keys[0]))
    assert not monday.undo(monday.days.current.last_step) and not monday.refused
    assert 'Tuesday, Tue 2 Jun 2026 has changed since. Open that day and undo "change to A"' in str(
        monday.days.current.warnings
    )
    assert orders(workspace) == {"Monday": "B", "Tuesday": "CA"}
    workspace.current.undo()
    assert monday.undo(monday.days.current.last_step)
    assert orders(workspace) == {"Monday": "AB", "Tuesday": "C"}


def test_undo_is_refused_while_the_other_day_is_deleted_or_has_lost_its_history(workspace, keys):
    move_first_order(workspace, *keys)
    workspace.delete(keys[0])
    with pytest.raises(InputError, match="has been deleted"):
        workspace.current.undo()
    workspace.restore(keys[0])
    workspace.folder.history_file(keys[0]).write_text("?")
    with pytest.raises(InputError, match="no longer has it in its history"):
        workspace.current.undo()
    assert orders(workspace) == {"Monday": "B", "Tuesday": "CA"}
    assert workspace.folder.shared_steps().steps == ()


def test_undo_deletes_a_day_that_the_step_began(workspace):
    move_first_order(workspace, workspace.current.key)
    assert orders(workspace) == {"Monday": "B", "Tuesday": "A"}
    workspace.current.undo()
    assert orders(workspace) == {"Monday": "AB"}


def crash_at(patch, turn):
    """Crash before the file system's change of this number: a file written whole, swapped in or removed."""
    changes = count()

    def crashing(function):
        def call(*arguments, **options):
            if next(changes) >= turn:
                raise Crash
            return function(*arguments, **options)

        return call

    patch.setattr(disk.os, "fsync", crashing(lambda _: None))
    patch.setattr(disk.Path, "replace", crashing(disk.Path.replace))
    patch.setattr(disk.Path, "unlink", crashing(disk.Path.unlink))


@pytest.mark.parametrize("to_a_new_day", [False, True])
def test_a_crash_at_any_point_neither_loses_nor_doubles_an_order(workspace, keys, new_tab, monkeypatch, to_a_new_day):
    if to_a_new_day:
        workspace.delete(keys[1])
    before, seen = orders(workspace), []
    after = {"Monday": "B", "Tuesday": before.get("Tuesday", "") + "A"}
    for turn in range(18):
        days = new_tab(keys[0])
        with monkeypatch.context() as patch, pytest.raises(Crash) if turn < 17 else monkeypatch.context():
            crash_at(patch, turn)
            move_first_order(days, keys[0], None if to_a_new_day else keys[1])
        # The restart may crash too, while it finishes the save.
        with monkeypatch.context() as patch, suppress(Crash):
            crash_at(patch, 1)
            Folder(days.folder.path).recover()
        restarted = new_tab(keys[0])
        seen.append(orders(restarted))
        if seen[-1] == after:
            assert restarted.current.undo()
        assert orders(restarted) == before and not restarted.current.warnings
    assert seen == [before] * 9 + [after] * 9


def test_a_crash_in_the_middle_of_undo_is_finished_too(workspace, keys, new_tab, monkeypatch):
    move_first_order(workspace, *keys)
    with monkeypatch.context() as patch, pytest.raises(Crash):
        crash_at(patch, 12)
        workspace.current.undo()
    assert orders(new_tab()) == {"Monday": "AB", "Tuesday": "C"}


def test_a_full_disk_changes_nothing_and_says_so(workspace, keys, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(InputError, match=r"Nothing was changed.*No space left"):
        patch.setattr(disk.os, "fsync", full)
        move_first_order(workspace, *keys)
    assert orders(workspace) == {"Monday": "AB", "Tuesday": "C"}

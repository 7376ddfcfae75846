"""Damaged files, a full disk and a killed process."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from rmcdp import InputError, solve
from rmcdp.dayfile.files import read_day
from rmcdp.dayfile.samples import first_sample
from tests.drafts import with_cells

DAMAGE = [b"", b'{"format": 1, "pla', b"\0" * 300, b"[1, 2]", b'{"format": 1}']


@pytest.mark.parametrize("content", DAMAGE)
def test_a_damaged_day_file_opens_as_its_last_good_version_and_is_kept(workspace, day, new_tab, data_dir, content):
    file = workspace.folder.day_file(workspace.current.key)
    file.write_bytes(content)
    current = new_tab().current
    assert current.reading.day == day
    assert f"{file.name} is damaged" in current.warnings[0]
    current.type(with_cells(current.draft, 0, demand="55"))
    assert read_day(file).sites[0].demand == 55
    assert [kept.read_bytes() for kept in (data_dir / "damaged").iterdir()] == [content]


@pytest.mark.parametrize("content", DAMAGE)
def test_a_damaged_work_file_leaves_the_orders(workspace, day, new_tab, content):
    workspace.folder.work_file(workspace.current.key).write_bytes(content)
    current = new_tab().current
    assert current.reading.day == day
    assert "is damaged" in current.warnings[0]


@pytest.mark.parametrize("damage", [{"rest": {"pins": [{}]}}, {"date": "soon"}, {"rows": [5]}])
def test_a_damaged_draft_leaves_the_orders(workspace, day, new_tab, damage):
    file = workspace.folder.work_file(workspace.current.key)
    work = json.loads(file.read_bytes())
    file.write_text(json.dumps(work | {"draft": work["draft"] | damage}), "utf-8")
    current = new_tab().current
    assert (current.reading.day, "is damaged" in current.warnings[0]) == (day, True)


def test_a_day_beyond_rescue_is_reported_and_others_still_open(workspace, new_tab):
    key = workspace.current.key
    for file in (workspace.folder.day_file(key), workspace.folder.work_file(key)):
        file.write_bytes(b"{")
    later = new_tab()
    assert later.current.reading.day == first_sample()
    assert key in later.current.warnings[0]
    assert [entry.key for entry in later.entries() if entry.problem] == [key]
    with pytest.raises(InputError, match="not valid JSON"):
        later.open(key)
    assert workspace.folder.day_file(key).read_bytes() == b"{"


def test_a_tab_whose_files_are_destroyed_saves_what_it_has(workspace, day):
    for file in (workspace.folder.day_file(workspace.current.key), workspace.folder.work_file(workspace.current.key)):
        file.write_bytes(b"{")
    workspace.sync()
    assert read_day(workspace.folder.day_file(workspace.current.key)).sites == day.sites
    assert "can no longer be read" in workspace.current.warnings[0]


@pytest.mark.parametrize("which", ["day_file", "work_file"])
def test_a_newer_format_is_refused_by_number_and_left_alone(workspace, new_tab, which):
    file = getattr(workspace.folder, which)(workspace.current.key)
    file.write_bytes(b'{"format": 9}')
    assert "is format 9" in new_tab().current.warnings[0]
    assert file.read_bytes() == b'{"format": 9}'


def test_a_saved_plan_that_breaks_a_rule_is_not_shown(workspace, day, new_tab):
    workspace.current.accept(day, solve(day, "priority"))
    file = workspace.folder.work_file(workspace.current.key)
    work = json.loads(file.read_bytes())
    del work["accepted"]["plan"]["loads"][0]
    file.write_text(json.dumps(work), "utf-8")
    current = new_tab().current
    assert current.accepted() is None
    assert "saved plan is damaged" in current.warnings[0]


def test_damaged_preferences_stop_nothing(workspace, new_tab, data_dir):
    (data_dir / "preferences.json").write_bytes(b"[")
    new_tab().set_preference("lead", 5)
    assert new_tab().preference("lead") == 5


@pytest.mark.parametrize("files_that_fit", [0, 1, 2])
def test_a_full_disk_is_reported_harms_nothing_and_is_caught_up_with(
    workspace, day, data_dir, monkeypatch, files_that_fit
):
    key, written = workspace.current.key, []
    before = {file: file.read_bytes() for file in data_dir.glob("*/*")}

    def fsync(descriptor):
        written.append(descriptor)
        if len(written) > files_that_fit:
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as full:
        full.setattr(os, "fsync", fsync)
        workspace.current.type(with_cells(workspace.current.draft, 0, demand="55"))
        workspace.add(first_sample())
        workspace.sync()
        assert workspace.current.reading.day == first_sample()
        assert [(held.key, held.unsaved) for held in workspace.unsaved] == [(key, "No space left on device")]
        assert {file: file.read_bytes() for file in data_dir.glob("*/*")} == before
    workspace.sync()
    assert workspace.unsaved == []
    assert read_day(workspace.folder.day_file(key)).sites[0].demand == 55


def test_the_dashboard_works_where_nothing_can_be_saved(new_tab, data_dir):
    data_dir.rmdir()
    data_dir.write_text("a file in the folder's place")
    workspace = new_tab()
    assert workspace.current.reading.day == first_sample()
    assert workspace.current.unsaved


SAVE_AND_HANG = """
import os, sys, time
from pathlib import Path
from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import Folder
from tests.drafts import with_cells

current = Workspace(Folder(Path(sys.argv[1]))).current
steps = iter(range(int(sys.argv[2]), -1, -1))

def hanging(step):
    def wrapped(*arguments):
        if next(steps) == 0:
            print("saving", flush=True)
            time.sleep(600)
        return step(*arguments)
    return wrapped

os.fsync, os.replace = hanging(os.fsync), hanging(os.replace)
current.type(with_cells(current.draft, 0, demand="55"))
"""


@pytest.mark.parametrize(("steps_done", "demand"), [(0, "20"), (2, "20"), (3, "20"), (4, "20"), (5, "55")])
def test_a_process_killed_while_saving_leaves_a_whole_day(workspace, day, new_tab, data_dir, steps_done, demand):
    workspace.current.accept(day, solve(day, "priority"))
    command = [sys.executable, "-c", SAVE_AND_HANG, data_dir, str(steps_done)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=Path(__file__).parents[2]) as process:
        reached = process.stdout.readline()
        process.kill()
    assert reached == "saving\n"
    file = workspace.folder.day_file(workspace.current.key)
    assert read_day(file) == day
    current = new_tab().current
    assert (current.draft.rows[0].cells["demand"], current.warnings) == (demand, [])
    assert read_day(file) == current.reading.day
    assert current.accepted()[0] == day
    current.type(with_cells(current.draft, 0, demand="66"))
    assert read_day(file).sites[0].demand == 66

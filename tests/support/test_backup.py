import errno
import io
import json
import os
import shutil
import zipfile
from pathlib import Path

import pytest

from rmcdp import InputError
from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import Folder
from rmcdp.support import backup as backups
from rmcdp.support.backup import MANIFEST, backup_from_bytes, backup_of, backup_to_bytes
from rmcdp.support.restoring import restore
from rmcdp.support.store_python import rescue_days
from tests.cli.command import rmcdp

RELEASED = Path(__file__).parents[1] / "released"
PINNED, YARDS = "2026-09-15-pinned-587c11", "2026-09-14-two-yards-c4179b"
STORE = "Packages/PythonSoftwareFoundation.Python.3.12_qbz5n2kfra8p0/LocalCache/Local/rmcdp"


def released(path, name="format_2"):
    return Folder(Path(shutil.copytree(RELEASED / name / "data", path)))


@pytest.fixture
def folder(tmp_path):
    return released(tmp_path / "Łukasz")


def packed(folder):
    return backup_from_bytes(backup_to_bytes(backup_of(folder)), "backup.zip")


def files(folder):
    return {path.relative_to(folder.path): path.read_bytes() for path in folder.path.rglob("*") if path.suffix}


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def manifest(*names, version=1):
    return {MANIFEST: json.dumps({"format": version, "saved_ns": dict.fromkeys(names, 1)})}


@pytest.mark.parametrize("name", ["format_1", "format_2"])
def test_a_folder_moves_whole_to_a_new_computer(tmp_path, name):
    old, new = released(tmp_path / "old", name), Folder(tmp_path / "new")
    (old.path / "days" / "Gdańsk.txt").write_text("a file that rmcdp does not know")
    assert rmcdp("backup", tmp_path, "--data-dir", old.path)[0] == 0
    status, said, _ = rmcdp("restore", *tmp_path.glob("rmcdp-backup-*.zip"), "--data-dir", new.path)
    assert status == 0 and f"Days added: {len(old.saved())}." in said
    assert (files(new), new.times_saved()) == (files(old), old.times_saved())


def test_a_restore_sets_days_back_keeps_later_ones_and_can_be_taken_back(folder):
    before, tab = packed(folder), Workspace(folder, PINNED)
    name = tab.current.draft.name
    tab.rename(PINNED, "Spoilt")
    tab.delete(YARDS)
    later = Workspace(folder, PINNED)
    later.copy(PINNED, before.made.date())
    changes, earlier = restore(before, folder)
    assert (changes.added_days, changes.replaced_days, changes.other_days) == (1, 1, 1)
    assert set(folder.saved()) == {PINNED, YARDS, later.current.key} and not list(folder.path.glob("deleted/*"))
    tab.sync()
    assert tab.current.draft.name == name and not folder.history_file(PINNED).exists()
    assert restore(before, folder)[1] is None, "the second time changes nothing"
    restore(backup_from_bytes(earlier.read_bytes(), earlier.name), folder)
    assert Workspace(folder, PINNED).current.draft.name == "Spoilt"


def test_a_restore_never_deletes_a_day(folder):
    folder.delete(YARDS)
    backup = packed(folder)
    folder.restore(YARDS)
    restore(backup, folder)
    assert YARDS in folder.saved()


def test_a_full_disk_leaves_the_folder_as_it_was(folder, monkeypatch):
    backup = packed(folder)
    Workspace(folder).rename(PINNED, "Later")
    before, room = backup_of(folder).files, [1, 2]

    def fill_up(_):
        if not room:
            raise OSError(errno.ENOSPC, "No space left on device")
        room.pop()

    monkeypatch.setattr(os, "fsync", fill_up)
    with pytest.raises(InputError, match="No space left on device"):
        restore(backup, folder)
    assert backup_of(folder).files == before


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"{}", "not a ZIP file"),
        (zipped({"orders.csv": ""}), "not a backup that rmcdp made"),
        (zipped(manifest("a") | {"a": "text"})[:-30], "damaged or incomplete"),
        (zipped(manifest("a") | {"a": "text"}).replace(b"text", b"test"), "damaged or incomplete"),
        (zipped(manifest("days/lost.json")), "damaged or incomplete"),
        (zipped({MANIFEST: "[]"}), "damaged or incomplete"),
        (zipped(manifest(version=2)), "Update rmcdp"),
        (zipped(manifest("a") | {"a": "x" * 2000}), "more than rmcdp reads"),
        *((zipped(manifest(name) | {name: ""}), "does not belong") for name in ("../a", "/a", "C:a", "..\\a")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_sound_backup_is_refused(content, words, monkeypatch):
    monkeypatch.setattr(backups, "MOST_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match=words):
        backup_from_bytes(content, "backup.zip")


def test_a_backup_that_was_unpacked_and_packed_again_is_read():
    members = manifest("days/a.json") | {"days/a.json": "{}"}
    content = zipped({f"backup/{name}": text for name, text in members.items()} | {"__MACOSX/._backup": ""})
    assert backup_from_bytes(content, "backup.zip").days == {"a"}


def test_the_days_of_the_stores_python_are_copied_once_and_later_work_is_kept(tmp_path):
    private, usual = released(tmp_path / STORE), released(tmp_path / "rmcdp")
    originals = files(private)
    usual.day_file(YARDS).unlink()
    usual.work_file(YARDS).unlink()
    Workspace(usual).rename(PINNED, "Later")
    assert ["Copied 1 day " in message for message in rescue_days(usual.path)] == [True]
    assert set(usual.saved()) == {PINNED, YARDS} and usual.peek(PINNED).draft.name == "Later"
    usual.day_file(YARDS).unlink()
    assert (list(rescue_days(usual.path)), usual.saved(), files(private)) == ([], [PINNED], originals)


def test_the_stores_python_is_warned_of(tmp_path, monkeypatch):
    monkeypatch.setattr("sys.base_prefix", r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.12")
    assert "would delete your saved days" in next(rescue_days(tmp_path))

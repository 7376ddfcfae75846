"""Putting a backup's files into the data folder. Days that the backup lacks stay, and what it replaces is kept."""

import os
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from rmcdp.model.faults import InputError, counted
from rmcdp.store.disk import write_together
from rmcdp.store.folder import Folder
from rmcdp.support.backup import BEFORE_RESTORE, Backup, backup_of, backup_to_bytes

_FOLDERS_OF_A_DAY = ("history", "work", "days", "deleted")
"""In the order of a save, so that a restore that is cut short leaves what a crash in a save would."""


@dataclass(frozen=True)
class Restoring:
    """What a restore changes."""

    writes: list[PurePosixPath]
    removals: list[PurePosixPath]
    """Files of a restored day that belong to its present version only."""
    added_days: int
    replaced_days: int
    other_days: int

    @property
    def summary(self) -> str:
        if not self.writes and not self.removals:
            return "Everything in it is here already."
        return (
            f"Days added: {self.added_days:,}. Days set back to the backup: {self.replaced_days:,}. "
            f"Days left as they are: {self.other_days:,}."
        )


def restoring(backup: Backup, present: Backup, *, only_newer: bool = False) -> Restoring:
    """Works out the changes. A day's files are taken together or not at all.

    only_newer: leave whatever was saved later in `present` than in the backup.
    """
    here, writes, removals = _by_owner(present.files), [], []
    days_there, days_here, changed = backup.days, present.days, set()
    for owner, places in _by_owner(backup.files).items():
        is_deleted_only_there = owner in days_here and owner not in days_there
        is_same = _contents(backup, places) == _contents(present, here[owner])
        is_older = _last_saved(backup, places) <= _last_saved(present, here[owner])
        if not (is_deleted_only_there or is_same or (only_newer and is_older)):
            changed.add(owner)
            writes += places
            removals += [place for place in here[owner] if place not in backup.files]
    added, replaced = (changed & days_there) - days_here, changed & days_here
    return Restoring(writes, removals, len(added), len(replaced), len(days_here - replaced))


def restore(backup: Backup, folder: Folder, *, only_newer: bool = False) -> tuple[Restoring, Path | None]:
    """Restores the backup. Gives what changed, and the file with the folder as it was. Raises `InputError`."""
    earlier = None
    try:
        with folder.locked():
            present = backup_of(folder)
            changes = restoring(backup, present, only_newer=only_newer)
            if present.files and (changes.writes or changes.removals):
                earlier = _keep(present, folder)
            write_together({folder.path / place: backup.files[place].content for place in changes.writes})
            for place in changes.removals:
                (folder.path / place).unlink()
            for place in changes.writes:
                # Some network drives refuse this.
                with suppress(OSError):
                    os.utime(folder.path / place, ns=(backup.files[place].saved_ns,) * 2)
    except OSError as error:
        cause = error.strerror or "another program is using the folder"
        raise InputError(
            f"The backup could not be restored: {cause}. Nothing is lost. Mend that, and restore again."
        ) from None
    return changes, earlier


def describe(backup: Backup) -> str:
    """Names a backup, as in "Backup of 3 Jun 2026 at 17:05, with 12 days"."""
    return f"Backup of {backup.made.day} {backup.made:%b %Y at %H:%M}, with {counted(len(backup.days), 'day')}"


def _keep(present: Backup, folder: Folder) -> Path:
    stem, number = f"rmcdp-backup-{present.made:%Y-%m-%d-%H%M%S}", 1
    path = folder.path / BEFORE_RESTORE / f"{stem}.zip"
    while path.exists():
        number += 1
        path = path.with_name(f"{stem}-{number}.zip")
    write_together({path: backup_to_bytes(present)})
    return path


def _by_owner(places: Iterable[PurePosixPath]) -> defaultdict[str, list[PurePosixPath]]:
    """Groups a day's files under its key. Any other file stands alone."""
    owned, places = defaultdict(list), list(places)
    for name in _FOLDERS_OF_A_DAY:
        for place in places:
            if place.parent.as_posix() == name:
                owned[place.stem].append(place)
    for place in places:
        if place.parent.as_posix() not in _FOLDERS_OF_A_DAY:
            owned[f"/{place}"].append(place)
    return owned


def _contents(backup: Backup, places: Iterable[PurePosixPath]) -> dict[PurePosixPath, bytes]:
    return {place: backup.files[place].content for place in places}


def _last_saved(backup: Backup, places: Iterable[PurePosixPath]) -> int:
    return max((backup.files[place].saved_ns for place in places), default=-1)

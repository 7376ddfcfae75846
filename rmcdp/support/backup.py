"""The whole data folder as one ZIP file.

Beside the folder's files it holds rmcdp-backup.json, with its format, when it was made, and when each file was saved.
"""

import datetime
import io
import os
import re
import zipfile
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Annotated, NamedTuple

from pydantic import BaseModel, Field

from rmcdp.model.faults import InputError
from rmcdp.store.folder import Folder
from rmcdp.support.bug_report import LAST_ERROR

BACKUP_FORMAT = 1
MANIFEST = "rmcdp-backup.json"
BEFORE_RESTORE = "before-restore"
"""The folder for the backups that are made before each restore."""
ACCESS = "access"
"""The folder for the password and the plants' links. A backup must neither give them away nor bring old ones back."""
MOST_UNPACKED_BYTES = 2_000_000_000

_NOT_KEPT = {"lock", "running", "tabs", "index.json", "saving.json", LAST_ERROR, BEFORE_RESTORE, MANIFEST, ACCESS}
"""These are rebuilt, or belong to one moment on one computer. Everything else is kept, whatever wrote it."""
_NOT_A_BACKUP = "is not a backup that rmcdp made"
# A backslash or a colon would lead Windows to another folder or drive, and it ignores a name's last dots and spaces.
_PLAIN_NAME = re.compile(r"[^\\:\x00-\x1f]*[^\\:\x00-\x1f. ]")


class SavedFile(NamedTuple):
    content: bytes
    saved_ns: int
    """When it was written. The list of days and the site book go by that."""


@dataclass(frozen=True)
class Backup:
    made: datetime.datetime
    files: dict[PurePosixPath, SavedFile]
    """By their place in the data folder."""

    @property
    def days(self) -> set[str]:
        """The keys of its days, without the deleted ones."""
        return day_keys(self.files)


class _Manifest(BaseModel):
    format: int
    made: datetime.datetime = datetime.datetime.min
    saved_ns: dict[str, Annotated[int, Field(ge=0, lt=2**63)]] = {}


def day_keys(places: Iterable[PurePosixPath]) -> set[str]:
    return {place.stem for place in places if place.parent.as_posix() == "days" and place.suffix == ".json"}


def backup_name(made: datetime.datetime) -> str:
    return f"rmcdp-backup-{made:%Y-%m-%d}.zip"


def backup_of(folder: Folder) -> Backup:
    """Reads the whole folder at one moment. Raises `InputError` rather than leave a file out."""
    files = {}
    try:
        with ExitStack() as stack:
            # A full or read-only disk is a good reason to want a backup.
            with suppress(OSError):
                stack.enter_context(folder.locked())
            for place in kept_places(folder):
                path = folder.path / place
                files[place] = SavedFile(path.read_bytes(), max(0, path.stat().st_mtime_ns))
    except OSError as error:
        raise InputError(f"No backup was made, as {error.filename} cannot be read: {error.strerror}.") from None
    return Backup(datetime.datetime.now().replace(microsecond=0), files)


def kept_places(folder: Folder) -> list[PurePosixPath]:
    """Lists the files that belong in a backup. Raises `OSError` for a folder that cannot be listed."""

    def refuse(error: OSError) -> None:
        if not isinstance(error, FileNotFoundError):
            raise error

    paths = (Path(parent, name) for parent, _, names in os.walk(folder.path, onerror=refuse) for name in names)
    places = (PurePosixPath(path.relative_to(folder.path).as_posix()) for path in paths)
    return sorted(filter(_is_kept, places))


def _is_kept(place: PurePosixPath) -> bool:
    # Otherwise each backup that is saved into the data folder would hold all those before it.
    return place.parts[0].lower() not in _NOT_KEPT and place.suffix not in (".new", ".zip")


def backup_to_bytes(backup: Backup) -> bytes:
    times = {place.as_posix(): file.saved_ns for place, file in backup.files.items()}
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(MANIFEST, _Manifest(format=BACKUP_FORMAT, made=backup.made, saved_ns=times).model_dump_json())
        for place, file in backup.files.items():
            archive.writestr(place.as_posix(), file.content)
    return packed.getvalue()


def backup_from_bytes(content: bytes, name: str) -> Backup:
    """Reads and checks a whole backup. Raises `InputError`, which calls the file by this name."""
    if not content.startswith(b"PK"):
        raise InputError(f"{name} {_NOT_A_BACKUP}: it is not a ZIP file.")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return _unpacked(archive, name)
    except InputError:
        raise
    # Each way of packing has errors of its own.
    except Exception:
        raise InputError(f"{name} is damaged or incomplete. Copy it again, or take an earlier backup.") from None


def _unpacked(archive: zipfile.ZipFile, name: str) -> Backup:
    manifests = [member for member in archive.namelist() if PurePosixPath(member).name == MANIFEST]
    if not manifests:
        raise InputError(f"{name} {_NOT_A_BACKUP}: it has no {MANIFEST}.")
    if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise InputError(f"{name} unpacks to over {MOST_UNPACKED_BYTES // 10**9} GB, which is more than rmcdp reads.")
    # Safari unpacks a download, and packing it again puts everything into one folder.
    top = min(manifests, key=len).removesuffix(MANIFEST)
    manifest = _Manifest.model_validate_json(archive.read(top + MANIFEST))
    if manifest.format > BACKUP_FORMAT:
        raise InputError(f"{name} was made by a newer rmcdp. Update rmcdp.")
    files = {}
    for member, saved_ns in manifest.saved_ns.items():
        if not all(_PLAIN_NAME.fullmatch(part) for part in member.split("/")):
            raise InputError(f"{name} holds a file whose name does not belong in a data folder: {member!r}.")
        if _is_kept(PurePosixPath(member)):
            files[PurePosixPath(member)] = SavedFile(archive.read(top + member), saved_ns)
    return Backup(manifest.made, files)

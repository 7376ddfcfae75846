"""The loads of past exports, kept in the data folder for learning. They belong to no saved day.

Each date has a file of its own, so that restoring a backup leaves the dates that it lacks.
"""

import datetime
import secrets
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from rmcdp.editor.draft import FrozenModel
from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.faults import InputError
from rmcdp.review.learning.seen_loads import SeenLoad, each_once
from rmcdp.store.disk import write_together
from rmcdp.store.folder import PAST_TICKETS, Folder, stamp_of


class _KeptLoad(FrozenModel):
    site: str
    plant: str
    cubic_metres: Annotated[float, Field(gt=0, allow_inf_nan=False)] | None = None
    stamps: dict[str, Annotated[int, Field(ge=0, le=2 * END_OF_TIME)]]
    is_site_known: bool = True


class _DateFile(FrozenModel):
    format: Literal[1]
    loads: tuple[_KeptLoad, ...]


def _path(folder: Folder, date: str) -> Path:
    return folder.path / PAST_TICKETS / f"{datetime.date.fromisoformat(date)}.json"


def dates_kept(folder: Folder) -> list[str]:
    dates = []
    with suppress(OSError):
        for path in (folder.path / PAST_TICKETS).glob("????-??-??.json"):
            with suppress(ValueError):
                dates.append(datetime.date.fromisoformat(path.stem).isoformat())
    return sorted(dates)


def loads_on(folder: Folder, date: str) -> tuple[SeenLoad, ...]:
    """A file that cannot be read counts as an empty one. `unreadable_dates` names it."""
    return _read(_path(folder, date)) or ()


def unreadable_dates(folder: Folder, dates: Iterable[str]) -> list[str]:
    return [date for date in dates if _read(_path(folder, date)) is None]


def _read(path: Path) -> tuple[SeenLoad, ...] | None:
    try:
        return _parsed(path, stamp) if (stamp := stamp_of(path)) else ()
    except (OSError, ValueError):
        return None


@lru_cache(maxsize=400)
def _parsed(path: Path, stamp: object) -> tuple[SeenLoad, ...]:
    kept = _DateFile.model_validate_json(path.read_bytes()).loads
    return tuple(SeenLoad(path.stem, **load.model_dump()) for load in kept)


def keep(folder: Folder, loads: Iterable[SeenLoad]) -> int:
    """Save the loads, and count those that are new. Raises `InputError` if they cannot be saved."""
    by_date = defaultdict(list)
    for load in loads:
        by_date[load.date].append(load)
    contents, added = {}, 0
    try:
        with folder.locked():
            for date, new in by_date.items():
                path = _path(folder, date)
                if (old := _read(path)) is None:
                    contents[folder.path / "damaged" / f"{secrets.token_hex(3)}-{path.name}"] = path.read_bytes()
                # The new come first, so that reading an export again mends the names of its sites and plants.
                joined = each_once([*new, *(old or ())])
                added += len(joined) - len(old or ())
                contents[path] = _to_bytes(joined)
            write_together(contents)
    except OSError as error:
        cause = error.strerror or "another program is using the folder"
        raise InputError(f"The tickets could not be saved: {cause}.") from None
    return added


def _to_bytes(loads: Iterable[SeenLoad]) -> bytes:
    kept = (_KeptLoad.model_validate(load, from_attributes=True) for load in loads)
    return _DateFile(format=1, loads=tuple(kept)).model_dump_json(exclude_defaults=True).encode()


def forget(folder: Folder) -> None:
    """Delete all that was kept. Raises `InputError`."""
    try:
        with folder.locked():
            for date in dates_kept(folder):
                _path(folder, date).unlink()
    except OSError as error:
        cause = error.strerror or "another program is using the folder"
        raise InputError(f"The past tickets could not be deleted: {cause}.") from None

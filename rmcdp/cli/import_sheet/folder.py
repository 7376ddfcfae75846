"""The day files of `rmcdp import --into`."""

import datetime
import json
from collections.abc import Mapping
from pathlib import Path

from rmcdp.dayfile.day import Day
from rmcdp.model.faults import InputError
from rmcdp.store.disk import write_together


def write_days(days: Mapping[datetime.date, Day], folder: Path, overwrite: bool) -> list[Path]:
    """Write a file for each day, named for its date. None is written if one would be lost or cannot be."""
    contents = {
        folder / f"{date}.json": (json.dumps(day.to_json(), indent=2) + "\n").encode() for date, day in days.items()
    }
    try:
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} is a file. Give --into a folder.")
        changed = [path.name for path, content in contents.items() if path.exists() and path.read_bytes() != content]
        if changed and not overwrite:
            names = ", ".join(changed[:7]) + (" and more" if changed[7:] else "")
            raise InputError(
                f"{folder} already has another {names}, so nothing was written. "
                "Add --overwrite, or choose another folder."
            )
        write_together(contents)
    except OSError as error:
        raise InputError(f"{folder} cannot be written: {error.strerror}.") from None
    return list(contents)

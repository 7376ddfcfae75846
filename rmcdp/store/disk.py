"""Writing files so that a crash or a full disk never leaves half of one."""

import os
import time
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

DATA_DIR_VARIABLE = "RMCDP_DATA_DIR"


def data_dir() -> Path:
    chosen = os.environ.get(DATA_DIR_VARIABLE)
    return Path(chosen) if chosen else user_data_path("rmcdp", appauthor=False)


def staged(path: Path) -> Path:
    """Give the path at which the next version of a file waits until it is whole."""
    return path.with_name(path.name + ".new")


def write_together(contents: dict[Path, bytes]) -> None:
    """Write all the files whole beside their places, and only then swap them in, in the order given."""
    try:
        for path, content in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with staged(path).open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
    except OSError:
        for path in contents:
            with suppress(OSError):
                staged(path).unlink()
        raise
    for path in contents:
        move(staged(path), path)


def move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    # On Windows a virus scanner or a backup holds a fresh file for a moment.
    for pause in (0.02, 0.1, 0.3):
        try:
            source.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
    source.replace(target)

"""The data folder that a command works on."""

from pathlib import Path
from typing import Annotated

import typer

from rmcdp.store import disk

FolderOption = Annotated[
    Path | None, typer.Option("--data-dir", help="In place of your user data folder.", show_default=False)
]


def chosen_folder(data_dir: Path | None) -> Path:
    return data_dir.expanduser() if data_dir else disk.data_dir()

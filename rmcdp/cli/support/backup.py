"""`rmcdp backup`, `rmcdp restore` and `rmcdp about`."""

from pathlib import Path
from typing import Annotated

import typer

from rmcdp.cli.app import app, printable
from rmcdp.cli.support.folder import FolderOption, chosen_folder
from rmcdp.model.faults import InputError
from rmcdp.store import disk


@app.command()
def backup(
    file: Annotated[Path, typer.Argument(help="A name that ends in .zip, or a folder.", show_default=False)],
    data_dir: FolderOption = None,
) -> None:
    """Save all days, the site book and the settings as one file."""
    from rmcdp.store.folder import Folder
    from rmcdp.support.backup import backup_name, backup_of, backup_to_bytes
    from rmcdp.support.restoring import describe

    source = chosen_folder(data_dir)
    if not source.is_dir():
        raise InputError(f"Nothing has been saved in {source}.")
    made = backup_of(Folder(source))
    try:
        target = file / backup_name(made.made) if file.is_dir() else file
        if target.suffix != ".zip":
            raise InputError(f"{file} is no folder, and its name does not end in .zip.")
        disk.write_together({target: backup_to_bytes(made)})
    except OSError as error:
        raise InputError(f"{file} cannot be written: {error.strerror}.") from None
    print(printable(f"{describe(made)}: {target}"))


@app.command()
def restore(
    file: Annotated[Path, typer.Argument(help="A backup.", show_default=False)], data_dir: FolderOption = None
) -> None:
    """Put back what a backup holds. Other days stay, and the present state is backed up first."""
    from rmcdp.store.folder import Folder
    from rmcdp.support import restoring
    from rmcdp.support.backup import backup_from_bytes

    try:
        found = backup_from_bytes(file.read_bytes(), file.name)
    except OSError as error:
        raise InputError(f"{file} cannot be read: {error.strerror}.") from None
    changes, earlier = restoring.restore(found, Folder(chosen_folder(data_dir)))
    print(f"{restoring.describe(found)}. {changes.summary}")
    if earlier:
        print(printable(f"To go back, restore {earlier}"))


@app.command()
def about(data_dir: FolderOption = None) -> None:
    """Print the versions and the dashboard's last error, for a bug report."""
    from rmcdp.support.bug_report import bug_report

    print(printable(bug_report(chosen_folder(data_dir))))

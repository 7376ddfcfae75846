"""`rmcdp password`. Whoever can run it has the data folder already, so it does not ask for the old one."""

import sys
from typing import Annotated

import typer

from rmcdp.cli.app import app
from rmcdp.cli.support.folder import FolderOption, chosen_folder


@app.command()
def password(
    remove: Annotated[bool, typer.Option("--remove", help="Remove it, and set none.")] = False,
    data_dir: FolderOption = None,
) -> None:
    """Set the office password, or replace a forgotten one. A running dashboard follows at once."""
    from rmcdp.access.password import OfficePassword

    office = OfficePassword(chosen_folder(data_dir))
    if remove:
        office.remove()
        print("No password is set now. Anyone who can reach the dashboard can read and change your days.")
    else:
        office.set(_typed())
        print("The password is set. Every browser has to log in with it.")


def _typed() -> str:
    """It is never an argument, which the shell's history and the list of processes would show."""
    if sys.stdin.isatty():
        return str(typer.prompt("New password", hide_input=True, confirmation_prompt=True))
    # PowerShell may begin what it pipes with a byte order mark.
    return sys.stdin.buffer.readline().decode("utf-8-sig", errors="replace").rstrip("\r\n")

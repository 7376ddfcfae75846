"""The Typer application, and what its commands share."""

import json
import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.console import Console

NO_PLAN = 1
BAD_INPUT = 2

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)

DayArgument = Annotated[Path, typer.Argument(metavar="DAY", help="A day file.", show_default=False)]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON in place of a table.")]
SeedOption = Annotated[int, typer.Option(help="Seed for the random choices of the search.")]


def console(*, stderr: bool = False) -> Console:
    """Prints text as it is: a site called "[red]" or ":cat:" is no markup."""
    return Console(markup=False, emoji=False, highlight=False, stderr=stderr)


def table_console() -> Console:
    """Makes the console for tables. A pipe or a file has no width, so a table sent there is not wrapped."""
    screen = console()
    if not screen.is_terminal:
        screen.width = 200
    return screen


def printable(text: str) -> str:
    """Removes the control characters by which a name could steer the terminal."""
    return "".join(char if char.isprintable() or char == "\n" else " " for char in text)


def print_json(data: Any) -> None:
    # ASCII escapes survive every Windows console and pipe.
    sys.stdout.write(json.dumps(data, indent=2) + "\n")

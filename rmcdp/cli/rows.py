"""The tables of `wording`, for a terminal."""

from collections.abc import Mapping, Sequence

from rich import box
from rich.table import Column, Table

from rmcdp.cli.app import printable, table_console


def print_rows(rows: Sequence[Mapping[str, str]]) -> None:
    if not rows:
        return
    table = Table(*(Column(heading, overflow="fold") for heading in rows[0]), box=box.SIMPLE_HEAD, pad_edge=False)
    for row in rows:
        table.add_row(*map(printable, row.values()))
    table_console().print(table)

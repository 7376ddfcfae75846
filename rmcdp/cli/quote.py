"""`rmcdp quote`."""

from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.table import Table

from rmcdp.analysis.live import quotes
from rmcdp.analysis.live.offers import Quote
from rmcdp.cli.app import NO_PLAN, DayArgument, JsonOption, SeedOption, app, console, print_json, printable
from rmcdp.cli.running import announce_compilation
from rmcdp.files.dayfile import json_from_bytes, read_bytes, read_day
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import InputError
from rmcdp.solvers.registry import DEFAULT_SOLVER


@app.command()
def quote(
    day: DayArgument,
    order: Annotated[
        Path,
        typer.Option(
            metavar="ORDER.json",
            help='One entry of a day file\'s "sites"; "requested" is the wish.',
            show_default=False,
        ),
    ],
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="For the whole quote.")] = quotes.QUOTE_SECONDS,
    seed: SeedOption = 0,
    as_json: JsonOption = False,
) -> None:
    """Offer up to three first-arrival times for a new order."""
    booked = read_day(day)
    entry = json_from_bytes(read_bytes(order), order.name)
    if not isinstance(entry, dict) or "sites" in entry:
        raise InputError(
            f'{order.name} must hold one order, such as {{"name": "Mill Lane", "demand": 24, "distance": 12, '
            '"unload_minutes": 15, "requested": "09:00"}.'
        )
    announce_compilation(DEFAULT_SOLVER)
    answer = quotes.quote(booked, entry, time_limit=time_limit, seed=seed)
    if as_json:
        print_json(answer.to_json())
    elif answer.offers:
        console().print(_table(answer))
    else:
        console().print(printable(f"No offer. {answer.reason}"))
    raise typer.Exit(0 if answer.offers else NO_PLAN)


def _table(answer: Quote) -> Table:
    table = Table(title=printable(f"Offers for {answer.site}"), title_justify="left", box=box.SIMPLE_HEAD)
    table.add_column("First truck")
    table.add_column("Adds waiting", justify="right")
    table.add_column("Adds cost", justify="right")
    table.add_column("Who waits")
    for offer in answer.offers:
        when = f"{wall_clock(offer.time)}\n{offer.against(answer.wish)}"
        table.add_row(when, f"{offer.added_waiting} min", str(offer.added_cost), printable(offer.effect))
    return table

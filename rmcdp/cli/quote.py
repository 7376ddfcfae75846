"""`rmcdp quote`."""

import time
from pathlib import Path
from typing import Annotated

import typer

from rmcdp.cli.app import NO_PLAN, DayArgument, JsonOption, SeedOption, app, console, print_json, printable
from rmcdp.cli.running import load_solver, tell
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import several_plants
from rmcdp.dayfile.files import json_from_bytes, read_bytes, read_day
from rmcdp.dispatch.events.further_pour import earlier_pour, further_pour, further_pour_remark
from rmcdp.dispatch.quotes import quoting
from rmcdp.dispatch.quotes.offers import Quote
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import InputError
from rmcdp.solvers import search
from rmcdp.solvers.registry import DEFAULT_SOLVER
from rmcdp.wording.offers import added_waiting

_COMMAND_SECONDS = 1.9
_LEAST_SECONDS = 0.6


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
    time_limit: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="For all the searching. By default the command ends within about 3 s."),
    ] = None,
    iterations: Annotated[
        int | None, typer.Option(metavar="N", help="A budget of work, which gives the same offers on every run.")
    ] = None,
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
    is_taken = any(site.name == entry.get("name") for site in booked.sites)
    if is_taken and (earlier := earlier_pour(booked, entry["name"])):
        entry = further_pour(booked, entry, earlier)
        tell(further_pour_remark(booked, entry["name"], earlier))
    load_solver(DEFAULT_SOLVER, booked)
    if time_limit is None and iterations is None:
        time_limit = _seconds_to_spare(booked)
    answer = quoting.quote(booked, entry, time_limit=time_limit, seed=seed, iterations=iterations)
    if as_json:
        print_json(answer.to_json())
    else:
        console().print(printable(_in_words(answer, several_plants(booked))), soft_wrap=True)
    raise typer.Exit(0 if answer.offers else NO_PLAN)


def _seconds_to_spare(day: Day) -> float:
    """The caller has already waited for Python and the search to load, which is all the work done so far."""
    search.load(day)
    return min(quoting.QUOTE_SECONDS, max(_LEAST_SECONDS, _COMMAND_SECONDS - time.process_time()))


def _in_words(answer: Quote, names_plants: bool) -> str:
    if not answer.offers:
        return f"No time can be offered. {answer.reason}"
    lines = [f"{answer.site} wishes its first truck at {wall_clock(answer.wish)}."]
    for offer in answer.offers:
        adds = " ".join(filter(None, added_waiting(offer)))
        source = f" from {' and '.join(offer.plants)}" if names_plants else ""
        lines += ["", f"{wall_clock(offer.time)} ({offer.against(answer.wish)}){source}: {adds}", f"  {offer.effect}"]
        if offer.counts_trucks:
            lines.append(f"  {offer.truck_effect}")
        if offer.call_effect:
            lines.append(f"  {offer.call_effect}")
    return "\n".join(lines)

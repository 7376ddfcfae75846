"""`rmcdp solve`."""

from typing import Annotated

import typer

from rmcdp.cli.app import NO_PLAN, DayArgument, JsonOption, SeedOption, app, print_json
from rmcdp.files.dayfile import read_day
from rmcdp.solvers import api


@app.command()
def solve(
    day: DayArgument,
    solver: str = "search",
    time_limit: Annotated[float | None, typer.Option()] = None,
    seed: SeedOption = 0,
    iterations: int | None = None,
    as_json: JsonOption = False,
) -> None:
    """Plan a day."""
    plan = api.solve(read_day(day), solver, time_limit, seed, iterations=iterations)
    print_json(plan.to_json())
    raise typer.Exit(0 if plan.found else NO_PLAN)

"""`rmcdp check`."""

from pathlib import Path
from typing import Annotated

import typer

from rmcdp.cli.app import NO_PLAN, DayArgument, JsonOption, app, print_json, printable
from rmcdp.dayfile.files import json_from_bytes, read_bytes, read_day
from rmcdp.model.assemble import UnlawfulPlanError
from rmcdp.model.faults import counted, one_screen
from rmcdp.solvers.stated_plan import plan_from_json


@app.command()
def check(
    day: DayArgument,
    plan: Annotated[Path, typer.Argument(metavar="PLAN", help="A plan, as `rmcdp solve --json` prints it.")],
    as_json: JsonOption = False,
) -> None:
    """Judge a plan by the rules of its day."""
    try:
        judged = plan_from_json(read_day(day), json_from_bytes(read_bytes(plan), plan.name))
    except UnlawfulPlanError as error:
        if as_json:
            print_json({"lawful": False, "faults": error.faults, "cost": None, "waiting_minutes": None})
        else:
            print(f"The plan is not lawful ({counted(len(error.faults), 'fault')}):")
            print(*(printable(f"  {fault}") for fault in one_screen(error.faults)), sep="\n")
        raise typer.Exit(NO_PLAN) from None
    if as_json:
        totals = {"cost": judged.cost, "waiting_minutes": judged.waiting_minutes}
        print_json(
            {"lawful": True, "faults": [], **totals, **({"declined": judged.declined} if judged.declined else {})}
        )
        return
    loads = counted(len(judged.loads), "load")
    print(f"The plan is lawful: {loads}, {judged.waiting_minutes} min of waiting, cost {judged.cost}.")
    if judged.declined:
        print(printable(f"Declined: {', '.join(judged.declined)}"))
    for warning in judged.warnings:
        print(printable(f"Warning: {warning}"))

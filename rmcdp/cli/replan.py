"""`rmcdp replan`."""

from datetime import datetime
from pathlib import Path
from typing import Annotated, Any

import typer

from rmcdp.cli.app import NO_PLAN, DayArgument, JsonOption, app, print_json, printable
from rmcdp.cli.plan_table import print_plan
from rmcdp.cli.running import load_solver
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import driver_name
from rmcdp.dayfile.files import read_day
from rmcdp.dispatch.replanning.calls import MOST_TOLERANCE, TOLERANCE_MINUTES, Call, whom_in_words
from rmcdp.dispatch.replanning.replan import calm_plan
from rmcdp.dispatch.replanning.reshuffle import Reshuffle, better_reshuffle
from rmcdp.dispatch.replanning.saved_plan import told_of_saved
from rmcdp.reports.contents import USUAL_LEAD_MINUTES, Papers
from rmcdp.solvers.earlier_plan import read_earlier_plan
from rmcdp.solvers.registry import DEFAULT_SOLVER


@app.command()
def replan(
    source: DayArgument,
    earlier: Annotated[
        Path,
        typer.Option("--from", metavar="PLAN", help="The plan that sites and drivers know.", show_default=False),
    ],
    tolerance: Annotated[
        int, typer.Option(min=0, max=MOST_TOLERANCE, metavar="MINUTES", help="A time may move this far with no call.")
    ] = TOLERANCE_MINUTES,
    reshuffle: Annotated[
        bool, typer.Option("--reshuffle", help="Also search for a cheaper plan, and give its gain and its calls.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Push an earlier plan along to fit the day as it is now, and say whom to call."""
    day = read_day(source)
    saved = read_earlier_plan(earlier, day, "Use `rmcdp solve` for a first plan.")
    told = told_of_saved(day, saved, tolerance)
    plan = calm_plan(day, saved, told)
    calls = [call for group in told.call_list(day, plan) for call in group] if plan.found else []
    offer = None
    if reshuffle and plan.found:
        load_solver(DEFAULT_SOLVER, day)
        offer = better_reshuffle(day, plan, told)
    if as_json:
        offered = {"reshuffle": offer and _offer_as_json(offer)} if reshuffle else {}
        print_json(plan.to_json() | {"calls": [call.to_json() for call in calls]} | offered)
    else:
        print_plan(Papers(day, plan, USUAL_LEAD_MINUTES, made=datetime.now()))
    if not plan.found:
        raise typer.Exit(NO_PLAN)
    if not as_json:
        lines = ["", f"Call {whom_in_words(calls)}.", *(_call_in_words(day, call) for call in calls)]
        print(printable("\n".join([*lines, _offer_in_words(offer)] if reshuffle else lines)))


def _offer_as_json(offer: Reshuffle) -> dict[str, Any]:
    return {"gain": offer.gain, "calls": [call.to_json() for call in offer.calls], "plan": offer.plan.to_json()}


def _offer_in_words(offer: Reshuffle | None) -> str:
    if offer is None:
        return "No reshuffle was found that is worth its calls."
    return f"A reshuffle costs {offer.gain:,} less, and means calling {whom_in_words(offer.calls)}. --json gives it."


def _call_in_words(day: Day, call: Call) -> str:
    changes = (
        f"{subject} {f'at {new}' if new else 'is off'} ({f'was {old}' if old else 'new'})"
        for subject, old, new in call.lines()
    )
    return f"  {driver_name(day, call.who) if isinstance(call.who, int) else call.who}: {'; '.join(changes)}"

"""`rmcdp days`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rmcdp.cli.app import NO_PLAN, JsonOption, SeedOption, app, console, print_json, printable
from rmcdp.cli.rates import RatesOption, read_rates
from rmcdp.cli.rows import print_rows
from rmcdp.cli.running import load_solver, stop_on_interrupt, tell
from rmcdp.model.faults import InputError
from rmcdp.solvers.registry import DEFAULT_SOLVER

if TYPE_CHECKING:
    from rmcdp.analysis.fleet.many_days import ManyDays
    from rmcdp.analysis.money import Rates


@app.command()
def days(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[DAY_OR_FOLDER]...", help="With none, the dashboard's saved days.", show_default=False),
    ] = None,
    trucks: Annotated[str | None, typer.Option(metavar="RANGE", help="The fleets to try: 10:18")] = None,
    rates: RatesOption = None,
    days_a_year: Annotated[int | None, typer.Option(min=1, max=366, help="Scale the gain up to a year.")] = None,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="For each day and fleet.")] = 0.5,
    seed: SeedOption = 0,
    as_json: JsonOption = False,
) -> None:
    """Show the gain, the trucks needed and the cost of each fleet over several days."""
    from rmcdp.analysis.effort import Effort
    from rmcdp.analysis.fleet.many_days import ManyDays, study_days
    from rmcdp.analysis.what_if.sweep import parse_range
    from rmcdp.store.day_sets import DaySet, saved_days
    from rmcdp.store.disk import data_dir
    from rmcdp.store.folder import Folder
    from rmcdp.wording.fleet import many_days as wording

    prices, fleets, effort = read_rates(rates), parse_range(trucks) if trucks else [], Effort(time_limit, seed=seed)
    if paths:
        chosen = DaySet()
        for path in paths:
            chosen.add_path(path)
    else:
        chosen = saved_days(Folder(data_dir()))
        chosen.leave_out_samples()
    if not chosen.days:
        raise InputError(
            "\n".join([*chosen.left_out, "There is no day to study. Give day files, or a folder of them."])
        )
    for line in chosen.left_out:
        tell(line)
    load_solver(DEFAULT_SOLVER)
    result = ManyDays((), len(chosen.days), 0)
    with stop_on_interrupt() as should_stop, console(stderr=True).status("Solving") as status:
        for result in study_days(chosen.days, effort, fleets, should_stop):
            status.update(f"{result.share_done:.0%} of {result.planned} days; Ctrl+C stops")
    summary = " ".join([wording.trucks_answer(result), *wording.answers(result, prices, days_a_year)])
    if as_json:
        print_json({"summary": summary, "left_out": chosen.left_out, **_figures(result, prices)})
    else:
        print_rows(wording.day_rows(result, prices))
        print_rows(wording.fleet_rows(result, prices))
        console().print(printable("\n".join([*wording.notes(result), summary])), soft_wrap=True)
    raise typer.Exit(0 if result.plannable else NO_PLAN)


def _figures(result: "ManyDays", rates: "Rates") -> dict[str, Any]:
    return {
        "complete": result.share_done == 1,
        "days": [day.to_json(rates) for day in result.days],
        "fleets": [fleet.to_json() for fleet in result.fleets(rates)],
    }

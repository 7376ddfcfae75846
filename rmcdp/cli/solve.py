"""`rmcdp solve`."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from rmcdp.cli.app import NO_PLAN, JsonOption, SeedOption, app, print_json
from rmcdp.cli.import_sheet.options import (
    PLANT_HELP,
    SHEET_PANEL,
    ColumnOption,
    DateOption,
    DetailsOption,
    EncodingOption,
    InTurnOption,
    SheetOptions,
    StatusOption,
    TravelOption,
    UnloadOption,
    WorksheetOption,
)
from rmcdp.cli.out_files import check_target, write_files
from rmcdp.cli.plan_table import print_plan
from rmcdp.cli.running import load_solver, stop_on_interrupt, tell
from rmcdp.dayfile.files import read_day
from rmcdp.model.faults import InputError
from rmcdp.reports.contents import MAX_LEAD_MINUTES, USUAL_LEAD_MINUTES, Papers
from rmcdp.solvers import api
from rmcdp.solvers.earlier_plan import read_earlier_plan
from rmcdp.solvers.registry import DEFAULT_SOLVER, SOLVERS

_SHEET_ENDINGS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


@app.command()
def solve(
    source: Annotated[Path, typer.Argument(metavar="DAY", help="A day file, or an order sheet with --plant.")],
    solver: Annotated[str, typer.Option(metavar="S", help=f"One of {', '.join(SOLVERS)}.")] = DEFAULT_SOLVER,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help=f"{api.DEFAULT_SECONDS:g} unless --iterations is given.")
    ] = None,
    seed: SeedOption = 0,
    iterations: Annotated[
        int | None, typer.Option(metavar="N", help="A budget of work, which gives the same plan on every run.")
    ] = None,
    beta: Annotated[float, typer.Option(metavar="B", help="For priority: keep loads B × spacing apart.")] = 1,
    earlier: Annotated[
        Path | None, typer.Option("--from", metavar="PLAN", help="Start from an earlier plan, and keep to its times.")
    ] = None,
    as_json: JsonOption = False,
    out: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Also write a .pdf, .xlsx, .csv, .json or .html file. Repeat as needed."),
    ] = None,
    lead_time: Annotated[
        int,
        typer.Option(min=0, max=MAX_LEAD_MINUTES, metavar="MINUTES", help="Call drivers in this long before loading."),
    ] = USUAL_LEAD_MINUTES,
    plant: Annotated[Path | None, typer.Option(metavar="DAY", help=PLANT_HELP, rich_help_panel=SHEET_PANEL)] = None,
    columns: ColumnOption = None,
    worksheet: WorksheetOption = None,
    encoding: EncodingOption = None,
    unload: UnloadOption = None,
    travel: TravelOption = None,
    statuses: StatusOption = None,
    date: DateOption = None,
    in_turn: InTurnOption = False,
    details: DetailsOption = False,
) -> None:
    """Plan a day. Ctrl+C gives the best plan so far."""
    for target in out or ():
        check_target(target, [path for path in (source, plant, earlier) if path])
    sheet_options = SheetOptions(columns, worksheet, encoding, unload, travel, statuses, date, in_turn, details)
    if plant is not None:
        from rmcdp.cli.import_sheet.reading import day_from_sheet

        day = day_from_sheet(source, plant, sheet_options)
    elif any(sheet_options) or source.suffix.lower() in _SHEET_ENDINGS:
        raise InputError(f"To plan {source.name} as an order sheet, add --plant DAY.json for the plant's settings.")
    else:
        day = read_day(source)
    start_from = read_earlier_plan(earlier, day) if earlier else None
    load_solver(solver, day)
    with stop_on_interrupt() as stopped:
        plan = api.solve(
            day, solver, time_limit, seed, iterations=iterations, beta=beta, start_from=start_from, should_stop=stopped
        )
    if stopped():
        tell("Stopped: this is the best plan so far." if plan.found else "Stopped before a plan was found.")
    papers = Papers(day, plan, lead_time, made=datetime.now())
    if as_json:
        print_json(plan.to_json())
    else:
        print_plan(papers)
    write_files(papers, out or ())
    if not plan.found:
        raise typer.Exit(NO_PLAN)

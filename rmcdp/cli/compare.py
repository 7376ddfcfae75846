"""`rmcdp compare`."""

from typing import Annotated

import typer

from rmcdp.cli.app import NO_PLAN, DayArgument, JsonOption, SeedOption, app, console, print_json, printable
from rmcdp.cli.rows import print_rows
from rmcdp.cli.running import load_solver, stop_on_interrupt
from rmcdp.solvers.registry import DEFAULT_SOLVER, SOLVERS
from rmcdp.store.dayfile import read_day

_SECONDS_A_SOLVER = 5.0


@app.command()
def compare(
    day: DayArgument,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="For each solver.")] = _SECONDS_A_SOLVER,
    seed: SeedOption = 0,
    as_json: JsonOption = False,
) -> None:
    """Run every solver on a day, and show the gain over taking the orders as booked."""
    from rmcdp.analysis import compare as comparing
    from rmcdp.analysis.money import NO_RATES
    from rmcdp.analysis.tables import solver_rows
    from rmcdp.analysis.whatif import Effort

    orders = read_day(day)
    load_solver(DEFAULT_SOLVER)
    with stop_on_interrupt() as should_stop, console(stderr=True).status("Running every solver; Ctrl+C stops"):
        plans = list(comparing.run_solvers(orders, Effort(time_limit, seed=seed), should_stop))
    best, bound = comparing.best_plan(plans), comparing.best_bound(plans)
    gain = comparing.Gain(orders, best, plans[0]) if best else None
    if as_json:
        print_json(
            {
                "best": best.solver if best else None,
                "lower_bound": bound,
                "baseline": comparing.BASELINE,
                "gain_minutes": gain.minutes if gain else None,
                "solvers": [comparing.row_json(plan, bound) for plan in plans],
            }
        )
    else:
        labelled = {SOLVERS[plan.solver].label: plan for plan in plans}
        print_rows(solver_rows(labelled))
        lines = comparing.failures(labelled)
        if gain:
            lines += [f"Best plan: {gain.headline}", *gain.details(NO_RATES), comparing.BASELINE_NOTE]
        console().print(printable("\n".join(lines)), soft_wrap=True)
    raise typer.Exit(0 if best else NO_PLAN)

"""`rmcdp compare`."""

from typing import TYPE_CHECKING, Annotated

import typer

from rmcdp.cli.app import NO_PLAN, DayArgument, JsonOption, SeedOption, app, console, print_json, printable
from rmcdp.cli.rates import ByRatesOption, RatesOption, read_priced_day, read_rates
from rmcdp.cli.rows import print_rows
from rmcdp.cli.running import load_solver, stop_on_interrupt
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan
from rmcdp.solvers.registry import DEFAULT_SOLVER, SOLVERS

if TYPE_CHECKING:
    from rmcdp.analysis.compare import Gain
    from rmcdp.analysis.money import Rates
    from rmcdp.analysis.savings import SavingStep

_SECONDS_A_SOLVER = 5.0


@app.command()
def compare(
    day: DayArgument,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="For each solver.")] = _SECONDS_A_SOLVER,
    seed: SeedOption = 0,
    rates: RatesOption = None,
    by_rates: ByRatesOption = False,
    as_json: JsonOption = False,
) -> None:
    """Run every solver on a day, and show the gain over taking the orders as booked."""
    from rmcdp.analysis import compare as comparing
    from rmcdp.analysis.effort import Effort
    from rmcdp.analysis.savings import saving_steps

    prices, effort = read_rates(rates), Effort(time_limit, seed=seed)
    orders = read_priced_day(day, prices, by_rates)
    load_solver(DEFAULT_SOLVER)
    with stop_on_interrupt() as should_stop, console(stderr=True).status("Running every solver; Ctrl+C stops"):
        plans = list(comparing.run_solvers(orders, effort, should_stop))
        best, bound = comparing.best_plan(plans), comparing.best_bound(plans)
        gain = comparing.Gain(orders, best, plans[0]) if best else None
        steps = saving_steps(gain, effort.halved().halved(), should_stop) if gain else []
    if as_json:
        print_json(
            {
                "best": best.solver if best else None,
                "lower_bound": bound,
                "baseline": comparing.BASELINE,
                "gain_minutes": gain.minutes if gain else None,
                "gain": gain.cost if gain else None,
                **comparing.road_gain_json(orders, gain),
                "gain_money": gain.money(prices) if gain else None,
                "steps": [{"source": step.source, "gain": step.gain} for step in steps],
                "solvers": [comparing.row_json(plan, bound) for plan in plans],
            }
        )
    else:
        _print_solvers(orders, plans)
        if gain:
            _print_gain(gain, steps, prices)
    raise typer.Exit(0 if best else NO_PLAN)


def _print_solvers(day: Day, plans: list[Plan]) -> None:
    """Each solver's sentence goes below the table, which would be too wide with it."""
    from rmcdp.wording.solvers import ACCOUNT, solver_rows

    rows = solver_rows(day, {SOLVERS[plan.solver].label: plan for plan in plans})
    sentences = [f"{row['Solver']}: {row.pop(ACCOUNT)}" for row in rows]
    print_rows(rows)
    console().print(printable("\n".join(sentences)), soft_wrap=True)


def _print_gain(gain: "Gain", steps: list["SavingStep"], rates: "Rates") -> None:
    from rmcdp.wording import gain as wording

    lines = [
        "",
        f"Best plan: {wording.headline(gain, rates)}",
        *wording.details(gain, rates),
        *wording.footnotes(gain, rates),
    ]
    console().print(printable("\n".join(lines)), soft_wrap=True)
    if len(steps) > 1:
        print_rows(wording.step_rows(gain, steps))
        console().print(wording.steps_note(gain, steps), soft_wrap=True)

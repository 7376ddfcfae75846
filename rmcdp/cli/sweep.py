"""`rmcdp sweep`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from rmcdp.cli.app import NO_PLAN, DayArgument, JsonOption, SeedOption, app, console, print_json, printable
from rmcdp.cli.rates import ByRatesOption, RatesOption, read_priced_day, read_rates
from rmcdp.cli.rows import print_rows
from rmcdp.cli.running import load_solver, stop_on_interrupt
from rmcdp.dayfile.day import Day
from rmcdp.model.faults import InputError
from rmcdp.model.limits import MAX_AMOUNT
from rmcdp.solvers.api import make_job
from rmcdp.solvers.registry import DEFAULT_SOLVER, SOLVERS

if TYPE_CHECKING:
    from rmcdp.analysis.money import Rates
    from rmcdp.analysis.what_if.sliders import Slider
    from rmcdp.analysis.what_if.sweep import Curve

_SECONDS_A_POINT = 2.0


def _range(meaning: str) -> Any:
    return typer.Option(metavar="RANGE", help=meaning, rich_help_panel="What to vary (give one)", show_default=False)


@app.command()
def sweep(
    day: DayArgument,
    trucks: Annotated[str | None, _range("Trucks in the fleet: 10:18")] = None,
    output: Annotated[str | None, _range("Plant output, volume an hour: 60:120:20")] = None,
    truck_size: Annotated[str | None, _range("Volume a truck: 6:10:0.5")] = None,
    opens: Annotated[str | None, _range("Minutes that the plant opens later or earlier: -60:30:15")] = None,
    traffic: Annotated[str | None, _range("Percent on every travel time: -20:40:10")] = None,
    unload: Annotated[str | None, _range("Minutes on every unload time: -10:10:5")] = None,
    demand: Annotated[str | None, _range("Percent on every order: -40:80:20")] = None,
    setting: Annotated[str | None, _range("Setting time in minutes: 60:120:15")] = None,
    gap_weight: Annotated[str | None, _range("How many times a wait in mid-pour counts: 1:5")] = None,
    stand: Annotated[str | None, _range("Minutes that a truck may stand on site: 0:15:5")] = None,
    plant: Annotated[str | None, typer.Option(help="Vary this plant's trucks, output or opening alone.")] = None,
    size: Annotated[float | None, typer.Option(help="Vary the trucks of this size alone.")] = None,
    rates: RatesOption = None,
    by_rates: ByRatesOption = False,
    solver: Annotated[
        list[str] | None,
        typer.Option(help=f"{', '.join(SOLVERS)}; repeat it for several.", show_default=DEFAULT_SOLVER),
    ] = None,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="For each value.")] = _SECONDS_A_POINT,
    seed: SeedOption = 0,
    as_json: JsonOption = False,
) -> None:
    """Show what one setting does to the day. A RANGE is FROM:TO, FROM:TO:STEP or a list such as 6,8,10."""
    from rmcdp.analysis.effort import Effort
    from rmcdp.analysis.what_if import sweep as sweeps
    from rmcdp.analysis.what_if.sliders import SLIDERS
    from rmcdp.analysis.what_if.solving import WhatIf

    ranges = (trucks, output, truck_size, opens, traffic, unload, demand, setting, gap_weight, stand)
    given = [(slider, text) for slider, text in zip(SLIDERS.values(), ranges, strict=True) if text is not None]
    if len(given) != 1:
        raise InputError("Give exactly one setting to vary, such as --trucks 10:18 or --unload -10:10:5.")
    slider, text = given[0]
    values, solvers = sweeps.parse_range(text), solver or [DEFAULT_SOLVER]
    prices = read_rates(rates)
    what_if = WhatIf(read_priced_day(day, prices, by_rates), solver=solvers[0])
    slider = _narrowed(what_if.day, slider, plant, size)
    for name in solvers:
        load_solver(name)
        make_job(name, time_limit)
    curve = sweeps.Curve(what_if.day, slider, (), len(values))
    with stop_on_interrupt() as should_stop, console(stderr=True).status("Solving") as status:
        for curve in sweeps.sweep(what_if, slider, values, Effort(time_limit, seed=seed), solvers, should_stop):
            status.update(f"{len(curve.points)} of {curve.planned} solved; Ctrl+C stops")
    _show(curve, prices, as_json)
    raise typer.Exit(0 if any(point.plan.found for point in curve.points) else NO_PLAN)


def _narrowed(day: Day, slider: "Slider", plant: str | None, size: float | None) -> "Slider":
    from rmcdp.analysis.fleet.trucks import PlantAndSize

    plants = [plant.name for plant in day.plants]
    if plant is not None and plant not in plants:
        raise InputError(f'There is no plant "{plant}". The plants are: {", ".join(plants)}.')
    if size is not None and not 0 < size <= MAX_AMOUNT:
        raise InputError(f"A truck's size must be a number above 0, not {size:g}.")
    narrowed = slider.within(PlantAndSize(plant, size))
    if narrowed.scope != (plant, size):
        raise InputError("--plant goes with --trucks, --truck-size, --output or --opens; --size with the first two.")
    return narrowed


def _show(curve: "Curve", rates: "Rates", as_json: bool) -> None:
    from rmcdp.wording.fleet.sweep import curve_notes, curve_rows, fleet_answer, kind_rows

    of_trucks = curve.slider.name == "trucks" and curve.points
    summary = " ".join(fleet_answer(curve, rates)) if of_trucks else None
    if as_json:
        points = [point.to_json() for point in curve.points]
        print_json({"slider": curve.slider.name, "summary": summary, "measure": curve.measure, "points": points})
        return
    print_rows(curve_rows(curve, rates))
    print_rows(kind_rows(curve, rates) if of_trucks else [])
    console().print(printable("\n".join(filter(None, [*curve_notes(curve), summary]))), soft_wrap=True)

"""The report for management: one HTML file with no script and no link, so that it opens offline and prints."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from rmcdp.analysis.compare import BASELINE_NOTE, gain_of
from rmcdp.analysis.effect import cost_name
from rmcdp.analysis.fleet import cheapest_verdict, fleet_verdict, fleets_to_try, truck_or_plant
from rmcdp.analysis.money import NO_RATES, Rates
from rmcdp.analysis.scenarios import Scenarios, scenario_effects
from rmcdp.analysis.sliders import SLIDERS
from rmcdp.analysis.sweep import sweep
from rmcdp.analysis.tables import curve_notes, scenario_notes, scenario_rows
from rmcdp.analysis.whatif import QUICK, Effort, WhatIf
from rmcdp.model.clock import wall_clock
from rmcdp.model.day import Day
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.reports.management.drawings import curve_drawing, gantt_drawing

_TEMPLATES = Environment(
    loader=PackageLoader(__name__, "."),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def report_html(
    day: Day,
    plan: Plan,
    *,
    what_if: WhatIf | None = None,
    scenarios: Scenarios | None = None,
    rates: Rates = NO_RATES,
    effort: Effort = QUICK,
) -> str:
    """Solves for the fleet curve and the scenarios, which takes a few seconds unless `what_if` has them already."""
    what_if = what_if or WhatIf(day, plan)
    trucks, fleets = SLIDERS["trucks"], fleets_to_try(day)
    # Each of these can improve on the others' plans, so all are solved once before any is read.
    for _ in range(2):
        *_, curve = sweep(what_if, trucks, fleets, effort)
        advice = truck_or_plant(what_if, effort)
        effects = scenario_effects(what_if, scenarios or {}, effort)
    today = what_if.best_known()
    return _TEMPLATES.get_template("report.html").render(
        day=day,
        plan=plan,
        subtitle=_subtitle(day, plan),
        figures=_figures(day, plan) if plan.deliveries else {},
        cost_name=cost_name(day),
        gain=gain_of(day, plan) if plan.deliveries else None,
        rates=rates,
        baseline_note=BASELINE_NOTE,
        gantt=gantt_drawing(day, plan) if plan.deliveries else None,
        curve=curve_drawing(curve),
        fleet_verdict=fleet_verdict(curve),
        fleet_advice=list(filter(None, [advice, cheapest_verdict(curve, rates)])),
        fleet_notes=curve_notes(curve),
        better=today if plan.found and today.cost < plan.cost else None,
        scenarios=scenario_rows(effects),
        scenario_notes=scenario_notes(effects),
    )


def _subtitle(day: Day, plan: Plan) -> str:
    parts = [day.date, counted(sum(not site.on_hold for site in day.sites), "order")]
    if plan.found:
        volume = round(sum(load.volume for load in plan.loads), 2)
        parts += [counted(len(plan.loads), "load"), f"{volume:,g} {day.volume_unit}"]
    return " · ".join(filter(None, parts))


def _figures(day: Day, plan: Plan) -> dict[str, str]:
    return {
        "Waiting": f"{plan.waiting_minutes:,} min",
        "Late starts": f"{plan.delay_minutes:,} min",
        "Idle mid-pour": f"{plan.idle_minutes:,} min",
        "Sites on time": f"{plan.sites_on_time} of {len(plan.deliveries)}",
        "Trucks used": f"{plan.trucks_used}" + (f" of {day.plant.trucks:,}" if day.plant.trucks else ""),
        "Last truck back": wall_clock(plan.last_back or 0),
    }

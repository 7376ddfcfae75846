"""The report for management: one HTML file with no script and no link, so that it opens offline and prints."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from rmcdp.analysis.findings import Findings
from rmcdp.analysis.measure import measure_of
from rmcdp.analysis.money import NO_RATES, Rates
from rmcdp.model.clock import wall_clock
from rmcdp.model.day import Day
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.reports.management.drawings import curve_drawing, gantt_drawings, waiting_drawing
from rmcdp.wording import gain as gains
from rmcdp.wording.bottleneck import bottleneck_sentence
from rmcdp.wording.effect import scenario_notes, scenario_rows
from rmcdp.wording.fleet import curve_notes, fleet_answer, kind_rows
from rmcdp.wording.measure import amount, capitalised, unit

_TEMPLATES = Environment(
    loader=PackageLoader(__name__, "."),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def report_html(findings: Findings, rates: Rates = NO_RATES) -> str:
    day, plan, gain, curve = findings.day, findings.plan, findings.gain, findings.curve
    measure, today = measure_of(day), findings.bottleneck.today
    footnotes = gains.footnotes(gain, rates) if gain else []
    return _TEMPLATES.get_template("report.html").render(
        day=day,
        plan=plan,
        subtitle=_subtitle(day, plan),
        gain=gain
        and {
            "headline": gains.headline(gain),
            "details": [*gains.details(gain, rates), _quality(day, plan)],
            "figures": gains.figures(gain, rates),
            "waiting": waiting_drawing(gain),
            "steps": gains.step_rows(gain, findings.steps) if len(findings.steps) > 1 else [],
            "steps_note": gains.steps_note(gain, findings.steps),
            "plants": gains.plant_rows(gain),
        },
        footnotes=footnotes,
        fleet_answer=fleet_answer(curve, rates),
        bottleneck=bottleneck_sentence(findings.bottleneck, plan),
        curve=curve_drawing(curve, rates),
        measure=f"{capitalised(measure)} ({unit(measure)})",
        kinds=kind_rows(curve, rates),
        fleet_notes=[note for note in curve_notes(curve) if note not in footnotes],
        better=amount(measure, today.cost) if plan.found and today.cost < plan.cost else None,
        gantts=gantt_drawings(day, plan),
        scenarios=scenario_rows(findings.scenarios, rates),
        scenario_notes=scenario_notes(findings.scenarios),
    )


def _subtitle(day: Day, plan: Plan) -> str:
    parts = [day.date, counted(sum(not site.on_hold for site in day.sites), "order")]
    if plan.last_back is not None:
        volume = round(sum(load.volume for load in plan.loads), 2)
        parts += [counted(len(plan.loads), "load"), f"{volume:,.12g} {day.volume_unit}"]
        parts.append(f"Last truck back {wall_clock(plan.last_back)}")
    return " · ".join(filter(None, parts))


def _quality(day: Day, plan: Plan) -> str:
    measure = measure_of(day)
    if plan.status == "optimal":
        return f"Proved best: no plan that keeps the rules has less {measure}."
    return f"Not proved best: no plan that keeps the rules is below {amount(measure, plan.lower_bound)}."

"""The report for management: one HTML file with no script and no link, so that it opens offline and prints."""

import datetime

from jinja2 import Environment, PackageLoader, StrictUndefined

from rmcdp.analysis.findings import Findings
from rmcdp.analysis.fleet.advice import recommended, trucks_needed
from rmcdp.analysis.fleet.trucks import truck_numbers, trucks_differ
from rmcdp.analysis.money import NO_RATES, Rates
from rmcdp.analysis.simulation import most_at_risk
from rmcdp.charts.gantt.kinds import BarKind
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import has_driver_hours
from rmcdp.dayfile.pours import sent_orders
from rmcdp.dispatch.expected_orders import expected_orders
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.reports.management.drawings import curve_drawing, gantt_drawings, waiting_drawing
from rmcdp.review.actual import has_observed_times
from rmcdp.review.day_review import review_of
from rmcdp.review.words import ReviewText, day_text
from rmcdp.store.accepted import Accepted
from rmcdp.wording import gain as gains
from rmcdp.wording.bottleneck import bottleneck_sentence, extra_truck_against_money
from rmcdp.wording.effect import scenario_notes, scenario_rows
from rmcdp.wording.fleet.sweep import curve_notes, curve_rows, fleet_answer, kind_rows
from rmcdp.wording.money import fleets_in_money
from rmcdp.wording.outlook import risk
from rmcdp.wording.totals import drivers_hours, quality

_TEMPLATES = Environment(
    loader=PackageLoader(__name__, "."),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def review_html(review: ReviewText) -> str:
    """Give a report of nothing but the review of a day or a span of days."""
    return _TEMPLATES.get_template("review.html").render(review=review)


def report_html(findings: Findings, rates: Rates = NO_RATES, accepted: Accepted | None = None) -> str:
    """accepted: the day's saved plan, which knows what was promised in the morning."""
    day, plan, gain, curve = findings.day, findings.plan, findings.gain, findings.curve
    footnotes = gains.footnotes(gain, rates) if gain else []
    in_money = [fleets_in_money(day, rates)] if rates.complete else []
    return _TEMPLATES.get_template("report.html").render(
        day=day,
        plan=plan,
        subtitle=_subtitle(day, plan),
        review=has_observed_times(day) and day_text(review_of(day, accepted), rates, datetime.date.today()),
        gain=gain
        and {
            "headline": gains.headline(gain, rates),
            "details": [*gains.details(gain, rates), f"How good: {quality(plan).lower()}.", *_at_risk(day, plan)],
            "figures": gains.figures(gain, rates),
            "waiting": waiting_drawing(gain),
            "steps": gains.step_rows(gain, findings.steps) if len(findings.steps) > 1 else [],
            "steps_note": gains.steps_note(gain, findings.steps),
            "plants": gains.plant_rows(gain),
        },
        footnotes=footnotes,
        fleet_answer=fleet_answer(curve, rates),
        bottleneck=_bottleneck(findings, rates),
        curve=curve_drawing(curve, rates),
        kinds=kind_rows(curve, rates),
        fleet_notes=[note for note in curve_notes(curve) if note not in footnotes] + in_money,
        other_plan=_other_plan(findings),
        fleets=curve_rows(curve, rates) if rates.complete or trucks_differ(day) else [],
        bar_kinds=BarKind,
        gantts=gantt_drawings(day, plan),
        scenarios=scenario_rows(findings.scenarios, rates),
        scenario_notes=scenario_notes(findings.scenarios),
    )


def _bottleneck(findings: Findings, rates: Rates) -> str:
    """The fleet is not called the bottleneck just after the rates have advised against a larger one."""
    found, chosen = findings.bottleneck, recommended(findings.curve, rates)
    needs_no_more = chosen and trucks_needed(findings.curve, chosen) <= len(truck_numbers(findings.day))
    if rates.complete and needs_no_more and found.worst and found.worst.suspect == "fleet":
        return extra_truck_against_money(found, found.worst)
    return bottleneck_sentence(found, findings.plan, rates)


def _at_risk(day: Day, plan: Plan) -> list[str]:
    return [f"{site.site} is at risk: {risk(site)}." for site in most_at_risk(day, plan)]


def _other_plan(findings: Findings) -> str | None:
    if findings.plan.loads == findings.given.loads:
        return None
    return (
        "The searches for this report found a better plan than the one that it was asked for. "
        "Every figure and time here is of the better plan, so load lists and tickets of the other one differ."
    )


def _subtitle(day: Day, plan: Plan) -> str:
    parts = [day.date, counted(len(sent_orders(day)), "order")]
    if plan.last_back is not None:
        volume = round(sum(load.volume for load in plan.loads), 2)
        parts += [counted(len(plan.loads), "load"), f"{volume:,.12g} {day.volume_unit}"]
        parts.append(f"Last truck back {wall_clock(plan.last_back)}")
        if has_driver_hours(day):
            parts.append(f"Drivers: {drivers_hours(plan)}")
    if will_calls := len(expected_orders(day, plan)):
        parts.append(f"{counted(will_calls, 'will-call')} not planned")
    return " · ".join(filter(None, parts))

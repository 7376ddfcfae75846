import json
import re
from dataclasses import replace

import plotly.graph_objects as go

from rmcdp import solve
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.findings import gather
from rmcdp.analysis.money import NO_RATES, Rates
from rmcdp.analysis.what_if.changes import Changes
from rmcdp.charts.gantt.before_after import Side, before_and_after
from rmcdp.charts.playback import playback
from rmcdp.reports.management import report_html
from tests.analysis.two_plants import order, two_plants
from tests.days import make_day, site
from tests.tiny_days2 import tiny_day2

BRIEF = Effort(iterations=2000)


def report(day, solver="search", rates=NO_RATES, **options):
    return report_html(gather(day, solve(day, solver, iterations=2000), effort=BRIEF, **options), rates)


def words(html):
    return " ".join(re.sub(r"<style>.*</style>|<[^>]*>", " ", html, flags=re.S).split())


def far_and_near(**plant):
    sites = site("Far", demand=10, travel_minutes=40), site("Near", demand=10, requested="08:01")
    return make_day(*sites, plant={"trucks": 1, "opens": "07:45"} | plant)


def test_it_has_the_figures_the_gain_the_fleet_and_the_scenarios():
    text = words(
        report(far_and_near(), scenarios={"Two": Changes(trucks=2)}, rates=Rates(waiting_hour=60, currency="€"))
    )
    assert "Waiting 71 min as booked 129 min" in text
    assert "71 min of waiting with this plan: 58 min less than as booked (129)." in text
    assert "the day costs €71: €58 less than as booked (€129)." in text
    assert "2 trucks are enough; with 1, waiting grows by 37 min." in text
    assert "Two Trucks 2 34 min −37 min" in text


def test_without_rates_there_is_no_money():
    assert "rate" not in words(report(far_and_near()))


def test_it_needs_nothing_from_outside_and_a_users_text_stays_text():
    name = '<script src="x.js"></script> Ünï'
    html = report(make_day(site(name), name=name), scenarios={name: Changes()}, rates=Rates(currency="<i>"))
    assert html.count("&lt;script src=&#34;x.js&#34;&gt;&lt;/script&gt; Ünï") == 4
    assert not re.search(r"<script|<img|<i>|https?:|@import", html)


def test_a_night_pour_in_us_units():
    text = words(report(make_day(site(requested="23:50"), plant={"opens": "22:00"}, units="us")))
    assert "20 yd³" in text
    assert "Last truck back 00:30 +1 day" in text


def test_a_day_with_no_plan_says_why_and_how_many_trucks_would_do():
    text = words(report(far_and_near(closes="08:00")))
    assert "This day has no plan." in text
    assert "2 trucks are enough; with 1, the day cannot be done." in text


def test_a_better_plan_that_turns_up_is_the_one_plan_of_the_report():
    rates = Rates(truck_hour=60, waiting_hour=60, currency="€")
    text = words(report(far_and_near(), "booked", rates, scenarios={"Two": Changes(trucks=2)}))
    assert "found a better plan than the one that it was asked for" in text
    assert "71 min of waiting with this plan" in text and "Today – 71 min" in text
    figures = [r"the day costs (€\d+)", r"Today – 71 min – (€\d+)", r" 1 proved best (€\d+)"]
    assert len({re.search(figure, text)[1] for figure in figures}) == 1
    assert "better plan" not in words(report(far_and_near()))


def test_the_fleet_is_not_the_bottleneck_where_the_rates_advise_a_smaller_one():
    day = make_day(*(site(name, demand=10) for name in "ABC"), plant={"trucks": 2})
    assert "The bottleneck is the fleet" in words(report(day))
    text = words(report(day, rates=Rates(truck_hour=60, waiting_hour=1, call_out_hours=8)))
    assert "cheapest fleet found is 1 truck" in text and "bottleneck" not in text
    assert "One more truck would give 30 min less waiting, but no larger fleet that was tried is cheaper" in text


def test_each_plant_has_its_figures_and_its_day_after_the_answer():
    day = two_plants(order("A", demand=24), order("B", 30, 10), order("C", may_decline=True, finish_by="08:05"))
    text = words(report(day))
    parts = [
        "with this plan",
        "1 order declined: C.",
        " enough",
        "South 1 → 1 8 → 8 m³",
        "The day at North",
        "The day at South",
    ]
    assert sorted(parts, key=text.index) == parts


def test_the_report_and_the_pictures_of_compare_take_any_day():
    rates, drawn = Rates(truck_hour=60, waiting_hour=90, call_out_hours=1, currency="€"), 0
    for day in map(tiny_day2, range(16)):
        plan = solve(day, iterations=100)
        findings = gather(day, plan, effort=Effort(iterations=20))
        assert ("This day has no plan" in report_html(findings, rates)) != plan.found
        if plan.deliveries:
            sides = Side("As booked", day, findings.gain.booked), Side("This plan", day, plan)
            figure = before_and_after(*sides, [own.site for own in findings.gain.sites], 300)
            assert go.Figure(figure.to_dict()).layout.yaxis.ticktext
            played = json.loads(json.dumps(playback(day, {"This plan": plan}), allow_nan=False))["days"][0]
            assert sum(end - start for _, start, end in played["waits"]) == plan.waiting_minutes
            drawn += 1
    assert drawn > 8


def test_a_search_that_failed_is_not_reported_as_a_day_with_no_plan():
    day = far_and_near(closes="08:00")
    findings = gather(day, solve(day, iterations=2000), effort=BRIEF)
    text = words(report_html(replace(findings, plan=replace(findings.plan, status="unknown"))))
    assert "No plan was found for this day." in text and "has no plan" not in text

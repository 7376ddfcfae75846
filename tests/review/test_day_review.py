import datetime
import html

import pytest

from rmcdp import solve
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.findings import gather
from rmcdp.analysis.money import NO_RATES, Rates
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events.departures import advance
from rmcdp.model.clock import minute
from rmcdp.reports.management import report_html, review_html
from rmcdp.review.day_review import review_of
from rmcdp.review.saved import observed_days, reviews_between
from rmcdp.review.words import day_text, span_text
from rmcdp.store.accepted import Accepted
from tests.days import sample
from tests.review.seen_days import SLOW_DAY, just_as_planned, save_slow_day, ticket, two_pours, with_loads
from tests.yards import busy_yard, pumped_yard

RATES = Rates(truck_hour=60, waiting_hour=120, driving_hour=30, currency="$")
TODAY = datetime.date(2026, 6, 1)


def morning_of(day):
    return Accepted.of(day, solve(day, "booked"), None)


def text_of(loads, day=None, now="18:00", rates=NO_RATES):
    return day_text(review_of(with_loads(day or two_pours(), loads, now), morning_of(two_pours())), rates, TODAY)


def rows_of(text):
    return {row["Order"]: row for row in text.tables["Each order, planned → actual"]}


def test_a_slow_day_against_its_promises():
    text = text_of(SLOW_DAY, rates=RATES)
    assert rows_of(text)["A"] == {
        "Order": "A",
        "Asked for": "08:00",
        "Promised": "08:00",
        "First truck": "08:14",
        "Late": "14 min",
        "Finished": "08:30 → 08:54",
        "Delivered, m³": "20",
        "Waiting, min": "0 → 14",
        "Standing, min": "0 → 5",
    }
    assert text.headline.startswith("1 of 2 pours") and text.headline.endswith("A, by 14 min.")
    # Shifts of 162 + 70 minutes at $1, 16 of waiting at $2, and 102 of driving and 5 of standing at $0.50.
    assert [figure[1:3] for figure in text.figures] == [
        ("30 m³", "30 m³"),
        ("16 min", "0 min"),
        ("5 min", "0 min"),
        ("3.9 h", "3.3 h"),
        ("$318", "$230"),
    ]


@pytest.mark.parametrize("day", [pumped_yard(), sample("full-day"), *map(busy_yard, range(6))], ids=range(8))
def test_a_day_that_went_just_as_planned_differs_in_nothing(day):
    plan = solve(day, "booked")
    review = review_of(just_as_planned(day, plan), Accepted.of(day, plan, None))
    assert review.is_delivered and review.actual.loads == len(plan.loads) > 0
    assert [figure for figure in day_text(review, RATES, TODAY).figures if figure.difference] == []
    assert not any(order.late_minutes or order.change for order in review.orders)


def test_assumed_times_are_marked_and_make_no_pour_punctual():
    day = two_pours()
    loads = [fact.to_json() for fact in advance(day, solve(day, "booked"), minute("18:00")).dispatched]
    text = text_of([*loads[:2], SLOW_DAY[2]])
    assert [rows_of(text)["A"][column] for column in ("First truck", "Late", "Waiting, min")] == [
        "~08:00",
        "–",
        "0 → ~0",
    ]
    assert text.headline.startswith("1 of 1 pour ") and "2 only assumed from the plan" in text.notes[0]
    assert [figure.actual for figure in text.figures[:2]] == ["30 m³", "~2 min"]


def test_tickets_that_break_the_rules_are_reviewed_as_facts():
    set_hard = ticket("A", 1, "07:45", "07:50", "08:00", "11:00", "11:30", "11:45", volume=12)
    rejected = ticket("B", 2, "07:46", "07:51", "08:01", None, None, "08:20", rejected=True)
    rows = rows_of(text_of([set_hard, rejected]))
    assert (rows["A"]["Standing, min"], rows["A"]["Sent, m³"]) == ("0 → 180", "12 of 20")
    assert rows["B"]["Sent, m³"] == "0 of 10"


def test_a_day_under_way_is_not_held_against_the_whole_plan():
    text = text_of(SLOW_DAY[:1], now="08:55")
    assert text.headline.startswith("So far") and not any(figure.difference for figure in text.figures)
    assert [rows_of(text)["A"][column] for column in ("Sent, m³", "Finished")] == ["10 of 20", "08:30 → –"]


def test_an_order_that_was_taken_out_is_still_listed():
    day = two_pours()
    assert list(rows_of(text_of(SLOW_DAY[:2], edited(day, sites=[day.sites[0].to_json()])))) == ["A", "B (taken out)"]


@pytest.mark.parametrize("accepted", [None, morning_of(two_pours()).but(plan={"loads": 7})])
def test_without_a_sound_plan_the_day_is_held_against_the_requests(accepted):
    text = day_text(review_of(with_loads(two_pours(), SLOW_DAY), accepted), NO_RATES, TODAY)
    assert "Promised" not in rows_of(text)["A"] and rows_of(text)["A"]["Late"] == "14 min"
    assert all(figure.planned is None for figure in text.figures)


def test_a_span_adds_up_its_days_in_one_unit(new_tab):
    days = new_tab()
    for date, units in (("2026-05-20", "metric"), ("2026-05-28", "us"), ("2026-05-29", "metric")):
        save_slow_day(days, date=date, units=units, name="<b>Yard</b>")
    observed = observed_days(days.entries(), days.current.draft)
    text = span_text(reviews_between(days.folder, observed, datetime.date(2026, 5, 21), TODAY), RATES, TODAY)
    assert [figure.actual for figure in text.figures] == ["52.94 m³", "32 min", "10 min", "7.7 h", "$635"]
    by_day, by_site = text.tables.values()
    assert len(by_day) == 2 and [(row["Site"], row["On time"]) for row in by_site] == [("A", "0 of 2"), ("B", "2 of 2")]
    report = review_html(text)
    assert "<b>Yard</b>" not in report and "Fri 29 May <b>Yard</b>" in html.unescape(report)


def test_the_report_for_management_begins_with_what_happened():
    day = with_loads(two_pours(), SLOW_DAY)
    findings = gather(day, solve(day, "booked"), effort=Effort(iterations=50))
    assert "<td>08:30 → 08:54</td>" in report_html(findings, RATES, morning_of(two_pours()))
    assert "<td>08:54</td>" in report_html(findings)


@pytest.mark.parametrize(("arrives", "punctual"), [("08:05", 1), ("08:06", 0)])
def test_a_first_truck_is_late_after_five_minutes_as_in_a_plan(arrives, punctual):
    text = text_of([ticket("A", 1, "07:45", "07:50", arrives)], now="08:10")
    assert text.headline.startswith(f"So far: {punctual} of 1 pour had the first truck within 5 min")

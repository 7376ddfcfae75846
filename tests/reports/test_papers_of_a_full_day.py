"""Papers with mixes in turn, pumps, drivers' hours and will-calls, and one paper printed alone."""

import datetime
import io

import pypdf
import pytest

from rmcdp import InputError, solve
from rmcdp.cli.plan_table import print_plan
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.call_in import send_call_in
from rmcdp.reports.contents import Papers
from rmcdp.reports.export import export
from rmcdp.reports.management.drawings import gantt_drawings
from rmcdp.reports.selection import papers_by_name
from rmcdp.wording.totals import cost_parts
from tests.full_days import ORDERS, full_day, planned_full_day
from tests.reports.test_papers_of_a_yard import FORMAT_1_COLUMNS, csv_rows, papers_of, pdf_pages, records, workbook
from tests.yards import make_yard, order


@pytest.fixture(scope="module")
def papers():
    return Papers(*planned_full_day())


def picked(listing, *headings):
    return [tuple(row[heading] for heading in headings) for row in records(listing)]


def test_the_batcher_sees_each_mix_the_plus_and_the_will_call_in_its_place(papers):
    north, south = papers.loading_lists()
    assert picked(north, "Site", "Mix", "Load", "Volume (m³)") == [
        ("Mill", "Grout", "1 of 1", "2"),
        ("Mill (2)", "C30", "1 of 2+", "10"),
        ("Mill (2)", "C30", "2 of 2+", "10"),
        ("Barn (2)", "C30", "will-call", "10"),
        ("Quay", "", "1 of 1", "10"),
    ]
    assert "Ordered as 20+ m³" in records(north)[2]["Note"] and north.ghosts == {north.rows[3]}
    assert picked(south, "Load at", "Truck", "Volume (m³)") == [("09:30", "", "14+")]
    assert north.summary.startswith("4 loads, 32 m³")


def test_a_driver_has_the_phone_of_the_pour_and_the_break_between_the_loads(papers):
    first, second, *_ = papers.run_sheets()
    assert picked(first, "Load at", "Site") == [("07:49", "Mill"), ("11:00", "Break until 11:30"), ("12:45", "Quay")]
    assert picked(second, "Site", "Mix", "Phone", "Pump")[0] == ("Mill (2)", "C30", "07700 900123", "Boom")
    assert first.summary.endswith("shift 07:49 to 13:25 (5 h 36 min, with 36 min of overtime)")


def test_the_call_in_shows_hours_and_overtime_and_the_starts_that_were_sent(papers):
    headings = "Call in at", "Starts", "Break", "Ends", "Hours", "Overtime"
    assert picked(papers.call_ins(), *headings)[0] == ("07:19", "07:49", "11:00", "13:25", "5 h 36", "0 h 36")
    sent = Papers(*send_call_in(papers.day, papers.plan))
    assert picked(sent.call_ins(), *headings)[0] == ("07:15", "07:45", "11:00", "13:25", "5 h 40", "0 h 40")
    assert sent.call_in_message().splitlines()[1] == "07:15 truck 1 at North"


def test_drivers_with_no_load_or_no_call_are_marked_and_run_sheets_keep_their_trucks():
    call_in = {"drivers": [{"truck": 1, "start": "14:00"}]}
    marked = papers_of(edited(make_yard(order(demand=10)), call_in=call_in))
    assert picked(marked.call_ins(), "Truck", "Remark") == [("1", "no loads"), ("2", "not called yet")]
    assert workbook(marked)["Run sheets"]["A2"].value == 2 and "not called yet" in "".join(pdf_pages(marked))


def test_the_drivers_of_a_later_mix_get_the_first_orders_note():
    noted = papers_of(full_day(ORDERS[0] | {"note": "North gate"}, ORDERS[1], pins=[]))
    notes = [note for sheet in noted.run_sheets() for (note,) in picked(sheet, "Note")]
    assert len(notes) == 3 and all(note.count("North gate") == 1 for note in notes)


def test_a_customer_is_not_told_the_number_of_a_second_order():
    messages = papers_of(make_yard(order("Mill"), order("Mill (2)", requested="13:00"))).messages()
    assert messages["Mill (2)"].startswith("Mill: ")


def test_the_list_of_will_calls_says_which_need_a_pump(papers):
    assert picked(papers.will_calls(), "Site", "Pump") == [("Barn", "Boom"), ("Barn (2)", "")]


def test_a_pump_that_is_needed_has_a_sheet(papers):
    [sheet] = papers.pump_sheets()
    assert picked(sheet, "Set up at", "Concrete", "Loads", "Free at") == [
        ("07:30", "2 m³ of Grout, then 20+ m³ of C30", "3", "09:25"),
        ("09:30", "14+ m³ of C20, then 10 m³ of C30", "will-call", ""),
    ]


def test_a_pour_gets_one_slip_and_one_message(papers):
    mill, _ = papers.arrivals()
    assert picked(mill, "Mix", "On site") == [("Grout", "08:00"), ("C30", "08:15"), ("C30", "08:30")]
    messages = papers.messages()
    assert list(messages) == ["Mill", "Quay", "Barn", "Weir"]
    assert "arriving at 08:00. Then 20+ m³ of C30 in 2 loads" in messages["Mill"]
    assert "on will-call, with 14+ m³ expected (C20) and 10 m³ expected (C30)" in messages["Barn"]


def test_what_follows_a_held_order_is_held_and_not_a_will_call():
    held = papers_of(full_day(*ORDERS[:3], ORDERS[3] | {"on_hold": True}, ORDERS[4]))
    assert picked(held.on_hold(), "Site", "Ordered (m³)") == [("Barn", "14+"), ("Barn (2)", "10")]
    assert not held.will_calls().rows and not held.loading_list().ghosts


def test_the_csv_keeps_its_first_columns_and_has_no_time_for_a_will_call(papers):
    rows = csv_rows(papers)
    assert list(rows[0]) == [*FORMAT_1_COLUMNS, "Plant", "Back to", "Mix", "Order no.", "Customer"]
    assert [(row["Load at"], row["Load"], row["Mix"]) for row in rows[4:]] == [
        ("", "will-call", "C20"),
        ("", "will-call", "C30"),
        ("", "on hold", ""),
    ]


def test_the_workbook_has_the_new_sheets_with_hours_that_add_up(papers):
    book = workbook(papers)
    assert {"Will-calls", "Pump sheets"} <= set(book.sheetnames)
    headings, first, *_ = book["Driver call-in"].values
    assert dict(zip(headings, first, strict=True))["Hours"] == datetime.timedelta(hours=5, minutes=36)
    assert [cell.font.italic for cell in book["Pump sheets"]["A"]] == [False, False, True]


def test_every_paper_prints_alone(papers):
    texts = {}
    for name in papers_by_name(papers):
        [page] = pypdf.PdfReader(io.BytesIO(export(papers, ".pdf", name))).pages
        texts[name] = " ".join(page.extract_text().split())
    assert "Order SO-1 · Ann's Floors · 07700 900123 · Pump: Boom" in texts["Run sheet: Truck 1 · North"]
    assert "Truck 2" not in texts["Run sheet: Truck 1 · North"] and "Truck 2" in texts["Run sheets"]
    assert "Barn" in texts["Loading list: South"] and "Mill" not in texts["Loading list: South"]
    with pytest.raises(InputError, match="no longer has"):
        export(papers, ".pdf", "Run sheet: Truck 9")


def test_the_terminal_shows_mixes_pumps_hours_and_will_calls(papers, capsys):
    print_plan(papers)
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert "Mill (2) | C30 | 20+ | 2 | follows | 08:15 | 0 | 0 | Boom" in lines
    assert "Will-call: Barn (14+ m³ expected), Barn (2) (10 m³ expected)" in lines
    assert any(line.startswith("Drivers:") and line.endswith("36 min of overtime") for line in lines)


def test_the_report_draws_the_pumps_and_the_shifts(papers):
    titles = [drawing["title"] for drawing in gantt_drawings(papers.day, papers.plan)]
    assert titles == ["The day at North", "The day at South", "The pumps", "The drivers' shifts"]


def test_the_parts_of_the_cost_add_up_with_a_driver_who_has_no_load():
    day = full_day(*ORDERS[2:3], pins=[], call_in={"drivers": [{"truck": 3, "start": "20:00"}]})
    for priced, plan in (planned_full_day(), (day, solve(day, "booked"))):
        assert sum(part.points for part in cost_parts(priced, plan)) == plan.cost

from pathlib import Path

import pypdf
from playwright.sync_api import expect

from rmcdp import solve
from tests.browser.table import Table
from tests.days import make_day, site
from tests.sheets.reading import read

PASTED = "Job\tYards\tHaul\tUnload\tOn job\nOld\t12\t5\t20\t7h30\n**Café**\t8\t9\t0:15\t2:15 PM\nTotal\t20"


def import_tab(dashboard):
    dashboard.page.get_by_role("tab", name="Import a sheet").click()
    dashboard.settle()


def choose(dashboard, column, meaning):
    dashboard.page.get_by_role("combobox", name=column).click()
    dashboard.page.get_by_role("option", name=meaning, exact=True).click()
    dashboard.settle()


def test_a_pasted_sheet_is_corrected_and_added_and_its_columns_are_remembered(dashboard):
    day = make_day(site("Old"), plant={"speed": 50})
    page = dashboard.open("/orders", day=day)
    import_tab(dashboard)
    page.get_by_role("textbox", name="paste cells").fill(PASTED)
    page.get_by_role("button", name="Read the pasted cells").click()
    expect(page.get_by_text("has no distance or travel time")).to_be_visible()
    assert dashboard.saved_day() == day

    choose(dashboard, "Haul", "Distance")
    expect(page.get_by_text("converted from yd³ to 9.17 m³")).to_be_visible()
    page.get_by_role("button", name="Add to the day's orders").click()
    dashboard.settle()
    assert [order.name for order in dashboard.saved_day().sites] == ["Old", "Old (2)", "**Café**"]

    page.reload()
    dashboard.settle()
    import_tab(dashboard)
    sheet = {
        "name": "tuesday.csv",
        "mimeType": "text/csv",
        "buffer": b"On job;Job;Haul;Yards;Unload\n900;007;7,5;12;20",
    }
    page.locator(".st-key-sheet-file-0 input[type=file]").set_input_files(sheet)
    page.get_by_role("button", name="Replace the day's 3 orders").click()
    dashboard.settle()
    assert [(order.name, order.distance) for order in dashboard.saved_day().sites] == [("007", {"Plant": 7.5})]


def paste(dashboard, text):
    import_tab(dashboard)
    dashboard.page.get_by_role("textbox", name="paste cells").fill(text)
    dashboard.page.get_by_role("button", name="Read the pasted cells").click()
    dashboard.settle()


def press(dashboard, label):
    dashboard.page.get_by_role("button", name=label).click()
    dashboard.settle()


def test_a_sheet_with_a_bad_cell_is_mended_in_the_grid_imported_again_and_undone(dashboard):
    page = dashboard.open("/orders", day=make_day())
    sheet = "Customer,Qty,Time,Status\nAlder,lots,8:00,Q7\nBirch,10,9:00,Firm\n"
    paste(dashboard, sheet)
    choose(dashboard, "Q7", "Send")
    for name in ("Travel", "Unload"):
        page.get_by_role("spinbutton", name=f"{name} time where none is given").fill("20")
        page.keyboard.press("Enter")
        dashboard.settle()
    press(dashboard, "Use these orders")
    table = Table(dashboard)
    expect(table.cell(0, 1)).to_have_text("⚠️ lots")
    table.type(0, 1, "12")
    dashboard.settle()

    def saved():
        return [
            (one.name, one.demand, one.travel_minutes, one.on_hold) for one in dashboard.saved_day().as_written().sites
        ]

    assert saved() == [("Alder", 12, 20, False), ("Birch", 10, 20, False)]
    paste(dashboard, sheet.replace("Birch,10,9:00,Firm", "Cedar,6,10:00,Q7"))
    expect(page.get_by_text("1 new, 1 gone; 1 order as before")).to_be_visible()
    press(dashboard, "Apply the changes")
    assert saved() == [("Alder", 12, 20, False), ("Cedar", 6, 20, False)]
    press(dashboard, "Undo")
    assert [name for name, *_ in saved()] == ["Alder", "Birch"]


def test_the_papers_download_with_the_chosen_lead_time(dashboard):
    day = make_day(site("Łódź *east*"))
    page = dashboard.open("/", day=day, plan=solve(day, "priority"))
    expect(page.get_by_text("Łódź *east*: 20 m³ in 2 loads, arriving at 08:00, 08:15.")).to_be_attached()
    lead_time = page.get_by_role("spinbutton", name="Minutes before the first load")
    lead_time.fill("50")
    lead_time.press("Enter")
    dashboard.settle()

    def download(label):
        with page.expect_download() as started:
            page.get_by_role("button", name=label).first.click()
        return Path(started.value.path())

    assert "06:55" in pypdf.PdfReader(download("Print all (PDF)")).pages[1].extract_text()
    assert read(download("Workbook (Excel)").read_bytes(), day).sites == day.sites
    page.reload()
    expect(lead_time).to_have_value("50")

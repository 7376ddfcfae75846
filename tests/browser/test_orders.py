import json

from playwright.sync_api import expect

from rmcdp.dayfile.validate import parse_day
from tests.browser.table import Table
from tests.days import make_day, site

PLANT = {"speed": 60, "trucks": 6}


def metric(page, label):
    return page.get_by_test_id("stMetric").filter(has_text=label).first.get_by_test_id("stMetricValue")


def test_typed_and_pasted_orders_are_planned(dashboard):
    page = dashboard.open("/orders", make_day(plant=PLANT))
    table = Table(dashboard)
    table.select(0, 0)
    for column, text in enumerate(["Mill Lane", "7,5", "10", "20", "2:15 PM"]):
        page.keyboard.press("Enter")
        page.locator(".gdg-input").fill(text)
        page.keyboard.press("Tab")
        expect(table.cell(0, column + 1)).to_be_focused()
    table.paste(1, [["<b>Quay</b>", "10", "10", "20", "1415"], ["Far", "10", "80", "25", "0930"]])
    expect(page.locator(".st-key-problems")).to_contain_text("Row 3, Far is out of reach: 5 + 80 + 25 = 110 min")

    dashboard.go("Plan")
    expect(page.get_by_text("1 problem to mend first")).to_be_visible()
    dashboard.go("Orders")
    expect(table.cell(0, 1)).to_have_text("7,5")

    # Still in the cell when the page is left.
    table.begin_typing(2, 2, "20")
    dashboard.go("Plan")
    # Two trucks are due at 14:15 and the bay fills one in 5 min; neither may come early.
    expect(metric(page, "Waiting")).to_have_text("5 min")
    expect(metric(page, "Sites on time")).to_have_text("3 of 3")
    expect(metric(page, "How good")).to_have_text("Proved best")
    rows = page.get_by_test_id("stPlotlyChart").first.locator(".ytick")
    for name in ("Mill Lane", "<b>Quay</b>", "Far"):
        expect(rows.filter(has_text=name)).to_have_count(1)
    assert [(order.demand, order.distance, order.requested) for order in dashboard.saved_day().as_written().sites] == [
        (7.5, 10, "14:15"),
        (10, 10, "14:15"),
        (10, 20, "09:30"),
    ]


def test_rows_are_deleted_held_and_brought_back(dashboard):
    page = dashboard.open("/orders", make_day(site("A"), site("B", note="pump"), site("C")))
    table, summary = Table(dashboard), page.locator(".st-key-day-summary")
    table.delete(0)
    expect(summary).to_contain_text("2 orders, 4 loads, 40 m³")
    table.choose(1, 6, "On hold")
    expect(summary).to_contain_text("1 order on hold")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download day file").click()
    downloaded = parse_day(json.loads(download.value.path().read_bytes()))
    assert downloaded == make_day(site("B", note="pump"), site("C", on_hold=True))
    for totals in ("2 orders, 4 loads", "3 orders, 6 loads"):
        page.get_by_role("button", name="Undo").click()
        expect(summary).to_contain_text(totals)
    expect(table.cell(0, 0)).to_have_text("A")


def test_a_name_is_shown_as_it_is(dashboard):
    name = "![x](/x.png) **b** $a$ :cat: :red[r] :material/add: www.a.test a@b.test http://a.test a -> b -- c <= d"
    heading = dashboard.open("/orders", make_day(site(), name=name)).locator(".st-key-day-heading strong")
    assert heading.text_content().replace("\u2060", "") == name
    assert heading.locator("*").count() == 0


def test_a_new_user_sets_up_three_plants(dashboard):
    def click(label):
        page.get_by_role("button", name=label).click()
        dashboard.settle()

    page = dashboard.open("/orders")
    click("Start my own day")
    page.get_by_role("textbox", name="Output").fill("90")
    click("Add a plant")
    Table(dashboard, "plants-table").paste(0, [["North"], ["Quay"], ["East", "6:30", "", "60"]])

    click("Next: my trucks")
    trucks = Table(dashboard, "trucks-table")
    trucks.paste(0, [["", "4", "10", "north"], ["", "2", "6", "Est"]])
    click("Next: my orders")
    expect(page.get_by_text('Trucks, row 2: there is no plant "Est"')).to_be_visible()
    trucks.type(1, 3, "East")
    page.get_by_text("Balanced", exact=True).click()
    click("Next: my orders")
    click("Type or paste the orders")
    Table(dashboard).paste(0, [["Mill", "30", "7:30", "15", "10", "20"]])
    expect(page.locator(".st-key-day-summary")).to_contain_text("3 plants. 6 trucks of 6 to 10 m³.")
    day = dashboard.saved_day()
    assert [(own.name, own.output_per_hour) for own in day.plants] == [("North", 90), ("Quay", 90), ("East", 60)]
    assert [(own.number, own.home) for own in day.trucks] == [(1, "North"), (5, "East")]
    assert day.weights.truck == 120
    assert day.sites[0].travel_minutes == {"North": 10, "Quay": 20}


def test_a_held_order_is_marked_by_its_name_and_the_mark_is_never_saved(dashboard):
    dashboard.open("/orders", make_day(site("Quay", on_hold=True), site("Elm")))
    table = Table(dashboard)
    expect(table.cell(0, 0)).to_have_text("■ HOLD: Quay")
    table.type(1, 0, "Oak")
    table.choose(1, 6, "On hold")
    expect(table.cell(1, 0)).to_have_text("■ HOLD: Oak")
    dashboard.settle()
    table.type(0, 0, "■ HOLD: Quay 2")
    table.choose(0, 6, "Firm")
    expect(table.cell(0, 0)).to_have_text("Quay 2")
    assert [(own.name, own.on_hold) for own in dashboard.saved_day().sites] == [("Quay 2", False), ("Oak", True)]


def test_one_o_clock_is_the_afternoon_until_it_is_typed_over_and_the_cursor_stays(dashboard):
    page = dashboard.open("/orders", make_day(site("Mill"), plant=PLANT))
    table = Table(dashboard)
    table.type(0, 4, "1:00")
    expect(page.get_by_text('"1:00" is taken as 13:00')).to_be_visible()
    expect(table.cell(1, 4)).to_be_focused()
    table.type(0, 1, "9")
    assert [(own.demand, own.requested) for own in dashboard.saved_day().sites] == [(9, "13:00")]
    for typed, meant in (("7:00 PM", "19:00"), ("7:00", "07:00")):
        table.type(0, 4, typed)
        assert dashboard.saved_day().sites[0].requested == meant


def test_a_pour_of_two_mixes_is_typed_without_losing_the_cursor(dashboard):
    page = dashboard.open("/orders", make_day(site("Mill", demand=2), plant=PLANT))
    table = Table(dashboard)
    page.get_by_text("More columns", exact=True).click()
    dashboard.settle()
    table.select(1, 0)
    for column, text in enumerate(["Mill", "C30", "mill", "", "30+", "", "12", "Will call"]):
        page.keyboard.press("Enter")
        page.locator(".gdg-input").fill(text)
        page.keyboard.press("Tab")
        dashboard.settle()
        expect(table.cell(1, column + 1)).to_be_focused()
    expect(table.cell(1, 9)).to_have_text("Will call")
    slab = dashboard.saved_day().sites[1]
    assert (slab.name, slab.mix, slab.follows, slab.plus, slab.will_call) == ("Mill (2)", "C30", "Mill", True, True)

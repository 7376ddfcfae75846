import time

from playwright.sync_api import expect

from rmcdp import solve
from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import Folder
from rmcdp.ui.widgets.chart import MOST_ROWS_WITH_ZOOM
from tests.days import make_day, sample, site

NAMES = ["<img src=x onerror=a()>", "![a](x) **b** :red[c]", "<a href='/x'>%{y}</a>", "$x^2$ &amp; `d`"]


def metric(page, label):
    return page.get_by_test_id("stMetric").filter(has_text=label).first.get_by_test_id("stMetricValue")


def point_at_bar(page, bar):
    # Plotly's own layer lies over the bars and takes the pointer.
    box = bar.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)


def test_a_wait_is_explained_and_mended_with_one_click(dashboard):
    day = make_day(*(site(name, demand=10, requested="06:55", priority=9 - rank) for rank, name in enumerate(NAMES)))
    page = dashboard.open("/", day, solve(day, iterations=2000))
    expect(metric(page, "Waiting")).to_have_text("110 min")
    expect(
        page.get_by_text("The bottleneck is the opening time: opening 20 min earlier gives 80 min less waiting")
    ).to_be_visible()
    gantt, table = page.locator(".st-key-gantt"), page.locator(".st-key-site-table")
    expect(gantt.locator(".ytick")).to_have_text(["Loading bay", *(f"{name} #{n}" for n, name in enumerate(NAMES, 1))])

    expect(page.locator(".st-key-mends")).to_contain_text("Open 20 min earlier: 80 min less waiting")
    dashboard.settle()
    point_at_bar(page, gantt.locator(".barlayer .trace").nth(2).locator(".point").last)
    for cause in ("20 min: the plant was not open until 07:00", "15 min: the bay was loading for", *NAMES):
        expect(gantt.locator(".hoverlayer")).to_contain_text(cause)
        assert cause in table.inner_text().replace("\u2060", "")
    for place in (gantt, table, page.locator(".st-key-mends")):
        assert place.locator("img, a, code, .katex").count() == 0

    page.get_by_role("button", name="Apply").first.click()
    expect(metric(page, "Waiting")).to_have_text("30 min")
    assert dashboard.saved_day().plant.opens == "06:40"


def test_a_long_chart_gets_its_bars_as_it_is_scrolled_to(dashboard):
    name = '"></script><img src=x onerror=a()> &amp; --> ]>'
    orders = [site(f"Site {number}", demand=10) for number in range(MOST_ROWS_WITH_ZOOM)]
    day = make_day(*orders, site(name, demand=10, requested="20:00"))
    page = dashboard.open("/", day, solve(day, "booked"))
    gantt = page.locator(".st-key-gantt")
    last_bar = gantt.locator(".bar").filter(has_text=name).filter(has_text="Load 1 of 1").last
    expect(gantt.locator(".bar").first).to_be_visible()
    assert gantt.locator(".marker").count() < len(day.sites) / 2
    bands = gantt.locator(".band").count()

    gantt.locator(".legend").scroll_into_view_if_needed()
    expect(gantt.locator(".band")).not_to_have_count(bands)
    expect(last_bar).to_be_in_viewport()
    last_bar.hover(force=True)
    expect(last_bar.locator(".hover")).to_be_visible()
    assert gantt.locator("img").count() == 0

    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(gantt.locator(".band")).to_have_count(0)
    expect(gantt.locator(".marker")).to_have_count(len(day.sites))


def test_a_long_solve_is_stopped_and_thirty_orders_fit_the_first_screen(dashboard):
    day = sample("overbooked-day")
    page = dashboard.open("/", day, solve(day, "booked"))
    page.get_by_role("combobox", name="Time limit").click()
    page.get_by_role("option", name="Time limit: 5 min").click()
    page.get_by_role("button", name="Solve again").click()
    expect(page.get_by_text("best so far")).to_be_visible()
    page.locator(".st-key-stop-solving").get_by_role("button").click()
    expect(page.get_by_text("planned by Search")).to_be_visible()
    dashboard.settle()

    rows = page.locator(".st-key-gantt .ytick")
    expect(rows).to_have_count(31)
    expect(rows.last).to_be_in_viewport(ratio=1)
    expect(metric(page, "Waiting")).to_be_in_viewport(ratio=1)
    labels = page.locator(".st-key-gantt .textpoint").all_text_contents()
    dashboard.open("/")
    expect(page.locator(".st-key-gantt .textpoint")).to_have_text(labels)

    page.get_by_role("link", name="Print", exact=True).click()
    expect(page.get_by_role("button", name="Print all")).to_be_in_viewport()


def test_papers_from_a_tab_that_is_behind_are_the_latest_or_none(dashboard):
    large, small = make_day(site(demand=60)), make_day(site(demand=10))
    page = dashboard.open("/", large, solve(large, "booked"))
    # The page also follows other tabs on a timer, which must not be what saves this download.
    page.clock.install()
    page.clock.pause_at(time.time() + 60)
    other_tab = Workspace(Folder(dashboard.server.data_dir)).current
    other_tab.set_day(small, solve(small, "booked"))
    with page.expect_download() as download:
        page.get_by_role("button", name="Loading list (CSV)").first.dispatch_event("click")
    assert download.value.path().read_text("utf-8-sig").count("\n") == 2
    page.clock.resume()
    expect(page.get_by_text("1 load, 10 m³")).to_be_visible()
    other_tab.set_day(large)
    expect(page.get_by_text("This plan is out of date")).to_be_visible()
    expect(page.get_by_role("button", name="Loading list (CSV)")).to_have_count(0)


def test_a_download_can_still_be_fetched_after_the_page_has_run_again(dashboard):
    day = make_day(site())
    page = dashboard.open("/", day, solve(day, "booked"))
    with page.expect_download() as download:
        page.get_by_role("button", name="Print all").first.click()
    for title in ("Orders", "Plan", "Orders"):
        dashboard.go(title)
    assert page.request.get(download.value.url).body().startswith(b"%PDF")

import re

from playwright.sync_api import expect
from pypdf import PdfReader

from rmcdp import solve
from rmcdp.dayfile.files import day_to_text
from tests.days import make_day, sample, site, with_plant

MARKUP = "<b>*Quay*</b> :red[x]"


def three_orders():
    """Waiting is 120 min with one truck, 45 with two and 15 with three."""
    return make_day(*(site(name, demand=10) for name in ("A", "B", MARKUP)), plant={"trucks": 2})


def press(page, label, key):
    page.get_by_role("slider", name=label).press(key)


def test_sliders_scenarios_and_applying_one(dashboard):
    page = dashboard.open("/what-if", three_orders())
    verdict, waiting = page.locator(".st-key-verdict"), page.get_by_test_id("stMetric").first
    expect(waiting.get_by_test_id("stMetricDelta")).to_have_text("0 min")
    expect(page.locator(".static-chart")).to_have_count(2)
    expect(page.locator(".static-chart .names").first).to_contain_text(MARKUP)

    press(page, "Setting time", "Home")
    press(page, "Unload times", "End")
    press(page, "Traffic", "End")
    expect(page.get_by_test_id("stAlert")).to_contain_text("A is out of reach: 5 + 16 + 30 = 51 min")
    expect(verdict).to_contain_text("Traffic +60%; Unload times +15 min; Setting time 45 min")
    page.get_by_role("button", name="Reset").click()
    expect(verdict).to_contain_text("Move a slider")
    dashboard.settle()

    press(page, "Trucks", "ArrowRight")
    expect(verdict).to_contain_text("30 min less waiting: from 45 to 15.")
    expect(page.locator(".st-key-sites")).to_contain_text("gains 30 min")
    page.get_by_role("button", name="Save as").click()
    page.get_by_label("Name of the scenario").fill(MARKUP)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".st-key-scenarios tbody tr").last).to_contain_text(f"{MARKUP}Trucks 315 min−30 min")

    page.reload()
    dashboard.settle()
    page.get_by_role("button", name="Put on the sliders").click()
    expect(verdict).to_contain_text("30 min less waiting")
    dashboard.go("Orders")
    dashboard.go("What if")
    expect(verdict).to_contain_text("30 min less waiting")
    page.get_by_role("button", name="Apply to the day").click()
    expect(verdict).to_contain_text("Move a slider")
    assert dashboard.saved_day().plant.trucks == 3
    page.get_by_role("button", name="Undo: applied").click()
    expect(waiting).to_contain_text("45 min")
    assert dashboard.saved_day().plant.trucks == 2


def test_both_charts_are_in_sight_on_a_projector(dashboard):
    dashboard.page.set_viewport_size({"width": 1280, "height": 720})
    page = dashboard.open("/what-if", sample("ordinary-morning"))
    expect(page.locator(".static-chart .plot")).to_have_count(2)
    for plot in page.locator(".static-chart .plot").all():
        expect(plot).to_be_in_viewport(ratio=1)


def test_a_bar_tells_its_load_under_the_pointer_whatever_the_site_is_called(dashboard):
    name = '"></style><i>Quay --> ]>'
    page = dashboard.open("/what-if", make_day(site(name, demand=10)))
    bar = page.locator(".static-chart .bar").nth(1)
    bar.hover()
    expect(bar.locator(".hover")).to_be_visible()
    expect(bar.locator(".hover")).to_contain_text(f"{name} Load 1 of 1")
    expect(page.locator(".static-chart .hover:visible")).to_have_count(1)


def test_holding_one_order_and_stopping_the_plant(dashboard):
    page = dashboard.open("/what-if", three_orders())
    page.get_by_role("button", name="Change one order").click()
    page.get_by_role("combobox", name="Order").click()
    page.get_by_role("option", name=MARKUP).click()
    page.get_by_text("On hold", exact=True).click()
    expect(page.locator(".st-key-verdict")).to_contain_text("40 min less waiting")
    expect(page.locator(".st-key-sites tr", has_text=MARKUP)).to_contain_text("held")
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Stop the plant").click()
    page.get_by_text("The plant stops loading").click()
    expect(page.locator(".st-key-verdict")).to_contain_text("Plant stopped")


def test_the_truck_curve_and_the_cheapest_fleet(dashboard):
    page = dashboard.open("/how-many-trucks", three_orders())
    verdict = page.locator(".st-key-verdict")
    expect(verdict).to_contain_text("3 trucks are enough; with 2, waiting grows by 30 min.")
    expect(verdict).to_contain_text("One more truck would help more than a faster plant")
    expect(page.locator(".js-plotly-plot .textpoint")).to_have_text(["120", "45", "15", "15", "15"])
    expect(verdict).not_to_contain_text("cheapest")
    page.get_by_role("button", name="In money").click()
    for label, rate in (("A truck-hour costs", "60,00"), ("An hour of site waiting costs", "120")):
        page.get_by_role("textbox", name=label).fill(rate)
        page.get_by_role("textbox", name=label).press("Enter")
        dashboard.settle()
    expect(verdict).to_contain_text("the cheapest fleet found is 3 trucks: $150 for the day")


def test_a_long_sweep_shows_progress_and_can_be_stopped(dashboard):
    day = with_plant(sample("overbooked-day"), trucks=7)
    page = dashboard.open("/what-if", day, solve(day, "booked"))
    page.get_by_test_id("stTopNavLink").filter(has_text="How many trucks").first.click()
    expect(page.locator(".js-plotly-plot")).to_be_visible()
    page.get_by_role("combobox", name="Time for each solve").click()
    page.get_by_role("option", name="30 s").click()
    expect(page.get_by_test_id("stProgress")).to_contain_text("0 of")
    page.locator(".st-key-stop-sweep button").click()
    expect(page.get_by_role("button", name="Go on")).to_be_visible()
    expect(page.get_by_test_id("stProgress")).to_have_count(0)


def test_comparing_replaying_and_printing_the_report(dashboard, tmp_path):
    page = dashboard.open("/compare", sample("paper-example"))
    expect(page.locator(".st-key-gain")).to_contain_text("60 min of waiting with this plan")
    expect(page.locator(".st-key-both-days")).to_contain_text("As booked")
    expect(page.get_by_text("first come, first served")).to_be_visible()
    page.get_by_role("tab", name="Solvers").click()
    expect(page.locator("tr", has_text="Greedy")).to_contain_text("proved best60 min")
    page.get_by_label("Score your own loading order", exact=True).fill("1, 1, 2, 2")
    page.keyboard.press("Enter")
    expect(page.locator("tr", has_text="Your loading order")).to_contain_text("breaks the rules70 min")
    expect(page.locator(".st-key-typed-order")).to_contain_text("20 min of truck queueing")
    page.locator(".st-key-compare-chart").get_by_text("Greedy").click()
    expect(page.locator(".st-key-compared-gantt")).to_contain_text("Loading bay")

    page.get_by_role("tab", name="Will it hold?").click()
    expect(page.get_by_text("A simulation on your assumption")).to_be_visible()
    press(page, "Drives vary", "Home")
    press(page, "Unloading varies", "Home")
    figures = page.locator(".st-key-outlook").get_by_test_id("stMetricValue")
    expect(figures).to_have_text(["60 min", "60 min", "60 min", "0 min", "0%"])
    page.get_by_role("tab", name="How it works").click()
    expect(page.locator(".st-key-tour")).to_contain_text("Plant")
    expect(page.get_by_text("at most 18 trucks busy")).to_be_visible()

    with page.expect_download() as download:
        page.get_by_role("button", name="Report").click()
    download.value.save_as(tmp_path / "report.html")
    dashboard.context.set_offline(True)
    page.goto((tmp_path / "report.html").as_uri())
    for paper in ("A4", "Letter"):
        page.pdf(path=tmp_path / "report.pdf", format=paper)
        (printed,) = PdfReader(tmp_path / "report.pdf").pages
        assert "trucks are enough" in " ".join(printed.extract_text().split())


def test_both_days_play_in_the_browser_and_can_be_paused_and_scrubbed(dashboard):
    sites = site("Far", demand=10, travel_minutes=40), site(MARKUP, demand=10, requested="08:01")
    page = dashboard.open("/compare", make_day(*sites, plant={"trucks": 1, "opens": "07:45"}))
    page.get_by_role("button", name="Play").click()
    player, scrubber = page.locator(".player"), page.get_by_role("slider", name="Time of day")
    expect(scrubber).to_have_attribute("min", re.compile(r"\d+"))
    expect(scrubber).not_to_have_value(scrubber.get_attribute("min"))
    player.get_by_role("button", name="Pause").click()
    expect(player.get_by_role("button", name="Play")).to_be_visible()
    scrubber.fill("490")
    expect(player.locator(".clock")).to_have_text("08:10")
    expect(player.locator(".waited")).to_have_text(["19 min of waiting", "10 min of waiting"])
    scrubber.press("End")
    expect(player.locator(".waited")).to_have_text(["129 min of waiting", "71 min of waiting"])
    page.get_by_role("button", name="Play").first.click()
    expect(player.get_by_role("button", name="Pause")).to_be_visible()
    expect(scrubber).not_to_have_value(scrubber.get_attribute("max"))


def test_many_days_from_the_saved_ones_and_a_folder(dashboard, tmp_path):
    (tmp_path / "monday.json").write_text(day_to_text(make_day(site(demand=10))), encoding="utf-8")
    (tmp_path / "bad.json").write_text("{", encoding="utf-8")
    page = dashboard.open("/how-many-trucks", three_orders())
    page.get_by_role("tab", name="Many days").click()
    page.get_by_role("button", name="Study 1 day").click()
    expect(page.locator(".st-key-verdict")).to_contain_text("3 trucks cover the one day.")
    page.locator("input[type=file]").set_input_files(tmp_path)
    expect(page.get_by_test_id("stAlert")).to_contain_text("bad.json is left out")
    dashboard.settle()
    page.get_by_role("button", name="Study 1 day").click()
    expect(page.locator(".st-key-verdict")).to_contain_text("1 truck covers the one day.")

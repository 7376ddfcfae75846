import html
import re
from dataclasses import replace
from itertools import combinations

import plotly.graph_objects as go
import pytest

from rmcdp import solve
from rmcdp.charts.gantt import sites, trucks
from rmcdp.charts.gantt.figure import gantt_figure
from rmcdp.charts.gantt.html import gantt_html, gantt_in_bands
from rmcdp.charts.style import clock_window, short, site_colours
from rmcdp.charts.trucks_in_use import fleet_use
from rmcdp.charts.waiting import waiting_by_site
from rmcdp.model.clock import minute
from tests.days import make_day, sample, site
from tests.small_yards import two_plants, yard, yard_plant, yard_site, yard_trucks


def gantt(day, plan, height=470, plant=None):
    return gantt_figure(sites.site_gantt(day, plan, plant), height)


def truck_gantt(day, plan, plant=None):
    return gantt_figure(trucks.truck_gantt(day, plan, plant))


ON_THE_CLOCK = (gantt, truck_gantt, fleet_use)


def planned(day):
    return day, solve(day, "booked")


def trace(figure, name):
    """A kind of bar that does not occur has no trace."""
    return next((trace for trace in figure.data if trace.name == name), go.Bar(base=[], x=[], text=[]))


def spans(figure, name):
    bars = trace(figure, name)
    return [(start, start + length) for start, length in zip(bars.base, bars.x, strict=True)]


@pytest.mark.parametrize("name", ["ordinary-morning", "overbooked-day", "us-night-pour", "paper-example"])
def test_every_load_and_every_minute_of_waiting_is_drawn(name):
    day, plan = planned(sample(name))
    figure = gantt(day, plan)
    assert sorted(spans(figure, "Loading")) == [(load.load_start, load.load_end) for load in plan.loads]
    assert sorted(spans(figure, "Unloading")) == sorted((load.arrive, load.unload_end) for load in plan.loads)
    for chart in (figure, waiting_by_site(day, plan)):
        assert sum(trace(chart, "Late start").x) == plan.delay_minutes
        assert sum(trace(chart, "Idle mid-pour").x) == plan.idle_minutes
    assert len(trace(figure, "Waiting").text) == sum(own.waiting_minutes > 0 for own in plan.deliveries)


def test_a_late_start_runs_from_the_request_and_tells_its_cause():
    figure = gantt(*planned(make_day(site(requested="07:05"))))
    assert spans(figure, "Late start") == [(minute("07:05"), minute("07:15"))]
    assert "10 min: the plant was not open until 07:00" in trace(figure, "Late start").hovertext[0]


def test_rows_go_by_requested_time_and_colours_stay_with_the_site():
    day, plan = planned(make_day(site("Late", requested="10:00"), site("Held", on_hold=True), site("Early")))
    figure = gantt(day, plan)
    assert [label.split()[0] for label in figure.layout.yaxis.ticktext[1:]] == ["Early", "Late"]
    for bars in (trace(figure, "Loading"), trace(figure, "Unloading"), trace(truck_gantt(day, plan), "Unload")):
        assert len(set(bars.marker.color)) == 2
    assert trace(figure, "Unloading").marker.color[0] == site_colours(day)["Early"]


def test_trucks_that_unload_together_do_not_hide_each_other():
    bars = trace(gantt(*planned(make_day(site(demand=60, spacing_minutes=6)))), "Unloading")
    boxes = list(zip(bars.base, bars.x, bars.y, bars.width, strict=True))
    assert len(set(bars.y)) == 3
    for (start, length, row, width), (later, _, other_row, _) in combinations(boxes, 2):
        assert later >= start + length or abs(row - other_row) >= width - 1e-9


def test_thirty_orders_fit_the_height_and_more_stay_readable():
    assert gantt(*planned(sample("overbooked-day")), height=530).layout.height == 530
    many = make_day(*(site(f"Site {number}") for number in range(100)))
    figure = gantt(*planned(many), height=530)
    assert figure.layout.height > 13 * 100 and len(figure.data) < 10


def test_a_trip_is_drawn_stage_by_stage():
    figure = truck_gantt(*planned(make_day(site(demand=10), plant={"washout_minutes": 7})))
    stages = [spans(figure, stage) for stage in ("Load", "Drive", "Unload", "Wash", "Return")]
    assert stages == [[(465, 470)], [(470, 480)], [(480, 495)], [(495, 502)], [(502, 512)]]


def test_trucks_in_use_stand_against_a_fleet_that_a_breakdown_shrinks():
    plant = {"trucks": 3, "trucks_out": [{"truck": 3, "until": "08:20"}]}
    figure = fleet_use(*planned(make_day(site(), plant=plant)))
    in_use, fleet = (dict(zip(line.x, line.y, strict=True)) for line in figure.data)
    assert [in_use[minute(at)] for at in ("07:45", "08:00", "08:25", "08:40")] == [1, 2, 1, 0]
    assert (fleet[min(fleet)], fleet[minute("08:20")]) == (2, 3)


def test_an_unlimited_fleet_has_no_line():
    assert [line.name for line in fleet_use(*planned(make_day(site()))).data] == ["In use"]


@pytest.mark.parametrize("chart", ON_THE_CLOCK)
def test_stops_and_the_past_are_marked(chart):
    facts = {"now": "07:50", "dispatched": [{"site": "A", "truck": 1, "load_start": "07:45"}]}
    figure = chart(*planned(make_day(site(), plant={"stops": [{"from": "08:10", "to": "08:20"}]}, **facts)))
    shapes = {shape.name: (shape.x0, shape.x1) for shape in figure.layout.shapes}
    assert shapes["Plant stop"] == (490, 500) and shapes["Now"] == (470, 470)
    assert shapes["Past"] == (figure.layout.xaxis.range[0], 470)
    assert "Now 07:50" in figure.layout.annotations[0].text


@pytest.mark.parametrize("chart", ON_THE_CLOCK)
def test_times_past_midnight_are_the_next_day(chart):
    axis = chart(*planned(sample("us-night-pour"))).layout.xaxis
    ticks = dict(zip(axis.tickvals, axis.ticktext, strict=True))
    assert ticks[minute("23:00")] == "23:00"
    assert "01:00" in ticks[minute("25:00")] and "+1 day" in ticks[minute("25:00")]


def test_two_plans_share_a_clock():
    (day, early), (_, late) = planned(make_day(site())), planned(make_day(site(requested="15:00")))
    shared = replace(sites.site_gantt(day, early), window=clock_window(early, late))
    first, last = gantt_figure(shared).layout.xaxis.range
    assert first < early.loads[0].load_start and last > late.last_back


@pytest.mark.parametrize("chart", [gantt, truck_gantt, waiting_by_site])
def test_a_name_is_never_markup(chart):
    figure = chart(*planned(make_day(site("<a href=x>y</a>"), site("<i>R&D</i>"))))
    texts = " ".join([*figure.layout.yaxis.ticktext, *(text for own in figure.data for text in own.hovertext or ())])
    assert "<a " not in texts and "<i>" not in texts and "&lt;i&gt;R&amp;D" in texts


def test_long_names_keep_the_end_that_tells_them_apart():
    assert short("Northern relief road, retaining wall 12") == "Northern relief ro…wall 12"


def rows(figure):
    return [re.sub("<[^>]+>| +<span.*", "", label) for label in figure.layout.yaxis.ticktext]


def under_way():
    facts = [{"site": "Mill Lane", "plant": "North", "truck": 1, "load_start": "07:45", "rejected": True}]
    plants = [yard_plant(travel_minutes={"South": 20}), yard_plant("South", stops=[{"from": "10:00", "to": "10:20"}])]
    pins = [{"site": "Barn", "number": 1, "truck": 5}]
    return planned(two_plants(now="07:50", dispatched=facts, plants=plants, pins=pins))


@pytest.mark.parametrize("plant", [None, "South"])
@pytest.mark.parametrize("chart", [*ON_THE_CLOCK, waiting_by_site])
def test_a_chart_is_built_without_validation_but_passes_it(chart, plant):
    figure = chart(*under_way(), plant=plant).to_dict()
    assert len(go.Figure(figure).data) == len(figure["data"]) > 0


def test_each_plant_has_a_bay_above_its_sites_and_can_be_shown_alone():
    day, plan = planned(two_plants())
    assert rows(gantt(day, plan)) == ["North: bay", "Mill Lane", "Quay", "South: bay", "School", "Barn", "Too tight"]
    assert "declined, 10 m³" in trace(gantt(day, plan), "Waiting").text[-1]
    south = gantt(day, plan, plant="South")
    assert rows(south) == ["South: bay", "School", "Barn"]
    assert spans(south, "Loading") == [(own.load_start, own.load_end) for own in plan.loads if own.plant == "South"]


def test_a_stop_shades_only_its_own_plant():
    [stop] = (shape for shape in gantt(*under_way()).layout.shapes if shape.name == "Plant stop")
    assert (stop.y0, stop.y1) == (2.5, 5.5)


def test_standing_is_drawn_and_is_not_waiting():
    day, plan = planned(yard(yard_site(), stand_minutes=10, plants=[yard_plant(closes="07:44")]))
    assert spans(gantt(day, plan), "Truck stands") == spans(truck_gantt(day, plan), "Stand") == [(474, 480)]
    assert spans(gantt(day, plan), "Unloading") == [(480, 495)] and not spans(gantt(day, plan), "Late start")


def test_a_rejected_load_holds_its_bay_and_its_truck_and_a_pin_is_marked():
    day, plan = under_way()
    figure = gantt(day, plan)
    assert (465, 470) in spans(figure, "Loading") and spans(figure, "Rejected load") == [(480, 495)]
    assert "Rejected load" in trace(truck_gantt(day, plan), "Load").hovertext[0]
    assert trace(fleet_use(day, plan), "In use").x[1] == 465 and len(trace(figure, "Pinned").x) == 1


def test_trucks_show_their_names_sizes_homes_and_empty_drives():
    day, plan = under_way()
    figure = truck_gantt(day, plan, plant="South")
    assert {"Truck 5 · 10 m³ · North", "Truck 11 (Mini) · 8 m³ · South"} <= set(rows(figure))
    alone = planned(two_plants(yard_site(travel_minutes={"South": 10}), trucks=[yard_trucks()]))
    assert spans(truck_gantt(*alone), "Empty to another plant") == [(445, 465)]


def test_a_plan_with_very_much_waiting_is_drawn_without_its_causes():
    day, plan = planned(make_day(*(site(f"Site {number}") for number in range(30)), plant={"trucks": 2}))
    assert plan.waiting_minutes > sites.MOST_MINUTES_EXPLAINED
    waits = trace(gantt(day, plan), "Late start")
    assert sum(waits.x) == plan.delay_minutes and all(hover.count("<br>") == 1 for hover in waits.hovertext)


def test_the_static_chart_shows_a_name_as_text():
    day, plan = planned(make_day(site("<a href=x>y</a>"), site("<i>R&D</i>")))
    for chart in (sites.site_gantt(day, plan), trucks.truck_gantt(day, plan)):
        page = gantt_html(chart)
        assert "<a " not in page and "<i>R" not in page and "&lt;i&gt;R&amp;D" in page


def test_the_bands_of_a_long_chart_hold_all_that_the_whole_chart_does():
    chart = sites.site_gantt(*planned(sample("overbooked-day")))
    filled, bands = re.subn(
        r'<div class="band" [^>]*data-rows="([^"]*)"></div>', lambda band: html.unescape(band[1]), gantt_in_bands(chart)
    )
    assert bands > 1
    assert sorted(filled.split("<")) == sorted(gantt_html(chart).split("<"))


def test_the_fleet_line_follows_shifts():
    trucks = [yard_trucks(), yard_trucks(2, 2, **{"from": "08:00", "until": "08:20"})]
    fleet = trace(fleet_use(*planned(yard(yard_site(), trucks=trucks))), "Fleet")
    assert list(zip(fleet.x, fleet.y, strict=True))[:3] == [(450, 1), (480, 3), (500, 1)]


@pytest.mark.parametrize("made", [under_way, lambda: planned(sample("overbooked-day"))])
def test_the_static_chart_has_every_bar_in_its_place_and_the_same_legend(made):
    day, plan = made()
    figure, page = gantt(day, plan), gantt_html(sites.site_gantt(day, plan), 470)
    first, last = figure.layout.xaxis.range
    boxes = re.findall(r'class="bar" style="left:([\d.]+)%;width:([\d.]+)%', page)
    drawn = [[round(float(share) * (last - first) / 100) for share in box] for box in boxes]
    bars = [own for own in figure.data if own.type == "bar"]
    assert drawn == [[start - first, length] for own in bars for start, length in zip(own.base, own.x, strict=True)]
    named = [own.name for own in figure.data if own.x and own.showlegend is not False]
    stop = ["Plant stop"] * any(shape.showlegend for shape in figure.layout.shapes)
    assert re.findall(r"</i>([\w -]+)</span>", page) == named + stop
    assert ("Now 07:50" in page) == (day.now is not None)

"""What How many trucks says of a fleet holds when that fleet is entered as a day of its own."""

import re
from dataclasses import replace

import pytest

from rmcdp import check, solve
from rmcdp.analysis.causes.bottleneck import Bottleneck, Easing, find_bottleneck
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.fleet.advice import enough, fleets_to_try, recommended
from rmcdp.analysis.fleet.trucks import truck_numbers
from rmcdp.analysis.money import NO_RATES, Rates, bill
from rmcdp.analysis.what_if.changed_day import changed_day
from rmcdp.analysis.what_if.changes import Changes, TruckChange
from rmcdp.analysis.what_if.effect import Effect
from rmcdp.analysis.what_if.sliders import SLIDERS
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.analysis.what_if.sweep import sweep
from rmcdp.dayfile.validate import parse_day
from rmcdp.dispatch.events.day_changes import truck_out_for_the_day
from rmcdp.dispatch.events.departures import advance
from rmcdp.model.plan import Plan
from rmcdp.wording.bottleneck import bottleneck_sentence, truck_or_plant
from rmcdp.wording.effect import remarks, scenario_rows, verdict
from rmcdp.wording.fleet.sweep import curve_rows, fleet_answer, kind_rows
from rmcdp.wording.money import money
from tests.analysis.two_plants import order, trucks, two_plants
from tests.days import make_day, sample, site
from tests.yards import BALANCED, make_yard

BRIEF = Effort(iterations=1500)
RATES = Rates(truck_hour=85, waiting_hour=140, call_out_hours=4, currency="$")


def curve_of(day, fleets=None):
    plan = solve(day, iterations=BRIEF.iterations)
    return list(sweep(WhatIf(day, plan), SLIDERS["trucks"], fleets or fleets_to_try(day, plan), BRIEF))[-1]


def entered(day, words, point):
    """The day with its trucks changed as the words say, read as a dispatcher would.

    New trucks take the numbers that they have in the point's plan, so that the plan can be tried on this day.
    """
    working = {load.truck for load in point.plan.loads}
    new = {number: kind for number, kind in truck_numbers(point.day).items() if number not in truck_numbers(day)}
    data, (selling, _, adding) = day.to_json(), words.partition("add ")
    runs = re.findall(r"(\d+)(?:–(\d+))?", selling)
    sold = {number for first, last in runs for number in range(int(first), int(last or first) + 1)}
    fleet = [
        group | {"number": number, "count": 1}
        for group in data["trucks"]
        for number in range(group["number"], group["number"] + group.get("count", 1))
    ]
    allowed = [own["trucks"] for own in data["sites"] if own.get("trucks")]
    for count, size, home in re.findall(r"(\d+) of ([\d.]+) m³(?: at ([A-Z]\w+(?: [A-Z]\w+)?))?", adding):
        of_kind = [number for number, kind in new.items() if kind == (home or fleet[0]["home"], float(size))]
        for number in sorted(of_kind, key=lambda number: number not in working)[: int(count)]:
            alike = {own["number"] for own in fleet if own["capacity"] == float(size)}
            fleet.append({"number": number, "capacity": float(size), "home": home or fleet[0]["home"]})
            for numbers in allowed:
                numbers += [number] if alike & set(numbers) else []
    for numbers in allowed:
        numbers[:] = sorted(set(numbers) - sold)
        assert numbers, "the last truck that may serve an order was sold"
    return parse_day(data | {"trucks": [own for own in fleet if own["number"] not in sold]})


@pytest.mark.parametrize(
    ("name", "closed"), [("three-plants", None), ("three-plants", ("Eastgate",)), ("mixed-trucks", None)]
)
def test_every_fleet_that_is_named_holds_as_a_day_of_its_own(name, closed):
    day = changed_day(sample(name), Changes(closed=closed))
    curve = curve_of(day, sorted({*range(3, day.fleet_size), *fleets_to_try(day)}))
    for point, row in zip(curve.best, curve_rows(curve, RATES), strict=True):
        own = entered(day, row["Which"], point)
        assert own.fleet_size == int(row["Trucks"])
        plan = solve(own, iterations=300, start_from=point.plan if point.plan.found else None)
        assert row["Result"] != "no plan exists"
        if point.plan.found:
            assert check(own, plan) == [] and point.plan.lower_bound <= plan.cost <= point.plan.cost
        assert point.plan.found or point.value < day.fleet_size / 2 + 1
    for rates in (NO_RATES, RATES):
        headline, *more = fleet_answer(curve, rates)
        own = entered(
            day, "".join(line for line in more if line.startswith("From today's fleet")), recommended(curve, rates)
        )
        advised = recommended(curve, rates).plan
        assert own.fleet_size == advised.trucks_used == int(re.search(r"(\d+) trucks", headline)[1])
        assert solve(own, iterations=300, start_from=advised).cost <= advised.cost
        assert "are enough" not in headline or not advised.cost
    assert money(bill(recommended(curve, RATES).day, advised, RATES).total, RATES) in headline


def test_the_trucks_that_a_pour_cannot_do_without_are_sold_last():
    narrow = order("Narrow", demand=8, trucks=[4, 5], unload_minutes=5, max_gap_minutes=20)
    day = two_plants(order("Big", demand=96, trucks=[1, 2, 3]), narrow, fleet=[trucks(1, 3), trucks(4, 2, 4)])
    three = curve_of(day, [3]).points[0]
    assert three.plan.found and three.day.sites[1].trucks == (4, 5)


def test_a_number_of_trucks_is_not_ruled_out_by_one_choice_of_them():
    day = two_plants(order("A", trucks=[1]), order("B", trucks=[2]), fleet=[trucks(1, 1), trucks(2, 1, 12)])
    curve = curve_of(day, [1, 2])
    assert [curve_rows(curve)[0][name] for name in ("Which", "Result")] == ["sell truck 1", "found no plan"]
    assert curve.points[0].to_json()["status"] == "unknown" and "no plan was found" in fleet_answer(curve)[0]
    assert "not ruled out" in remarks(WhatIf(day).effect(Changes(trucks=1), BRIEF))[0]
    too_many = WhatIf(day).effect(Changes(fleet=(TruckChange(plant="North", size=8, count=-2),)), BRIEF)
    assert scenario_rows({"Sell": too_many})[1]["Waiting"] == "cannot be tried"


def test_enough_counts_the_trucks_at_work():
    day = make_day(*(site(name, demand=10) for name in "ABC"))
    assert fleet_answer(curve_of(day, [6, 7])) == [
        "3 trucks are enough; fewer were not tried.",
        "The plan for 6 leaves 3 of them parked.",
    ]


@pytest.mark.parametrize("declined", [None, 0])
def test_a_fleet_does_not_win_by_declining_what_has_no_rate(declined):
    sites = order("B", finish_by="08:20", may_decline=True), order("C", finish_by="08:20")
    curve = curve_of(two_plants(*sites, fleet=[trucks(1, 2)], weights=BALANCED | {"declined": 100}), [1, 2, 3])
    rates = RATES.model_copy(update={"declined_volume": declined})
    answer = " ".join(fleet_answer(curve, rates))
    assert "found is 2 trucks" in answer and "With 1, more is declined. That has no rate" in answer
    assert curve_rows(curve, rates)[0]["At your rates"] == "$340 + declined"
    priced = " ".join(fleet_answer(curve, RATES.model_copy(update={"declined_volume": 2.5})))
    assert "found is 1 truck: $360" in priced and "8 m³ declined at $2.50 ($20)" in priced


@pytest.mark.parametrize(("truck", "waiting"), [(0, 0), (0, 90), (90, 0)])
def test_no_fleet_is_cheapest_where_trucks_or_waiting_are_free(truck, waiting):
    answer = " ".join(
        fleet_answer(curve_of(make_day(site()), [1, 2, 3]), Rates(truck_hour=truck, waiting_hour=waiting))
    )
    assert "cheapest" not in answer and "a rate above 0" in answer


def test_no_truck_is_advised_for_a_gain_that_may_be_the_luck_of_a_search():
    curve = curve_of(make_day(*(site(name, demand=10) for name in "ABC")), [2, 3])
    two, three = curve.points

    def with_cost(point, cost, bound):
        return replace(point, plan=replace(point.plan, truck_cost=cost - point.plan.cost, lower_bound=bound))

    for bound, advised in ((0, 2), (4010, 3)):
        points = with_cost(two, 4010, bound), with_cost(three, 4000, 0)
        assert enough(replace(curve, points=points)).value == advised


def test_a_truck_that_is_out_for_the_day_is_not_counted_among_those_that_do_the_work():
    sites = (site(name, demand=10) for name in "ABC")
    curve = curve_of(make_day(*sites, plant={"trucks": 4, "trucks_out": [{"truck": 1}]}), [2, 3, 4])
    assert [(row["Which"], row["Waiting"], row["Trucks used"]) for row in curve_rows(curve)] == [
        ("sell trucks 3 and 4", "120 min", "1"),
        ("sell truck 4", "45 min", "2"),
        ("as today", "15 min", "3"),
    ]
    headline, change, on_chart = fleet_answer(curve)
    assert on_chart == "On the chart that is 4, as its fleets count trucks that are out for the day."
    assert "3 trucks" in headline and "; with 2 in service, waiting grows by 30 min" in headline
    assert change == "From today's fleet: do without truck 1 (out for the day)."


def test_on_a_day_under_way_the_trucks_named_add_up_to_the_fleet_from_now_on():
    day = sample("three-plants")
    plan = solve(day, iterations=BRIEF.iterations)
    later = advance(day, plan, plan.loads[len(plan.loads) // 2].load_start + 1)
    curve = curve_of(truck_out_for_the_day(later, plan.loads[0].truck), [12, 13, 14, 15, 16])
    for point, row in zip(curve.best[:-1], curve_rows(curve), strict=False):
        assert entered(day, row["Which"], point).fleet_size == point.value
    for rates in (NO_RATES, RATES):
        headline, *more = fleet_answer(curve, rates)
        change = next(line for line in more if line.startswith("From today's fleet"))
        named = int(re.search(r"(\d+) trucks", headline)[1])
        assert entered(day, change, recommended(curve, rates)).fleet_size == named
        assert sum(int(row["At work"]) for row in kind_rows(curve, rates)) == named
        assert "this is the fleet from now on" in " ".join(more) and "sell" not in change
    assert curve_rows(curve)[0]["Which"].startswith("stand down trucks")


def test_the_fleet_of_least_waiting_is_named_by_its_trucks_at_work_and_not_for_luck():
    curve = curve_of(make_day(*(site(name, demand=10) for name in "ABC")), [2, 6])
    rates = Rates(truck_hour=85, waiting_hour=1, call_out_hours=4)
    assert "With 6 (3 at work) there is 30 min less waiting" in " ".join(fleet_answer(curve, rates))
    points = tuple(
        replace(point, plan=replace(point.plan, truck_cost=cost - point.plan.cost, lower_bound=0))
        for point, cost in zip(curve.points, (4010, 4000), strict=True)
    )
    assert "at work) there is" not in " ".join(fleet_answer(replace(curve, points=points), rates))


def test_trucks_that_are_parked_for_their_hours_are_not_called_too_few():
    fleet = [trucks(1, 1), trucks(2, 3, **{"from": "15:00"})]
    plants = [{"name": "North", "opens": "07:00", "output_per_hour": 480}]
    day = make_yard(*(order(name, travel_minutes={"North": 10}) for name in "AB"), plants=plants, trucks=fleet)
    found = find_bottleneck(WhatIf(day), BRIEF)
    assert bottleneck_sentence(found, found.today).startswith("The bottleneck is the mix of trucks, not their number")


@pytest.mark.parametrize(("status", "opening"), [("infeasible", "No plan with"), ("unknown", "No plan was found with")])
def test_a_flat_no_plan_is_said_only_of_what_is_proved(status, opening):
    day, changes, failed = make_day(site()), Changes(trucks=2), Plan("search", status, reason="Why.")
    found = Bottleneck(day, failed, (Easing("fleet", changes, failed, day, 0),))
    assert verdict(Effect(day, changes, failed, day, failed)) == f"{opening} these settings. Why."
    assert bottleneck_sentence(found, failed) == f"{opening} any small change that was tried."
    assert truck_or_plant(found) == f"{opening} one more truck either."

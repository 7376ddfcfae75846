from rmcdp import solve
from rmcdp.charts.map import nearest_service, planned_service, site_map
from tests.days import sample


def test_a_site_has_the_colour_and_label_of_the_plant_that_serves_it():
    day = sample("three-plants")
    plan = solve(day, "booked")
    data = day.to_json()
    figure = site_map(data["plants"], [*data["sites"], {"name": "Nowhere"}], planned_service(plan))
    looks = {marker["name"]: (marker["colour"], marker["label"]) for marker in figure["markers"]}
    assert len(looks) == 17 and len({looks[plant.name] for plant in day.plants}) == 3
    assert all(looks[own.site] in {looks[load.plant] for load in own.loads} for own in plan.deliveries)
    assert [looks[plant.name][1] for plant in day.plants] == ["N", "C", "E"]
    assert len(figure["lines"]) == len({(load.site, load.plant) for load in plan.loads})
    assert nearest_service(day)["Foundry yard"] == ["Canal Basin"]

import json
from subprocess import CompletedProcess

import pytest

from rmcdp.dayfile.validate import parse_day
from tests.cli.command import rmcdp
from tests.router import ISLAND, mock_router

ORDER = {"demand": 8, "requested": "08:00", "unload_minutes": 15}
DAY = {
    "format": 2,
    "weights": {"waiting": 1, "truck_minute": 0, "truck": 0, "declined": 0},
    "plants": [
        {"name": "North", "opens": "07:00", "position": [46, 7]},
        {"name": "Quay", "opens": "07:00", "position": [46.1, 7]},
    ],
    "trucks": [{"number": 1, "capacity": 8, "home": "North"}],
    "sites": [
        ORDER | {"name": "Café", "position": [46.2, 7]},
        ORDER | {"name": "Typed", "position": [46.2, 7], "travel_minutes": {"North": 5, "Quay": None}},
    ],
}


@pytest.fixture
def travel(tmp_path):
    def run(day, *options):
        (tmp_path / "day.json").write_text(json.dumps(day), "utf-8")
        return CompletedProcess([], *rmcdp("travel", tmp_path / "day.json", *options))

    return run


def test_estimates_are_marked_and_a_router_replaces_them(travel):
    first = travel(DAY)
    day = parse_day(json.loads(first.stdout))
    assert (first.returncode, first.stderr.strip()) == (0, "4 travel times estimated from the straight line.")
    assert (day.sites[1].travel_minutes, day.sites[1].estimated) == ({"North": 5, "Quay": 22}, ("Quay",))
    with mock_router() as router:
        second = travel(json.loads(first.stdout), "--router", router.url, "--factor", "2")
    day = parse_day(json.loads(second.stdout))
    assert [own.travel_minutes for own in day.sites] == [{"North": 40, "Quay": 20}, {"North": 5, "Quay": 20}]
    assert (second.returncode, day.plants[0].travel_minutes, "estimated" in second.stdout) == (0, {"Quay": 20}, False)


def test_a_site_with_no_road_is_named_and_a_failing_router_loses_nothing(travel):
    day = DAY | {"sites": [*DAY["sites"], ORDER | {"name": "Isle", "position": [ISLAND, 7]}]}
    with mock_router() as router:
        some = travel(day, "--router", router.url)
        router.fail_from, router.failure = 0, (500, b"")
        none = travel(day, "--router", router.url)
    assert "Isle has no road" in some.stderr and json.loads(some.stdout)["sites"][0]["travel_minutes"]["North"] == 28
    assert (some.returncode, none.returncode, json.loads(none.stdout)) == (1, 1, day)


def test_a_day_with_other_faults_is_refused(travel):
    refused = travel(DAY | {"sites": [ORDER | {"name": "A", "position": [46, 7], "travel_minutes": 5}]})
    assert (refused.returncode, refused.stdout) == (2, "") and "A: travel_minutes must be a table" in refused.stderr


def test_a_typed_time_stays_whichever_form_the_accents_of_its_plant_have(travel):
    typed = ORDER | {"name": "A", "position": [46.2, 7], "travel_minutes": {"Qua\u0301y": 5}}
    day = DAY | {"plants": [DAY["plants"][0], DAY["plants"][1] | {"name": "Qu\xe1y"}], "sites": [typed]}
    assert parse_day(json.loads(travel(day).stdout)).sites[0].travel_minutes == {"North": 44, "Qu\xe1y": 5}

import socket

import pytest

from rmcdp import InputError
from rmcdp.travel import osrm
from rmcdp.travel.estimate import straight_km
from rmcdp.travel.legs import open_legs, without_position
from rmcdp.travel.times import estimated_times, routed_times
from tests.router import AT_SEA, ISLAND, OFF_THE_MAP, mock_router

PLANTS = [{"name": "North", "position": [46.0, 7.0]}, {"name": "Quay", "position": [46.1, 7.1]}]


@pytest.fixture
def router():
    with mock_router() as mock:
        yield mock


def place(name="A", latitude=46.2, **fields):
    return {"name": name, "position": [latitude, 7.0]} | fields


def by_names(times):
    return {(leg.plant, leg.name): minutes for leg, minutes in times.minutes.items()}


def many_legs(count):
    return open_legs(PLANTS[:1], [place(f"S{number}", 46 + number / 1000) for number in range(count)])


def test_the_straight_line():
    assert straight_km((0, 0), (90, 0)) == pytest.approx(10_007.5, abs=0.1)
    assert straight_km((60, 179.5), (60, -179.5)) == pytest.approx(55.6, abs=0.1)


@pytest.mark.parametrize(
    ("speed", "own", "units", "minutes"),
    [(None, None, "us", 44), (60, None, "metric", 29), (60, None, "us", 18), (60, 30, "metric", 58)],
)
def test_an_estimate_is_the_detour_at_the_speed(speed, own, units, minutes):
    """0.2° of latitude are 22.24 km, and 28.91 km with the detour."""
    assert by_names(estimated_times(open_legs(PLANTS[:1], [place(speed=own)]), speed, units)) == {
        ("North", "A"): minutes
    }


def test_only_missing_times_and_estimates_are_open():
    plants = [PLANTS[0], PLANTS[1] | {"travel_minutes": {"North": 9}}, {"name": "Nowhere"}]
    sites = [
        place("Typed", travel_minutes={"North": 0}, distance={"Quay": 5, "Nowhere": 1}),
        place("Guessed", travel_minutes={"North": 7, "Quay": 8}, estimated=["Quay"]),
        {"name": "Lost", "travel_minutes": {"North": 5}},
    ]
    assert [(leg.plant, leg.name, leg.estimate) for leg in open_legs(plants, sites)] == [("Quay", "Guessed", 8)]
    assert without_position(plants, sites) == ["Nowhere", "Lost"]


def test_a_swapped_latitude_and_longitude_are_named():
    times = estimated_times(open_legs(PLANTS[:1], [{"name": "A", "position": [7.0, 46.0]}]), None, "metric")
    assert not times.minutes and times.warnings[0].startswith("A is more than a day's drive from North")


def test_a_cars_times_become_a_trucks(router):
    legs = open_legs(PLANTS, [place()])
    assert by_names(routed_times(legs, router.url + "/", 1.4)) == {
        ("Quay", "North"): 42,
        ("North", "A"): 28,
        ("Quay", "A"): 42,
    }
    assert by_names(routed_times(legs, router.url, 1.01))["North", "A"] == 21


@pytest.mark.parametrize(("limit", "requests"), [(100, 3), (5, 17)])
def test_the_table_limit_is_kept(router, limit, requests):
    router.table_limit = limit
    times = routed_times(many_legs(250), router.url, 10)
    assert list(times.minutes.values()) == list(range(250)) and times.failure is None
    assert max(path.partition("?")[0].count(",") for path in router.requests) == 100
    assert len(router.requests) <= requests + 4


@pytest.mark.parametrize("latitude", [ISLAND, AT_SEA, OFF_THE_MAP])
def test_a_site_with_no_road_is_named_and_the_others_are_filled(router, latitude):
    times = routed_times(open_legs(PLANTS, [place("Isle", latitude), place()]), router.url, 1)
    assert times.warnings == ["Isle has no road from North, Quay. Check the positions, or type the time."]
    assert (len(times.minutes), times.failure) == (3, None)


@pytest.mark.parametrize(
    ("failure", "words"),
    [
        ("hang", "gave no answer"),
        ((502, b"<html>Bad gateway"), "out of service just now (HTTP 502)"),
        ((403, b"<html>Blocked"), "or a firewall does (HTTP 403)"),
        ((200, b"<html>Welcome"), "as an OSRM server does (HTTP 200)"),
        ((302, b""), "(HTTP 302)"),
        ((400, {"code": "InvalidQuery", "message": "Malformed"}), "refused the request: Malformed"),
        ((200, {"code": "Ok", "durations": [[1]]}), "does not fit"),
        ((200, {"code": "Ok", "durations": [[-5] * 21]}), "does not fit"),
        ((200, {"code": "Ok", "durations": [["5"] * 21]}), "does not fit"),
    ],
)
def test_what_came_before_a_failure_is_kept(router, monkeypatch, failure, words):
    answered, tables = osrm.Router._ask, []

    def impatient_after_the_first(*arguments):
        if tables and failure == "hang":
            monkeypatch.setattr(osrm, "PATIENCE_SECONDS", 0.2)
        tables.append(arguments)
        return answered(*arguments)

    monkeypatch.setattr(osrm.Router, "_ask", impatient_after_the_first)
    router.fail_from, router.failure = 1, failure
    times = routed_times(many_legs(120), router.url, 1.4)
    assert (len(times.minutes), len(router.requests)) == (99, 2)
    assert words in times.failure and "leaves 21 travel times" in times.failure


def test_a_dead_server_is_named():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        times = routed_times(many_legs(2), f"http://127.0.0.1:{deaf.getsockname()[1]}", 1.4)
    assert not times.minutes and times.failure.startswith("The router ")


@pytest.mark.parametrize(
    "address", ["", "router", "file:///day.json", "http://", "http://[", "{url}/a b", "{url}?key=1"]
)
def test_an_address_that_is_none_is_refused_before_any_request(router, address):
    with pytest.raises(InputError, match="address must look like"):
        routed_times(many_legs(1), address.format(url=router.url), 1.4)
    assert router.requests == []


@pytest.mark.parametrize("factor", [0, -1, float("nan"), float("inf")])
def test_a_factor_that_is_none_is_refused(router, factor):
    with pytest.raises(InputError, match="factor must be"):
        routed_times(many_legs(1), router.url, factor)

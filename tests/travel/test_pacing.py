"""Pauses between requests to a router, on a clock that only sleeping moves."""

import pytest

from rmcdp.travel import osrm
from rmcdp.travel.legs import open_legs
from rmcdp.travel.times import routed_times
from tests.router import mock_router


class Clock:
    def __init__(self):
        self.sleeps = []
        self.sleep = self.sleeps.append

    def monotonic(self):
        return sum(self.sleeps)

    time = monotonic


@pytest.fixture
def sleeps(monkeypatch):
    monkeypatch.setattr(osrm, "time", Clock())
    monkeypatch.setattr(osrm, "_last_answered", {})
    return osrm.time.sleeps


@pytest.fixture
def router():
    with mock_router() as mock:
        yield mock


def ask(router, sites):
    places = [{"name": f"S{number}", "position": [46 + number / 1000, 7.0]} for number in range(sites)]
    return routed_times(open_legs([{"name": "North", "position": [46.0, 7.0]}], places), router.url, 1.4)


def test_another_computer_gets_one_request_a_second_even_over_two_clicks(router, sleeps, monkeypatch):
    monkeypatch.setattr(osrm, "_THIS_COMPUTER", ())
    monkeypatch.setenv("no_proxy", "*")
    ask(router, 250)
    ask(router, 1)
    assert (len(router.requests), sleeps) == (4, [1, 1, 1])


def test_this_computer_gets_no_pauses_until_it_asks_for_them(router, sleeps):
    ask(router, 250)
    assert sleeps == []
    router.too_many = ["3"]
    assert len(ask(router, 250).minutes) == 250
    assert sleeps == [3, 1, 1]


@pytest.mark.parametrize(
    ("headers", "waits"),
    [(["", "soon", "-5"], [2, 4, 8]), (["7"], [7]), (["Thu, 01 Jan 1970 00:00:12 GMT"], [12]), (["9" * 400], [2])],
)
def test_too_many_requests_are_tried_again(router, sleeps, headers, waits):
    router.too_many = list(headers)
    times = ask(router, 2)
    assert (len(times.minutes), times.failure, sleeps) == (2, None, waits)


@pytest.mark.parametrize(("headers", "requests", "advice"), [([""] * 9, 4, "1 minute"), (["600"], 1, "10 minutes")])
def test_a_router_that_stays_busy_is_named(router, sleeps, headers, requests, advice):
    router.too_many = list(headers)
    assert f"has had too many requests (HTTP 429). Try again in {advice}." in ask(router, 2).failure
    assert len(router.requests) == requests

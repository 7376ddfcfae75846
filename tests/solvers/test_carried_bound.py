"""A bound is carried to a changed day only where the brute force agrees that it holds."""

import random
from contextlib import suppress
from dataclasses import replace

import pytest

from rmcdp import InputError, solve
from rmcdp.dayfile.validate import parse_day
from rmcdp.dispatch.events.departures import advance
from rmcdp.model.clock import clock, minute
from rmcdp.solvers.bounds.carried_bound import with_carried_bound
from tests.brute_force2 import TooLargeError, brute_force2
from tests.tiny_days2 import tiny_day2


def with_site(day, rng, change):
    data = day.to_json()
    site = rng.choice(data["sites"])
    site |= change(site)
    return parse_day(data)


def requested(shift):
    return lambda day, plan, rng: with_site(
        day, rng, lambda site: {"requested": clock(minute(site["requested"]) + shift)}
    )


def with_fields(change):
    return lambda day, plan, rng: parse_day(day.to_json() | change(day.to_json()))


def pinned(day, plan, rng):
    load = rng.choice(plan.loads)
    pin = {"site": load.site, "number": load.number, "unload_start": clock(load.unload_start + 2)}
    return parse_day(day.to_json() | {"pins": [*day.to_json().get("pins", []), pin]})


def later(day, plan, rng):
    return advance(day, plan, plan.loads[-1].load_start)


def back_early(day, plan, rng):
    data = later(day, plan, rng).to_json()
    for fact in data.get("dispatched", []):
        fact["back"] = clock(minute(fact["load_start"]) + 1)
    return parse_day(data)


CARRIED = {
    "a pin": pinned,
    "a later request": requested(2),
    "one plant": lambda day, plan, rng: with_site(day, rng, lambda site: {"plants": [day.plants[0].name]}),
    "no standing": with_fields(lambda data: {"stand_minutes": 0}),
    "a truck less": with_fields(lambda data: {"trucks": data["trucks"][:-1]}),
    "an order more": with_fields(lambda data: {"sites": [*data["sites"], data["sites"][0] | {"name": "More"}]}),
    "time passing": later,
}
NOT_CARRIED = {
    "an earlier request": requested(-3),
    "more standing": with_fields(lambda data: {"stand_minutes": data.get("stand_minutes", 0) + 5}),
    "a truck more": with_fields(lambda data: {"trucks": [*data["trucks"], data["trucks"][0] | {"number": 90}]}),
    "an order less": with_fields(lambda data: {"sites": data["sites"][1:]}),
    "a pin lifted": with_fields(lambda data: {"pins": []}),
    "a truck back early": back_early,
    "less washing": with_fields(lambda data: {"washout_minutes": 0}),
}


def carried_bounds(change):
    """For each tiny day that the change alters: the bound carried over from its optimum, and the new optimum."""
    for seed in range(70):
        day, best = tiny_day2(seed), brute_force2(tiny_day2(seed))
        plan = solve(day, "priority", iterations=20)
        if not best or not plan.loads or plan.warnings:
            continue
        with suppress(InputError, TooLargeError):
            changed = change(day, plan, random.Random(seed))
            new_plan = solve(changed, "priority", iterations=20)
            if changed.to_json() != day.to_json() and new_plan.found and (new := brute_force2(changed, 100_000)):
                unproved = replace(new_plan, lower_bound=0, status="feasible")
                yield with_carried_bound(day, plan.with_bound(best.cost), changed, unproved).lower_bound, new.cost


@pytest.mark.parametrize("name", CARRIED)
def test_a_change_that_takes_choices_away_keeps_a_true_bound(name):
    found = list(carried_bounds(CARRIED[name]))
    assert all(bound <= least for bound, least in found)
    assert sum(bound > 0 for bound, _ in found) >= 2


@pytest.mark.parametrize("name", NOT_CARRIED)
def test_a_change_that_opens_new_plans_loses_it(name):
    assert {bound for bound, _ in carried_bounds(NOT_CARRIED[name])} == {0}

import pytest

from rmcdp import InputError, check, solve
from rmcdp.analysis.causes.bottleneck import find_bottleneck
from rmcdp.analysis.causes.long_waits import long_idles
from rmcdp.analysis.causes.remedies import find_remedies
from rmcdp.analysis.compare import gain_of
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.fleet.many_days import from_the_start
from rmcdp.analysis.fleet.trucks import trucks_are_alike
from rmcdp.analysis.savings import saving_steps
from rmcdp.analysis.what_if.applied import applied_parts, still_to_apply
from rmcdp.analysis.what_if.changed_day import changed_day
from rmcdp.analysis.what_if.changes import AS_TODAY, Changes, OrderChange
from rmcdp.analysis.what_if.hours import times_out_of_the_rush
from rmcdp.analysis.what_if.sliders import SLIDERS
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events.departures import advance
from rmcdp.model.clock import minute
from rmcdp.wording.bottleneck import bottleneck_sentence, remedy_action
from rmcdp.wording.changes import describe
from tests.analysis.full_days import PAID, PUMP, RUSH, full_yard, job, one_plant
from tests.yards import NORTH, SOUTH, make_yard

EFFORT = Effort(iterations=300)
ONE_PUMP = one_plant(job("A", pumps=["Boom"]), job("B", "08:30", pumps=["Boom"]), pumps=[PUMP])


def offers(day):
    remedies = find_remedies(day, solve(day, iterations=300), EFFORT)
    assert all(check(remedy.day, remedy.plan.to_json()) == [] for remedy in remedies)
    return {remedy_action(remedy): remedy.minutes for remedy in remedies}


def test_another_pump_is_the_bottleneck_and_a_remedy():
    plan = solve(ONE_PUMP, iterations=300)
    sentence = bottleneck_sentence(find_bottleneck(WhatIf(ONE_PUMP, plan), EFFORT), plan)
    assert sentence == "The bottleneck is the number of pumps: another pump like Boom gives 35 min less waiting."
    assert offers(ONE_PUMP)["Another pump like Boom"] == 35


def test_another_pump_has_a_name_of_its_own_and_leaves_a_pour_under_way_alone():
    later = advance(ONE_PUMP, solve(ONE_PUMP, "booked"), minute("07:50"))
    twice = changed_day(changed_day(later, Changes(pump="Boom")), Changes(pump="Boom"))
    assert [site.pumps for site in twice.sites] == [("Boom",), ("Boom", "Boom (2)", "Boom (3)")]
    with pytest.raises(InputError, match="Line is not among the pumps"):
        changed_day(ONE_PUMP, Changes(pump="Line"))


def test_longer_shifts_are_a_remedy():
    day = one_plant(job("A"), job("B", "10:00"), trucks=1, shift={"max_minutes": 140})
    assert offers(day)["Allow 60 min longer shifts"] == 20


def test_a_new_truck_keeps_the_hours_of_one_like_it_and_every_limit_grows():
    fleet = [
        {"number": 1, "capacity": 10, "home": "North", "shift": {"max_minutes": 300}},
        {"number": 2, "capacity": 10, "home": "North"},
    ]
    day = edited(one_plant(job("A", demand=50), shift={"max_minutes": 480}), trucks=fleet)
    assert not trucks_are_alike(day)
    changed = changed_day(day, Changes(trucks=3, shift=30))
    assert [truck.shift.longest for truck in derive(changed).trucks] == [330, 510, 330]


def test_a_pour_is_moved_out_of_the_rush():
    sites = job("A", "08:50", haul=30), job("B", "08:30", priority=2)
    day = one_plant(
        *sites, trucks=1, traffic=[RUSH | {"percent": 100}], weights=PAID | {"waiting": 1, "paid_minute": 0}
    )
    assert times_out_of_the_rush(day) == {
        "A": (minute("06:15"), minute("09:30")),
        "B": (minute("06:35"), minute("09:10")),
    }
    assert offers(day)["Ask B to take 06:35, out of the rush"] == 48


def test_a_pour_moves_whole_and_only_by_its_first_order():
    day = one_plant(job("Grout"), job("Slab", follows="Grout", finish_by="09:00"), trucks=1)
    moved = changed_day(day, Changes(order=OrderChange(name="Grout", requested=minute("10:00"))))
    assert (moved.sites[0].requested, moved.sites[1].finish_by) == ("10:00", "11:00")
    with pytest.raises(InputError, match="Move Grout"):
        changed_day(day, Changes(order=OrderChange(name="Slab", requested=minute("10:00"))))
    assert [(load.site, load.waited) for load in long_idles(day, solve(day, "booked"))] == [("Slab", 25)]


def test_closing_the_only_plant_that_makes_a_mix_is_named():
    both = {"travel_minutes": {"North": 10, "South": 10}, "mix": "C40"}
    day = make_yard(job("A", **both), plants=[NORTH, SOUTH | {"mixes": ["C25"]}])
    with pytest.raises(InputError, match="makes its mix, C40"):
        changed_day(day, Changes(closed=("North",)))
    will_call = edited(day, sites=[job("A", will_call=True, **both), job("B", **both | {"mix": "C25"})])
    assert solve(changed_day(will_call, Changes(closed=("North",))), "booked").loads[0].plant == "South"


@pytest.mark.parametrize("changes", [Changes(pump="Boom"), Changes(shift=60)])
def test_an_applied_scenario_does_not_count_again(changes):
    day = full_yard(0)
    after, scenarios = changed_day(day, changes), {"One": changes}
    records = list(applied_parts(scenarios, changes, day, after))
    assert still_to_apply(scenarios, records, after) == {"One": AS_TODAY}
    assert still_to_apply(scenarios, records, day) == scenarios


def test_many_days_forgets_the_call_in():
    assert from_the_start(edited(ONE_PUMP, call_in={"drivers": [{"truck": 1, "start": "09:00"}]})) == ONE_PUMP


@pytest.mark.parametrize(("seed", "now"), [(0, None), (1, None), (2, "08:30"), (3, "09:30")])
def test_every_change_gives_a_lawful_plan_and_a_looser_day_is_never_dearer(seed, now):
    day = full_yard(seed)
    plan = solve(day, iterations=300)
    if now:
        day = advance(day, plan, minute(now))
        plan = solve(day, iterations=300, start_from=plan)
    what_if = WhatIf(day, plan)
    looser = [Changes(pump="Boom"), Changes(shift=60), Changes(trucks=day.fleet_size + 1), Changes(setting=200)]
    assert all(reused.found and reused.cost <= plan.cost for reused in map(what_if.best_known, looser))
    others = [slider.at(slider.positions(day)[-3]) for slider in SLIDERS.values()]
    effects = [what_if.effect(changes, Effort(iterations=30)) for changes in (*looser, *others)]
    found = [effect for effect in effects if effect.after.found]
    assert len(found) >= 10 and all(describe(day, effect.changes) != "No change" for effect in effects)
    assert all(check(effect.changed_day, effect.after.to_json()) == [] for effect in found)
    gain = gain_of(day, what_if.best_known())
    assert sum(step.gain for step in saving_steps(gain, Effort(iterations=30))) == max(0, gain.cost)

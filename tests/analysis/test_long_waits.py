from rmcdp import solve
from rmcdp.analysis.causes.long_waits import fairer, long_idles, longest_wait, shorten_idles, unfair_wait
from tests.days import make_day, site
from tests.small_yards import yard, yard_site

STOP = {"stops": [{"from": "08:00", "to": "08:40"}]}


def best(day, start=None):
    return solve(day, iterations=2000, start_from=start)


def test_a_long_hole_is_named_and_closed_by_a_weight():
    day = make_day(site(), plant=STOP)
    plan = solve(day, "booked")
    assert [(load.number, load.waited) for load in long_idles(day, plan)] == [(2, 40)]
    mend = shorten_idles(day, plan, best)
    assert (mend.day.gap_weight, mend.day.file_format, mend.plan.idle_minutes) == (3, 1, 0)


def test_where_the_weight_is_not_enough_a_limit_closes_the_hole():
    day = make_day(site(demand=90, requested="07:15"), plant={"stops": [{"from": "09:00", "to": "09:40"}]})
    mend = shorten_idles(day, best(day), best)
    assert not long_idles(*mend) and mend.day.sites[0].max_idle_minutes == 20


def test_a_hole_that_pins_force_has_no_mend():
    pins = [{"site": "A", "number": 1, "unload_start": "08:00"}, {"site": "A", "number": 2, "unload_start": "09:00"}]
    day = yard(yard_site(demand=20), pins=pins)
    assert long_idles(day, plan := best(day)) and shorten_idles(day, plan, best) is None


def test_a_pause_that_the_site_asked_for_is_no_hole():
    fact = {"site": "A", "truck": 1, "load_start": "07:45"}
    day = yard(yard_site(demand=20, paused_until="09:00"), now="07:50", dispatched=[fact])
    assert (plan := best(day)).idle_minutes == 45 and not long_idles(day, plan)


def one_truck():
    """Each small order takes the truck for 40 min, just as it is free. The first waits for them all."""
    others = (site(f"S{turn}", demand=10, requested=time) for turn, time in enumerate(["08:00", "08:40", "09:20"]))
    return make_day(site("Big", demand=10, requested="08:00", unload_minutes=30), *others, plant={"trucks": 1})


def test_a_site_that_carries_the_day_is_named_and_a_fairer_plan_costs_more():
    plan = best(day := one_truck())
    assert (unfair_wait(plan).site, unfair_wait(plan).waiting_minutes, plan.waiting_minutes) == ("Big", 120, 120)
    mend = fairer(day, plan, best)
    assert longest_wait(mend.plan).waiting_minutes == 55 and mend.plan.waiting_minutes > 120
    assert mend.day.sites[0].priority > 1 and unfair_wait(mend.plan) is None


def test_waiting_that_no_plan_could_share_has_no_fairer_plan():
    day = make_day(site("Early", requested="05:00"), site("B", requested="10:00"), site("C", requested="12:00"))
    assert unfair_wait(plan := best(day)).site == "Early" and fairer(day, plan, best) is None

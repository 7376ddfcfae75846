import random

import pytest

from rmcdp import InputError, solve
from rmcdp.dispatch.replanning.around_pins import plan_around
from rmcdp.dispatch.replanning.pins import Move, moves_in_force, only_adds_pins, plants_before, with_move, without
from rmcdp.model.clock import minute
from rmcdp.wording.plan_difference import plan_difference
from tests.days import make_day, sample, site
from tests.full_days import full_day, planned_full_day
from tests.small_yards import two_plants, yard, yard_site, yard_trucks
from tests.yards import busy_yard

DAY = make_day(site("Mill Lane", demand=30), site("Quay", demand=10, requested="09:00"), plant={"trucks": 4})


def best(day):
    return solve(day, iterations=500)


def moved(day, plan, move):
    changed = with_move(day, plan, move)
    return changed, plan_around(day, plan, changed, iterations=500)


def load(plan, name, number):
    return next(own for own in plan.loads if (own.site, own.number) == (name, number))


def test_a_load_that_is_moved_is_pinned_and_its_cost_is_told():
    plan, move = best(DAY), Move("Mill Lane", 3, minute("08:42"))
    changed, new = moved(DAY, plan, move)
    assert load(new, "Mill Lane", 3).unload_start == minute("08:42")
    assert plan_difference(changed, plan, new).startswith("12 min more waiting, at Mill Lane")
    assert moves_in_force(changed, new, {}) == [move] and move.label == "Mill Lane, load 3 at 08:42"


def test_lifting_the_last_pin_gives_back_the_day_in_its_own_format():
    changed, new = moved(DAY, best(DAY), Move("Quay", 1, minute("09:20"), truck=2))
    lifted = without(changed, moves_in_force(changed, new, {}), {})
    assert (changed.file_format, lifted) == (2, DAY) and plan_around(changed, new, lifted, iterations=500).cost == 0


def test_a_pour_takes_its_pinned_loads_along():
    changed, plan = moved(DAY, best(DAY), Move("Mill Lane", 3, minute("08:40")))
    first = load(plan, "Mill Lane", 1).unload_start
    changed, plan = moved(changed, plan, Move("Mill Lane", None, first + 60))
    assert [load(plan, "Mill Lane", number).unload_start for number in (1, 3)] == [first + 60, minute("09:40")]


def test_a_time_and_a_truck_make_one_pin():
    changed, plan = moved(DAY, best(DAY), Move("Quay", 1, minute("09:20")))
    changed, plan = moved(changed, plan, Move("Quay", 1, truck=4))
    assert moves_in_force(changed, plan, {}) == [Move("Quay", 1, minute("09:20"), 4)]


def test_a_load_goes_to_an_alike_truck_for_nothing_and_only_those_two_trucks_change():
    day = sample("ordinary-morning")
    plan = best(day)
    for own in plan.loads[::3]:
        taker = own.truck % plan.trucks_used + 1
        _, new = moved(day, plan, Move(own.site, own.number, truck=taker))
        assert load(new, own.site, own.number).truck == taker
        assert (new.rank, new.status) == (plan.rank, plan.status)
        assert {one.truck for one in set(new.loads) - set(plan.loads)} <= {own.truck, taker}


def test_an_order_given_to_a_plant_gets_its_own_plants_back_when_that_is_lifted():
    hauls = {"North": 10, "South": 25}
    day = two_plants(yard_site(travel_minutes=hauls, plants=["North"]), yard_site("B", plants=["North"]))
    plan, move = best(day), Move("A", plant="South")
    before = plants_before(day, plan, move, {})
    changed, new = moved(day, plan, move)
    assert {own.plant for own in new.loads if own.site == "A"} == {"South"} and not only_adds_pins(day, changed)
    assert moves_in_force(changed, new, before) == [move] and without(changed, [move], before) == day
    assert plants_before(changed, new, Move("A", plant="North"), before) == before


def test_a_moved_pin_does_not_keep_the_bound_of_its_old_time():
    late, plan = moved(DAY, best(DAY), Move("Quay", 1, minute("10:00")))
    _, new = moved(late, plan, Move("Quay", 1, minute("09:10")))
    assert (plan.lower_bound, new.lower_bound, new.cost) == (60, 10, 10)


UNDER_WAY = {"now": "08:10", "dispatched": [{"site": "A", "truck": 1, "load_start": "07:45"}]}


@pytest.mark.parametrize(
    ("move", "reason"),
    [
        (Move("A", 2, minute("07:50")), "A asked for 08:00"),
        (Move("A", 2, minute("08:05")), "08:05 has passed"),
        (Move("A", 1, minute("09:00")), "Load 1 for A has left"),
        (Move("A", 3, minute("09:00")), "A has 2 loads"),
        (Move("A", 2, truck=9), "no truck 9"),
        (Move("A", 2, truck=3), "allows only 1, 2"),
        (Move("A", truck=2), "Choose the load"),
        (Move("A", plant="South"), "no travel time from South"),
        (Move("A", 2), "Nothing would change"),
        (Move("B", 1, truck=1), "B has no loads"),
    ],
)
def test_a_move_that_plainly_cannot_be_kept_is_refused(move, reason):
    day = yard(yard_site(demand=20, trucks=[1, 2]), **UNDER_WAY)
    with pytest.raises(InputError, match=reason):
        with_move(day, solve(day, "booked"), move)


def test_a_load_cannot_pass_the_one_before_it():
    _, new = moved(DAY, best(DAY), Move("Mill Lane", 3, minute("08:10")))
    assert not new.found and "Mill Lane" in new.reason and "08:30" in new.reason


def test_random_drops_are_kept_or_refused_with_a_reason():
    kept = 0
    for seed in range(12):
        rng, day = random.Random(seed), busy_yard(seed)
        plan = best(day)
        for _ in range(3 * plan.found):
            own, other = rng.choices(plan.loads, k=2)
            wish = rng.choice([{"unload_start": own.unload_start + 15}, {"truck": other.truck}, {"plant": other.plant}])
            changed, new = moved(day, plan, Move(own.site, own.number, **wish))
            if not new.found:
                assert new.reason
                continue
            result = [one for one in new.loads if (one.site, one.number) == (own.site, own.number)]
            assert result or "plant" in wish
            assert all(getattr(one, field) == value for one in result for field, value in wish.items())
            day, plan, kept = changed, new, kept + 1
    assert kept >= 24


def test_a_drop_leaves_another_plants_orders_alone():
    def orders(plant):
        fields = {"travel_minutes": {plant: 10}}
        return [yard_site(f"{plant} {n}", requested=f"08:0{n}", priority=1 + n, **fields) for n in range(4)]

    def at_south(own):
        return {(load.site, load.unload_start) for load in own.loads if load.plant == "South"}

    trucks = [yard_trucks(1, 4, stays_home=True), yard_trucks(11, 4, home="South", stays_home=True)]
    day = two_plants(*orders("North"), *orders("South"), trucks=trucks, stand_minutes=0)
    plan = solve(day, "booked")
    changed, new = moved(day, plan, Move("North 0", 1, minute("08:30")))
    assert load(new, "North 0", 1).unload_start == minute("08:30")
    assert at_south(new) == at_south(plan) != at_south(solve(changed, iterations=500, start_from=plan))


def test_a_pour_takes_the_pins_of_its_later_mixes_along():
    day = full_day(pins=[{"site": "Mill (2)", "number": 2, "unload_start": "08:30"}])
    moved = with_move(day, solve(day, "booked"), Move("Mill", unload_start=minute("08:20")))
    assert {(pin.site, pin.unload_start) for pin in moved.pins} == {("Mill", "08:20"), ("Mill (2)", "08:50")}


def test_an_order_is_not_moved_to_a_plant_that_lacks_its_mix():
    with pytest.raises(InputError, match="South does not make C30"):
        with_move(*planned_full_day(), Move("Mill (2)", plant="South"))

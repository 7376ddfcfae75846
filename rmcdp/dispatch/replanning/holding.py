"""Which orders to put on hold when what has happened leaves the day without a plan."""

from typing import NamedTuple

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.events.day_changes import change_order
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.replan import orders_left_out, push_along
from rmcdp.model.plan import Plan

_MOST_ROUNDS = 4


class Holding(NamedTuple):
    """A way on that has been tried. The orders that follow the named ones wait with them."""

    names: list[str]
    day: Day
    plan: Plan


def holding(before: Day, plan: Plan, changed: Day, told: Told) -> Holding | None:
    """Holds the orders of `changed` for which pushing `plan` along finds no room. It is None if that gives no plan."""
    names: list[str] = []
    for _ in range(_MOST_ROUNDS):
        if not (left_out := orders_left_out(changed, plan, told)):
            break
        for name in left_out:
            changed = change_order(changed, name, on_hold=True)
        names += left_out
        if (pushed := push_along(before, plan, changed, told)).found:
            return Holding(names, changed, pushed)
    return None

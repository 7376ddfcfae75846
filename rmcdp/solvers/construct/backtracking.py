"""Any lawful trips for orders that all have deadlines, found by trying loading orders one load at a time."""

from collections.abc import Sequence
from typing import NamedTuple

from rmcdp.model.problem import NO_LIMIT, Trip
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.job import Hint

_ORDERS_WATCHED = 4
"""After each load, the most pressing few are asked whether they can still go on."""


class _Node(NamedTuple):
    """The schedule just after one more load."""

    before: "_Node | None"
    trip: Trip | None
    schedule: Schedule
    latest: tuple[int, ...]
    """For each plant, the start of its latest load: no later choice goes before it."""


def backtrack(schedule: Schedule, indexes: Sequence[int], budget: int, guide: Hint | None = None) -> Schedule | None:
    """Returns a copy of the schedule with these pours in it.

    With one plant and alike trucks it finds one wherever there is one, unless it has to time more than `budget` loads.
    guide: trips whose order is tried first; without one, the most pressing load goes first.
    """
    indexes = [order for index in indexes for order in schedule.problem.in_turn[index]]
    return _Search(indexes, budget, guide).run(_Node(None, None, schedule, (0,) * len(schedule.problem.plants)))


class _Search:
    def __init__(self, indexes: Sequence[int], budget: int, guide: Hint | None) -> None:
        self.indexes, self.budget, self.guide = indexes, budget, guide

    def run(self, root: _Node) -> Schedule | None:
        stack = [(root, self._choices(root))]
        while stack and self.budget > 0:
            node, choices = stack[-1]
            if not choices:
                return node.schedule.copy()
            index = choices.pop()
            if not choices:
                stack.pop()
            if (following := self._load(node, index)) is not None:
                stack.append((following, self._choices(following)))
        return None

    def _choices(self, node: _Node) -> list[int]:
        """The orders with loads left, the one to try first last."""

        def urgency(index: int) -> int:
            done = len(node.schedule.pours[index])
            if self.guide and done < len(self.guide[index]):
                return self.guide[index][done].load_start
            return _latest_start(node.schedule, index)

        return sorted(
            (index for index in self.indexes if node.schedule.next_order(index) == index), key=urgency, reverse=True
        )

    def _load(self, start: _Node, index: int) -> _Node | None:
        """One more load at its earliest, with earlier ones held back just enough for every pour to go on."""
        node: _Node | None = start
        waiting = [(index, 0)]
        while node and waiting:
            self.budget -= 1
            index, floor = waiting.pop()
            if self.budget < 0 or (trip := _earliest(node, index, floor)) is None:
                return None
            if (late := trip.unload_start - node.schedule.latest(index)) > 0:
                waiting.append((index, trip.unload_start))
                node = _unwind(node, index, late, waiting)
            else:
                node = _after(node, trip)
                node = node if waiting else self._with_room_for_others(node, waiting)
        return node

    def _with_room_for_others(self, node: _Node, waiting: list[tuple[int, int]]) -> _Node | None:
        schedule = node.schedule
        unfinished = (index for index in self.indexes if schedule.next_order(index) == index)
        for index in sorted(unfinished, key=lambda index: _latest_start(schedule, index))[:_ORDERS_WATCHED]:
            if (trip := _earliest(node, index, 0)) is None:
                return None
            if (late := trip.unload_start - schedule.latest(index)) > 0:
                return _unwind(node, index, late, waiting)
        return node


def _latest_start(schedule: Schedule, index: int) -> int:
    """Roughly: only for choosing what to try first."""
    order, last, pin = schedule.problem.orders[index], schedule.last(index), schedule.pin(index)
    latest = min(schedule.latest(index), (pin and pin.unload_start) or NO_LIMIT, order.limits.finish_by)
    return latest - order.haul(last.plant if last and last.order == index else order.plants[0])


def _earliest(node: _Node, index: int, floor: int) -> Trip | None:
    schedule = node.schedule
    plants = schedule.problem.orders[index].plants
    options = (
        schedule.earliest_even_if_late(index, floor, [plant], load_starts=-1 << node.latest[plant]) for plant in plants
    )
    trip = min(filter(None, options), key=lambda trip: trip.unload_start, default=None)
    if trip is None:
        return None
    order = schedule.problem.orders[index]
    later_loads = -(-(schedule.left[index] - trip.volume) // order.load_size)
    soonest_end = trip.unload_start + later_loads * (order.spacing or order.unload) + order.unload
    return trip if soonest_end <= order.limits.finish_by else None


def _after(node: _Node, trip: Trip) -> _Node:
    schedule = node.schedule.copy()
    schedule.add(trip)
    latest = (*node.latest[: trip.plant], trip.load_start, *node.latest[trip.plant + 1 :])
    return _Node(node, trip, schedule, latest)


def _unwind(node: _Node, index: int, minutes: int, waiting: list[tuple[int, int]]) -> _Node | None:
    """Go back to before the pour's latest load, and queue it, so much later, and those after it to be timed again."""
    pour = node.schedule.problem.in_turn[index]
    while node.before and node.trip:
        trip, node = node.trip, node.before
        waiting.append((trip.order, trip.unload_start + minutes * (trip.order in pour)))
        if trip.order in pour:
            return node
    return None

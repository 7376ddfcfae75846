"""Another pump, longer shifts, and the times at which a pour would be out of the rush."""

from itertools import count
from typing import NamedTuple

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.derive.hours import shift_record
from rmcdp.dayfile.pours import pours_in
from rmcdp.dayfile.values import Json
from rmcdp.model.amounts import round_up
from rmcdp.model.clock import DAY_MINUTES, END_OF_TIME
from rmcdp.model.faults import InputError
from rmcdp.model.limits import MAX_TEXT
from rmcdp.model.problem import Problem

ROUND_MINUTES = 5
"""People are asked to take round times."""


def with_another_pump(day: Day, like: str, sites: list[Json]) -> Json:
    """Gives `pumps` and `sites` with one more pump. It works all day, at any pour of the other's that has not begun."""
    model = next((pump for pump in day.pumps if pump.name == like), None)
    if model is None:
        raise InputError(f"{like} is not among the pumps.")
    taken = {pump.name for pump in day.pumps}
    name = next(name for number in count(2) if (name := f"{like[: MAX_TEXT // 2]} ({number})") not in taken)
    begun = {fact.site for fact in day.dispatched}
    pours = (pour for pour in pours_in(day) if not any(site.name in begun for site in pour))
    served = {site.name for pour in pours for site in pour if like in site.pumps}
    new = model.to_json() | {"name": name, "from": None, "until": None}
    return {
        "pumps": [*(pump.to_json() for pump in day.pumps), new],
        "sites": [site | {"pumps": [*site["pumps"], name]} if site["name"] in served else site for site in sites],
    }


def limits_shifts(day: Day) -> bool:
    """Whether any driver has a longest shift."""
    return any(shift_record(day, group).max_minutes for group in day.trucks)


def with_longer_shift(record: Json, minutes: int | None) -> Json:
    """Gives a day's or a truck's JSON with its longest shift, if it has one, so many minutes longer."""
    shift = record.get("shift") or {}
    if not (minutes and shift.get("max_minutes")):
        return record
    return record | {"shift": shift | {"max_minutes": min(max(1, shift["max_minutes"] + minutes), DAY_MINUTES)}}


class OutOfTheRush(NamedTuple):
    """The nearest requested times at which all of a pour's drives miss every rush hour. None where there is none."""

    before: int | None = None
    after: int | None = None


def times_out_of_the_rush(day: Day) -> dict[str, OutOfTheRush]:
    """Gives such times for each pour that is in a rush hour and has not begun, by its first order.

    They take the pour to run unbroken, from its nearest plant.
    """
    problem = derive(day)
    firsts = (index for index in problem.open_pours if problem.orders[index].follows is None)
    pours = (_PourOnTheRoad(problem, index) for index in firsts if problem.traffic and not problem.orders[index].made)
    return {pour.order.name: pour.nearest_times() for pour in pours if pour.is_in_rush(pour.order.requested)}


class _PourOnTheRoad:
    def __init__(self, problem: Problem, index: int) -> None:
        self.problem, self.order = problem, problem.orders[index]
        self.haul = self.order.shortest_haul
        self.until_back = problem.least_unloading(index) + problem.washout + self.haul
        plant = problem.plants[self.order.plants[0]]
        loading = plant.loading(min(self.order.left, problem.load_sizes(self.order)[-1]))
        self.earliest = max(plant.opens, problem.now or 0) + loading + self.haul

    def is_in_rush(self, begins: int) -> bool:
        leaves, is_back = begins - self.haul, begins + self.until_back
        return any(leaves < spell.end and spell.start < is_back for spell in self.problem.traffic.spells)

    def nearest_times(self) -> OutOfTheRush:
        spells, requested = self.problem.traffic.spells, self.order.requested
        times = [(spell.start - self.until_back) // ROUND_MINUTES * ROUND_MINUTES for spell in spells]
        times += (round_up(spell.end + self.haul, ROUND_MINUTES) for spell in spells)
        clear = [time for time in times if self.earliest <= time < END_OF_TIME and not self.is_in_rush(time)]
        before = max((time for time in clear if time < requested), default=None)
        return OutOfTheRush(before, min((time for time in clear if time > requested), default=None))

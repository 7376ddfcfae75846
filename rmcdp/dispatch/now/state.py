"""The loads, trucks and pours of a day at one time, together."""

from dataclasses import dataclass

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.now.loads import LoadStage, LoadState, load_states
from rmcdp.dispatch.now.pours import PourProgress, pour_states
from rmcdp.dispatch.now.trucks import TruckState, truck_states
from rmcdp.model.plan import Plan

BEFORE_THE_DAY = -1


@dataclass(frozen=True)
class DayState:
    now: int
    loads: list[LoadState]
    trucks: dict[int, TruckState]
    """By their numbers."""
    pours: list[PourProgress]

    @property
    def is_over(self) -> bool:
        """Whether every truck is back from its last load, and no will-call is still expected."""
        is_expecting = any(pour.stage == "will call" and pour.begins >= self.now for pour in self.pours)
        return bool(self.loads) and not is_expecting and all(state.stage == LoadStage.BACK for state in self.loads)


def day_state(day: Day, plan: Plan, now: int | None) -> DayState:
    """With no time, give the state before the day begins."""
    now = BEFORE_THE_DAY if now is None else now
    loads = load_states(day, plan, now)
    trucks = {truck.number: truck for truck in truck_states(day, loads, now)}
    return DayState(now, loads, trucks, pour_states(day, loads, now))

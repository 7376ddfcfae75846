"""How far each load has come: as far as it was seen to, and beyond that as far as the plan has it.

A load is held back as overdue only for a stamp that this firm does record. One that records nothing sees the plan.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.dispatch.observed import STAMPS, Stamps, stamps_of
from rmcdp.model.clock import minute
from rmcdp.model.plan import Load, Plan

GRACE_MINUTES = 5
"""A stamp is not called overdue sooner."""
_LONGEST_OVERDUE_MINUTES = 90
"""After this, the stamp is taken to have been forgotten."""
_LONGEST_UNSEEN_LOADING_MINUTES = 30
_RECENT_TRIPS = 10


class LoadStage(IntEnum):
    TO_LOAD = 0
    LOADING = 1
    TO_JOB = 2
    ON_SITE = 3
    RETURNING = 4
    BACK = 5


_STAGE_SEEN = {
    "loading": LoadStage.LOADING,
    "left": LoadStage.TO_JOB,
    "on_site": LoadStage.ON_SITE,
    "unloading": LoadStage.ON_SITE,
    "unloaded": LoadStage.ON_SITE,
    "back": LoadStage.BACK,
}
_CLICKED = ("on_site", "back")


@dataclass(frozen=True)
class LoadState:
    load: Load
    stage: LoadStage
    stamps: Stamps
    is_rejected: bool = False
    awaited: str | None = None
    """The stamp that should have come by now."""
    late_minutes: int = 0
    """For how long it has been awaited."""

    @property
    def is_seen(self) -> bool:
        """Whether the load was observed to reach its stage. If not, that is only assumed from the plan."""
        return any(_STAGE_SEEN[name] == self.stage for name in self.stamps) or (
            self.stage == LoadStage.RETURNING and "unloaded" in self.stamps
        )

    @property
    def is_overdue(self) -> bool:
        return self.late_minutes >= GRACE_MINUTES

    @property
    def is_out(self) -> bool:
        return LoadStage.TO_JOB <= self.stage <= LoadStage.RETURNING


def load_states(day: Day, plan: Plan, now: int) -> list[LoadState]:
    """Give the state of every load of the plan, in loading order. `now` may be later than the day's own time."""
    stamps = _stamps_by_load(day, plan)
    tours: dict[int, list[Load]] = defaultdict(list)
    first_seen: dict[str, int] = {}
    for load in plan.all_loads:
        tours[load.truck].append(load)
        if stamps[load].keys() & {"loading", "left"}:
            first_seen.setdefault(load.plant, load.load_start)
    recorded = _recorded_stamps(day, list(tours.values()), stamps)
    reader = _TourReader(now, stamps, recorded, first_seen, plan.rejected, _usual_times(day))
    states = {state.load: state for tour in tours.values() for state in reader.states(tour)}
    return [states[load] for load in plan.all_loads]


def _stamps_by_load(day: Day, plan: Plan) -> dict[Load, Stamps]:
    observed = {(fact.truck, minute(fact.load_start)): stamps_of(fact) for fact in day.dispatched}
    # A ticket with no times still shows that its load was batched.
    for fact in day.dispatched:
        key = fact.truck, minute(fact.load_start)
        if fact.ticket and not observed[key]:
            observed[key] = {"loading": key[1]}
    return {load: observed.get((load.truck, load.load_start), {}) for load in plan.all_loads}


def _usual_times(day: Day) -> dict[tuple[int, int], Stamps]:
    """When each load should have arrived and unloaded, by its truck and start.

    Reading tickets puts off the planning time of a stamp that is overdue, so that time does not show for how long.
    """
    if not any(fact.is_observed for fact in day.dispatched):
        return {}
    problem = derive(day)
    return {
        (problem.trucks[trip.truck].number, trip.load_start): {
            "on_site": trip.load_end + problem.loaded_driving(trip),
            "unloaded": trip.unload_start
            + problem.orders[trip.order].unloading(problem.trucks[trip.truck], trip.volume),
        }
        for trip in problem.facts
    }


def _recorded_stamps(day: Day, tours: Sequence[Sequence[Load]], stamps: Mapping[Load, Stamps]) -> set[str]:
    """Name the stamps that this firm records: those that most of the latest finished trips have."""
    finished = []
    for tour in tours:
        seen = [load for load in tour if stamps[load]]
        finished += [load for load in seen if load is not seen[-1] or "back" in stamps[load]]
    finished.sort(key=lambda load: load.load_start)
    expected_at_first = {name for seen_of_load in stamps.values() for name in seen_of_load}
    if not any(fact.ticket for fact in day.dispatched):
        expected_at_first.update(_CLICKED)

    def is_recorded(name: str) -> bool:
        # A trip that was first seen at a later stage says nothing about this one.
        earlier = STAMPS[: STAMPS.index(name)]
        recent = [load for load in finished if stamps[load].keys() & earlier][-_RECENT_TRIPS:]
        return 2 * sum(name in stamps[load] for load in recent) > len(recent) if recent else name in expected_at_first

    return set(filter(is_recorded, STAMPS))


@dataclass(frozen=True)
class _TourReader:
    now: int
    stamps: Mapping[Load, Stamps]
    recorded: set[str]
    first_seen: Mapping[str, int]
    """When each plant's first observed loading began."""
    rejected: Sequence[Load]
    usual: Mapping[tuple[int, int], Stamps]

    def states(self, tour: Sequence[Load]) -> Iterator[LoadState]:
        """Yield the states of one truck's loads. While one is awaited, the later ones cannot have left."""
        last_seen = max((place for place, load in enumerate(tour) if self.stamps[load]), default=-1)
        is_held_up = False
        for place, load in enumerate(tour):
            stamps, is_rejected = self.stamps[load], load in self.rejected
            if place < last_seen:
                yield LoadState(load, LoadStage.BACK, stamps, is_rejected)
            elif not is_rejected and (is_held_up or (not stamps and self._is_yet_to_be_seen_loading(load))):
                late = max(0, self.now - load.load_end)
                yield LoadState(load, LoadStage.TO_LOAD, stamps, awaited="left" if late else None, late_minutes=late)
                is_held_up = True
            else:
                state = self._state(load, stamps, is_rejected)
                yield state
                is_held_up = state.awaited is not None

    def _is_yet_to_be_seen_loading(self, load: Load) -> bool:
        is_watched = load.plant in self.first_seen and self.first_seen[load.plant] <= load.load_start
        return is_watched and 0 < self.now - load.load_end <= _LONGEST_UNSEEN_LOADING_MINUTES

    def _state(self, load: Load, stamps: Stamps, is_rejected: bool) -> LoadState:
        seen = max((_STAGE_SEEN[name] for name in stamps), default=LoadStage.TO_LOAD)
        steps = [("on_site", load.arrive, LoadStage.TO_JOB), ("unloaded", load.unload_end, LoadStage.ON_SITE)]
        steps = [*([] if is_rejected else steps), ("back", load.back, LoadStage.RETURNING)]
        for name, planned, stage_before in steps if stamps else ():
            usual = self.usual.get((load.truck, load.load_start), {}).get(name, planned)
            due = min(planned, usual) if planned <= self.now else planned
            is_passed = any(later in stamps for later in STAMPS[STAMPS.index(name) :])
            if name in self.recorded and not is_passed and 0 <= self.now - due <= _LONGEST_OVERDUE_MINUTES:
                return LoadState(load, stage_before, stamps, is_rejected, name, self.now - due)
        return LoadState(load, max(seen, self._planned_stage(load)), stamps, is_rejected)

    def _planned_stage(self, load: Load) -> LoadStage:
        begins = load.load_start, load.load_end, load.arrive, load.wash_end, load.back
        return max((LoadStage(place) for place, time in enumerate(begins, 1) if time <= self.now), default=LoadStage(0))

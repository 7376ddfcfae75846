"""Why a site waits. Every minute of waiting gets exactly one cause, read from the plan itself."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from rmcdp.analysis.blockers import Blocker, Blockers, Kind, Timelines
from rmcdp.model.clock import minute, wall_clock
from rmcdp.model.day import Day
from rmcdp.model.derive import derive
from rmcdp.model.formats import upgrade
from rmcdp.model.plan import Load, Plan
from rmcdp.solvers.hints import hint_of, trips_of

_MOST_NAMED = 3


@dataclass(frozen=True)
class Cause:
    kind: Kind
    minutes: int
    text: str


@dataclass(frozen=True)
class Wait:
    """A late start or a mid-pour gap."""

    load: Load
    minutes: tuple[Blocker, ...]
    """One for each minute that the site waits for this load."""

    @property
    def is_late_start(self) -> bool:
        return self.load.number == 1

    @property
    def causes(self) -> list[Cause]:
        return causes_of([self])


@lru_cache(maxsize=16)
def explain(day: Day, plan: Plan) -> tuple[Wait, ...]:
    """Cached, as a page's charts, tables and sentences all ask."""
    if not plan.waiting_minutes:
        return ()
    problem = derive(day)
    if not (numbers := {load.truck for load in plan.all_loads}) <= {truck.number for truck in problem.trucks}:
        problem = derive(day, frozenset(numbers))
    timelines = Timelines(problem, trips_of(hint_of(problem, plan.loads)))
    orders = {order.name: index for index, order in enumerate(problem.orders)}
    pauses = {site.name: minute(site.paused_until) for site in upgrade(day).sites if site.paused_until}

    def wait(load: Load) -> Wait:
        blockers = Blockers(timelines, orders[load.site], load.number, pauses.get(load.site, 0))
        return Wait(load, tuple(blockers.minutes(load.waited)))

    return tuple(wait(load) for delivery in plan.deliveries for load in delivery.loads if load.waited)


def site_causes(waits: Iterable[Wait]) -> dict[str, list[Cause]]:
    """For each site that waits, causes that add up to its waiting."""
    by_site = defaultdict(list)
    for wait in waits:
        by_site[wait.load.site].append(wait)
    return {site: causes_of(own) for site, own in by_site.items()}


def causes_of(waits: Sequence[Wait]) -> list[Cause]:
    """Of one site's waits, the greatest first."""
    minutes = Counter(blocker.kind for wait in waits for blocker in wait.minutes)
    return [Cause(kind, count, _in_words(kind, waits)) for kind, count in minutes.most_common()]


def _in_words(kind: Kind, waits: Sequence[Wait]) -> str:
    spells = [(wait, own) for wait in waits if (own := [one for one in wait.minutes if one.kind is kind])]
    until = _listed([wall_clock(own[-1].until) for _, own in spells if own[-1].until is not None])
    in_way = Counter(site for _, own in spells for one in own for site in one.sites)
    sites = _listed(
        ["its own earlier load" if site == waits[0].load.site else site for site, _ in in_way.most_common()]
    )
    held = "the start was" if all(wait.is_late_start for wait, _ in spells) else "loads were"
    blockers = [one for _, own in spells for one in own]
    plant = _listed([one.plant for one in blockers if one.plant])
    able = " large enough and allowed" if any(one.others_free for one in blockers) else ""
    pinned = [f"to {until}" if until else "", "to a busy truck" if any(one.until is None for one in blockers) else ""]
    return {
        Kind.PINNED: f"it was pinned {' and '.join(filter(None, pinned))}",
        Kind.PAUSED: f"the site had paused until {until}",
        Kind.NOT_OPEN: f"{plant or 'the plant'} was not open until {until}",
        Kind.STOPPED: f"{plant or 'the plant'} was stopped until {until}",
        Kind.NO_TRUCK: f"no truck{able} was {f'at {plant}' if plant else 'back'} for it until {until}",
        Kind.TRUCK_RESERVED: f"the last free truck was kept for {sites}",
        Kind.BAY: f"the bay{f' at {plant}' if plant else ''} was loading for {sites}",
        Kind.STEP: "loads start only on the plant's step",
        Kind.HELD: f"{held} held so that the pour could run unbroken",
        Kind.REJECTED: "a rejected load had to be sent again",
        Kind.LEFT_LATE: "the load did not leave when it could have",
        Kind.CHEAPER: "waiting cost less than another truck or more truck time",
        Kind.SLACK: "the solver left it later than it had to",
    }[kind]


def _listed(items: Sequence[str]) -> str:
    names = list(dict.fromkeys(items))
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))

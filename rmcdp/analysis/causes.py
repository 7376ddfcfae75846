"""Why a site waits. Every minute of waiting gets exactly one cause, read from the plan itself."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from rmcdp.analysis.blockers import Blocker, Blockers, Kind
from rmcdp.model.clock import wall_clock
from rmcdp.model.day import Day
from rmcdp.model.plan import Delivery, Load, Plan
from rmcdp.model.starts.problem import derive

_MOST_NAMED = 3
_BOTTLENECKS = {
    Kind.NOT_OPEN: ("The bottleneck is the opening time", "because the plant is not open early enough"),
    Kind.STOPPED: ("The bottleneck is the plant stop", "because nothing is loaded then"),
    Kind.NO_TRUCK: ("The bottleneck is the fleet", "for want of a truck"),
    Kind.BAY: ("The bottleneck is the loading bay", "because it loads one truck at a time"),
    Kind.STEP: ("The bottleneck is the loading step", "because loads start only at set minutes"),
    Kind.LEFT_LATE: ("Late departures cost the most", "because loads did not leave when they could have"),
    Kind.SLACK: ("The plan itself is the bottleneck", "although the bay and a truck are free"),
}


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


def explain(day: Day, plan: Plan) -> list[Wait]:
    if not plan.waiting_minutes:
        return []
    blockers = Blockers(derive(day), plan)
    return [
        Wait(load, tuple(_minutes(blockers, load, delivery)))
        for delivery in plan.deliveries
        for load in delivery.loads
        if load.waited
    ]


def _minutes(blockers: Blockers, load: Load, delivery: Delivery) -> Iterator[Blocker]:
    """A minute between two steps is lost for the same reason as the step before it."""
    opens, step = blockers.problem.opens, blockers.problem.step
    blocker = Blocker(Kind.STEP)
    for start in range(load.load_start - load.waited, load.load_start):
        if start < opens or (start - opens) % step == 0:
            blocker = blockers.at(start, load, delivery)
        yield blocker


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
    return {
        Kind.NOT_OPEN: f"the plant was not open until {until}",
        Kind.STOPPED: f"the plant was stopped until {until}",
        Kind.NO_TRUCK: f"no truck was back for it until {until}",
        Kind.TRUCK_PROMISED: f"the last free truck was kept for {sites or 'other loads'}",
        Kind.BAY: f"the bay was loading for {sites}",
        Kind.STEP: "loads start only on the plant's step",
        Kind.HELD: f"{held} held so that the pour could run unbroken",
        Kind.LEFT_LATE: "the load did not leave when it could have",
        Kind.SLACK: "the solver left it later than it had to",
    }[kind]


def _listed(items: Sequence[str]) -> str:
    names = list(dict.fromkeys(items))
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def root_minutes(waits: Iterable[Wait]) -> Counter[Kind]:
    """Minutes by what is short. A held start counts for what it was held to avoid."""
    kinds = (blocker.behind or blocker.kind for wait in waits for blocker in wait.minutes)
    return Counter(Kind.NO_TRUCK if kind is Kind.TRUCK_PROMISED else kind for kind in kinds)


def bottleneck(waits: Iterable[Wait]) -> str:
    minutes = root_minutes(waits)
    if not minutes:
        return "No site waits: every truck arrives when it is wanted."
    [(kind, most)] = minutes.most_common(1)
    what, why = _BOTTLENECKS[kind]
    share = "all" if most == minutes.total() else f"{most:,} of the"
    return f"{what}: sites wait {share} {minutes.total():,} min {why}."

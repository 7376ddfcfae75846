"""Why a site waits, in words."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rmcdp.analysis.causes.blockers import Kind
from rmcdp.analysis.causes.waits import Wait
from rmcdp.model.clock import wall_clock
from rmcdp.wording.measure import listed

_MOST_NAMED = 3


@dataclass(frozen=True)
class Cause:
    kind: Kind
    minutes: int
    text: str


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
    return listed(list(dict.fromkeys(items)), most=_MOST_NAMED)

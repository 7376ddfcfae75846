"""Why a site waits, in words."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rmcdp.analysis.causes.kinds import BlockerKind
from rmcdp.analysis.causes.waits import Wait
from rmcdp.model.clock import wall_clock
from rmcdp.wording.measure import listed

_MOST_NAMED = 3


@dataclass(frozen=True)
class Cause:
    kind: BlockerKind
    minutes: int
    text: str


def site_causes(waits: Iterable[Wait]) -> dict[str, list[Cause]]:
    """Gives each site that waits the causes that add up to its waiting."""
    by_site = defaultdict(list)
    for wait in waits:
        by_site[wait.load.site].append(wait)
    return {site: causes_of(of_site) for site, of_site in by_site.items()}


def causes_of(waits: Sequence[Wait]) -> list[Cause]:
    """Groups one site's waits by cause, the greatest first."""
    minutes = Counter(blocker.kind for wait in waits for blocker in wait.minutes)
    return [Cause(kind, count, _in_words(kind, waits)) for kind, count in minutes.most_common()]


def _in_words(kind: BlockerKind, waits: Sequence[Wait]) -> str:
    spells = [(wait, of_kind) for wait in waits if (of_kind := [one for one in wait.minutes if one.kind is kind])]
    until = _listed([wall_clock(of_kind[-1].until) for _, of_kind in spells if of_kind[-1].until is not None])
    in_way = Counter(site for _, of_kind in spells for one in of_kind for site in one.sites)
    sites = _listed(
        ["its own earlier load" if site == waits[0].load.site else site for site, _ in in_way.most_common()]
    )
    held = "the start was" if all(wait.is_late_start for wait, _ in spells) else "loads were"
    blockers = [one for _, of_kind in spells for one in of_kind]
    plant = _listed([one.plant for one in blockers if one.plant])
    able = " large enough and allowed" if any(one.others_free for one in blockers) else ""
    pinned = [f"to {until}" if until else "", "to a busy truck" if any(one.until is None for one in blockers) else ""]
    names = [name for one in blockers for name in one.names]
    busy = [
        "the bay was loading" if any(one.until is None for one in blockers) else "",
        f"the trucks were out until {until} with" if until else "",
    ]
    return {
        BlockerKind.PINNED: f"it was pinned {' and '.join(filter(None, pinned))}",
        BlockerKind.PAUSED: f"the site had paused until {until}",
        BlockerKind.PUMP: _no_pump(names, sites, until),
        BlockerKind.NOT_OPEN: f"{plant or 'the plant'} was not open until {until}",
        BlockerKind.STOPPED: f"{plant or 'the plant'} was stopped until {until}",
        BlockerKind.NO_TRUCK: f"no truck{able} was {f'at {plant}' if plant else 'back'} for it until {until}",
        BlockerKind.TRUCK_RESERVED: f"the last free truck was kept for {sites}",
        BlockerKind.BAY: f"the bay{f' at {plant}' if plant else ''} was loading for {sites}",
        BlockerKind.BREAK: "the free trucks' drivers had to take their break",
        BlockerKind.SHIFT: "it would have made a driver's shift too long",
        BlockerKind.RUSH: "the rush hour slowed the trucks",
        BlockerKind.MIX_BEFORE: f"{' and '.join(filter(None, busy))} the mix before it, {sites}",
        BlockerKind.ONLY_PLANT: f"{plant} could not load it, and its mix is not made at {_listed(names, 'or')}",
        BlockerKind.STEP: "loads start only on the plant's step",
        BlockerKind.HELD: f"{held} held so that the pour could run unbroken",
        BlockerKind.REJECTED: "a rejected load had to be sent again",
        BlockerKind.LEFT_LATE: "the load did not leave when it could have",
        BlockerKind.CHEAPER: "waiting cost less than another truck or more truck time",
        BlockerKind.PAID_TIME: "going sooner would have cost more in drivers' pay",
        BlockerKind.RUSH_IS_DEARER: "going sooner would have meant a longer drive in the rush hour",
        BlockerKind.SLACK: "the solver left it later than it had to",
    }[kind]


def _no_pump(pumps: Sequence[str], sites: str, until: str) -> str:
    who = f"{_listed(pumps)} {'were' if len(set(pumps)) > 1 else 'was'}"
    return f"{who} needed for {sites}, and not ready until {until}" if sites else f"{who} not ready until {until}"


def _listed(items: Sequence[str], last: str = "and") -> str:
    return listed(list(dict.fromkeys(items)), last, most=_MOST_NAMED)

"""The rules as sums that are at most 0. The windows see to hours, stops, steps, pins and requested times."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

from rmcdp.solvers.bounds.loads import PourState
from rmcdp.solvers.exact.mip.variables import ONE, LoadChoice, Sum, TimeVariables, Variables


def rows(variables: Variables) -> Iterator[Sum]:
    for choice in variables.choices:
        yield from _load_rows(choice)
    for index, choices in variables.pours.items():
        yield from _pour_rows(choices, variables.problem.orders[index].decline_cost is not None)
    yield from _bay_rows(variables)
    if variables.counts_trucks:
        yield from _truck_rows(variables)


def _no_sooner(later: list[tuple[TimeVariables, int]], earlier: list[tuple[TimeVariables, int]]) -> Iterator[Sum]:
    """Each side is one of several times, shifted by some minutes. Where the later has come, so has the earlier."""
    for minute in sorted({minute + shift for moment, shift in later for minute in moment.minutes}):
        yield Sum(*([moment.by(minute - shift) for moment, shift in side] for side in (later, earlier)))


def _load_rows(choice: LoadChoice) -> Iterator[Sum]:
    """What has begun stays begun, and R4's standing."""
    (_, start, begin), load = choice, choice.arc.load
    for moment in (start, begin) if load.stand else (begin,):
        yield from (Sum([now], [then]) for now, then in pairwise(moment.terms))
    if load.stand:
        yield from _no_sooner([(begin, 0)], [(start, load.lead)])
        yield from _no_sooner([(start, load.lead + load.stand)], [(begin, 0)])


def _pour_rows(choices: list[LoadChoice], may_decline: bool) -> Iterator[Sum]:
    """R1 and R4: one load leaves each state that a load leads to, when it is due or within the slack."""
    into, out_of = defaultdict[PourState | None, list[LoadChoice]](list), defaultdict[PourState, list[LoadChoice]](list)
    for choice in choices:
        into[choice.arc.target].append(choice)
        out_of[choice.arc.source].append(choice)
    if not choices and not may_decline:
        yield Sum([ONE])
    for state, following in out_of.items():
        if not state.poured:
            firsts = [choice.is_sent for choice in following]
            yield from [Sum(firsts, [ONE])] if may_decline else [Sum(firsts, [ONE]), Sum([ONE], firsts)]
            continue
        begins = [(choice.begin, 0) for choice in following]
        yield from _no_sooner(begins, [(choice.begin, choice.arc.gap) for choice in into[state]])
        yield from _no_sooner([(choice.begin, choice.arc.gap + choice.arc.slack) for choice in into[state]], begins)


def _possible_starts(choices: Iterable[LoadChoice]) -> list[int]:
    """The use of a bay or of trucks only rises when a load starts, so these are the only minutes to check."""
    return sorted({minute for choice in choices for minute in choice.start.minutes})


def _bay_rows(variables: Variables) -> Iterator[Sum]:
    """R2: a load is in the bay if it has started by now, and had not a loading time ago."""
    for plant in range(len(variables.problem.plants)):
        loads = [choice for choice in variables.choices if choice.arc.load.plant == plant and choice.arc.load.loading]
        for minute in _possible_starts(loads):
            started = (choice.start.by(minute) for choice in loads)
            yield Sum(started, [ONE, *(choice.start.by(minute - choice.arc.load.loading) for choice in loads)])


def _truck_rows(variables: Variables) -> Iterator[Sum]:
    """R6: no more trucks of a kind leave a plant than have come to it, and in the end none stays but at its home."""
    problem = variables.problem
    for group, members in variables.trucks.groups.items():
        yield Sum(term for (other, _), term in variables.at_work.items() if other == group).add([(ONE, -len(members))])
    for kind in variables.trucks.first_starts:
        loads = [choice for choice in variables.choices if choice.arc.load.pool == kind]
        # Implied, but without it a fraction of a truck can carry a load in fractions at different times.
        at_work = [term for (group, _), term in variables.at_work.items() if group.kind == kind]
        for _, alike in groupby(loads, lambda choice: (choice.arc.order, choice.arc.source)):
            yield Sum((choice.is_sent for choice in alike), at_work)
        for plant in range(len(problem.plants)):
            leaving = [choice for choice in loads if choice.arc.load.plant == plant]
            coming = [choice for choice in loads if choice.arc.returns_to == plant]
            aways = [choice.arc.load.on_site + choice.arc.way_back for choice in coming]
            fresh = {t: g.arrivals[plant] for (g, at), t in variables.at_work.items() if (g.kind, at) == (kind, plant)}
            for minute in _possible_starts(leaving):
                back = [choice.begin.by(minute - away) for choice, away in zip(coming, aways, strict=True)]
                there = [term for term, arrive in fresh.items() if arrive <= minute]
                yield Sum((choice.start.by(minute) for choice in leaving), back + there)
            if plant != problem.trucks[problem.truck_kinds[kind][0]].home:
                yield Sum([*fresh, *(choice.is_sent for choice in coming)], (choice.is_sent for choice in leaving))

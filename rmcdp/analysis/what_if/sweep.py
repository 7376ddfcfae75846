"""Cost against one slider, point by point."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal, DecimalException
from typing import Any

from rmcdp.analysis.effort import Effort, ShouldStop, never
from rmcdp.analysis.fleet.trucks import is_a_choice, is_mixed
from rmcdp.analysis.measure import ROAD_FIELDS, Measure, judged_cost, measure_of
from rmcdp.analysis.what_if.changes import AS_TODAY
from rmcdp.analysis.what_if.sliders import Slider
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.dayfile.day import Day
from rmcdp.model.faults import InputError
from rmcdp.model.limits import MAX_AMOUNT
from rmcdp.model.plan import Plan
from rmcdp.solvers.registry import SEARCHING_SOLVERS

MOST_POINTS = 200
_LOOSENING = ("trucks", "stand")
"""More of these never costs more."""


@dataclass(frozen=True)
class Point:
    value: float
    solver: str
    plan: Plan
    day: Day
    """As changed; today's where the change makes no valid day."""

    def to_json(self) -> dict[str, Any]:
        plan = self.plan.to_json()
        fields = ("cost", "lower_bound", "status", "waiting_minutes", "trucks_used", "seconds", "reason", "warnings")
        more = ("declined", "driving_minutes", "standing_minutes")
        shown = (*fields, *more, *(field for field in ROAD_FIELDS if field in plan))
        return {"value": self.value, **{field: plan[field] for field in shown}, "solver": self.solver}


@dataclass(frozen=True)
class Curve:
    day: Day
    slider: Slider
    points: tuple[Point, ...]
    """By solver, then by rising value."""
    planned: int
    """How many points there will be in the end."""

    @property
    def measure(self) -> Measure:
        measure = measure_of(self.day)
        return "weighted waiting" if measure == "waiting" and self.slider.name == "gap_weight" else measure

    @property
    def solvers(self) -> list[str]:
        return list(dict.fromkeys(point.solver for point in self.points))

    @property
    def bounds(self) -> dict[float, int]:
        """The best lower bound of any solver, at each value that has a plan."""
        values = sorted({point.value for point in self.points if point.plan.found})
        return {value: max(point.plan.lower_bound for point in self.points if point.value == value) for value in values}

    @property
    def best(self) -> list[Point]:
        """For each value the cheapest point of any solver, by rising value."""
        ranked = sorted(self.points, key=lambda point: (point.value, not point.plan.found, judged_cost(point.plan)))
        return [point for index, point in enumerate(ranked) if not index or point.value != ranked[index - 1].value]


def parse_range(text: str) -> list[float]:
    """Returns the values of "10:18", "-10:10:5", one number, or a list such as "6,8,10"."""
    mend = f'"{text[:40]}" is not a range. Give FROM:TO or FROM:TO:STEP, such as 10:18 or -10:10:5.'
    try:
        numbers = [Decimal(part) for part in text.replace("−", "-").split("," if "," in text else ":")]
        if not all(number.is_finite() and abs(number) <= MAX_AMOUNT for number in numbers):
            raise InputError(mend)
        if ":" in text:
            first, last, step = (*numbers, Decimal(1)) if len(numbers) == 2 else numbers
            count = int(min(abs(last - first) / abs(step), Decimal(MOST_POINTS))) + 1
            numbers = [min(first, last) + index * abs(step) for index in range(count)]
    except (DecimalException, ValueError):
        raise InputError(mend) from None
    if len(numbers) > MOST_POINTS:
        raise InputError(f'"{text[:40]}" is more than {MOST_POINTS} values. Take a shorter range or a longer step.')
    return sorted({int(number) if number == int(number) else float(number) for number in numbers})


def sweep(
    what_if: WhatIf,
    slider: Slider,
    values: Sequence[float],
    effort: Effort,
    solvers: Sequence[str] = (),
    should_stop: ShouldStop = never,
) -> Iterator[Curve]:
    """Yields the curve so far after each point. A later point can lower earlier ones, or prove them best."""
    solvers = list(dict.fromkeys(solvers)) or [what_if.solver]
    changes = {value: slider.at(value) for value in values}
    if slider.name == "trucks" and is_mixed(what_if.day):
        # Today's plan says which trucks are spare.
        what_if.solve(AS_TODAY, effort, should_stop)
    shared = {solver: what_if if solver == what_if.solver else what_if.afresh(solver) for solver in solvers}
    done: dict[str, dict[float, WhatIf]] = {solver: {} for solver in solvers}
    loosens = slider.name in _LOOSENING
    # The loosest goes first: its plan and its bound often settle the next few without a search.
    for value in sorted(changes, reverse=loosens):
        for solver in solvers:
            # The simple solvers are shown as they are, unaided by their plans for other values.
            versions = shared[solver] if solver in SEARCHING_SOLVERS or loosens else what_if.afresh(solver)
            versions.solve(changes[value], effort, should_stop)
            if should_stop():
                return
            done[solver][value] = versions
            points: list[Point] = []
            for name, versions_done in done.items():
                line = [Point(at, name, *versions_done[at].known(changes[at])) for at in sorted(versions_done)]
                if slider.name == "trucks":
                    line = [_as_far_as_proved(what_if.day, slider, point) for point in line]
                points += _without_cold_joint_gains(line) if loosens else line
            yield Curve(what_if.day, slider, tuple(points), len(changes) * len(solvers))


def _as_far_as_proved(day: Day, slider: Slider, point: Point) -> Point:
    """A proof that these trucks have no plan does not rule out as many others."""
    if point.plan.status == "infeasible" and is_a_choice(day, int(point.value), slider.scope):
        return replace(point, plan=replace(point.plan, status="unknown"))
    return point


def _without_cold_joint_gains(line: list[Point]) -> list[Point]:
    """On a day under way, too few trucks break a pour, which frees them for other sites. That is no gain."""
    kept: list[Point] = []
    floor = 0
    for point in reversed(line):
        if point.plan.found and point.plan.warnings and judged_cost(point.plan) < floor:
            reason = " ".join(["The pours under way cannot all be kept going.", *point.plan.warnings[:1]])
            point = replace(point, plan=Plan(point.solver, "unknown", reason=reason))
        floor = max(floor, judged_cost(point.plan))
        kept.append(point)
    return kept[::-1]

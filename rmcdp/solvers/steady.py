"""Among plans of equal cost, prefer the times that were already announced."""

from rmcdp.model.problem import Problem, Starts
from rmcdp.solvers.yard import Yard


def keep_announced_times(problem: Problem, starts: Starts, announced: Starts) -> Starts:
    """Move loads back to their announced times wherever that is lawful and costs nothing."""
    current = list(starts)
    moved = True
    while moved:
        changed = [index for index, own in enumerate(current) if announced[index] and own != announced[index]]
        fixed = Yard.empty(problem)
        for index in set(range(len(current))) - set(changed):
            fixed = fixed.with_loads(current[index], problem.pours[index].trip)
        moved = any(_restore(problem, fixed, current, announced, group, changed) for group in _groups(current, changed))
        moved = moved or any([_restore_loads(problem, fixed, current, announced, index, changed) for index in changed])  # noqa: C419
    return tuple(current)


def _groups(current: list[tuple[int, ...]], changed: list[int]) -> list[list[int]]:
    """Pours that may have traded places: all of them, each run that overlaps in time, and neighbouring pairs."""
    by_time = sorted(changed, key=lambda index: current[index][0])
    runs: list[list[int]] = []
    for index in by_time:
        if not runs or current[index][0] > max(current[other][-1] for other in runs[-1]) + 30:
            runs.append([])
        runs[-1].append(index)
    pairs = [[a, b] for place, a in enumerate(by_time) for b in by_time[place + 1 : place + 4]]
    return [group for group in (by_time, *runs, *pairs) if group]


def _around(problem: Problem, fixed: Yard, current: list[tuple[int, ...]], others: set[int]) -> Yard:
    for index in others:
        fixed = fixed.with_loads(current[index], problem.pours[index].trip)
    return fixed


def _restore(
    problem: Problem,
    fixed: Yard,
    current: list[tuple[int, ...]],
    announced: Starts,
    group: list[int],
    changed: list[int],
) -> bool:
    pours = problem.pours
    if sum(pours[index].cost(announced[index]) - pours[index].cost(current[index]) for index in group) > 0:
        return False
    yard: Yard | None = _around(problem, fixed, current, set(changed) - set(group))
    for index in group:
        yard = yard.take(pours[index], announced[index]) if yard else None
    if yard is None:
        return False
    for index in group:
        current[index] = announced[index]
    return True


def _restore_loads(
    problem: Problem, fixed: Yard, current: list[tuple[int, ...]], announced: Starts, index: int, changed: list[int]
) -> bool:
    """Put back runs of one pour's loads, the longest first."""
    pour, before, wanted = problem.pours[index], current[index], announced[index]
    yard = _around(problem, fixed, current, set(changed) - {index})
    for first in range(len(wanted)):
        for end in sorted({len(wanted), len(wanted) - 1, first + 2, first + 1}, reverse=True):
            own = current[index]
            trial = own[:first] + wanted[first:end] + own[end:]
            if trial != own and pour.cost(trial) <= pour.cost(own) and yard.take(pour, trial):
                current[index] = trial
    return current[index] != before

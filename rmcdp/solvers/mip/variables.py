"""The binaries "this load has started by this minute"."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping
from typing import TypeAlias

import pulp

from rmcdp.model.starts.problem import Starts
from rmcdp.solvers.mip.windows import Windows

Term: TypeAlias = pulp.LpVariable | int
"""A binary, or the 0 or 1 that it would have outside its load's window."""


class LoadStart:
    """One load's start, as a row of binaries that steps from 0 to 1. The last start needs none: it is always 1."""

    def __init__(self, model: pulp.LpProblem, name: str, window: tuple[int, ...]) -> None:
        self.window = window
        self.binaries = [model.add_variable(f"{name}_{minute}", cat=pulp.LpBinary) for minute in window[:-1]]
        self._terms = [0, *self.binaries, 1]

    def by(self, minute: int) -> Term:
        return self._terms[bisect_right(self.window, minute)]

    def steps(self) -> Iterator[tuple[pulp.LpVariable, int, int]]:
        """Each binary with its minute and the next possible start."""
        return zip(self.binaries, self.window, self.window[1:], strict=False)


Variables = list[list[LoadStart]]
"""For each load of each pour."""


def add_variables(model: pulp.LpProblem, windows: Windows) -> Variables:
    return [
        [LoadStart(model, f"y{pour}_{number}", window) for number, window in enumerate(own)]
        for pour, own in enumerate(windows)
    ]


def values_of(variables: Variables, starts: Starts) -> dict[str, int]:
    return {
        binary.name: int(start <= minute)
        for loads, own in zip(variables, starts, strict=True)
        for load, start in zip(loads, own, strict=True)
        for binary, minute, _ in load.steps()
    }


def starts_from(variables: Variables, values: Mapping[str, float]) -> Starts:
    def start(load: LoadStart) -> int:
        started = (minute for binary, minute, _ in load.steps() if values.get(binary.name, 0) > 0.5)
        return next(started, load.window[-1])

    return tuple(tuple(start(load) for load in loads) for loads in variables)

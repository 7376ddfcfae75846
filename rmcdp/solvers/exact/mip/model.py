"""Put variables, rows and an objective together as a PuLP model."""

from collections.abc import Callable, Iterable

import pulp

from rmcdp.solvers.exact.mip.variables import ONE, Sum


def name_of(term: int) -> str:
    return f"v{term}"


def build_model(
    most: list[int], rows: Iterable[Sum], objective: Sum, must_stop: Callable[[], bool]
) -> pulp.LpProblem | None:
    """Writes the model for PuLP, without the objective's constant. It returns None if it was stopped."""
    lp = pulp.LpProblem("rmcdp", pulp.LpMinimize)
    columns = [
        lp.add_variable(name_of(term), 0, 0 if term == ONE else top, pulp.LpInteger) for term, top in enumerate(most)
    ]

    def expression(terms: Sum) -> pulp.LpAffineExpression:
        # PuLP drops a row with no variable, but such a row can be the one that makes a day impossible.
        parts = [columns[t] if times == 1 else times * columns[t] for t, times in terms.items() if times and t != ONE]
        return pulp.lpSum(parts or [columns[ONE]])

    lp += expression(objective)
    for count, row in enumerate(rows):
        if count % 200 == 0 and must_stop():
            return None
        if sum(times * most[term] for term, times in row.items() if times > 0 or term == ONE) > 0:
            lp += expression(row) <= -row[ONE]
    return lp

"""The paper's two instances. Its priority took 16.35 s on the second, which its CPLEX run never proved.

uv run benchmarks/paper.py

The time of `mip` includes making the priority plan that CBC starts from, and seeking fewer trucks afterwards.
"""

import rmcdp
from rmcdp.dayfile.bundled import SAMPLES

TIME_LIMIT = 60
LINE = "{:<9}{:<10}{:<10}{:>6}{:>7}{:>8}{:>8}"

if __name__ == "__main__":
    print(LINE.format("day", "solver", "status", "cost", "bound", "trucks", "time s"))
    for name in ("paper-1", "paper-2"):
        for solver in ("priority", "mip", "search"):
            plan = rmcdp.solve(rmcdp.read_day(SAMPLES / f"{name}.json"), solver, TIME_LIMIT)
            figures = plan.cost, plan.lower_bound, plan.trucks_used, f"{plan.seconds:.2f}"
            print(LINE.format(name, solver, plan.status, *figures), flush=True)

"""The paper's two instances. Its priority took 16.35 s on the second, which its CPLEX run never proved.

uv run benchmarks/paper.py

"cbc" is CBC started from the priority plan, with no help from the search; its time includes making that plan.
"""

from itertools import product

from runs import CBC_ALONE, compile_search, measure
from tables import RUN_COLUMNS, heading, run_line

from rmcdp.store.bundled import SAMPLES

TIME_LIMIT = 60

if __name__ == "__main__":
    compile_search()
    print(heading(RUN_COLUMNS))
    for day, solver in product(("paper-1", "paper-2"), ("priority", CBC_ALONE, "mip", "search")):
        print(run_line(measure(SAMPLES / f"{day}.json", solver, TIME_LIMIT, seed=0)), flush=True)

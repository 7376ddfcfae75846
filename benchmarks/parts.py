"""What the search's special parts earn: each is switched off in turn, in a process of its own.

uv run --group bench benchmarks/parts.py GENERAL_DAY SINGLE_BAY_DAY...
"""

import argparse
import os
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

_ITERATIONS = 100_000
_SEEDS = 3
_FLEET_SHARES = (1, 0.5)


def nothing() -> None:
    pass


def plain_helpers() -> None:
    import numba

    from rmcdp.solvers.jit import decorators

    decorators.helper = numba.njit(error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False)


def tuples_by_value() -> None:
    import numba

    from rmcdp.solvers.search.kernels import reference

    reference.by_reference = numba.njit(inline="always")(lambda value: value)


def no_annealer() -> None:
    from rmcdp.solvers.exact.single_bay import run

    shares = run._shares
    run._shares = lambda incumbent, seed, threads: shares(incumbent, seed, threads)[:-threads]


def general_search() -> None:
    from rmcdp.solvers.search import run

    run.view_of = lambda problem: None


def compile_and_run(switch: Callable[[], None], path: Path) -> str:
    with tempfile.TemporaryDirectory() as empty_cache:
        os.environ["NUMBA_CACHE_DIR"] = empty_cache
        switch()
        from rmcdp.dayfile.files import read_day
        from rmcdp.solvers.api import prepare
        from rmcdp.solvers.job import Job
        from rmcdp.solvers.search.annealing import Annealing

        problem, began = prepare(read_day(path)), time.process_time()
        search = Annealing(problem, Job(float("inf"), iterations=_ITERATIONS))
        compiled = time.process_time()
        list(search.stages())
        return f"compiles in {compiled - began:.1f} s, and runs in {time.process_time() - compiled:.2f} s"


def mean_costs(switch: Callable[[], None], paths: list[Path], fleet_share: float, time_limit: float) -> str:
    switch()
    from rmcdp import parse_day, read_day, solve

    def mean_cost(path: Path) -> str:
        data = read_day(path).to_json()
        data["plant"]["trucks"] = round(fleet_share * data["plant"]["trucks"])
        plans = [solve(parse_day(data), time_limit=time_limit, seed=seed) for seed in range(_SEEDS)]
        found = all(plan.found for plan in plans)
        return f"{sum(plan.cost for plan in plans) / _SEEDS:.0f}" if found else "no plan"

    return ", ".join(f"{path.stem} {mean_cost(path)}" for path in paths)


def apart(work: Callable[..., str], *arguments: Any) -> str:
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(work, *arguments).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("general_day", type=Path)
    parser.add_argument("single_bay_days", nargs="+", type=Path, help="in format 1, with a number of trucks")
    parser.add_argument("--time-limit", type=float, default=1.0, metavar="SECONDS")
    options = parser.parse_args()
    for switch in (nothing, plain_helpers, tuples_by_value):
        print(f"{switch.__name__}: {apart(compile_and_run, switch, options.general_day)}", flush=True)
    for fleet_share in _FLEET_SHARES:
        for switch in (nothing, no_annealer, general_search):
            costs = apart(mean_costs, switch, options.single_bay_days, fleet_share, options.time_limit)
            print(f"{switch.__name__}, {fleet_share:.0%} of the trucks: {costs}", flush=True)


if __name__ == "__main__":
    main()

"""Runs as Markdown tables, ready for the docs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean

from runs import PEER, Run

RUN_COLUMNS = ("day", "solver", "limit s", "seed", "status", "cost", "bound", "time s", "peak MB")
_RUN_WIDTHS = (17, 9, 7, 4, 10, 7, 7, 7, 7)


def heading(columns: Sequence[str], widths: Sequence[int] = _RUN_WIDTHS) -> str:
    return f"{_line(columns, widths)}\n{_line(['-' * width for width in widths], widths)}"


def run_line(run: Run) -> str:
    cost = "none" if run.cost is None else run.cost
    cells = (run.day, run.solver, f"{run.time_limit:g}", run.seed, run.status, cost, run.bound, f"{run.seconds:.2f}")
    return _line((*cells, run.peak_mb), _RUN_WIDTHS)


def summary(runs: Sequence[Run], best_costs: Mapping[str, int]) -> Iterator[str]:
    """A row for each solver and limit. Means leave out the runs with no plan, which are counted apart."""
    columns = ["limit s", "solver  ", "runs", "no plan", "over best", "proved", "mean gap", "behind CP-SAT"]
    columns += ["longest s", "peak MB"]
    widths = [len(column) for column in columns]
    yield heading(columns, widths)
    groups = defaultdict(list)
    for run in runs:
        groups[run.time_limit, run.solver].append(run)
    for (limit, solver), group in groups.items():
        planned = [(run, run.cost) for run in group if run.cost is not None]
        cells = (
            f"{limit:g}",
            solver,
            len(group),
            len(group) - len(planned),
            _percent([cost / best_costs[run.day] - 1 for run, cost in planned if best_costs.get(run.day)]),
            f"{sum(run.status == 'optimal' for run in group) / len({run.seed for run in group}):.3g}",
            _percent([1 - run.bound / cost if cost else 0 for run, cost in planned]),
            _days_behind(group, groups.get((limit, PEER))) if solver != PEER else "",
            f"{max(run.seconds for run in group):.2f}",
            max(run.peak_mb for run in group),
        )
        yield _line(cells, widths)
    yield "\nproved: days, mean of the seeds. gap: (cost - bound) / cost. behind CP-SAT: days with a higher mean cost."
    records = {(run.day, run.cost) for run in runs if run.cost is not None and run.cost < best_costs.get(run.day, 0)}
    for day, cost in dict(sorted(records, reverse=True)).items():
        yield f"Below the best known: {day} at {cost}, against {best_costs[day]}."


def _days_behind(runs: Sequence[Run], peer_runs: Sequence[Run] | None) -> str:
    def mean_cost(some: Sequence[Run], day: str) -> float:
        return fmean(float("inf") if run.cost is None else run.cost for run in some if run.day == day)

    if peer_runs is None:
        return ""
    return str(sum(mean_cost(runs, day) > mean_cost(peer_runs, day) for day in {run.day for run in runs}))


def _percent(shares: Sequence[float]) -> str:
    return f"{fmean(shares):.2%}" if shares else ""


def _line(cells: Sequence[object], widths: Sequence[int]) -> str:
    return "| " + " | ".join(f"{cell!s:>{width}}" for cell, width in zip(cells, widths, strict=True)) + " |"

"""Runs as Markdown tables, ready for the docs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean

from references import Reference
from runs import PEER, Run

RUN_COLUMNS = ("day", "solver", "limit s", "seed", "status", "cost", "bound", "time s", "peak MB")
_RUN_WIDTHS = (17, 9, 7, 4, 10, 7, 7, 7, 7)


def heading(columns: Sequence[str], widths: Sequence[int] = _RUN_WIDTHS) -> str:
    return f"{line(columns, widths)}\n{line(['-' * width for width in widths], widths)}"


def run_line(run: Run) -> str:
    cost = "none" if run.cost is None else run.cost
    cells = (run.day, run.solver, f"{run.time_limit:g}", run.seed, run.status, cost, run.bound, f"{run.seconds:.2f}")
    return line((*cells, run.peak_mb), _RUN_WIDTHS)


def summary(runs: Sequence[Run], sets: Mapping[str, str], references: Mapping[str, Reference]) -> Iterator[str]:
    """A row for each set of days, limit and solver. Runs with no plan are counted apart, and left out of the rest."""
    columns = ["days".ljust(max(map(len, sets.values()))), "limit s", "solver  ", "runs", "no plan", "total cost"]
    columns += ["over best", "served", "proved", "of known", "mean gap", "most gap", "behind CP-SAT"]
    columns += ["longest s", "peak MB"]
    widths = [len(column) for column in columns]
    yield heading(columns, widths)
    groups = defaultdict(list)
    for run in runs:
        groups[sets[run.day], run.time_limit, run.solver].append(run)
    for (name, limit, solver), group in sorted(groups.items(), key=lambda item: item[0][:2]):
        behind = _days_behind(group, groups.get((name, limit, PEER))) if solver != PEER else ""
        longest, peak = max(run.seconds for run in group), max(run.peak_mb for run in group)
        cells = name, f"{limit:g}", solver, *_quality(group, references), behind, f"{longest:.2f}", peak
        yield line(cells, widths)
    yield (
        "\ntotal cost, proved: over the days, mean of the seeds. over best: the total against the best known total. "
        "served: mean demand. of known: proved, of the days that the reference proves. gap: (cost - bound) / cost. "
        "behind CP-SAT: days with a higher mean cost."
    )
    costs = {(run.day, run.cost) for run in runs if run.cost is not None and run.day in references}
    records = sorted((day, cost) for day, cost in costs if cost < references[day].best_cost)
    if records:
        least = dict(reversed(records))
        pairs = (f"{day} {least[day]} ({references[day].best_cost})" for day in sorted(least))
        yield f"\nCosts below the best known, on {len(least)} days: {', '.join(pairs)}."


def _quality(runs: Sequence[Run], references: Mapping[str, Reference]) -> Iterator[object]:
    seeds = len({run.seed for run in runs})
    planned = [(run, run.cost) for run in runs if run.cost is not None]
    known = [(run, cost, references[run.day]) for run, cost in planned if run.day in references]
    yield from (len(runs), len(runs) - len(planned), f"{sum(cost for _, cost in planned) / seeds:.1f}")
    best = sum(reference.best_cost for *_, reference in known)
    yield f"{sum(cost for _, cost, _ in known) / best - 1:+.2%}" if best else ""
    served = [reference.demand - cost for _, cost, reference in known if reference.demand]
    yield f"{fmean(served):.1f}" if served else ""
    yield f"{sum(run.status == 'optimal' for run in runs) / seeds:.3g}"
    provable = [run.status == "optimal" for run in runs if run.day in references and references[run.day].is_proved]
    yield f"{sum(provable) / seeds:.3g}/{len(provable) // seeds}" if provable else ""
    gaps = [1 - run.bound / cost if cost else 0 for run, cost in planned]
    yield from (f"{fmean(gaps):.1%}", f"{max(gaps):.1%}") if gaps else ("", "")


def false_bounds(runs: Sequence[Run], references: Mapping[str, Reference]) -> Iterator[str]:
    """Each bound, or proof that there is no plan, which a plan of the references or of any run refutes."""
    least = {day: reference.least_cost for day, reference in references.items()}
    for run in runs:
        if run.cost is not None:
            least[run.day] = min(run.cost, least.get(run.day, run.cost))
    for run in runs:
        if run.day in least and (run.status == "infeasible" or run.bound > least[run.day]):
            claim = "calls it infeasible" if run.status == "infeasible" else f"gives a bound of {run.bound}"
            yield f"{run.day}: {run.solver} {claim}, but a plan costs {least[run.day]}."


def _days_behind(runs: Sequence[Run], peer_runs: Sequence[Run] | None) -> str:
    def mean_cost(some: Sequence[Run], day: str) -> float:
        return fmean(float("inf") if run.cost is None else run.cost for run in some if run.day == day)

    if peer_runs is None:
        return ""
    return str(sum(mean_cost(runs, day) > mean_cost(peer_runs, day) for day in {run.day for run in runs}))


def line(cells: Sequence[object], widths: Sequence[int]) -> str:
    return "| " + " | ".join(f"{cell!s:>{width}}" for cell, width in zip(cells, widths, strict=True)) + " |"

"""Results as rows of plain text, worded once for the dashboard, the terminal and the report."""

from collections import defaultdict
from collections.abc import Mapping

from rmcdp.analysis.compare import best_bound, ratio, standing, worst_site
from rmcdp.analysis.effect import Effect, cost_name, is_weighted
from rmcdp.analysis.fleet import fleet_costs
from rmcdp.analysis.money import NO_RATES, Rates
from rmcdp.analysis.simulation import Outlook
from rmcdp.analysis.sliders import describe, signed
from rmcdp.analysis.sweep import Curve
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Delivery, Plan
from rmcdp.solvers.registry import SOLVERS
from rmcdp.solvers.sequence import Score

Row = dict[str, str]
NOTHING = "–"


def _figure(plan: Plan, number: int, unit: str = "") -> str:
    return f"{number:,}{unit}" if plan.found else NOTHING


def _ratio(plan: Plan, bound: int) -> str:
    times = ratio(plan, bound)
    if times is None:
        return NOTHING
    # Only a plan that is proved best may read 1.000.
    return f"{max(times, 1.001) if times > 1 else times:.3f}"


def _site_and_minutes(site: str, minutes: int) -> str:
    return f"{site} ({minutes:,} min)"


def solver_rows(plans: Mapping[str, Plan], typed: Score | None = None) -> list[Row]:
    """`plans` are by the label to show. A typed loading order gets its row even where it breaks a rule."""
    bound = best_bound(plans.values())
    rows = [_solver_row(label, plan, bound) for label, plan in plans.items()]
    if typed is not None:
        rows.append(_typed_row(typed, bound))
    return rows


def _solver_row(label: str, plan: Plan, bound: int) -> Row:
    worst = worst_site(plan)
    return {
        "Solver": label,
        "Result": standing(plan, bound),
        "Waiting": _figure(plan, plan.waiting_minutes, " min"),
        "Cost": _figure(plan, plan.cost),
        "Worst site": _site_and_minutes(worst.site, worst.waiting_minutes) if worst else NOTHING,
        "Trucks": _figure(plan, plan.trucks_used),
        "Run time": f"{plan.seconds:.2f} s",
        "Ratio to bound": _ratio(plan, bound),
    }


def _typed_row(score: Score, bound: int) -> Row:
    row = _solver_row("Your loading order", score.plan or Plan("sequence", "unknown"), bound) | {"Run time": NOTHING}
    if score.plan:
        return row
    waits: dict[str, int] = defaultdict(int)
    for load in score.loads:
        waits[load.site] += load.waited
    return row | {
        "Result": "breaks the rules",
        "Waiting": f"{score.waiting_minutes:,} min",
        "Cost": f"{score.cost:,}",
        "Worst site": _site_and_minutes(*max(waits.items(), key=lambda wait: wait[1])),
        "Trucks": str(score.trucks_needed),
    }


def curve_rows(curve: Curve, rates: Rates = NO_RATES) -> list[Row]:
    bounds, several = curve.bounds, len(curve.solvers) > 1
    money = {cost.trucks: cost for cost in fleet_costs(curve, rates)} if curve.slider.name == "trucks" else {}
    weighted = curve.cost_name != "waiting"
    rows = []
    for point in sorted(curve.points, key=lambda point: point.value):
        plan, bound = point.plan, bounds.get(point.value, 0)
        row = {curve.slider.label: curve.slider.show(curve.day, point.value)}
        if several:
            row["Solver"] = SOLVERS[point.solver].label
        row |= {"Result": standing(plan, bound), "Waiting": _figure(plan, plan.waiting_minutes, " min")}
        if weighted:
            row["Weighted"] = _figure(plan, plan.cost)
        row |= {"Lower bound": _figure(plan, bound), "Trucks used": _figure(plan, plan.trucks_used)}
        if several:
            row |= {"Ratio to bound": _ratio(plan, bound), "Run time": f"{plan.seconds:.2f} s"}
        elif money:
            row["Trucks and waiting"] = rates.show(money[int(point.value)].total) if plan.found else NOTHING
        rows.append(row)
    return rows


def curve_notes(curve: Curve) -> list[str]:
    """How sure the curve is, why points have no plan, and what is wrong with those that have one."""
    values: dict[str, list[str]] = defaultdict(list)
    for point in curve.best:
        for text in point.plan.warnings[:1] if point.plan.found else [f"No plan. {point.plan.reason}"]:
            values[text].append(curve.slider.show(curve.day, point.value))
    notes = [f"{curve.slider.label} {', '.join(shown)}: {text}" for text, shown in values.items()]
    bounds = curve.bounds
    if gap := max((point.plan.cost - bounds[point.value] for point in curve.best if point.plan.found), default=0):
        notes.insert(0, f"Not every point is proved best: a longer search could lower some, by {gap:,} min at most.")
    return notes


def site_rows(effect: Effect) -> list[Row]:
    """The sites that gain or lose."""

    def waiting(delivery: Delivery | None) -> str:
        return f"{delivery.waiting_minutes:,}" if delivery else "held"

    return [
        {
            "Site": site.site,
            "Effect": f"{'loses' if site.change > 0 else 'gains'} {abs(site.change):,} min" if site.change else NOTHING,
            "Waiting": f"{waiting(site.before)} → {waiting(site.after)}",
        }
        for site in effect.sites
        if site.change or not (site.before and site.after)
    ]


def scenario_rows(effects: Mapping[str, Effect]) -> list[Row]:
    """Today first."""
    if not effects:
        return []
    first = next(iter(effects.values()))
    days = [first.day, *(effect.changed_day for effect in effects.values() if effect.changed_day)]

    def row(name: str, changes: str, plan: Plan, change: int | None) -> Row:
        cells = {"Scenario": name, "Changes": changes}
        cells["Waiting"] = f"{plan.waiting_minutes:,} min" if plan.found else standing(plan, 0)
        if any(map(is_weighted, days)):
            cells[cost_name(*days).capitalize()] = _figure(plan, plan.cost)
        return cells | {
            "Against today": NOTHING if change is None else signed(change, " min") if change else "0 min",
            "Sites on time": _figure(plan, plan.sites_on_time, f" of {len(plan.deliveries)}"),
            "Trucks used": _figure(plan, plan.trucks_used),
            "Last truck back": NOTHING if plan.last_back is None else wall_clock(plan.last_back),
        }

    others = (row(name, describe(own.day, own.changes), own.after, own.change) for name, own in effects.items())
    return [row("Today", NOTHING, first.before, None), *others]


def scenario_notes(effects: Mapping[str, Effect]) -> list[str]:
    """What the table leaves unexplained."""
    notes = {name: [own.after.reason or "", *own.after.warnings[:1], *own.caveats] for name, own in effects.items()}
    return [f"{name}: {' '.join(parts).strip()}" for name, parts in notes.items() if any(parts)]


def chance(share: float) -> str:
    """Never rounded to "0%" or "100%" unless it is."""
    return "under 1%" if 0 < share < 0.01 else "over 99%" if 0.99 < share < 1 else f"{share:.0%}"


def outlook_rows(outlook: Outlook) -> list[Row]:
    """The sites most at risk first."""
    return [
        {
            "Site": site.site,
            "Chance of a cold joint": chance(site.cold_joint_chance),
            "Planned waiting": f"{site.planned:,} min",
            "Likely waiting": f"{site.waiting.median:,} min",
            "On a bad day": f"{site.waiting.bad_day:,} min",
            "Likely queueing": f"{site.queueing.median:,} min",
        }
        for site in sorted(outlook.sites, key=lambda site: (-site.cold_joint_chance, -site.waiting.bad_day))
    ]

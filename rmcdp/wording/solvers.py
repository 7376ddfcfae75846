"""The solvers side by side, in rows and sentences."""

from collections import Counter
from collections.abc import Mapping
from math import log10

from rmcdp.analysis.compare import best_bound, best_plan, ratio, worst_site
from rmcdp.analysis.measure import Measure, measure_of
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan
from rmcdp.solvers.sequence import Score
from rmcdp.wording.measure import NOTHING, TextRow, amount, capitalised, cost_cell, declined, definition, figure, result

TODAYS_PLAN = "Today's plan"
TYPED_ORDER = "Your loading order"
ACCOUNT = "What it did"
_METHODS = {
    "booked": ("Placed whole pours first come, first served.", "It never holds one order back for another."),
    "greedy": ("Always loaded for the site that was due next.", "It does not look ahead."),
    "priority": ("Tried orders of the sites, each pour placed whole.", "It never slows a pour to let another in."),
    "search": ("Took pours out and put them back, keeping what was cheaper.", "It needed more time."),
    "mip": ("Gave CBC a mathematical model of the day.", "CBC needed more time."),
    "sequence": ("Loaded back to back in the order that you typed.", "It never leaves the bay empty."),
}


def ratio_cell(plan: Plan, bound: int) -> str:
    times = ratio(plan, bound)
    if times is None:
        return NOTHING
    # Only a plan that is proved best may read 1.000.
    return f"{max(times, 1.001) if times > 1 else times:.3f}"


def solver_rows(day: Day, plans: Mapping[str, Plan], typed: Score | None = None) -> list[TextRow]:
    """Makes a row for each plan.

    `plans` are by the label to show. A typed loading order gets its row even where it breaks a rule.
    """
    measure, bound, best = measure_of(day), best_bound(plans.values()), best_plan(plans.values())
    rows = [
        _row(label, plan, measure, bound) | {ACCOUNT: _account(label, plan, measure, best, bound)}
        for label, plan in plans.items()
    ]
    if typed is not None:
        rows.append(_typed_row(typed, measure, best, bound))
    return rows


def solver_note(day: Day, plans: Mapping[str, Plan]) -> str:
    least = amount(measure_of(day), best_bound(plans.values()))
    bound = f"No plan can have less than {least}, the bound; a ratio of 1.000 is proved best."
    return " ".join(filter(None, [definition(day), bound]))


def _site_and_minutes(site: str, minutes: int) -> str:
    return f"{site} ({minutes:,} min)"


def _row(label: str, plan: Plan, measure: Measure, bound: int) -> TextRow:
    worst = worst_site(plan)
    return {
        "Solver": label,
        "Result": result(plan, bound),
        **cost_cell(measure, plan),
        "Waiting": figure(plan, plan.waiting_minutes, " min"),
        "Worst site": _site_and_minutes(worst.site, worst.waiting_minutes) if worst else NOTHING,
        "Trucks": figure(plan, plan.trucks_used),
        "Run time": f"{plan.seconds:.2f} s",
        "Ratio to bound": ratio_cell(plan, bound),
    }


def _account(label: str, plan: Plan, measure: Measure, best: Plan | None, bound: int) -> str:
    did, weakness = _METHODS.get(plan.solver, ("", ""))
    if label == TODAYS_PLAN:
        did, weakness = "The plan that you accepted.", ""
    if not plan.found:
        parts = [plan.reason]
    elif best and plan.cost > best.cost:
        parts = [did, f"That is {amount(measure, plan.cost - best.cost)} above the best here.", weakness]
    else:
        parts = [did, "No plan does better." if plan.cost == bound else "No solver here did better."]
    return " ".join(dict.fromkeys(filter(None, [*parts, declined(plan), plan.note])))


def _typed_row(score: Score, measure: Measure, best: Plan | None, bound: int) -> TextRow:
    plan = score.plan or Plan("sequence", "unknown", reason=" ".join(score.faults[:1]))
    row = _row(TYPED_ORDER, plan, measure, bound) | {"Run time": NOTHING}
    row[ACCOUNT] = _account(TYPED_ORDER, plan, measure, best, bound)
    if score.plan:
        return row
    waits: Counter[str] = Counter()
    for load in score.loads:
        waits[load.site] += load.waited
    return row | {
        "Result": "breaks the rules",
        capitalised(measure): NOTHING if measure == "cost" else amount(measure, score.cost),
        "Waiting": f"{score.waiting_minutes:,} min",
        "Worst site": _site_and_minutes(*waits.most_common(1)[0]),
        "Trucks": str(score.trucks_needed),
    }


def large_number(count: int) -> str:
    if count < 10**18:
        return f"{count:,}"
    power = int(log10(count))
    raised = str(power).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"about {count * 10 // 10**power / 10} × 10{raised}"

"""The solvers side by side, in rows and sentences."""

from collections import Counter
from collections.abc import Mapping
from math import log10

from rmcdp.analysis.compare import best_bound, best_plan, worst_site
from rmcdp.analysis.measure import Measure, is_judged_on_the_road, judged_cost, measure_of
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan
from rmcdp.solvers.sequence import Score
from rmcdp.wording.measure import (
    NOTHING,
    TextRow,
    better_or_worse,
    declined,
    definition,
    figure,
    overall_cell,
    result,
    waiting_cell,
)

TODAYS_PLAN = "Today's plan"
TYPED_ORDER = "Your loading order"
ACCOUNT = "What it did"
_METHODS = {
    "booked": ("Placed whole pours first come, first served.", "It never holds one order back for another."),
    "greedy": ("Always loaded for the site that was due next.", "It does not look ahead."),
    "priority": ("Tried orders of the sites, each pour placed whole.", "It never slows a pour to let another in."),
    "search": ("Took pours out and put them back, keeping what was better.", "It needed more time."),
    "mip": ("Gave CBC a mathematical model of the day.", "CBC needed more time."),
    "sequence": ("Loaded back to back in the order that you typed.", "It never leaves the bay empty."),
}


def solver_rows(day: Day, plans: Mapping[str, Plan], typed: Score | None = None) -> list[TextRow]:
    """Makes a row for each plan.

    `plans` are by the label to show. A typed loading order gets its row even where it breaks a rule.
    """
    measure, bound, best = measure_of(day), best_bound(plans.values()), best_plan(plans.values())
    rows = [
        _row(label, plan, measure, best, bound) | {ACCOUNT: _account(label, plan, measure, best, bound)}
        for label, plan in plans.items()
    ]
    if typed is not None:
        rows.append(_typed_row(typed, measure, best, bound))
    return rows


def solver_note(day: Day, plans: Mapping[str, Plan]) -> str:
    bound = "“Within 4% of best” means that no plan is more than 4% better."
    if measure_of(day) == "waiting":
        bound = f"No plan can have less than {best_bound(plans.values()):,} min of planned waiting."
    return " ".join(filter(None, [definition(day), bound]))


def _site_and_minutes(site: str, minutes: int) -> str:
    return f"{site} ({minutes:,} min)"


def _row(label: str, plan: Plan, measure: Measure, best: Plan | None, bound: int) -> TextRow:
    worst = worst_site(plan)
    return {
        "Solver": label,
        "Result": result(plan, bound),
        "Waiting": figure(plan, plan.waiting_minutes, " min"),
        **(waiting_cell(plan, best) if best and is_judged_on_the_road(best) else {}),
        "Worst site": _site_and_minutes(worst.site, worst.waiting_minutes) if worst else NOTHING,
        "Trucks": figure(plan, plan.trucks_used),
        **({} if measure == "waiting" else overall_cell(plan, best)),
        "Run time": f"{plan.seconds:.2f} s",
    }


def _account(label: str, plan: Plan, measure: Measure, best: Plan | None, bound: int) -> str:
    did, weakness = _METHODS.get(plan.solver, ("", ""))
    if label == TODAYS_PLAN:
        did, weakness = "The plan that you accepted.", ""
    if not plan.found:
        parts = [plan.reason]
    elif best and (more := judged_cost(plan) - judged_cost(best)) > 0:
        worse = f"{better_or_worse(judged_cost(best), judged_cost(plan))} than"
        parts = [did, f"That is {f'{more:,} min above' if measure == 'waiting' else worse} the best here.", weakness]
    else:
        is_proved = plan.cost == bound and not is_judged_on_the_road(plan)
        parts = [did, "No plan does better." if is_proved else "No solver here did better."]
    return " ".join(dict.fromkeys(filter(None, [*parts, declined(plan), plan.note])))


def _typed_row(score: Score, measure: Measure, best: Plan | None, bound: int) -> TextRow:
    plan = score.plan or Plan("sequence", "unknown", reason=" ".join(score.faults[:1]))
    row = _row(TYPED_ORDER, plan, measure, best, bound) | {"Run time": NOTHING}
    row[ACCOUNT] = _account(TYPED_ORDER, plan, measure, best, bound)
    if score.plan:
        return row
    waits: Counter[str] = Counter()
    for load in score.loads:
        waits[load.site] += load.waited
    return row | {
        "Result": "breaks the rules",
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

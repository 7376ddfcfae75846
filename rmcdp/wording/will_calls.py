"""Whether the day still holds if all the expected work comes, in one line."""

from rmcdp.analysis.will_calls import ExpectedWork, WillCallOutlook, holds
from rmcdp.dayfile.day import Day
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.wording.measure import listed


def if_all_comes(work: ExpectedWork) -> str:
    """Opens the line, as in "If the 3 will-calls ring"."""
    calls, pluses, parts = len(work.will_calls), len(work.plus_orders), []
    if calls:
        parts.append("the will-call rings" if calls == 1 else f"the {calls} will-calls ring")
    if pluses:
        parts.append(f"{'the “+” order takes' if pluses == 1 else f'the {pluses} “+” orders take'} another load")
    return f"If {listed(parts)}"


def will_call_answer(day: Day, outlook: WillCallOutlook) -> str:
    """Ends the line that `if_all_comes` opens."""
    today, own, more = outlook.today, outlook.own_fleet, outlook.more_trucks
    if holds(today, own):
        return f"the day still holds, with {_trucks(day, today, own)}."
    if own.found:
        answer = f"the best plan found has {_harm(today, own)}, with {_trucks(day, today, own)}."
    else:
        answer = "the day cannot be done." if own.status == "infeasible" else "no plan was found."
        answer += "" if more else f" {own.reason}"
    if more is None:
        return answer
    larger = f"With {outlook.added_trucks} more ({counted(more.trucks_used, 'truck')} at work)"
    if not own.found:
        larger = f"With {counted(outlook.added_trucks, 'more truck')} ({more.trucks_used} at work)"
    return f"{answer} {larger} it {'holds' if holds(today, more) else f'has {_harm(today, more)}'}."


def _trucks(day: Day, today: Plan, plan: Plan) -> str:
    used, fleet = plan.trucks_used, day.fleet_size
    trucks = counted(used, "truck") if fleet is None or fleet < max(2, used) else f"{used} of your {fleet} trucks"
    return f"{trucks} ({'as now' if used == today.trucks_used else f'now {today.trucks_used}'})"


def _harm(today: Plan, plan: Plan) -> str:
    waiting = plan.waiting_minutes - today.waiting_minutes
    declined = [name for name in plan.declined if name not in today.declined]
    harms = [f"{waiting:,} min more waiting"] if waiting > 0 else []
    if declined:
        harms.append(f"{listed(declined, most=3)} declined")
    if len(plan.warnings) > len(today.warnings):
        sites = sorted(plan.warned_sites - today.warned_sites)
        harms.append(f"a limit broken at {listed(sites, most=3)}" if sites else "a limit broken")
    return listed(harms)

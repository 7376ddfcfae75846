"""What is said when a change leaves the day without a plan, unless orders are put on hold."""

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.replanning.holding import Holding
from rmcdp.model.clock import minute, wall_clock
from rmcdp.model.plan import Plan
from rmcdp.wording.measure import listed

_MOST_NAMED = 4


def held_orders(holding: Holding) -> str:
    """As in "Quay and the rest of Mill"."""
    begun = {fact.site for fact in holding.day.dispatched if not fact.rejected}
    names = sorted(holding.names, key=begun.__contains__)
    return listed([f"the rest of {name}" if name in begun else name for name in names], most=_MOST_NAMED)


def why_no_plan(failed: Plan, holding: Holding | None) -> str:
    """The solver's own reason may name no order, and advise a time limit that a re-plan does not have."""
    reason = failed.reason or ""
    if holding is None:
        return reason
    if not any(name in reason for name in holding.names):
        reason = _limits(holding.day, holding.names)
    return f"No room was found for {held_orders(holding)}. {reason}".strip()


def _limits(day: Day, names: list[str]) -> str:
    sentences = []
    for site in [site for site in day.sites if site.name in names][:_MOST_NAMED]:
        needs = [f"needs {listed(site.pumps, 'or')}"] if site.pumps else []
        needs += [f"must finish by {wall_clock(minute(site.finish_by))}"] if site.finish_by else []
        sentences += [f"{site.name} {listed(needs)}."] if needs else []
    return " ".join(sentences)

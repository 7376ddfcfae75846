"""What a change does, in words and rows."""

from collections.abc import Iterator, Mapping

from rmcdp.analysis.fleet.trucks import is_a_choice
from rmcdp.analysis.measure import judged_cost, judged_waiting, measure_of, sites_on_time
from rmcdp.analysis.money import Rates, bill
from rmcdp.analysis.what_if.changed_day import plants_meant, total_output
from rmcdp.analysis.what_if.changes import AS_TODAY
from rmcdp.analysis.what_if.effect import Effect
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.pours import pours_in
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Delivery, Plan
from rmcdp.wording.changes import describe
from rmcdp.wording.measure import (
    NOTHING,
    TextRow,
    better_or_worse,
    capitalised,
    declined,
    figure,
    in_brief,
    no_plan,
    result,
    signed,
    waiting_cell,
    waiting_name,
)
from rmcdp.wording.money import bill_cells, breakdown, money, what_is_counted
from rmcdp.wording.plan_difference import outcome, waiting_tells_it


def verdict(effect: Effect) -> str:
    day, before, after, change = effect.day, effect.before, effect.after, effect.change
    if effect.changed_day is None or not after.found:
        return f"{no_plan(after)} with these settings. {after.reason}"
    if change is None:
        return f"This makes the day possible, with {in_brief(day, after)}."
    old, new = judged_waiting(before), judged_waiting(after)
    if old == new and effect.measure != "cost" and (not change or effect.changed_day.gap_weight != day.gap_weight):
        return f"No change in {waiting_name(after)}: {new:,} min."
    if not change and old == new:
        return f"No change overall: {in_brief(day, after)}."
    text = capitalised(outcome(day, before, after, changed_day=effect.changed_day))
    return f"{text}: from {old:,} to {new:,}." if waiting_tells_it(day, before, after) else f"{text}."


def first_look(effect: Effect) -> str:
    return f"{verdict(effect)} Still searching…" if effect.after.found else "Searching…"


def remarks(effect: Effect) -> list[str]:
    """Says how far the verdict can be trusted, and why it may go against what one expects."""
    if not effect.after.found:
        return _other_trucks(effect)
    return [_certainty(effect), *_caveats(effect)] if effect.change else []


def _other_trucks(effect: Effect) -> list[str]:
    parts = [part for part in effect.changes.parts if part.trucks is not None]
    chosen = any(is_a_choice(effect.day, part.trucks or 0, part.scope) for part in parts)
    return ["Another choice of as many trucks is not ruled out."] if chosen and not effect.after.found else []


def in_money(effect: Effect, rates: Rates) -> str:
    if effect.changed_day is None or effect.change is None or not rates.given:
        return ""
    before, after = bill(effect.day, effect.before, rates), bill(effect.changed_day, effect.after, rates)
    if before == after:
        return ""
    return (
        f"At your rates{what_is_counted(rates)}: from {money(before.total, rates)} to {money(after.total, rates)}. "
        f"Today: {breakdown(before, rates, effect.day.volume_unit)}. "
        f"With the changes: {breakdown(after, rates, effect.day.volume_unit)}."
    )


def _certainty(effect: Effect) -> str:
    before, after = effect.before, effect.after
    if effect.is_exact:
        return "Both plans are proved best, so the difference is exact."
    if effect.day.spread:
        return "Both plans met the same simulated delays. A small difference may be only the luck of a search."
    for what, least in (("gain", before.lower_bound - after.cost), ("loss", after.lower_bound - before.cost)):
        if least > 0 and effect.measure == "waiting":
            return f"The {what} is proved to be at least {least:,} min."
        if least > 0:
            return f"No longer search could undo the {what}."
    return "These are the best plans found, not proved best, so a small difference may not be real."


def _caveats(effect: Effect) -> Iterator[str]:
    day, changes, direction = effect.day, effect.changes, effect.change or 0
    if direction and changes.gap_weight not in (None, day.gap_weight):
        yield "The two days weigh a wait in mid-pour differently, so compare their late starts and idle time."
    if (changes.traffic or 0) * direction < 0:
        yield "Other travel times shift each site's loads, which can suit the bay better or worse."
    if (changes.unload or 0) * direction < 0:
        yield "A site that unloads faster wants its next truck sooner, and so waits more easily."
    today = total_output(day, changes.scope) or 0
    step = max(plant.step_minutes for plant in plants_meant(day, changes.scope)) if effect.changed_day else 1
    if step > 1 and ((changes.output or today) - today) * direction > 0:
        yield (
            f"Loads start only every {step} min and no truck may come early, so another loading "
            "time can suit the requests better or worse. Set the plant's step to 1 min to see its output alone."
        )


def site_rows(effect: Effect) -> list[TextRow]:
    """Returns the sites that gain or lose."""
    will_calls = {site.name for pour in pours_in(effect.day) if pour[0].will_call for site in pour}

    def waiting(site: str, delivery: Delivery | None, plan: Plan) -> str:
        if delivery:
            return f"{delivery.waiting_minutes:,}"
        return "declined" if site in plan.declined else "will-call" if site in will_calls else "held"

    return [
        {
            "Site": site.site,
            "Effect": f"{'loses' if site.change > 0 else 'gains'} {abs(site.change):,} min"
            if site.before and site.after
            else NOTHING,
            "Waiting": " → ".join(
                (waiting(site.site, site.before, effect.before), waiting(site.site, site.after, effect.after))
            ),
        }
        for site in sorted(effect.sites, key=lambda site: bool(site.before and site.after))
        if site.change or not (site.before and site.after)
    ]


def scenario_rows(effects: Mapping[str, Effect], rates: Rates | None = None) -> list[TextRow]:
    """Today first."""
    if not effects:
        return []
    first = next(iter(effects.values()))
    measure = measure_of(first.day, *(effect.changed_day for effect in effects.values() if effect.changed_day))

    def row(name: str, changes: str, day: Day | None, plan: Plan, change: int | None) -> TextRow:
        waiting = waiting_cell(plan, first.before)
        failure = result(plan, 0) if day or plan.status == "infeasible" else "cannot be tried"
        cells = {"Scenario": name, "Changes": changes} | (waiting if plan.found else dict.fromkeys(waiting, failure))
        minutes = judged_waiting(plan) - judged_waiting(first.before)
        cells["Against today"] = NOTHING if change is None else signed(minutes, " min") if minutes else "0 min"
        if measure != "waiting":
            is_comparable = change is not None and day and day.gap_weight == first.day.gap_weight
            overall = better_or_worse(judged_cost(first.before), judged_cost(plan))
            cells["Overall"] = overall if is_comparable else NOTHING
        if rates and rates.complete:
            cells |= bill_cells(bill(day, plan, rates) if day and plan.found else None, rates)
        return cells | {
            "Sites on time": figure(plan, sites_on_time(plan), f" of {len(plan.deliveries) + len(plan.declined)}"),
            "Trucks used": figure(plan, plan.trucks_used),
            "Last truck back": NOTHING if plan.last_back is None else wall_clock(plan.last_back),
        }

    def what(effect: Effect) -> str:
        return (
            "Already part of the day"
            if effect.changes == AS_TODAY
            else describe(effect.day, effect.changes, effect.changed_day)
        )

    others = (
        row(name, what(effect), effect.changed_day, effect.after, effect.change) for name, effect in effects.items()
    )
    return [row("Today", NOTHING, first.day, first.before, None), *others]


def scenario_notes(effects: Mapping[str, Effect]) -> list[str]:
    """Returns what the table leaves unexplained."""
    notes = {
        name: [
            effect.after.reason,
            *_other_trucks(effect),
            declined(effect.after),
            *effect.after.warnings[:1],
            *_caveats(effect),
        ]
        for name, effect in effects.items()
    }
    return [f"{name}: {' '.join(filter(None, parts))}" for name, parts in notes.items() if any(parts)]

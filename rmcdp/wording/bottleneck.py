"""What holds the day up, and what would help, in words."""

from rmcdp.analysis.causes.bottleneck import Bottleneck, Easing
from rmcdp.analysis.causes.remedies import LEAST_GAIN, Remedy
from rmcdp.analysis.fleet.trucks import PlantAndSize, at_work, count_trucks, is_mixed, truck_numbers, trucks_are_alike
from rmcdp.analysis.measure import is_proved_best, judged_cost
from rmcdp.analysis.money import NO_RATES, Rates
from rmcdp.analysis.what_if.changes import Changes
from rmcdp.dayfile.day import Day
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Plan
from rmcdp.wording.changes import at_plant, where
from rmcdp.wording.measure import capitalised, in_brief, listed, no_plan, waiting_change
from rmcdp.wording.plan_difference import outcome

_SUSPECTS = {
    "fleet": "the fleet",
    "bay": "the loading bay",
    "opening": "the opening time",
    "stop": "the plant stop",
    "step": "the loading step",
    "pump": "the number of pumps",
    "shift": "the length of the shifts",
}


def _easing(day: Day, changes: Changes) -> str:
    there = at_plant(day, changes.plant)
    if changes.trucks or changes.fleet:
        return "one more truck" + "".join(
            where(day, PlantAndSize(change.plant, change.size)) for change in changes.fleet or ()
        )
    if changes.pump:
        return f"another pump like {changes.pump}"
    if changes.shift:
        return f"allowing {changes.shift} min longer shifts"
    if changes.output:
        return f"{f'faster loading{there}' if there else 'a faster plant'} ({changes.output:g} {day.volume_unit}/h)"
    if changes.opens:
        return f"opening {-changes.opens} min earlier{there}"
    return f"loading through the stops{there}" if changes.no_stops else f"loading at any minute{there}"


def _gives(found: Bottleneck, trial: Easing, rates: Rates = NO_RATES) -> str:
    return outcome(found.day, found.today, trial.plan, rates, trial.day, trucks=trial.suspect != "fleet")


def bottleneck_sentence(found: Bottleneck, plan: Plan, rates: Rates = NO_RATES) -> str:
    """Says what holds the plan back. `plan` is the one on screen, which may be worse than the best that is known."""
    day, today, worst = found.day, found.today, found.worst
    if not today.found:
        cures = listed([_easing(day, trial.changes) for trial in found.trials if trial.plan.found], "or")
        if cures:
            return f"{capitalised(cures)} would make the day possible."
        return f"{no_plan(today, *(trial.plan for trial in found.trials))} with any small change that was tried."
    better = judged_cost(plan) - judged_cost(today) if plan.found else 0
    if better > (worst.gain if worst else 0):
        return f"A better plan would help most: {outcome(day, plan, today, rates)} with the same orders and trucks."
    if worst:
        base = ", on top of a better plan" if better > 0 else ""
        gives = f"{_easing(day, worst.changes)} gives {_gives(found, worst, rates)}"
        others = (
            f" {capitalised(_easing(day, trial.changes))} gives {_gives(found, trial, rates)}."
            for trial in found.trials[1:2]
            if trial.gain
        )
        return f"The bottleneck is {_suspect(found, worst)}: {gives}{base}.{''.join(others)}"
    if not found.trials:
        return "There is no bottleneck to ease: the fleet has no limit, and loading cannot be faster."
    tried = listed([_easing(day, trial.changes) for trial in found.trials], "or")
    surely = "" if is_proved_best(today) else " clear"
    return f"No single bottleneck: solving again shows no{surely} gain from {tried}."


def _suspect(found: Bottleneck, trial: Easing) -> str:
    """Where the extra truck helps while others stay parked, the fleet is not too small."""
    day, in_service = found.day, len(truck_numbers(found.day))
    has_spare = at_work(day, found.today).total() < in_service or trial.plan.trucks_used <= in_service
    if trial.suspect == "fleet" and (is_mixed(day) or not trucks_are_alike(day)) and has_spare:
        return "the mix of trucks, not their number"
    return _SUSPECTS[trial.suspect]


def extra_truck_against_money(found: Bottleneck, trial: Easing) -> str:
    """Explains a day on which one more truck helps most, while the rates advise no larger fleet."""
    easing, gain = capitalised(_easing(found.day, trial.changes)), _gives(found, trial)
    return f"{easing} would give {gain}, but no larger fleet that was tried is cheaper at your rates."


def truck_or_plant(found: Bottleneck, rates: Rates = NO_RATES) -> str:
    """Whether one more truck or a faster plant would help more."""
    day, trials = found.day, [trial for trial in found.trials if trial.suspect in ("fleet", "bay")]
    if not trials:
        return "The fleet has no limit and loading cannot be faster, so neither trucks nor the plant hold the day up."
    if found.today.found:
        return capitalised(_which_helps_more(found, trials, rates))
    if cures := [_easing(day, trial.changes) for trial in trials if trial.plan.found]:
        return f"{capitalised(' or '.join(cures))} would make the day possible."
    tried = " or ".join(_easing(day, trial.changes) for trial in trials)
    return f"{no_plan(*(trial.plan for trial in trials))} with {tried} either."


def _which_helps_more(found: Bottleneck, trials: list[Easing], rates: Rates) -> str:
    day = found.day
    (first, most), *others = ((_easing(day, trial.changes), trial.gain) for trial in trials)
    saving = _gives(found, trials[0], rates) if most else ""
    no_help = "not help" if all(is_proved_best(trial.plan) for trial in trials) else "not clearly help"
    if not others:
        other = "The fleet already has no limit." if count_trucks(day) is None else "Loading cannot be faster."
        return f"{first} would {f'give {saving}' if most else no_help}. {other}"
    second, least = others[0]
    if most == 0:
        return f"neither {first} nor {second} would {no_help.removeprefix('not ')}."
    if most == least:
        return f"{first} and {second} would help alike: {saving}."
    against = f", against {_gives(found, trials[1], rates)}" if least else ""
    return f"{first} would help more than {second}: {saving}{against}."


def remedy_action(remedy: Remedy) -> str:
    changes = remedy.changes
    if changes.order:
        why = ", out of the rush" if remedy.kind == "rush" else ""
        return f"Ask {changes.order.name} to take {wall_clock(changes.order.requested or 0)}{why}"
    if changes.shift:
        return f"Allow {changes.shift} min longer shifts"
    if changes.opens:
        return f"Open {-changes.opens} min earlier{at_plant(remedy.day, changes.plant)}"
    return "Use a better plan" if remedy.kind == "replan" else capitalised(_easing(remedy.day, changes))


def remedy_result(day: Day, remedy: Remedy, rates: Rates = NO_RATES) -> str:
    """`day` is the one that the remedy would change."""
    if remedy.changes.order and remedy.minutes >= LEAST_GAIN:
        return f"{waiting_change(-remedy.minutes, remedy.plan)} for the others"
    return outcome(day, remedy.before, remedy.plan, rates, remedy.day, trucks=remedy.kind != "truck")


def remedy_basis(remedy: Remedy) -> str:
    becomes = f"The day then has {in_brief(remedy.day, remedy.plan)}."
    if remedy.kind == "replan":
        return f"Same orders, same plant. {becomes}"
    return f"{becomes} {'Both plans are proved best.' if remedy.proved else 'Best plans found, not proved best.'}"

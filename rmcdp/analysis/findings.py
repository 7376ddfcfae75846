"""Everything that the report for management needs solved."""

from collections.abc import Mapping
from dataclasses import dataclass

from rmcdp.analysis.causes.bottleneck import Bottleneck, find_bottleneck
from rmcdp.analysis.compare import Gain, gain_of
from rmcdp.analysis.effort import QUICK, Effort, ShouldStop, StoppedError, never, usual_effort
from rmcdp.analysis.fleet.advice import fleets_to_try
from rmcdp.analysis.savings import SavingStep, adding_up_to, saving_steps
from rmcdp.analysis.what_if.effect import Effect
from rmcdp.analysis.what_if.scenarios import Scenarios, scenario_effects
from rmcdp.analysis.what_if.sliders import SLIDERS
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.analysis.what_if.sweep import Curve, sweep
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan

_MOST_ROUNDS = 6


@dataclass(frozen=True)
class Findings:
    day: Day
    plan: Plan
    """The best that is known. Every figure for today is of this one."""
    given: Plan
    """The plan that the report was asked for."""
    gain: Gain | None
    """None where the day has no plan."""
    steps: list[SavingStep]
    curve: Curve
    bottleneck: Bottleneck
    scenarios: Mapping[str, Effect]


def gather(
    day: Day,
    plan: Plan,
    *,
    what_if: WhatIf | None = None,
    scenarios: Scenarios | None = None,
    steps: list[SavingStep] | None = None,
    effort: Effort | None = None,
    should_stop: ShouldStop = never,
) -> Findings:
    """Works out all that the management report says, or raises `StoppedError`.

    It takes ten to forty seconds, less what `what_if` and `steps` hold already.
    """
    what_if, for_steps, effort = what_if or WhatIf(day, plan), effort or usual_effort(day), effort or QUICK
    fleets = fleets_to_try(day, plan)
    what_if.solve(effort=effort, should_stop=should_stop)
    if not steps and what_if.best_known().found:
        steps = saving_steps(gain_of(day, what_if.best_known()), for_steps, should_stop, offer=what_if.offer)
    # Each of these can improve on the others' plans, so they are read again until today's has stood still.
    for rounds in range(_MOST_ROUNDS):
        before = what_if.best_known()
        curves = list(sweep(what_if, SLIDERS["trucks"], fleets, effort, should_stop=should_stop))
        bottleneck = find_bottleneck(what_if, effort, should_stop)
        effects = scenario_effects(what_if, scenarios or {}, effort, should_stop)
        if should_stop():
            raise StoppedError
        if rounds and what_if.best_known() == before:
            break
    assert bottleneck is not None, "it was not stopped"
    today = bottleneck.today
    gain = gain_of(day, today) if today.found else None
    steps = adding_up_to(gain, steps or saving_steps(gain, for_steps, should_stop)) if gain else []
    return Findings(day, today, plan, gain, steps, curves[-1], bottleneck, effects)

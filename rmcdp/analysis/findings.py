"""Everything that the report for management needs solved."""

from collections.abc import Mapping
from dataclasses import dataclass

from rmcdp.analysis.bottleneck import Bottleneck, find_bottleneck
from rmcdp.analysis.compare import Gain, gain_of
from rmcdp.analysis.effect import Effect
from rmcdp.analysis.effort import QUICK, Effort, usual_effort
from rmcdp.analysis.fleet import fleets_to_try
from rmcdp.analysis.savings import Step, saving_steps
from rmcdp.analysis.scenarios import Scenarios, scenario_effects
from rmcdp.analysis.sliders import SLIDERS
from rmcdp.analysis.sweep import Curve, sweep
from rmcdp.analysis.whatif import WhatIf
from rmcdp.model.day import Day
from rmcdp.model.plan import Plan


@dataclass(frozen=True)
class Findings:
    day: Day
    plan: Plan
    gain: Gain | None
    """None where the day has no plan."""
    steps: list[Step]
    curve: Curve
    bottleneck: Bottleneck
    scenarios: Mapping[str, Effect]


def gather(
    day: Day,
    plan: Plan,
    *,
    what_if: WhatIf | None = None,
    scenarios: Scenarios | None = None,
    steps: list[Step] | None = None,
    effort: Effort | None = None,
) -> Findings:
    """It takes ten to forty seconds, less what `what_if` and `steps` hold already."""
    what_if, for_steps, effort = what_if or WhatIf(day, plan), effort or usual_effort(day), effort or QUICK
    fleets = fleets_to_try(day, plan)
    # Each of these can improve on the others' plans, so all are solved once before any is read.
    for _ in range(2):
        *_, curve = sweep(what_if, SLIDERS["trucks"], fleets, effort)
        bottleneck = find_bottleneck(what_if, effort)
        effects = scenario_effects(what_if, scenarios or {}, effort)
    assert bottleneck is not None, "nothing stops it"
    gain = gain_of(day, plan) if plan.found else None
    if steps is None:
        steps = saving_steps(gain, for_steps) if gain else []
    return Findings(day, plan, gain, steps, curve, bottleneck, effects)

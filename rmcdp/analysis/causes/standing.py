"""What a few minutes of standing would give, on a day that allows for delays but lets no truck come early."""

from rmcdp.analysis.effort import Effort, ShouldStop, never
from rmcdp.analysis.what_if.changes import Changes
from rmcdp.analysis.what_if.effect import Effect, luck
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.pours import sent_orders

STANDING_MINUTES = 10


def lacks_standing(day: Day) -> bool:
    """Whether the day's own limit keeps some order's trucks from coming early. An order's own limit is the site's."""
    has_order = any(site.stand_minutes is None for site in sent_orders(day))
    return day.spread is not None and not day.stand_minutes and has_order


def with_standing(what_if: WhatIf, effort: Effort, should_stop: ShouldStop = never) -> Effect:
    return what_if.effect(Changes(stand=STANDING_MINUTES), effort, should_stop)


def clearly_helps(effect: Effect) -> bool:
    return -(effect.change or 0) > luck(effect.before)

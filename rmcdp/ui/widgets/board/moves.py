"""Making and lifting pins on the open day."""

from collections import Counter

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.replanning import pins
from rmcdp.dispatch.replanning.pins import Move
from rmcdp.model.faults import InputError, counted
from rmcdp.model.plan import Plan
from rmcdp.store.memory import PLANTS_BEFORE
from rmcdp.ui import session
from rmcdp.ui.widgets.board.clashes import clash_of
from rmcdp.ui.widgets.board.pin_forms import TypedMove, pin_list
from rmcdp.ui.widgets.board.steps import Steps

_NOT_THE_PIN = "The gain comes from searching again, not from the pin."


class Moves:
    """Each change that works ends this run of the page. One that does not leaves its reason as the outcome."""

    def __init__(self, steps: Steps) -> None:
        self.steps, self._before = steps, session.recall(PLANTS_BEFORE, {})
        self.in_force = pins.moves_in_force(steps.day, steps.plan, self._before)

    def make(self, move: Move) -> None:
        steps = self.steps
        changed = None
        try:
            changed = pins.with_move(steps.day, steps.plan, move)
            plan = steps.replanned(changed)
        except InputError as error:
            clash = changed and clash_of(steps.day, steps.plan, move)
            steps.refuse(clash or " ".join(fault.message for fault in error.faults), f"Not moved: {move.label}.")
            return
        memory = {}
        if move.plant is not None:
            memory[PLANTS_BEFORE] = pins.plants_before(steps.day, steps.plan, move, self._before)
        is_luck = plan.likely_cost < steps.plan.likely_cost and pins.only_adds_pins(steps.day, changed)
        steps.keep(f"pinned {move.label}", changed, plan, remark=_NOT_THE_PIN if is_luck else "", memory=memory)

    def make_typed(self, typed: TypedMove) -> None:
        try:
            move = typed.read(self.steps.day, self.steps.plan)
        except InputError as error:
            self.steps.refuse(str(error))
        else:
            self.make(move)

    def lift(self, moves: list[Move]) -> None:
        steps = self.steps
        try:
            changed = pins.without(steps.day, moves, self._before)
            plan = steps.replanned(changed)
        except InputError as error:
            steps.refuse(" ".join(fault.message for fault in error.faults), "Not lifted.")
        else:
            steps.keep(f"lifted {moves[0].label if len(moves) == 1 else counted(len(moves), 'pin')}", changed, plan)


def lift_without_a_plan(day: Day, failed: Plan) -> Day | None:
    """List the pins of a day with no plan, and so no board. Returns the day without those just lifted."""
    before = session.recall(PLANTS_BEFORE, {})
    # With no plan, only the day knows which loads have left.
    gone = Counter(load.site for load in day.dispatched if not load.rejected)
    moves = pins.moves_in_force(day, failed, before)
    if not (in_force := [move for move in moves if move.number is None or move.number > gone[move.site]]):
        return None
    st.markdown("**Pins on this day**")
    lifted = pin_list(in_force)
    return pins.without(day, lifted, before) if lifted else None

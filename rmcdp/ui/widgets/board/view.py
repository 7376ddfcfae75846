"""The plan as a chart or as a board, with the pins and what the last move cost."""

import hashlib
import time
from collections.abc import Set
from typing import Any, Literal

import streamlit as st

from rmcdp.charts.gantt.board import BoardView, board_data
from rmcdp.charts.gantt.sites import site_gantt, with_risks_noted
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import several_plants
from rmcdp.dispatch.replanning.pins import Move
from rmcdp.ui.plan.plant_choice import chosen_plant
from rmcdp.ui.widgets.board.moves import Moves
from rmcdp.ui.widgets.board.pin_forms import move_form, pin_list
from rmcdp.ui.widgets.board.steps import Steps
from rmcdp.ui.widgets.board.timeline import timeline
from rmcdp.ui.widgets.chart import gantt_chart
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.ui.widgets.undo import undo_button

_VIEW, _ACTION, _ACTIONS_TAKEN = "board-view-choice", "board-action", "board-actions-taken"
_TITLES = {"chart": "Chart", "site": "Move times", "truck": "Move trucks", "plant": "Move plants"}
_BAR_PIXELS = 48
_BOARD_PIXELS = 580
"""The most: with its buttons, a screen of 1366×768. More rows scroll under the clock."""
_HEAD_START_SECONDS = 0.4
"""After a drop, the browser gets the board alone for this long. Sent with the page's other charts, it is drawn only
when they all are, which `benchmarks/responses.py` shows to take about a second more."""
_ANSWER_DUE = "board-answer-due"


def view_choice(day: Day) -> None:
    st.segmented_control(
        "Chart or board",
        _views(day),
        default="chart",
        format_func=_TITLES.__getitem__,
        required=True,
        key=_VIEW,
        label_visibility="collapsed",
        persist_state="session",
    )


def _views(day: Day) -> list[str]:
    return [view for view in _TITLES if view != "plant" or several_plants(day)]


def _chosen_view(day: Day) -> BoardView | Literal["chart"]:
    view: Any = st.session_state.get(_VIEW)
    return view if view in _views(day) else "chart"


def chart_or_board(steps: Steps, *, height: int, key: str, at_risk: Set[str] = frozenset()) -> None:
    """Draw what `view_choice` and `plant_choice` say. The other arguments are the chart's."""
    day, plan, moves = steps.day, steps.plan, Moves(steps)
    view, plant = _chosen_view(day), chosen_plant(day)
    if action := st.session_state.get(_ACTION):
        _take(action, moves)
    has_bar = view != "chart" or bool(moves.in_force or steps.outcome)
    with st.container(gap="xsmall"):
        if has_bar:
            _bar(steps, moves)
        if view == "chart":
            gantt_chart(with_risks_noted(site_gantt(day, plan, plant), at_risk), key, height - _BAR_PIXELS * has_bar)
            return
        scope = _digest((view, plant, steps.day_key))
        version = [_basis(steps), scope, st.session_state.get(_ACTIONS_TAKEN, 0)]
        frame = {"height": _BOARD_PIXELS, "scope": scope, "version": " ".join(map(str, version))}
        timeline(board_data(day, plan, view, moves.in_force, plant) | frame, "board", _note_action)
    if st.session_state.pop(_ANSWER_DUE, False):
        time.sleep(_HEAD_START_SECONDS)


def _basis(steps: Steps) -> str:
    """Names the day and plan that the board shows, so that a drop on an older one can be refused."""
    return _digest((steps.day.to_json(), steps.plan.to_json()["loads"]))


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode(errors="replace")).hexdigest()[:16]


def _note_action(action: Any) -> None:
    if action:
        st.session_state[_ACTION] = action


def _take(action: dict[str, Any], moves: Moves) -> None:
    """The count gives the board a new version, on which a bar that was refused springs back."""
    st.session_state[_ACTIONS_TAKEN] = st.session_state.get(_ACTIONS_TAKEN, 0) + 1
    del st.session_state[_ACTION]
    st.session_state[_ANSWER_DUE] = True
    if not action["version"].startswith(_basis(moves.steps)):
        moves.steps.refuse("The plan had changed meanwhile. Here it is as it stands now.")
    elif lift := action.get("lift"):
        moves.lift([move for move in moves.in_force if move.site == lift["site"] and move.number in lift["numbers"]])
    else:
        moves.make(Move(**action["move"]))


def _bar(steps: Steps, moves: Moves) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False, key="board-bar"):
        said = st.container(key="board-outcome")
        with st.popover("Type a move", icon=":material/keyboard:"):
            typed = move_form(steps.day, steps.plan)
        with st.popover(f"Pins ({len(moves.in_force)})", icon=":material/push_pin:", disabled=not moves.in_force):
            lifted = pin_list(moves.in_force)
        undo_button("board-undo", steps.note_undone)
    if typed:
        moves.make_typed(typed)
    elif lifted:
        moves.lift(lifted)
    with said:
        if outcome := steps.outcome:
            heading = f"**{escape_markdown(outcome.heading)}**"
            st.markdown(f"{f':red[{heading}]' if outcome.is_refusal else heading} {escape_markdown(outcome.text)}")
        else:
            st.markdown(":gray[What you move is pinned, and the rest is planned around it.]")

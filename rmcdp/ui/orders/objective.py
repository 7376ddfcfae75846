"""The day's single settings, and what its plans are judged by."""

from functools import partial

import streamlit as st

from rmcdp.dayfile.day import BALANCED
from rmcdp.dayfile.fields import DAY_FIELDS, WEIGHT_FIELDS
from rmcdp.editor.draft import USUAL_DELAYS, Draft
from rmcdp.editor.edits import with_delays, with_objective
from rmcdp.session.open_day import OpenDay
from rmcdp.ui.orders.editing.inputs import box, choice, in_use
from rmcdp.wording.outlook import ALLOW_FOR_DELAYS, DELAYS_HELP

NAMES = {"least_waiting": "Least waiting", "balanced": "Balanced", "own": "My own prices"}
_PRICES_IN_A_ROW = 3
_MEANINGS = [
    "Only the sites' waiting counts. Among equal plans, the one with fewer trucks wins.",
    f"Saves trucks and driving too. One more truck is called in only if it saves over "
    f"{BALANCED.truck // BALANCED.waiting} min of waiting, and a minute of waiting is worth "
    f"{BALANCED.waiting // BALANCED.truck_minute} min of driving.",
    "Say what each thing costs you, in whole numbers such as cents. They are kept while you try the other two.",
]


def setting_boxes(current: OpenDay, *names: str) -> None:
    def change(name: str, draft: Draft, text: str) -> Draft:
        return draft.but(settings=draft.settings.with_cells({name: text}))

    for name in names:
        text = current.draft.settings.cells.get(name, "")
        box(current, f"setting-{name}", (DAY_FIELDS | WEIGHT_FIELDS)[name], text, partial(change, name))


def delays(current: OpenDay) -> None:
    allowed = current.draft.allows_for_delays
    st.toggle(ALLOW_FOR_DELAYS, allowed, help=DELAYS_HELP, **choice(current, "allows_for_delays", with_delays))
    if allowed:
        for column, name in zip(st.columns(_PRICES_IN_A_ROW), USUAL_DELAYS, strict=False):
            with column:
                setting_boxes(current, name)


def objective(current: OpenDay) -> None:
    draft = current.draft
    st.radio(
        "What to plan for",
        list(NAMES),
        list(NAMES).index(draft.objective),
        format_func=NAMES.__getitem__,
        captions=_MEANINGS,
        **choice(current, "objective", with_objective),
    )
    declines = "declined" in draft.settings.cells or "may_decline" in in_use(draft.rows)
    names = [name for name in WEIGHT_FIELDS if (declines if name == "declined" else draft.objective == "own")]
    columns = st.columns(_PRICES_IN_A_ROW)
    for index, name in enumerate(names):
        with columns[index % _PRICES_IN_A_ROW]:
            setting_boxes(current, name)

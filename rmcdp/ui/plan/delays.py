"""Allowing for ordinary delays: the choice, the pours most at risk, and what standing would give."""

import streamlit as st

from rmcdp.analysis.causes.remedies import EFFORT
from rmcdp.analysis.causes.standing import STANDING_MINUTES, clearly_helps, lacks_standing, with_standing
from rmcdp.analysis.measure import judged_waiting
from rmcdp.analysis.simulation import most_at_risk, outlook_of
from rmcdp.analysis.what_if.effect import Effect
from rmcdp.dayfile.day import Day, SpreadRecord
from rmcdp.dayfile.validate import edited
from rmcdp.model.limits import MAX_SPREAD_PERCENT
from rmcdp.model.plan import Plan
from rmcdp.session.jobs import Priority
from rmcdp.ui import session, solving
from rmcdp.ui.jobs import redraw_when_done, tab_jobs
from rmcdp.ui.plan.controls import chosen_settings
from rmcdp.ui.what_if.versions import what_if_of
from rmcdp.ui.widgets.rates import saved_rates
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.outlook import ALLOW_FOR_DELAYS, DELAYS_HELP, SPREAD_HELP, risk
from rmcdp.wording.plan_difference import outcome

_SEARCH = "standing-search"


def delays(day: Day, plan: Plan) -> None:
    with st.container(gap="xsmall", key="delays"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.toggle(
                ALLOW_FOR_DELAYS,
                day.spread is not None,
                # A new key, so that the switch follows Undo and other tabs.
                f"allow-for-delays-{day.spread is not None}",
                DELAYS_HELP,
                plan_for_delays,
                (day, None if day.spread else SpreadRecord()),
            )
            if day.spread:
                _assumption(day, day.spread)
        if outlook := outlook_of(day, plan):
            st.markdown(
                f"The sites wait {plan.waiting_minutes:,} min as planned, **{judged_waiting(plan):,} min are likely**, "
                f"and one day in ten brings over {outlook.waiting.bad_day:,} min."
            )
            lines = [f"- **{escape_markdown(site.site)}:** {risk(site)}" for site in most_at_risk(day, plan)]
            st.markdown("\n".join([":red[**Most at risk**]", *lines]) if lines else "No pour stands out as at risk.")


def plan_for_delays(day: Day, spread: SpreadRecord | None) -> None:
    """Give the day this spread, or none, and plan it again."""
    if session.current_day() != day or spread == day.spread:
        return
    changed = edited(day, spread=spread and spread.to_json())
    session.set_day("allowing for delays" if spread else "no longer allowing for delays", changed)
    solving.start(changed, chosen_settings())


def _assumption(day: Day, spread: SpreadRecord) -> None:
    keys = {name: f"assumed-{name}-{percent}" for name, percent in spread}

    def take() -> None:
        plan_for_delays(day, SpreadRecord(**{name: st.session_state[key] for name, key in keys.items()}))

    label = f"Assuming that drives vary by ±{spread.travel}% and unloading by ±{spread.unload}%"
    # A new key closes it once the figures are taken.
    with st.popover(label, type="tertiary", key=" ".join(keys.values())), st.form("assumed-delays", border=False):
        for name, what in (("travel", "Drives vary by (%)"), ("unload", "Unloading varies by (%)")):
            st.number_input(what, 0, MAX_SPREAD_PERCENT, getattr(spread, name), 5, key=keys[name], help=SPREAD_HELP)
        st.form_submit_button("Plan for these", on_click=take)


def standing_advice(day: Day, plan: Plan) -> None:
    """It starts a search, so call it last."""
    if not (lacks_standing(day) and judged_waiting(plan) and any(not load.dispatched for load in plan.loads)):
        return
    what_if = what_if_of(day, plan)
    job = tab_jobs().job_for(
        _SEARCH, (day, plan), lambda job: with_standing(what_if, EFFORT, job.should_stop), Priority.ADVICE
    )
    opening = f"**Trucks may not stand on site, so none can be sent early.** {STANDING_MINUTES} min of standing would"
    with st.container(horizontal=True, vertical_alignment="center", key="standing-advice"):
        if not job.done():
            st.markdown(f"{opening} give… :gray[working it out]")
            redraw_when_done(job)
        elif clearly_helps(effect := job.result()):
            gain = outcome(day, effect.before, effect.after, saved_rates(), effect.changed_day)
            st.markdown(f"{opening} give {escape_markdown(gain)}.", width="content")
            st.button("Let trucks stand", key="let-stand", on_click=_let_stand, args=(effect,))
        else:
            st.markdown(f"{opening} not clearly help here.")


def _let_stand(effect: Effect) -> None:
    if effect.changed_day is None or session.current_day() != effect.day or solving.running(effect.day):
        session.notify("The day has changed meanwhile, so nothing was applied.")
        return
    session.set_day("letting trucks stand", effect.changed_day, effect.after)
    calls = " During the day lists whom to call." if effect.day.now else " Undo is on the Orders page."
    session.notify(f"Trucks may now stand on site for up to {STANDING_MINUTES} min.{calls}")

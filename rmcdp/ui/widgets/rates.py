"""The user's own costs. They hold for all days."""

from collections.abc import Iterable

import streamlit as st

from rmcdp.analysis.by_rates import day_by_rates, is_planned_by, missing_rate, plan_by_rates
from rmcdp.analysis.effort import Effort
from rmcdp.analysis.money import NO_RATES, Rates, bill, parse_rates
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive.hours import shift_record
from rmcdp.model.faults import InputError
from rmcdp.sheets.cells.rates import read_rate
from rmcdp.solvers import search
from rmcdp.solvers.registry import DEFAULT_SOLVER
from rmcdp.ui import session
from rmcdp.ui.jobs import awaited
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.money import money

_PREFERENCE = "rates"
_EFFORT = Effort(seconds=5)
_FIELDS = {
    "truck_hour": ("A truck-hour costs", "With its driver, for each hour from its start until it is home."),
    "waiting_hour": ("An hour of site waiting costs", "A late start or an idle crew."),
    "call_out_hours": ("Minimum call-out, hours", "A truck that works at all is paid for at least this long."),
    "driving_hour": ("An hour of driving adds", "Fuel and wear, on top of the truck-hour. Standing loaded counts too."),
    "overtime_hour": ("An hour of overtime adds", "On top of the truck-hour. Set-up says when overtime begins."),
    "declined_volume": ("Each unit of volume declined costs", "The margin that is lost."),
}
_CURRENCIES = {"US": "$", "CA": "$", "AU": "$", "NZ": "$", "GB": "£", "CH": "CHF"}
_EURO = ("AT", "BE", "DE", "ES", "FI", "FR", "GR", "IE", "IT", "NL", "PT")


def saved_rates() -> Rates:
    """Give the user's rates. Until a currency is typed, it is that of the browser's country."""
    try:
        rates = parse_rates(session.preference(_PREFERENCE, {}))
    except InputError:
        rates = NO_RATES
    country = (st.context.locale or "").rpartition("-")[2].upper()
    currency = rates.currency.strip() or ("€" if country in _EURO else _CURRENCIES.get(country, "¤"))
    return rates.model_copy(update={"currency": currency})


def rates_button(day: Day, other_days: Iterable[Day] = (), *, offers_to_plan: bool = True) -> None:
    """Offer the rates. Those for overtime and declined volume are asked for only if one of these days can have any."""
    rates = saved_rates()
    days = day, *other_days
    shifts = (shift_record(one_day, group) for one_day in days for group in one_day.trucks)
    applies = {
        "overtime_hour": any(shift.overtime_after_minutes is not None for shift in shifts),
        "declined_volume": any(site.may_decline for one_day in days for site in one_day.sites),
    }
    with st.popover("In money", icon=":material/payments:"):
        fields = [name for name in _FIELDS if applies.get(name, True) or getattr(rates, name) is not None]
        cells = [cell for _ in range(len(fields) // 2 + 1) for cell in st.columns(2, width=520)]
        for field, cell in zip(fields, cells, strict=False):
            with cell:
                _rate_box(field, getattr(rates, field))
        cells[len(fields)].text_input("Currency", rates.currency, 8, "rate-currency", on_change=_save_currency)
        if offers_to_plan:
            _offer_to_plan(day, rates)


def _rate_box(field: str, saved: float | None) -> None:
    """A text box, because a browser's number box drops the comma of "85,50" and cannot be emptied."""
    key, shown = f"rate-{field}", "" if saved is None else f"{saved:.12g}"
    refused, fault = st.session_state.get(f"{key}-fault", (None, None))
    is_refused = fault and st.session_state.get(key) == refused
    if not is_refused and st.session_state.get(key) != shown:
        st.session_state[key] = shown
    label, meaning = _FIELDS[field]
    st.text_input(label, key=key, placeholder="your own figure", help=meaning, on_change=_save_rate, args=(field,))
    if is_refused:
        st.error(escape_markdown(f"{fault} " + (f"The rate is still {shown}." if shown else "No rate is set.")))


def _offer_to_plan(day: Day, rates: Rates) -> None:
    if missing := missing_rate(day, rates):
        st.caption(missing, width=520)
    elif is_planned_by(day, rates):
        st.caption("This day is planned by these rates. The planner keeps this very sum low.")
    else:
        is_clicked = st.button("Plan this day by these rates")
        st.caption("The planner then keeps this very sum low. It starts from today's plan, so the sum cannot rise.")
        if is_clicked:
            with awaited(), st.spinner("Planning…"):
                _use_rates(day, rates)
            st.rerun()


def _use_rates(day: Day, rates: Rates) -> None:
    try:
        priced = day_by_rates(day, rates)
    except InputError as error:
        session.notify(str(error))
        return
    before, after, change = session.in_force().plan(day), None, ""
    if before:
        after = plan_by_rates(priced, before, _EFFORT, DEFAULT_SOLVER if search.is_compiled(priced) else "priority")
        change = _saving(bill(day, before, rates).total - bill(priced, after, rates).total, rates)
    if session.current_day() != day:
        session.notify("The day has changed meanwhile, so it was not planned by your rates.")
        return
    session.set_day("planning by your rates", priced, after)
    calls = " During the day lists whom to call." if day.now else ""
    session.notify(f"The day is now planned by your rates{change}.{calls} Undo is on the Orders page.")


def _saving(saved: float, rates: Rates) -> str:
    return f", which saves {money(saved, rates)}" if round(saved) > 0 else "; no cheaper plan was found"


def _save_rate(field: str) -> None:
    rates, text = saved_rates(), st.session_state[f"rate-{field}"]
    try:
        rate = read_rate(text, "h" if field == "call_out_hours" else rates.currency)
        session.set_preference(_PREFERENCE, parse_rates(rates.model_dump() | {field: rate}).model_dump())
    except InputError as error:
        st.session_state[f"rate-{field}-fault"] = text, str(error)


def _save_currency() -> None:
    session.set_preference(_PREFERENCE, saved_rates().model_dump() | {"currency": st.session_state["rate-currency"]})

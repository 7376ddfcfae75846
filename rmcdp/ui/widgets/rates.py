"""The user's own costs. They hold for all days."""

from collections.abc import Iterable

import streamlit as st

from rmcdp.analysis.money import NO_RATES, Rates, parse_rates, weights_from
from rmcdp.dayfile.day import Day, Weights
from rmcdp.dayfile.validate import edited
from rmcdp.model.faults import InputError
from rmcdp.sheets.cells.rates import read_rate
from rmcdp.ui import session
from rmcdp.ui.widgets.text import escape_markdown

_PREFERENCE = "rates"
_FIELDS = {
    "truck_hour": ("A truck-hour costs", "With its driver, for each hour from its start until it is home."),
    "waiting_hour": ("An hour of site waiting costs", "A late start or an idle crew."),
    "call_out_hours": ("Minimum call-out, hours", "A truck that works at all is paid for at least this long."),
    "driving_hour": ("An hour of driving adds", "Fuel and wear, on top of the truck-hour. Standing adds nothing."),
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


def rates_button(day: Day, other_days: Iterable[Day] = ()) -> None:
    """Offer the rates. That for declined volume is asked for only if one of these days may decline an order."""
    rates = saved_rates()
    may_decline = any(site.may_decline for one_day in (day, *other_days) for site in one_day.sites)
    asks_declined = may_decline or rates.declined_volume is not None
    with st.popover("In money", icon=":material/payments:"):
        fields = [name for name in _FIELDS if name != "declined_volume" or asks_declined]
        cells = [cell for _ in range(3) for cell in st.columns(2, width=520)]
        for field, cell in zip(fields, cells, strict=False):
            with cell:
                _rate_box(field, getattr(rates, field))
        cells[len(fields)].text_input("Currency", rates.currency, 8, "rate-currency", on_change=_save_currency)
        _plan_by_rates(day, weights_from(rates, day.weights))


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


def _plan_by_rates(day: Day, weights: Weights | None) -> None:
    if weights is None:
        st.caption("With the first two figures, trucks can be set against waiting.")
    elif weights == day.weights:
        st.caption("This day is planned by these rates.")
    else:
        st.button("Plan this day by these rates", on_click=_use_weights, args=(day, weights))
        st.caption(
            f"The planner then counts {weights.waiting:,} points for a minute of waiting, {weights.truck_minute:,} for "
            f"a minute of driving or standing, and {weights.truck:,} for calling a truck out. It does not see the "
            "time that a truck is paid to load, unload or wait at the plant.",
            width=520,
        )


def _use_weights(day: Day, weights: Weights) -> None:
    try:
        session.set_day("planning by your rates", edited(day, weights=weights.to_json()))
    except InputError as error:
        session.notify(str(error))
    else:
        session.notify("The day is now planned by your rates. Its weights, and Undo, are on the Orders page.")


def _save_rate(field: str) -> None:
    rates, text = saved_rates(), st.session_state[f"rate-{field}"]
    try:
        rate = read_rate(text, "h" if field == "call_out_hours" else rates.currency)
        session.set_preference(_PREFERENCE, parse_rates(rates.model_dump() | {field: rate}).model_dump())
    except InputError as error:
        st.session_state[f"rate-{field}-fault"] = text, str(error)


def _save_currency() -> None:
    session.set_preference(_PREFERENCE, saved_rates().model_dump() | {"currency": st.session_state["rate-currency"]})

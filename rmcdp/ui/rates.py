"""The user's own costs. They hold for all days."""

import streamlit as st

from rmcdp.analysis.money import NO_RATES, Rates, parse_rates, weights_from
from rmcdp.model.day import Day, Weights
from rmcdp.model.faults import InputError
from rmcdp.model.formats import upgrade
from rmcdp.model.limits import MAX_AMOUNT
from rmcdp.model.validate import edited
from rmcdp.ui import session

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
    """Until the user types a currency, it is that of the browser's country."""
    try:
        rates = parse_rates(session.preference(_PREFERENCE, {}))
    except InputError:
        rates = NO_RATES
    country = (st.context.locale or "").rpartition("-")[2].upper()
    currency = rates.currency.strip() or ("€" if country in _EURO else _CURRENCIES.get(country, "¤"))
    return rates.model_copy(update={"currency": currency})


def rates_button(day: Day) -> None:
    rates, general = saved_rates(), upgrade(day)
    with st.popover("In money", icon=":material/payments:"):
        fields = [
            name for name in _FIELDS if name != "declined_volume" or any(own.may_decline for own in general.sites)
        ]
        cells = [cell for _ in range(3) for cell in st.columns(2, width=520)]
        for field, cell in zip(fields, cells, strict=False):
            cell.number_input(
                _FIELDS[field][0],
                0.0,
                24.0 if field == "call_out_hours" else float(MAX_AMOUNT),
                getattr(rates, field),
                step=0.5 if field == "call_out_hours" else 5.0,
                format="%g",
                placeholder="your own figure",
                help=_FIELDS[field][1],
                key=f"rate-{field}",
                on_change=_save,
                args=(field,),
            )
        cells[len(fields)].text_input(
            "Currency", rates.currency, 8, "rate-currency", on_change=_save, args=("currency",)
        )
        _plan_by_rates(day, weights_from(rates, general.weights))


def _plan_by_rates(day: Day, weights: Weights | None) -> None:
    if weights is None:
        st.caption("With the first two figures, trucks can be set against waiting.")
    elif weights == upgrade(day).weights:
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
        session.set_day(edited(day, weights=weights.to_json()))
    except InputError as error:
        session.notify(str(error))
    else:
        session.notify("The day is now planned by your rates. Its weights, and Undo, are on the Orders page.")


def _save(field: str) -> None:
    session.set_preference(_PREFERENCE, saved_rates().model_dump() | {field: st.session_state[f"rate-{field}"]})

"""The user's own costs of an hour. They hold for all days."""

import streamlit as st

from rmcdp.analysis.money import NO_RATES, Rates, parse_rates
from rmcdp.model.faults import InputError
from rmcdp.model.limits import MAX_AMOUNT
from rmcdp.ui import session

_PREFERENCE = "rates"


def saved_rates() -> Rates:
    try:
        return parse_rates(session.preference(_PREFERENCE, {}))
    except InputError:
        return NO_RATES


def rate_inputs() -> Rates:
    rates = saved_rates()
    for field, label in (("truck_hour", "A truck-hour costs"), ("waiting_hour", "An hour of site waiting costs")):
        st.number_input(
            label,
            0.0,
            float(MAX_AMOUNT),
            getattr(rates, field),
            step=5.0,
            placeholder="your own figure",
            key=f"rate-{field}",
            on_change=_save,
            args=(field,),
        )
    st.text_input("Currency", rates.currency, 8, "rate-currency", on_change=_save, args=("currency",))
    return rates


def _save(field: str) -> None:
    session.set_preference(_PREFERENCE, saved_rates().model_dump() | {field: st.session_state[f"rate-{field}"]})

"""Setting, changing and removing the office password, and logging out."""

import streamlit as st

from rmcdp.access.guesses import GUESSES
from rmcdp.access.password import SHORTEST, OfficePassword, StoredPassword
from rmcdp.model.faults import InputError
from rmcdp.store.disk import data_dir
from rmcdp.ui.session import notify
from rmcdp.ui.widgets.text import escape_markdown

_FORM_WIDTH = 420


def office_password() -> None:
    """After a change the guard closes this tab's socket, and tabs/following.js turns to the log-in page."""
    password = OfficePassword(data_dir())
    st.markdown("**Office password**")
    problem = st.container()
    try:
        if stored := password.stored():
            _change(password, stored)
        else:
            _set(password)
    except InputError as error:
        problem.error(escape_markdown(str(error)), width=_FORM_WIDTH)


def _set(password: OfficePassword) -> None:
    st.caption("None is set. With one, each browser in the office logs in once a month, beginning with this one.")
    with st.form("set-password", border=False, width=_FORM_WIDTH):
        typed = _new_password_boxes("Password")
        if st.form_submit_button("Set the password", type="primary"):
            password.set(_the_same_twice(*typed))


def _change(password: OfficePassword, stored: StoredPassword) -> None:
    st.caption("One is set. Changing it logs out every browser, and the plants' links go on working.")
    if st.button("Log out", icon=":material/logout:"):
        password.log_out(st.context.cookies.get(password.cookie_name, ""))
    with st.expander("Change or remove the password", width=_FORM_WIDTH), st.form("change-password", border=False):
        present = st.text_input("Present password", type="password", autocomplete="current-password")
        typed = _new_password_boxes("New password")
        with st.container(horizontal=True):
            changes, removes = st.form_submit_button("Change it"), st.form_submit_button("Remove it")
    if (changes or removes) and not GUESSES.is_right(stored, present, st.context.ip_address or "127.0.0.1"):
        raise InputError("That is not the present password.")
    if changes:
        password.set(_the_same_twice(*typed))
    elif removes:
        password.remove()
        notify("The password is removed.")
        st.rerun()


def _new_password_boxes(label: str) -> tuple[str, str]:
    hint = f"At least {SHORTEST} characters"
    first = st.text_input(label, type="password", autocomplete="new-password", placeholder=hint)
    return first, st.text_input("The same again", type="password", autocomplete="new-password")


def _the_same_twice(first: str, second: str) -> str:
    if first != second:
        raise InputError("The two passwords differ. Type them again.")
    return first

"""Where this server listens, and whether that is safe."""

import streamlit as st

from rmcdp.access.addresses import is_this_computer_only
from rmcdp.access.password import OfficePassword
from rmcdp.model.faults import InputError
from rmcdp.store.disk import data_dir

OPEN_TO_ALL = (
    "Warning: there is no log-in, so anyone who can reach this computer can read and change your days. "
    "Set a password on the page Set-up, under Other screens."
)


def listens_on() -> str:
    return str(st.get_option("server.address") or "0.0.0.0")


def is_open_to_all() -> bool:
    if is_this_computer_only(listens_on()):
        return False
    try:
        return OfficePassword(data_dir()).stored() is None
    except InputError:
        # The guard then lets nobody in.
        return False

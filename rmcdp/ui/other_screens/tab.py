"""The tab Other screens of the Set-up page."""

import streamlit as st

from rmcdp.session.open_day import OpenDay
from rmcdp.ui.other_screens.links import plant_links
from rmcdp.ui.other_screens.password import office_password


def other_screens(current: OpenDay) -> None:
    password, links = st.columns([2, 3], gap="large")
    with password:
        office_password()
    with links:
        plant_links([plant.name for plant in current.work.day.plants])

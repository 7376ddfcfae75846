"""The firm's plants, trucks, drivers' hours, mixes, pumps and rush hours, as they are on the open day."""

import streamlit as st

from rmcdp.ui.orders.editing.on_screen import save_on_screen
from rmcdp.ui.other_screens.tab import other_screens
from rmcdp.ui.session import workspace
from rmcdp.ui.set_up.drivers import drivers_hours
from rmcdp.ui.set_up.lists import other_lists, pumps, rush_hours
from rmcdp.ui.set_up.mixes import mixes
from rmcdp.ui.set_up.topics import Topic, heading, topic_problems
from rmcdp.ui.set_up.yard import aims, plants_and_trucks
from rmcdp.ui.week.set_up_offer import set_up_offer

DRAW = {
    Topic.YARD: plants_and_trucks,
    Topic.DRIVERS: drivers_hours,
    Topic.MIXES: mixes,
    Topic.PUMPS: pumps,
    Topic.RUSH_HOURS: rush_hours,
    Topic.AIMS: aims,
    Topic.OTHER_SCREENS: other_screens,
}

current = workspace().current
heading(current)
for (topic, draw), tab in zip(DRAW.items(), st.tabs([topic.value for topic in DRAW]), strict=True):
    with tab:
        draw(current)
        topic_problems(current, topic)
other_lists(current)
save_on_screen()
set_up_offer(workspace())

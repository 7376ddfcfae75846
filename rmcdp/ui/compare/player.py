"""Both days played side by side. The browser does the drawing, so it needs neither the server nor the internet."""

import secrets
from pathlib import Path

import streamlit as st

from rmcdp.analysis.compare import Gain
from rmcdp.charts.playback import playback

_HERE = Path(__file__).parent
_PRESS = "player-press"


def press_play() -> None:
    """Make the player run when it is next drawn: on from a pause, or from the start if it has ended."""
    st.session_state[_PRESS] = secrets.token_hex(4)


def player(gain: Gain) -> None:
    plans = {"As booked": gain.booked, "This plan": gain.plan}
    data = playback(gain.day, {title: plan for title, plan in plans.items() if plan.found})
    parts = {kind: (_HERE / f"player.{kind}").read_text("utf-8") for kind in ("html", "css", "js")}
    mount = st.components.v2.component("rmcdp_player", html=parts["html"], css=parts["css"], js=parts["js"])
    mount(data=data | {"press": st.session_state.pop(_PRESS, None)}, key=f"player-{hash((gain.day, gain.plan))}")
    where = "Places are drawn at their positions, with straight lines for roads."
    if not data["onMap"]:
        where = "A sketch from travel times, not a map: that needs a position for every plant and site."
    st.caption(f"Loaded trucks have their site's colour, empty ones are grey. A red ring is a site that waits. {where}")

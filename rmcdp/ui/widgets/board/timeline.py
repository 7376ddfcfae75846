"""The board's Streamlit component: vis-timeline, drawn by `board.js`."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from rmcdp.charts.style import Spec

_HERE = Path(__file__).parent
_ANNOUNCE = '\nexport default () => { dispatchEvent(new Event("vis-timeline-loaded")); };\n'


@cache
def _text(name: str) -> str:
    return (_HERE / name).read_text("utf-8")


def timeline(data: Spec, key: str, on_action: Callable[[Any], None]) -> None:
    """Draw the board. `on_action` is called before the page's next run, with what `board.js` sent."""
    # A component of its own: it never changes, so the browser gets its half megabyte once.
    library = st.components.v2.component("vis_timeline", js=_text("vis-timeline/vis-timeline.min.js") + _ANNOUNCE)
    # Not in a shadow root, as the library puts its styles into the page's head.
    script = _text("bars.js") + _text("board.js")
    board = st.components.v2.component("board", js=script, css=_text("board.css"), isolate_styles=False)
    with st.container(key=key, gap=None):
        library(key=f"{key}-library")
        board(key=f"{key}-view", data=data, on_action_change=lambda: on_action(st.session_state[f"{key}-view"].action))

"""What this tab's tables and boxes show. It is on disk too, so that a restarted server understands the next edit."""

import re
import secrets
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import streamlit as st
from pydantic import BaseModel

from rmcdp.editor.draft import Row
from rmcdp.store.disk import data_dir, staged
from rmcdp.ui.internals.editors import MARK, sent_by_browser

_KEPT_SECONDS = 7 * 24 * 3600
_STATE, _SAVED = "on-screen", "on-screen-saved"


class Widget(BaseModel):
    key: str
    day: str
    value: Any
    """The last that the browser sent: a box's text, or a table's edits."""
    columns: list[str] = []
    rows: list[Row] = []
    """Those that a table's edits count from."""
    times_followed: int = 0
    """`View.times_followed` when the table last matched the saved rows exactly."""


class OnScreen(BaseModel):
    tab: str
    widgets: dict[str, Widget] = {}

    def key(self, name: str) -> str:
        return f"{name}{MARK}{self.tab}"

    def new_key(self, name: str) -> str:
        return self.key(f"{name}-{secrets.token_hex(3)}")


def on_screen() -> OnScreen:
    if _STATE not in st.session_state:
        st.session_state[_STATE] = _before_restart() or OnScreen(tab=secrets.token_hex(8))
    return st.session_state[_STATE]


def save_on_screen() -> None:
    screen = on_screen()
    content, path = screen.model_dump_json().encode(), _file(screen.tab)
    if content == st.session_state.get(_SAVED):
        return
    with suppress(OSError):
        if _SAVED not in st.session_state:
            path.parent.mkdir(parents=True, exist_ok=True)
            for old in path.parent.glob("*.json"):
                if old.stat().st_mtime < time.time() - _KEPT_SECONDS:
                    old.unlink()
        staged(path).write_bytes(content)
        staged(path).replace(path)
        st.session_state[_SAVED] = content


def _file(tab: str) -> Path:
    return data_dir() / "tabs" / f"{tab}.json"


def _before_restart() -> OnScreen | None:
    for key in sent_by_browser():
        if tab := re.search(f"{MARK}([0-9a-f]{{16}})$", key):
            with suppress(OSError, ValueError):
                return OnScreen.model_validate_json(_file(tab[1]).read_bytes())
    return None


def whole_text(typed: object) -> str:
    """Pasted text can end in half an emoji, which no file can hold."""
    return str(typed or "").encode(errors="replace").decode()

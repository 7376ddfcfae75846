"""The day that this browser tab has open, as the pages see it. Every change is saved at once."""

import copy
from typing import Any, NoReturn

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.pours import sent_orders
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.session.plan_in_force import PlanInForce
from rmcdp.session.view import View
from rmcdp.session.workspace import Workspace
from rmcdp.store.disk import data_dir
from rmcdp.store.folder import Folder
from rmcdp.ui.navigation import page
from rmcdp.ui.widgets.text import escape_markdown

DAY_PARAMETER = "day"
_PROBLEMS_SHOWN = 5


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Workspace(Folder(data_dir()), st.query_params.get(DAY_PARAMETER))
    return st.session_state["workspace"]


def view() -> View:
    """Give what this tab has drawn, against what is saved."""
    if "view" not in st.session_state:
        st.session_state["view"] = View(workspace())
    return st.session_state["view"]


def in_force() -> PlanInForce:
    """Decides which plan the open day has."""
    if "plan-in-force" not in st.session_state:
        st.session_state["plan-in-force"] = PlanInForce(workspace())
    return st.session_state["plan-in-force"]


def day_key() -> str:
    """Tells one saved day from another."""
    return workspace().current.key


def current_day() -> Day | None:
    """Give the open day, or None while what is typed has problems."""
    return workspace().current.reading.day


def require_day() -> Day:
    """Give the day, or end the page with a pointer to what is missing."""
    reading = workspace().current.reading
    day = reading.day
    if day is None:
        lines = [f"- {escape_markdown(problem.text)}" for problem in reading.problems[:_PROBLEMS_SHOWN]]
        heading = f"**The orders have {counted(len(reading.problems), 'problem')} to mend first.**"
        st.warning("\n".join([heading, *lines]), icon=":material/edit_note:")
        _send_to_orders()
    if not day.sites:
        st.info("This day has no orders yet. Type or paste them, or import a sheet.")
        _send_to_orders()
    if not sent_orders(day) and not day.dispatched:
        st.info("Every order is on hold or on will-call, so there is nothing to plan.")
        _send_to_orders()
    return day


def _send_to_orders() -> NoReturn:
    st.page_link(page("orders"), label="Go to the orders")
    st.stop()


def settings_day() -> Day:
    """Give the day without whatever has problems, in the units on screen."""
    current = workspace().current
    return current.work.day.model_copy(update={"units": current.draft.units})


def known_sites() -> list[dict[str, Any]]:
    """List the site book's sites as a format 2 day file holds them, in the units on screen."""
    days = workspace()
    return days.site_book.catch_up(but_not=days.current.key).in_units(days.current.draft.units).as_json()


def known_site(name: str) -> dict[str, Any]:
    """Give what the site book has for this name, as a site of a day file; empty if nothing."""
    days = workspace()
    book = days.site_book.catch_up(but_not=days.current.key).in_units(days.current.draft.units)
    site = book.find(name)
    return book.but(sites=(site,)).as_json()[0] if site else {}


def set_day(label: str, day: Day, plan: Plan | None = None) -> None:
    """Replace the orders and settings, as a step of Undo. Without a plan, the accepted one stays, out of date."""
    workspace().current.set_day(day, plan, label=label)


def accepted() -> tuple[Day, Plan] | None:
    """Give the accepted plan, with the day that it was made for."""
    return workspace().current.accepted()


def remember(key: str, value: Any) -> None:
    """Save a JSON value with this day."""
    workspace().current.remember(key, value)


def recall(key: str, default: Any = None) -> Any:
    return copy.deepcopy(workspace().current.work.memory.get(key, default))


def set_preference(key: str, value: Any) -> None:
    """Save a JSON value for all days."""
    workspace().set_preference(key, value)


def preference(key: str, default: Any = None) -> Any:
    return workspace().preference(key, default)


def notify(text: str) -> None:
    """Show plain text for a moment on the page's next run."""
    workspace().notices.append(text)

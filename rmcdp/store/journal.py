"""The journal of a day under way, as the day's memory holds it."""

from collections.abc import Mapping
from typing import Any

from rmcdp.dispatch.events.journal import Journal, Snapshot
from rmcdp.editor.draft import Draft
from rmcdp.editor.renaming import order_renamings, plan_with_names, with_names_changed

JOURNAL = "during-the-day"


def journal_following(saved: Any, before: Draft, after: Draft) -> Any:
    """Take the orders' new names, so that a mended spelling is no reason for a call.

    A row whose other cells changed with its name may be another customer's, who has been told nothing.
    """
    was, now = ({row.name: row.with_cells({"name": ""}).cells for row in draft.rows} for draft in (before, after))
    names = {old: new for old, new in order_renamings(before, after).items() if was[old] == now[new]}
    if not names:
        return saved
    # An order that has gone since may have had the new name. The two must stay apart.
    names |= {new: old for old, new in names.items()}
    try:
        return _renamed(Journal.model_validate(saved), names).to_json()
    except (AttributeError, LookupError, TypeError, ValueError):
        # Missing or damaged: `Journal` deals with that when it is next used.
        return saved


def _renamed(journal: Journal, names: Mapping[str, str]) -> Journal:
    changes: dict[str, Any] = {
        field: tuple(load._replace(site=names.get(load.site, load.site)) for load in getattr(journal, field))
        for field in ("sites_told", "drivers_told")
    }
    changes["present"] = _state_with_names(journal.present, names)
    return journal.model_copy(update=changes)


def _state_with_names(state: Snapshot, names: Mapping[str, str]) -> Snapshot:
    changes = {
        "day": _day_with_names(state.day, names),
        "plan": plan_with_names(state.plan, names),
        "set_aside": state.set_aside and _state_with_names(state.set_aside, names),
    }
    return state.model_copy(update=changes)


def _day_with_names(day: dict[str, Any], names: Mapping[str, str]) -> dict[str, Any]:
    sites = with_names_changed({"sites": day["sites"]}, ["name", "follows"], names)
    return with_names_changed(day, ["site"], names) | sites

"""What pages remember with a day that names its orders and plants, and so must follow a renaming."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from rmcdp.editor.draft import Draft
from rmcdp.editor.renaming import order_renamings, plant_renamings
from rmcdp.store.journal import JOURNAL, journal_following

SCENARIOS = "scenarios"
APPLIED_PARTS = "applied-parts-of-scenarios"
PRINTED = "printed"
"""True once papers were made, the call-in sent or a time promised. The plan is then no longer swapped unasked."""
TICKET_MATCHES = "ticket-matches"
"""What the dispatcher said of tickets that fitted no order, or contradicted each other."""
TICKETS_WATCHED = "tickets-watched"
"""True if the watched export is read for this day although it is not today's."""
PLANTS_BEFORE = "plants-before-the-board"
SET_UP_BEFORE = "set-up-before"
"""The set-up as it was before the changes that have not been offered to the coming days yet."""
CLOCK_STOPPED = "clock-stopped"
"""True while the time of today's day is set by hand."""
CLOCK_TIME = "clock-time"
"""The last time to which the computer's clock took the day."""

_Names = Mapping[str, str]


def memory_following(memory: Mapping[str, Any], before: Draft, after: Draft) -> dict[str, Any]:
    """Give the entries that change with the new names."""
    sites, plants = order_renamings(before, after), plant_renamings(before, after)
    renamed = {JOURNAL: journal_following(memory[JOURNAL], before, after)} if memory.get(JOURNAL) else {}
    for key, with_names in ((SCENARIOS, _scenarios), (PLANTS_BEFORE, _plants_before)):
        # A missing or damaged entry is dealt with where it is read.
        with suppress(AttributeError, LookupError, TypeError):
            renamed[key] = with_names(memory[key], sites, plants)
    return {key: value for key, value in renamed.items() if value != memory[key]}


def _scenarios(saved: Any, sites: _Names, plants: _Names) -> Any:
    """As `analysis.changes.Changes` names its fields."""
    names = {"name": sites, "plant": plants, "to": plants, "closed": plants}

    def with_names(value: Any, field: str = "") -> Any:
        if isinstance(value, dict):
            return {key: with_names(entry, key) for key, entry in value.items()}
        if isinstance(value, list):
            return [with_names(entry, field) for entry in value]
        return names.get(field, {}).get(value, value)

    return [entry | {"changes": with_names(entry["changes"])} for entry in saved]


def _plants_before(saved: Any, sites: _Names, plants: _Names) -> Any:
    return {sites.get(site, site): [plants.get(plant, plant) for plant in allowed] for site, allowed in saved.items()}

"""What else a caller may say: who it is, the mix, the order that it follows, the pump, and whether it is firm."""

from collections.abc import Mapping
from typing import Any

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.fields import ORDER_FIELDS
from rmcdp.editor.cells import name_meant
from rmcdp.editor.draft import STATE
from rmcdp.editor.orders.states import OrderState

_ANY_PUMP = "Any pump"
_TEXTS = ("customer", "phone", "reference", "mix")
LABELS = {name: ORDER_FIELDS[name].label for name in (*_TEXTS, "follows", "pumps")} | {STATE: "State"}


def uses_details(day: Day) -> bool:
    """Whether the day shows that this firm has a use for them."""
    fields = (*_TEXTS, "follows", "will_call")
    has_mixes = any(plant.mixes is not None for plant in day.plants)
    return bool(day.pumps) or has_mixes or any(getattr(site, field) for site in day.sites for field in fields)


def detail_choices(day: Day) -> dict[str, tuple[str, ...] | None]:
    """Give the fields to ask for, each with its choices, or with None if it is typed."""
    followed = {site.follows for site in day.sites}
    pumps = [pump.name for pump in day.pumps]
    choices = {
        "follows": tuple(site.name for site in day.sites if site.name not in followed),
        "pumps": (_ANY_PUMP, *pumps) if len(pumps) > 1 else tuple(pumps),
        STATE: tuple(state.value for state in OrderState),
    }
    return dict.fromkeys(_TEXTS) | {field: options for field, options in choices.items() if options}


def typed_details(day: Day, texts: Mapping[str, str]) -> dict[str, Any]:
    """Give the order's fields. `texts` has what was typed or chosen, by field."""
    details: dict[str, Any] = {field: text for field in _TEXTS if (text := texts.get(field, "").strip())}
    if "mix" in details:
        made = [mix for plant in day.plants for mix in plant.mixes or ()]
        details["mix"] = name_meant(details["mix"], made or [site.mix for site in day.sites if site.mix])
    if leader := texts.get("follows"):
        details["follows"] = leader
    if pump := texts.get("pumps"):
        pumps = [record.name for record in day.pumps]
        details["pumps"] = [pump] if pump in pumps else pumps
    flags = OrderState(texts.get(STATE) or OrderState.FIRM).flags
    return details | {name: True for name, is_set in flags.items() if is_set}

"""Named what-ifs: as they are stored with a day, and side by side."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from pydantic import ValidationError

from rmcdp.analysis.effort import QUICK, Effort, ShouldStop, never
from rmcdp.analysis.what_if.changes import Changes
from rmcdp.analysis.what_if.effect import Effect
from rmcdp.analysis.what_if.solving import WhatIf

Scenarios = Mapping[str, Changes]


def scenarios_to_json(scenarios: Scenarios) -> list[dict[str, Any]]:
    return [
        {"name": name, "changes": changes.model_dump(mode="json", exclude_none=True)}
        for name, changes in scenarios.items()
    ]


def scenarios_from_json(data: Any) -> dict[str, Changes]:
    """Reads saved scenarios. A damaged entry is left out, and does not take the others with it."""
    scenarios = {}
    for entry in data if isinstance(data, list) else []:
        with suppress(ValidationError, KeyError, TypeError):
            scenarios[str(entry["name"])] = Changes.model_validate(entry["changes"])
    return scenarios


def scenario_effects(
    what_if: WhatIf, scenarios: Scenarios, effort: Effort = QUICK, should_stop: ShouldStop = never
) -> dict[str, Effect]:
    """Returns each scenario's effect. All are searched first, since a later search can improve an earlier plan."""
    # Solving one can improve another, so read them only once all are solved.
    for changes in scenarios.values():
        what_if.effect(changes, effort, should_stop)
    return {name: what_if.effect(changes, effort, should_stop) for name, changes in scenarios.items()}

"""Between the formats: every day can be read as format 2, and is written in the lowest format that can hold it."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import count, groupby, islice
from math import ceil
from typing import Any

from pydantic import ValidationError

from rmcdp.dayfile.day import LEAST_WAITING, Day, Day1, Day2, Plant1
from rmcdp.model.amounts import exact

ONLY_PLANT = "Plant"
"""The name that format 1's plant has in plans and in format 2."""

Json = dict[str, Any]
_OF_THE_PLANT = ("opens", "closes", "output_per_hour", "step_minutes", "stops")
_OF_THE_DAY = ("speed", "setting_minutes", "washout_minutes", "trucks_out")
_BY_PLANT = ("distance", "travel_minutes")


def full_loading_minutes(capacity: float, output_per_hour: float) -> int:
    """Format 1 takes this long for a part load too."""
    return ceil(60 * exact(capacity) / exact(output_per_hour))


def upgrade(day: Day, numbers: frozenset[int] = frozenset()) -> Day2:
    """The format 2 day with the same plans and costs.

    In format 1 any number may name a truck. Its fleet here is the trucks that the day names, then those of
    `numbers`, then the lowest numbers left.
    """
    # Before the cache, as hashing a large day takes a millisecond.
    return day if isinstance(day, Day2) else _upgraded(day, numbers)


@lru_cache(maxsize=32)
def _upgraded(day: Day, numbers: frozenset[int]) -> Day2:
    data, old = day.to_json(), day.plant
    plant = data.pop("plant")
    trucks, surplus = _numbered_fleet(day, numbers)
    settings = {name: plant[name] for name in _OF_THE_DAY if name in plant}
    if surplus:
        kept = [out for out in plant.get("trucks_out", []) if out["truck"] not in surplus]
        settings["trucks_out"] = [*kept, *({"truck": number} for number in surplus)]
    general = Day2.model_validate(
        data
        | settings
        | {
            "format": 2,
            "weights": LEAST_WAITING,
            "plants": [{"name": ONLY_PLANT} | {name: plant[name] for name in _OF_THE_PLANT if name in plant}],
            "trucks": [group | {"capacity": old.truck_capacity, "home": ONLY_PLANT} for group in trucks],
            "sites": [
                {name: {ONLY_PLANT: value} if name in _BY_PLANT else value for name, value in site.items()}
                for site in data["sites"]
            ],
            "dispatched": [fact | {"plant": ONLY_PLANT} for fact in data.get("dispatched", [])],
        }
    )
    # Not validated: format 1 allows a loading of more than a day, which only fails once there are orders.
    loading = {"min_loading_minutes": full_loading_minutes(old.truck_capacity, old.output_per_hour)}
    return general.model_copy(update={"plants": (general.plants[0].model_copy(update=loading),)})


def _numbered_fleet(day: Day, numbers: Iterable[int]) -> tuple[list[Json], list[int]]:
    """The groups of trucks, and the named trucks that the fleet has no room for."""
    size = day.plant.trucks
    if size is None:
        return [{"number": 1, "count": "unlimited"}], []
    named = sorted({fact.truck for fact in day.dispatched} | {out.truck for out in day.plant.trucks_out})
    taken = [*named, *sorted(set(numbers).difference(named))][: max(size, len(named))]
    if len(taken) <= size and all(number <= size for number in taken):
        return [{"number": 1, "count": size}], []
    known = set(taken)
    fleet = sorted([*taken, *islice((number for number in count(1) if number not in known), max(0, size - len(taken)))])
    runs = (list(run) for _, run in groupby(enumerate(fleet), lambda pair: pair[1] - pair[0]))
    return [{"number": run[0][1], "count": len(run)} for run in runs], named[size:]


def lowest_format(data: Json, *, any_numbers: bool = False) -> Json:
    """Format 2 data as format 1, where that says the same; otherwise as it is.

    any_numbers: the trucks' numbers are only labels, as they are in a day that came from format 1.
    """
    try:
        general = Day2.model_validate(data)
        older = _as_format_1(general)
        again = upgrade(Day1.model_validate(older))
    except (ValidationError, LookupError):
        return data
    fleets = [_fleet(day, any_numbers) for day in (general, again)]
    rest = [day.model_copy(update={"trucks": (), "dispatched": ()}) for day in (general, again)]
    facts = [[_own_plant_left_out(fact.to_json()) for fact in day.dispatched] for day in (general, again)]
    return older if all(ours == theirs for ours, theirs in (fleets, rest, facts)) else data


def _fleet(day: Day2, any_numbers: bool) -> object:
    kinds = {group.model_copy(update={"number": 1, "count": 1}) for group in day.trucks}
    if any_numbers:
        return kinds, day.fleet_size
    edges: set[int | None] = set()
    for group in day.trucks:
        edges ^= {group.number, None if group.count == "unlimited" else group.number + group.count}
    return kinds, day.fleet_size, edges


def _own_plant_left_out(fact: Json) -> Json:
    return {name: value for name, value in fact.items() if name not in ("plant", "returns_to") or value != ONLY_PLANT}


def _as_format_1(day: Day2) -> Json:
    """The nearest that format 1 comes. It may leave things out, or not be valid."""
    data = day.to_json()
    plant = data["plants"][0] | data | {"truck_capacity": day.trucks[0].capacity, "trucks": day.fleet_size}
    return {name: value for name, value in data.items() if name in Day1.model_fields} | {
        "format": 1,
        "plant": {name: plant[name] for name in Plant1.model_fields if plant.get(name) is not None},
        "sites": [
            {name: value[ONLY_PLANT] if name in _BY_PLANT else value for name, value in site.items() if value != {}}
            for site in data["sites"]
        ],
        "dispatched": [_own_plant_left_out(fact) for fact in data.get("dispatched", [])],
    }

"""How a format 1 day's JSON becomes format 2, and back.

Format 1 differs in two ways that a list of fields does not show. Its trucks have no numbers of their own, so any number
may name one. And every load takes as long to load as a full truck.
"""

from collections.abc import Collection, Iterable
from itertools import count, groupby, islice
from math import ceil

from rmcdp.dayfile.values import Json
from rmcdp.model.amounts import exact

ONLY_PLANT = "Plant"
"""The name that format 1's plant has in plans and in format 2."""

_OF_THE_PLANT = ("opens", "closes", "output_per_hour", "step_minutes", "stops")
_MOVED_UP_FROM_THE_PLANT = ("speed", "setting_minutes", "washout_minutes")
_OF_THE_DAY = ("name", "date", "units", "gap_weight", "now")
_BY_PLANT = ("distance", "travel_minutes")


def full_loading_minutes(capacity: float, output_per_hour: float) -> int:
    """Give the minutes that a truck takes to fill. Format 1 takes this long for a part load too."""
    return ceil(60 * exact(capacity) / exact(output_per_hour))


def numbered_fleet(truck: Json, size: int | None, day: Json, numbers: Iterable[int] = ()) -> Json:
    """Give `trucks` and `trucks_out` for `size` trucks like `truck`, which have no numbers of their own.

    They take the numbers in the day's `dispatched` and `trucks_out`, then `numbers`, then the lowest numbers left.
    Where the day names more trucks than there are, the highest numbers are out of service.
    """
    absences = day.get("trucks_out", [])
    if size is None:
        return {"trucks": [truck | {"number": 1, "count": "unlimited"}], "trucks_out": absences}
    named = sorted({record["truck"] for record in (*day.get("dispatched", ()), *absences)})
    taken = {*named, *sorted(set(numbers).difference(named))[: max(0, size - len(named))]}
    surplus = named[size:]
    absences = [absence for absence in absences if absence["truck"] not in surplus]
    return {
        "trucks": [truck | run for run in _runs_of_numbers(taken, size)],
        "trucks_out": [*absences, *({"truck": number} for number in surplus)],
    }


def _runs_of_numbers(taken: Collection[int], size: int) -> list[Json]:
    if all(number <= size for number in taken):
        return [{"number": 1, "count": size}]
    free = (number for number in count(1) if number not in taken)
    fleet = sorted([*taken, *islice(free, max(0, size - len(taken)))])
    runs = (list(run) for _, run in groupby(enumerate(fleet), lambda pair: pair[1] - pair[0]))
    return [{"number": run[0][1], "count": len(run)} for run in runs]


def to_format_2(data: Json) -> Json:
    """Convert a valid format 1 day. The weights and the plant's shortest loading are left to the caller."""
    plant, loads = data["plant"], data.get("dispatched", [])
    truck = {"capacity": plant["truck_capacity"], "home": ONLY_PLANT}
    return {
        "format": 2,
        **_only(data, _OF_THE_DAY),
        **_only(plant, _MOVED_UP_FROM_THE_PLANT),
        **numbered_fleet(truck, plant.get("trucks"), {"dispatched": loads, **_only(plant, ["trucks_out"])}),
        "plants": [{"name": ONLY_PLANT} | _only(plant, _OF_THE_PLANT)],
        "sites": [
            {name: {ONLY_PLANT: value} if name in _BY_PLANT else value for name, value in site.items()}
            for site in data["sites"]
        ],
        "dispatched": [load | {"plant": ONLY_PLANT} for load in loads],
    }


def to_format_1(data: Json, fleet_size: int | None) -> Json:
    """Give the nearest that format 1 comes to a format 2 day. It may leave things out, or not be valid."""
    return {
        "format": 1,
        **_only(data, _OF_THE_DAY),
        "plant": {
            **_only(data["plants"][0], _OF_THE_PLANT),
            **_only(data, [*_MOVED_UP_FROM_THE_PLANT, "trucks_out"]),
            "truck_capacity": data["trucks"][0]["capacity"],
            **({} if fleet_size is None else {"trucks": fleet_size}),
        },
        "sites": [
            {name: value[ONLY_PLANT] if name in _BY_PLANT else value for name, value in site.items() if value != {}}
            for site in data["sites"]
        ],
        "dispatched": [without_only_plant(load) for load in data.get("dispatched", [])],
    }


def without_only_plant(load: Json) -> Json:
    """Leave out what goes without saying of a load where there is one plant."""
    return {name: value for name, value in load.items() if name not in ("plant", "returns_to") or value != ONLY_PLANT}


def _only(record: Json, names: Iterable[str]) -> Json:
    return {name: record[name] for name in names if name in record}
